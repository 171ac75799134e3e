/**
 * A stored table as the rows of an export. Values are written so that no decimal mark, order of dates
 * or other setting is needed to read them again: as typed cells in a workbook, and plainly in CSV.
 */
import { makeLazyRows, type OutputCell, type OutputSheet } from '@/server/formats/table/write';
import { parseNumber } from '@/server/model/values/numbers';
import { isMissing, tidy } from '@/server/model/values/spellings';
import { formatSpelling, isUnread } from './cells';
import type { StoredColumn, StoredTable } from './dataset';

/** 1.234 is also a thousand and more where the decimal mark is a comma, and 1.2340 is not. */
const spellUnambiguously = (text: string) =>
  text.replace(/(?<![\d.])[1-9]\d{0,2}\.\d{3}(?!\d)/, '$&0');

function spellNumber(column: StoredColumn, at: number): string {
  const written = tidy(column.spellings[at]!);
  const isPlain = /^-?[\d.]+$/.test(written) && parseNumber(written, '.') === column.values[at];
  return spellUnambiguously(isPlain && !column.unit ? written : formatSpelling(column, at)!);
}

function writeSpelling(column: StoredColumn, at: number, typed: boolean): OutputCell {
  const { type, unit, link, members, setSeparator = ';' } = column;
  const [written, value] = [column.spellings[at]!, column.values[at] ?? null];
  // A text such as -999, which is missing only by this column's setting, is left out.
  if (value === null) return isUnread(column, at) || isMissing(tidy(written)) ? written : '';
  if (link !== undefined || type === 'id' || type === 'text') return written;
  if (members)
    return members[at]!.join(/\s$/.test(setSeparator) ? setSeparator : `${setSeparator} `);
  if (typeof value === 'string') return tidy(written) === value ? written : value;
  // Times are shown to the second, so a finer duration goes out as a number of hours.
  const isFine = type === 'duration' && Math.round(value * 3600) / 3600 !== value;
  if (isFine) return spellUnambiguously(`${value} h`);
  if (typed) return { type: type as 'number' | 'date' | 'time' | 'duration', value, unit };
  return type === 'number' ? spellNumber(column, at) : formatSpelling(column, at);
}

/** The header as it was written, unless the reader made the name from more than that. */
const writeHeader = ({ name, header }: StoredColumn) =>
  tidy(header) !== '' && name.replace(/ \(\d+\)$/, '') === tidy(header) ? header : name;

/** The header and the rows. `withIds` adds a first column to a table whose rows are only numbered. */
export function writeTableRows(
  { columns, ids, key, noun }: StoredTable,
  { typed, withIds }: { typed: boolean; withIds: boolean },
): OutputSheet['rows'] {
  const written = columns.map((column) =>
    column.spellings.map((_, at) => writeSpelling(column, at, typed)),
  );
  const addsIds = withIds && key === null;
  return makeLazyRows(function* () {
    yield [...(addsIds ? [noun] : []), ...columns.map(writeHeader)];
    for (const [row, id] of ids.entries()) {
      const cells = columns.map(({ cells }, at) => written[at]![cells[row]!]!);
      yield addsIds ? [id, ...cells] : cells;
    }
  });
}
