import { parseYesOrNo, isMissing, spellingKey, tidy } from '@/server/model/values/spellings';
import type { Cells, Column } from './table';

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
  const isYesOrNo = [...totals.keys(), ...known].every((text) => parseYesOrNo(text) !== undefined);
  const keyOf = (text: string) => (isYesOrNo ? parseYesOrNo(text)! : spellingKey(text));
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
