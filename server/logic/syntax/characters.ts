/** How a character takes part in tokens. */
type CharacterClass =
  | 'layout'
  | 'lower'
  | 'upper'
  | 'digit'
  /** Continues a name but cannot start one, as an accent does. */
  | 'mark'
  | 'symbol'
  | 'solo'
  | 'punctuation'
  | 'quote'
  | 'illegal';

/** What word processors put in place of plain characters. SWI-Prolog reads most as symbols. */
export const CURLY_QUOTES = '‘’‚‛“”„‟';

const PATTERNS: readonly (readonly [RegExp, CharacterClass])[] = [
  [/[\s\u0085]/u, 'layout'],
  [/[0-9]/, 'digit'],
  [/[_\p{Uppercase}]/u, 'upper'],
  [/\p{ID_Start}/u, 'lower'],
  [/\p{ID_Continue}/u, 'mark'],
  [/[!;]/, 'solo'],
  [/[()[\]{},|%]/, 'punctuation'],
  [/['"`]/, 'quote'],
  [new RegExp(`[${CURLY_QUOTES}\\ufffd]`), 'illegal'],
  [/[\p{S}\p{P}]/u, 'symbol'],
];

function classify(code: number): CharacterClass {
  const character = String.fromCodePoint(code);
  return PATTERNS.find(([pattern]) => pattern.test(character))?.[1] ?? 'illegal';
}

const ASCII = Array.from({ length: 128 }, (_, code) => classify(code));
const ASCII_IN_NAME = Uint8Array.from(ASCII, (kind) => Number(continuesName(kind)));
const others = new Map<number, CharacterClass>();

export function getCharacterClass(code: number): CharacterClass {
  if (code < 128) return ASCII[code]!;
  let kind = others.get(code);
  if (!kind) others.set(code, (kind = classify(code)));
  return kind;
}

export function continuesName(kind: CharacterClass): boolean {
  return kind === 'lower' || kind === 'upper' || kind === 'digit' || kind === 'mark';
}

export function countCodeUnits(code: number): number {
  return code > 0xffff ? 2 : 1;
}

/** The offset after the run of letters, digits and underscores at `start`. */
export function endOfName(text: string, start: number): number {
  let at = start;
  while (at < text.length) {
    const unit = text.charCodeAt(at);
    if (unit < 128) {
      if (!ASCII_IN_NAME[unit]) break;
      at++;
    } else {
      const code = text.codePointAt(at)!;
      if (!continuesName(getCharacterClass(code))) break;
      at += countCodeUnits(code);
    }
  }
  return at;
}

/** The offset after the run of symbol characters at `start`. */
export function endOfSymbols(text: string, start: number): number {
  let at = start;
  while (at < text.length) {
    const code = text.codePointAt(at)!;
    if (getCharacterClass(code) !== 'symbol') break;
    at += countCodeUnits(code);
  }
  return at;
}

/** The offset of the next CR or LF, or the end of the text. */
export function endOfLine(text: string, start: number): number {
  let at = start;
  while (at < text.length && text[at] !== '\n' && text[at] !== '\r') at++;
  return at;
}
