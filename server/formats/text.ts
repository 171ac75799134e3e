import { isUtf8 } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import { PrecedentError } from '@/server/errors';

interface DecodedText {
  /** Without its byte-order mark. Line ends are as they were. */
  readonly text: string;
  readonly encoding: string;
  /** True for a legacy code page, which nothing in a file can confirm: show the user a preview. */
  readonly guessed: boolean;
}

interface DecodeOptions {
  /** Names the file in a refusal. */
  readonly file?: string;
  /** Overrides a guess. A byte-order mark still wins. */
  readonly encoding?: string;
}

const BYTE_ORDER_MARKS: readonly (readonly [string, readonly number[]])[] = [
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-8', [0xef, 0xbb, 0xbf]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
];

/** Starts that no text has. */
const BINARY_SIGNATURES = [
  'PK\x03\x04',
  '%PDF-',
  '\x89PNG',
  '\xff\xd8\xff',
  '\x1f\x8b',
  '\xd0\xcf\x11\xe0',
];
const SAMPLE_BYTES = 65_536;
const WESTERN = 'windows-1252';

/** Spaces, digits and line ends give UTF-16 zero bytes, nearly all on one side of each pair. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  let even = 0;
  let odd = 0;
  for (let at = 0; at + 1 < sample.length; at += 2) {
    if (sample[at] === 0) even++;
    if (sample[at + 1] === 0) odd++;
  }
  if (Math.max(even, odd) < sample.length / 100) return undefined;
  return odd > even * 3 ? 'UTF-16LE' : even > odd * 3 ? 'UTF-16BE' : undefined;
}

/** The lines that hold bytes outside ASCII: the rest say nothing about a code page. */
function tellingLines(bytes: Buffer): string {
  const lines = bytes.toString('latin1').split(/[\r\n]+/);
  return lines
    .filter((line) => /[\x80-\xff]/.test(line))
    .join('\n')
    .slice(0, SAMPLE_BYTES);
}

/**
 * Statistics misjudge the few accents of a western file, so they are asked only when most bytes
 * outside ASCII come in runs, as they do in other alphabets, or the detector is confident.
 */
function codePage(bytes: Buffer): string {
  const lines = tellingLines(bytes);
  const count = (pattern: RegExp) => lines.match(pattern)?.join('').length ?? 0;
  const inRuns =
    count(/[\x80-\xff]{3,}|(?:[\x81-\x9f][\x40-\xfc]){2,}/g) > count(/[\x80-\xff]/g) / 2;
  const candidates = chardet.analyse(Buffer.from(lines, 'latin1')).filter(({ name }) => {
    const latin = /^(ISO-8859-[129]|windows-125[0247])$/.test(name);
    return !name.startsWith('UTF') && iconv.encodingExists(name) && latin !== inRuns;
  });
  const best = candidates.find(
    ({ name }) => !iconv.decode(Buffer.from(lines, 'latin1'), name).slice(0, -1).includes('\ufffd'),
  );
  // Read as western, central European letters become signs in the middle of words.
  const signsInWords = /[a-z][\xa3\xa5\xaf\xb1\xb3\xb9\xbe\xbf][a-z]/i.test(lines);
  if (inRuns) return best?.name ?? WESTERN;
  if (!signsInWords) return WESTERN;
  return /[\x80-\x9f\xa5\xb9]/.test(lines) || best?.name !== 'ISO-8859-2'
    ? 'windows-1250'
    : best.name;
}

const lineAt = (text: string, offset: number) => text.slice(0, offset).split(/\r\n?|\n/).length;

/** Decodes a text file as it was saved. Refuses one that is not text, or is damaged. */
export function decodeText(input: Uint8Array, options: DecodeOptions = {}): DecodedText {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.byteLength);
  const refuse = (why: string) =>
    new PrecedentError('bad-input', `${options.file ?? 'This file'} ${why}`);
  if (options.encoding !== undefined && !iconv.encodingExists(options.encoding)) {
    throw refuse(
      `cannot be read as "${String(options.encoding)}". Name an encoding such as UTF-8 or windows-1252.`,
    );
  }
  const start = bytes.toString('latin1', 0, 8);
  if (BINARY_SIGNATURES.some((signature) => start.startsWith(signature))) {
    throw refuse('is not a text file. Save it as plain text, in UTF-8, and try again.');
  }

  const marked = BYTE_ORDER_MARKS.find(([, mark]) =>
    mark.every((byte, at) => bytes[at] === byte),
  )?.[0];
  const known =
    marked ??
    options.encoding ??
    unmarkedUtf16(bytes.subarray(0, SAMPLE_BYTES)) ??
    (isUtf8(bytes) ? 'UTF-8' : undefined);
  const encoding = known ?? codePage(bytes);
  const decoded = encoding === 'UTF-8' ? bytes.toString('utf8') : iconv.decode(bytes, encoding);
  // Tools that prepend a mark do so again on each save, and DOS ends a file with Ctrl-Z.
  const text = decoded.slice(
    /^\ufeff*/.exec(decoded)![0].length,
    decoded.endsWith('\x1a') ? -1 : undefined,
  );

  const zero = text.indexOf('\0');
  if (zero >= 0) {
    throw refuse(
      `is not a text file, or is damaged: line ${lineAt(text, zero)} holds a zero byte. Save it again as plain text, in UTF-8.`,
    );
  }
  const damaged =
    encoding === 'UTF-8' ? !isUtf8(bytes) : encoding.startsWith('UTF-16') && bytes.length % 2 === 1;
  const mixed = !known && looksPartlyUtf8(bytes);
  if (damaged || mixed) {
    const readable = mixed ? bytes.toString('utf8') : text;
    const broken = readable.indexOf('\ufffd');
    const line = lineAt(readable, broken < 0 ? readable.length : broken);
    throw refuse(
      `is ${mixed ? 'UTF-8' : encoding} up to line ${line}, where it is cut short or changes encoding. Fix that line and save the file as UTF-8.`,
    );
  }
  return { text, encoding, guessed: !known };
}

/** Two files pasted together: a code page would turn the UTF-8 part into nonsense in silence. */
function looksPartlyUtf8(bytes: Buffer): boolean {
  const lines = tellingLines(bytes).split('\n');
  const valid = lines.filter((line) => isUtf8(Buffer.from(line, 'latin1')));
  return valid.length >= lines.length / 2;
}
