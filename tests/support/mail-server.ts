import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { text as readText } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';

interface ReceivedMail {
  /** The recipients of the envelope. */
  readonly to: string[];
  readonly headers: string;
  readonly subject: string;
  readonly text: string;
  readonly html: string;
  /** The addresses in the text, in order. */
  readonly links: string[];
}

function decode(encoded: string, isBase64: boolean): string {
  if (isBase64) return Buffer.from(encoded, 'base64').toString();
  const bytes = encoded
    .replace(/=\r\n/g, '')
    .replace(/=([0-9A-F]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1').toString();
}

function splitPart(part: string) {
  const end = part.indexOf('\r\n\r\n');
  return { headers: part.slice(0, end).replace(/\r\n[ \t]+/g, ' '), body: part.slice(end + 4) };
}

function parseMail(raw: string, to: string[]): ReceivedMail {
  const { headers, body } = splitPart(raw);
  const parts = body.split(`--${/boundary="(.*?)"/.exec(headers)![1]}`).map(splitPart);
  const readPart = (type: string) => {
    const part = parts.find((one) => one.headers.includes(type))!;
    return /7bit/.test(part.headers) ? part.body : decode(part.body, /base64/.test(part.headers));
  };
  const subject = /^Subject: (.*)$/m
    .exec(headers)![1]!
    .replace(/=\?UTF-8\?([QB])\?(.*?)\?=( (?==\?))?/g, (_, kind: string, word: string) =>
      decode(word.replaceAll('_', ' '), kind === 'B'),
    );
  const text = readPart('text/plain');
  const links = [...(text.match(/http:\S+/g) ?? [])];
  return { to, headers, subject, text, html: readPart('text/html'), links };
}

/** A real SMTP server on loopback. Set `mode` to make it misbehave. */
export async function startMailServer() {
  const mailbox = {
    received: [] as ReceivedMail[],
    mode: 'working' as 'working' | 'busy' | 'hanging' | 'unknown recipient',
    connections: 0,
  };
  const refuse = (responseCode: number) => Object.assign(new Error('No'), { responseCode });
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onConnect(_session, done) {
      mailbox.connections++;
      if (mailbox.mode !== 'hanging') done(mailbox.mode === 'busy' ? refuse(421) : undefined);
    },
    onRcptTo: (_address, _session, done) =>
      done(mailbox.mode === 'unknown recipient' ? refuse(550) : undefined),
    onData(stream, { envelope }, done) {
      const to = envelope.rcptTo.map(({ address }) => address);
      void readText(stream).then((raw) => {
        mailbox.received.push(parseMail(raw, to));
        done();
      });
    },
  });
  server.on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(mailbox, {
    url: `smtp://127.0.0.1:${(server.server.address() as AddressInfo).port}`,
    listMail: (address: string) => mailbox.received.filter(({ to }) => to.includes(address)),
    stop: () => new Promise<void>((resolve) => server.close(resolve)),
  });
}
