/**
 * Which decimal mark and which date order a later file uses. It is the schema's, unless the user
 * says otherwise or the file proves otherwise, as it does when a spreadsheet of another country has
 * saved it. Such a proof in one column holds for all the columns that prove nothing themselves.
 */
import type { Problem } from '@/server/errors';
import type { ValueSchema } from '@/server/model/schema/schema';
import { dateEvidence } from '@/server/model/values/dates';
import { numberEvidence } from '@/server/model/values/numbers';
import { tidy } from '@/server/model/values/spellings';
import type { ColumnReading } from './columns';
import { quoted } from './refusal';
import { locateCell, type Cells, type Grid, type Table } from './table';

interface StatedColumn {
  readonly cells: Cells;
  readonly schema: ValueSchema;
  /** What the user says about the column. */
  readonly reading: ColumnReading;
}

export function chooseNotations(
  { separator }: Pick<Grid, 'separator'>,
  source: Pick<Table, 'file' | 'lines'>,
  columns: readonly StatedColumn[],
): { formats: ValueSchema[]; warnings: Problem[] } {
  const examined = columns.map(({ cells, schema, reading }) => {
    const type = reading.type ?? schema.type;
    const numbers = type === 'number' ? numberEvidence(cells.spellings.map(tidy)) : {};
    const dates = type === 'date' ? dateEvidence(cells.spellings.map(tidy)) : {};
    return { cells, schema, reading, type, numbers, dates };
  });
  const otherMark = examined.find(
    ({ schema, numbers }) => numbers.mark && numbers.mark !== schema.decimalMark,
  )?.numbers.mark;
  const otherOrder = examined.find(
    ({ schema, dates }) => dates.order && dates.order !== schema.dateOrder,
  )?.dates.order;
  // The cells of a workbook that hold numbers always arrive with a point.
  const fileMark = separator === undefined ? '.' : otherMark;

  const warnings: Problem[] = [];
  const formats = examined.map(({ cells, schema, reading, type, numbers, dates }): ValueSchema => {
    const decimalMark = reading.decimalMark ?? numbers.mark ?? fileMark ?? schema.decimalMark;
    const dateOrder = reading.dateOrder ?? dates.order ?? otherOrder ?? schema.dateOrder;
    const warn = (example: string, how: string) => {
      const spelling = cells.spellings.findIndex((written) => tidy(written) === example);
      const message = `${quoted(example)} in ${quoted(cells.name)} is read with ${how}, as other values in this file are. The earlier table was written the other way.`;
      const place = locateCell(source, cells, cells.cells.indexOf(spelling));
      warnings.push({ severity: 'warning', message, place });
    };
    const differs = <T>(given: T, used: T, earlier: T) => !given && earlier && used !== earlier;
    if (
      separator &&
      numbers.ambiguous &&
      differs(reading.decimalMark, decimalMark, schema.decimalMark)
    )
      warn(numbers.ambiguous, decimalMark === ',' ? 'a decimal comma' : 'a decimal point');
    if (dates.ambiguous && differs(reading.dateOrder, dateOrder, schema.dateOrder))
      warn(dates.ambiguous, dateOrder === 'day-first' ? 'the day first' : 'the month first');

    const { mergeSpellings = !schema.keepsSpellings } = reading;
    const kept = type === schema.type ? schema : {};
    return {
      ...kept,
      header: cells.name,
      type,
      decimalMark,
      dateOrder,
      keepsSpellings: !mergeSpellings,
    };
  });
  return { formats, warnings };
}
