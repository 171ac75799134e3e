import { endOfLine, countCodeUnits } from './characters';
import { SyntaxMistake } from './places';

export interface Scanned<Value> {
  readonly value: Value;
  readonly end: number;
}

const ESCAPES: ReadonlyMap<string, string> = new Map([
  ['a', '\x07'],
  ['b', '\b'],
  ['e', '\x1b'],
  ['f', '\f'],
  ['n', '\n'],
  ['r', '\r'],
  ['s', ' '],
  ['t', '\t'],
  ['v', '\v'],
  ['\\', '\\'],
  ["'", "'"],
  ['"', '"'],
  ['`', '`'],
]);

const BY_CODE = /x([\da-fA-F]+)\\?|([0-7]+)\\?|u([\da-fA-F]{4})|U([\da-fA-F]{8})/y;
const CONTINUATION = /c\s*|[\r\n](?:(?<=\r)\n)?[ \t]*/y;

/** Reads the escape whose backslash is at `start`. */
export function scanEscape(text: string, start: number): Scanned<string> {
  const simple = ESCAPES.get(text[start + 1] ?? '');
  if (simple) return { value: simple, end: start + 2 };

  CONTINUATION.lastIndex = BY_CODE.lastIndex = start + 1;
  if (CONTINUATION.test(text)) return { value: '', end: CONTINUATION.lastIndex };

  const match = BY_CODE.exec(text);
  if (!match) {
    const written = text.slice(start, start + 1 + countCodeUnits(text.codePointAt(start + 1) ?? 0));
    throw new SyntaxMistake(start, `${written} is not an escape. For a backslash, write two: \\\\`);
  }
  const [, hexadecimal, octal, short, long] = match;
  const code = octal ? parseInt(octal, 8) : parseInt(hexadecimal ?? short ?? long ?? '', 16);
  if (code > 0x10ffff)
    throw new SyntaxMistake(start, 'This escape names no character. Check its number.');
  return { value: String.fromCodePoint(code), end: BY_CODE.lastIndex };
}

export function unclosedQuote(text: string, start: number): SyntaxMistake {
  const quote = text[start]!;
  const apostrophe = quote === "'" && /\p{L}/u.test(text[start - 1] ?? '');
  const message = apostrophe
    ? "An apostrophe starts quoted text. Put the whole name in quotes and double it: 'o''brien'."
    : `This quote is not closed on its line. Add the closing ${quote}.`;
  return new SyntaxMistake(start, message, endOfLine(text, start));
}

/** Reads from the opening quote at `start`. Any line break inside reads as LF. */
export function scanQuoted(text: string, start: number): Scanned<string> & { multiline: boolean } {
  const quote = text[start];
  let value = '';
  let multiline = false;
  let from = start + 1;
  for (let at = from; at < text.length;) {
    const character = text[at];
    if (character === quote) {
      value += text.slice(from, at);
      if (text[at + 1] !== quote) return { value, end: at + 1, multiline };
      from = at + 1;
      at += 2;
    } else if (character === '\\') {
      const escape = scanEscape(text, at);
      value += text.slice(from, at) + escape.value;
      from = at = escape.end;
    } else if (character === '\r' || character === '\n') {
      multiline = true;
      value += `${text.slice(from, at)}\n`;
      from = at += text.startsWith('\r\n', at) ? 2 : 1;
    } else at++;
  }
  throw unclosedQuote(text, start);
}
