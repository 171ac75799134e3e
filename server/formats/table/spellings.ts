/** The spellings of a whole column: which are missing, and which mean the same value. */
import {
  isMissing,
  isMissingAmong,
  parseYesOrNo,
  spellingKey,
  tidy,
} from '@/server/model/values/spellings';
import type { Cells, Column, ColumnFormat } from './table';

const REGIONS = /^(EU|EUR|EMEA|APAC|APJ|LATAM|LAC|MEA|MENA|ANZ|DACH|ROW|ASIA|Europe|Asia)$/;
const REGION_HEADER = /region|continent|country|territory|market|\bland\b|pays|país/i;

const tidiedSpellings = new WeakMap<readonly string[], readonly string[]>();

/** The tidied spellings. That of a typed number has no unit, which only its number format added. */
export function tidyTexts({ spellings, typed }: Cells): readonly string[] {
  let texts = tidiedSpellings.get(spellings);
  if (!texts) {
    texts = spellings.map((spelling, at) => {
      const cell = typed?.[at];
      return cell?.unit ? String(cell.value) : tidy(spelling);
    });
    tidiedSpellings.set(spellings, texts);
  }
  return texts;
}

/** The tidied spellings that were written as text, and so follow some notation. */
export const listWrittenTexts = (cells: Cells): readonly string[] =>
  cells.typed ? tidyTexts(cells).filter((_, at) => !cells.typed![at]) : tidyTexts(cells);

/** Among regions or country codes, NA is a place. Among M and F, or YES and NO, it is missing. */
function isNaAPlace(header: string, texts: readonly string[]): boolean {
  const others = texts.filter((text) => !isMissing(text));
  if (others.some((text) => REGIONS.test(text)))
    return others.length > 1 || REGION_HEADER.test(header);
  if (others.length === 0 || !others.every((text) => /^[A-Z]{2,5}$/.test(text))) return false;
  return (
    REGION_HEADER.test(header) || (others.length > 2 && others.every(({ length }) => length === 2))
  );
}

/** The tidied spellings, with null for those that mean "missing". */
export function presentTexts(
  cells: Cells & Pick<ColumnFormat, 'missing' | 'keepsSpellings'>,
): (string | null)[] {
  const { header, missing, keepsSpellings } = cells;
  const texts = tidyTexts(cells);
  const keepsNa = !missing && texts.includes('NA') && (keepsSpellings || isNaAPlace(header, texts));
  // Na is sodium beside K or Ca.
  const keepsSodium =
    !missing && texts.includes('Na') && texts.some((text) => /^(K|Ca|Mg|Cl|Fe)$/.test(text));
  const isKept = (text: string) => (keepsNa && text === 'NA') || (keepsSodium && text === 'Na');
  return texts.map((text) => (isMissingAmong(text, missing) && !isKept(text) ? null : text));
}

/** The different values of a column, once their spellings are merged. */
export function listDistinctValues(texts: readonly (string | null)[], counts: readonly number[]) {
  return [...new Set(mergeSpellings(texts, counts))].filter((value) => value !== null);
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

interface ValueCount {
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
