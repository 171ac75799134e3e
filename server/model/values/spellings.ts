/** How people spell values, and which spellings mean the same value or no value at all. */

const MISSING =
  /^(|\?|n\/a|n\.a\.|na|nan|null|\\n|#(n\/a|div\/0!|value!|ref!|name\?|num!|null!))$/i;
/** Among numbers or dates these mean "no value". Among categories they can be classes. */
const NO_QUANTITY = /^([-–—.]+|none|nil|unknown|missing)$/i;
/** In a column that holds nothing else, each of these means its answer. */
const ANSWERS = new Map([
  ...['yes', 'y', 'true'].map((word) => [word, 'yes'] as const),
  ...['no', 'n', 'false'].map((word) => [word, 'no'] as const),
]);
/** Anything but printable ASCII with single spaces inside. */
const UNTIDY = /[^ -~]|^ | $| {2}/;

/** The text without what the eye cannot see: outer and repeated spaces, invisible marks. */
export function tidy(text: string): string {
  if (!UNTIDY.test(text)) return text;
  return text
    .normalize('NFC')
    .replace(/[０-９．－]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Two spellings with one key are one value. A full stop after the last word makes no difference. */
export function spellingKey(text: string): string {
  return tidy(text)
    .toLowerCase()
    .replace(/[‘’]/g, "'")
    .replace(/[ａ-ｚ]/g, (wide) => wide.normalize('NFKC'))
    .replace(/(?<=\p{L}{2})\.$/u, '');
}

export const parseYesOrNo = (text: string) => ANSWERS.get(spellingKey(text));

/** The words, in lower case, that give this answer. */
export const listAnswerSpellings = (answer: 'yes' | 'no'): string[] =>
  [...ANSWERS].flatMap(([word, meaning]) => (meaning === answer ? word : []));

/** Most cells of a large table do, and this spares them the slower test. */
const startsWithDigit = (text: string) => text.charCodeAt(0) >= 0x30 && text.charCodeAt(0) <= 0x39;

export const isMissing = (tidied: string): boolean =>
  !startsWithDigit(tidied) && MISSING.test(tidied);

/** A column that lists what is missing in it has only those texts, in any letter case, and the empty one. */
export function isMissingAmong(tidied: string, listed: readonly string[] | undefined): boolean {
  if (!listed) return isMissing(tidied);
  return tidied === '' || listed.some((text) => text.toLowerCase() === tidied.toLowerCase());
}

export const isNoQuantity = (tidied: string): boolean => NO_QUANTITY.test(tidied);
