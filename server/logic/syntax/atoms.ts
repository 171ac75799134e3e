import { getCharacterClass, endOfName, endOfSymbols } from './characters';

const SOLO = new Set(['[]', '{}', '!', ';']);
const SHORT_ESCAPES = new Map([
  ['\x07', '\\a'],
  ['\b', '\\b'],
  ['\t', '\\t'],
  ['\n', '\\n'],
  ['\v', '\\v'],
  ['\f', '\\f'],
  ['\r', '\\r'],
  ['\\', '\\\\'],
]);

export function quote(text: string, mark: "'" | '"'): string {
  const escaped = text.replace(/['"\\]|(?! )[\p{C}\p{Z}]/gu, (character) => {
    if (character === "'" || character === '"') return character === mark ? `\\${mark}` : character;
    const code = character.codePointAt(0)!;
    return SHORT_ESCAPES.get(character) ?? `\\x${code.toString(16).toUpperCase()}\\`;
  });
  return mark + escaped + mark;
}

function standsBare(name: string): boolean {
  if (name === '') return false;
  const first = getCharacterClass(name.codePointAt(0)!);
  if (first === 'lower') return endOfName(name, 0) === name.length;
  if (first !== 'symbol') return SOLO.has(name);
  return endOfSymbols(name, 0) === name.length && name !== '.' && !name.startsWith('/*');
}

/** An atom, in quotes if it needs them. */
export function writeAtom(name: string): string {
  return standsBare(name) ? name : quote(name, "'");
}
