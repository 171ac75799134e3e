/** Hands one mail to the mail server. */
import { isIP } from 'node:net';
import { createTransport, type NodemailerError } from 'nodemailer';
import { isMailable } from '@/server/auth/fields';
import { LIMITS } from '@/server/limits';
import { type Letter, writeHtml, writeText } from './letter';

export interface MailSettings {
  readonly smtpUrl: string;
  readonly from?: string;
  readonly siteUrl: string;
}

interface MailFailure {
  /** For the person concerned. The server's own words are left out, since they may name addresses. */
  readonly message: string;
  readonly code?: string;
  /** Whether trying again cannot help. */
  readonly isFinal: boolean;
}

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

function explainFailure({ code, command, responseCode }: NodemailerError): MailFailure {
  // A refused sign-in or sender is a fault in the settings, so the mail waits until it is fixed.
  const isAboutThisMail = command === 'RCPT TO' || command === 'DATA';
  if (responseCode !== undefined && responseCode >= 500 && isAboutThisMail)
    return { code, isFinal: true, message: `The mail server refused it (${responseCode}).` };
  const cause =
    responseCode === undefined
      ? 'The mail server could not be reached.'
      : `The mail server did not take it (${responseCode}).`;
  return { code, isFinal: false, message: `${cause} It will be tried again.` };
}

/** Resolves to the failure, if there is one. Every attempt at one mail has the same `id`. */
export async function sendLetter(
  { smtpUrl, from, siteUrl }: MailSettings,
  letter: Letter & { readonly id: string; readonly to: string },
  signal: AbortSignal,
): Promise<MailFailure | undefined> {
  if (!isMailable(letter.to)) return { isFinal: true, message: 'Mail cannot go to that address.' };
  const { hostname } = new URL(siteUrl);
  const domain = isIP(hostname.replace(/^\[|\]$/g, '')) ? 'localhost' : hostname;
  const transport = createTransport({
    url: smtpUrl,
    // A relay on this machine seldom has a certificate for "localhost", and nobody can stand between.
    tls: { rejectUnauthorized: !LOOPBACK.includes(new URL(smtpUrl).hostname) },
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), LIMITS.mailSeconds * 1000);
  try {
    await transport.sendMail({
      from: from ?? { name: 'Precedent', address: `precedent@${domain}` },
      to: { name: '', address: letter.to },
      subject: letter.subject.replace(/\s+/g, ' '),
      messageId: `<${letter.id}@${domain}>`,
      // RFC 3834: out-of-office replies are not sent to such mail.
      headers: { 'Auto-Submitted': 'auto-generated' },
      text: writeText(letter),
      html: writeHtml(letter),
      signal: AbortSignal.any([signal, timeout.signal]),
    });
    return undefined;
  } catch (error) {
    return explainFailure(error as NodemailerError);
  } finally {
    clearTimeout(timer);
    transport.close();
  }
}
