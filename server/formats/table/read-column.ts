/** Reads each spelling of a column by a format that is settled, whether by detection or by a schema. */
import { convertAmount } from '@/server/model/values/amounts';
import { QUANTITIES, type ValueFormat } from '@/server/model/values/quantities';
import { splitKnownMembers } from '@/server/model/values/read-value';
import { isMissing, isNoQuantity, tidy } from '@/server/model/values/spellings';
import { mergeSpellings, presentTexts, tidyTexts } from './spellings';
import { pickCells, pickFormat } from './table';
import type { Cells, Column, ColumnFormat, TypedCell } from './table';

/** `known` are the values that rules or an earlier import already spell in a certain way. */
export function readColumn(
  cells: Cells,
  format: ColumnFormat & Pick<ValueFormat, 'range'>,
  known: readonly string[] = [],
): Column {
  const column = { ...pickCells(cells), ...pickFormat(format) };
  const { type, order, keepsSpellings } = format;
  const listed = order ?? known;
  const texts = keepKnown(cells, presentTexts(column), format.missing && !order ? [] : listed);
  if (type === 'set') return { ...column, ...readSets(column, texts, known) };
  const quantity = QUANTITIES[type];
  const merges = !keepsSpellings && (type === 'category' || type === 'ordered');
  const names = merges ? mergeSpellings(texts, cells.counts, listed) : texts;
  if (!quantity && !order) return { ...column, meanings: names };

  const steps = new Set(order);
  const parse = quantity?.parse ?? ((text: string) => (steps.has(text) ? text : null));
  const unreadable: number[] = [];
  const meanings = names.map((text, at) => {
    if (text === null) return null;
    const cell = cells.typed?.[at];
    const meaning = quantity && cell ? readTypedCell(cell, format) : parse(text, format);
    if (meaning === null && (format.missing || !isNoQuantity(text))) unreadable.push(at);
    return meaning;
  });
  return { ...column, meanings, ...(unreadable.length > 0 && { unreadable }) };
}

/** A known value comes before "missing", since NA can be a place. */
function keepKnown(cells: Cells, texts: readonly (string | null)[], known: readonly string[]) {
  const doubtful = known.filter(isMissing);
  if (doubtful.length === 0) return texts;
  return tidyTexts(cells).map((text, at) => (doubtful.includes(text) ? text : texts[at]!));
}

function readTypedCell({ type, value, unit }: TypedCell, format: ValueFormat): number | null {
  const quantity = QUANTITIES[format.type]!;
  if (type === 'number' && format.type === 'number') {
    if (unit === undefined) return value;
    if (unit === '%') return format.unit === '%' ? Number((value * 100).toPrecision(15)) : value;
    // A number format only dresses a number, so a column without a unit takes the number as it is.
    return convertAmount({ value, unit }, format.unit ?? '');
  }
  if (type === 'number') return quantity.parse(String(value), { ...format, decimalMark: '.' });
  if (type === 'duration' && format.type === 'number' && format.unit)
    return convertAmount({ value, unit: 'h' }, format.unit);
  const fits =
    type === 'date' ? format.type === 'date' : ['time', 'duration'].includes(format.type);
  return fits && (type === format.type || quantity.accepts(value)) ? value : null;
}

function readSets(
  column: Cells & ColumnFormat,
  texts: readonly (string | null)[],
  known: readonly string[],
) {
  const { spellings, counts, missing, setSeparator = ';' } = column;
  const format = { ...column, values: known };
  const isPresent = (member: string) =>
    member !== '' && !(missing ? missing.includes(member) : isMissing(member) && member !== 'NA');
  const written = spellings.map((spelling, at) =>
    texts[at] === null ? [] : splitKnownMembers(format, spelling).map(tidy).filter(isPresent),
  );
  const weights = written.flatMap((members, at) => members.map(() => counts[at]!));
  const all = column.keepsSpellings
    ? written.flat()
    : mergeSpellings(written.flat(), weights, known);
  let next = 0;
  // Members are sorted, so that two cells that list them in another order have one meaning.
  const members = written.map(({ length }) =>
    [...new Set(all.slice(next, (next += length)) as string[])].sort(),
  );
  return { members, meanings: members.map((one) => one.join(setSeparator) || null) };
}
