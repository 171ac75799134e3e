import { atom, type Term } from '@/server/logic/term';
import { isQuantity, type ValueSchema } from '@/server/model/schema/schema';
import { readValue } from '@/server/model/values/read-value';
import { tidy } from '@/server/model/values/spellings';
import { mergeSpellings, presentTexts } from './spellings';
import type { Cells, Column, CellValue } from './table';

/** Reads each spelling of a column whose type is known. `refusals` are by the index of the spelling. */
export function readKnownColumn(cells: Cells, format: ValueSchema) {
  const { type, idPrefix } = format;
  const refusals = new Map<number, string>();
  const names = isQuantity(type) ? undefined : readNames(cells, format);
  const values = cells.spellings.map((spelling, index): readonly Term[] => {
    const name = names ? names[index]! : spelling;
    if (name === null) return [];
    if (type === 'category' && !format.terms) return [atom(name)];
    const reading = readValue(format, name);
    if (reading.kind === 'refused') refusals.set(index, reading.reason);
    if (reading.kind === 'terms') return reading.terms;
    if (reading.kind === 'value') return [reading.constant];
    // The neighbours of NA have shown that it is a place.
    return names && reading.kind === 'missing' ? [atom((idPrefix ?? '') + name)] : [];
  });
  const meanings: (CellValue | null)[] =
    names?.map((name, index) => (refusals.has(index) ? null : name)) ??
    values.map(([number]) => (number && 'value' in number ? Number(number.value) : null));
  const column: Column = {
    ...cells,
    type,
    meanings,
    ...(type === 'number' && { decimalMark: format.decimalMark ?? '.' }),
    ...(type === 'date' && { dateOrder: format.dateOrder }),
  };
  return { column, values, refusals };
}

/** The whole column is seen at once, so that the spellings of a new category are merged too. */
function readNames(cells: Cells, { type, values = [], keepsSpellings }: ValueSchema) {
  const known = new Set(values);
  const texts = presentTexts(cells).map((text, index) => {
    if (text !== null) return text;
    const written = tidy(cells.spellings[index]!);
    return known.has(written) ? written : null;
  });
  const merges = !keepsSpellings && (type === 'category' || type === 'ordered');
  return merges ? mergeSpellings(texts, cells.counts, values) : texts;
}
