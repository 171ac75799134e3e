import type { Cells, Column } from './table';

const MISSING =
  /^(|\?|n\/a|n\.a\.|na|nan|null|\\n|#(n\/a|div\/0!|value!|ref!|name\?|num!|null!))$/i;
/** Among numbers or dates these mean "no value". Among categories they can be classes. */
const NO_QUANTITY = /^([-–—.]+|none|nil|unknown|missing)$/i;
/** In a column that holds nothing else, each of these means its answer. */
const ANSWERS = new Map([
  ...['yes', 'y', 'true'].map((word) => [word, 'yes'] as const),
  ...['no', 'n', 'false'].map((word) => [word, 'no'] as const),
]);
const PRINTABLE_ASCII = /^[!-~]*$/;

/** The text without what the eye cannot see: outer and repeated spaces, invisible marks. */
export function tidy(text: string): string {
  if (PRINTABLE_ASCII.test(text)) return text;
  return text
    .normalize('NFC')
    .replace(/[０-９．－]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Two spellings with one key are one value. */
export function spellingKey(text: string): string {
  return tidy(text).toLowerCase().replace(/[‘’]/g, "'");
}

export const answerIn = (text: string) => ANSWERS.get(spellingKey(text));

export const isMissing = (tidied: string): boolean => MISSING.test(tidied);

export const isNoQuantity = (tidied: string): boolean => NO_QUANTITY.test(tidied);

/** The tidied spellings, with null for those that mean "missing". */
export function presentTexts({ spellings }: Cells): (string | null)[] {
  const texts = spellings.map(tidy);
  // Among EU, AS and SA, or among country codes, NA is a place.
  const others = texts.filter((text) => !isMissing(text));
  const codes = others.length > 2 && others.every((text) => /^[A-Z]{2}$/.test(text));
  return texts.map((text) => (isMissing(text) && !(codes && text === 'NA') ? null : text));
}

/** Gives all spellings of a value the one that is known, or else the commonest. */
export function mergeSpellings(
  texts: readonly (string | null)[],
  counts: readonly number[],
  known: readonly string[] = [],
): (string | null)[] {
  const totals = new Map<string, number>();
  texts.forEach((text, index) => {
    if (text !== null) totals.set(text, (totals.get(text) ?? 0) + counts[index]!);
  });
  const isYesOrNo = [...totals.keys(), ...known].every((text) => answerIn(text) !== undefined);
  const keyOf = (text: string) => (isYesOrNo ? answerIn(text)! : spellingKey(text));
  const chosen = new Map<string, string>();
  for (const [text, total] of totals) {
    const key = keyOf(text);
    const rival = chosen.get(key);
    const lead = total - (totals.get(rival ?? '') ?? 0);
    // Between equally common spellings, capitals throughout are the likelier slip.
    if (rival === undefined || lead > 0 || (lead === 0 && rival === rival.toUpperCase()))
      chosen.set(key, text);
  }
  for (const text of known) chosen.set(keyOf(text), text);
  const exact = new Set(known);
  const alike = new Map(known.map((text) => [spellingKey(text), text]));
  return texts.map((text) =>
    text === null || exact.has(text)
      ? text
      : (alike.get(spellingKey(text)) ?? chosen.get(keyOf(text))!),
  );
}

export interface ValueCount {
  readonly value: string;
  readonly count: number;
  readonly spellings: readonly string[];
}

/** The column's values, the commonest first, each with the spellings that were merged into it. */
export function valueCounts(column: Column): ValueCount[] {
  const groups = new Map<string, { value: string; count: number; spellings: string[] }>();
  column.meanings.forEach((meaning, index) => {
    if (meaning === null) return;
    const value = String(meaning);
    const group = groups.get(value) ?? { value, count: 0, spellings: [] };
    group.count += column.counts[index]!;
    group.spellings.push(column.spellings[index]!);
    groups.set(value, group);
  });
  return [...groups.values()].sort((a, b) => b.count - a.count);
}
