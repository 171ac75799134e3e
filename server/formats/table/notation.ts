/**
 * The format in which a later file's column is read. It is the schema's, unless the user says
 * otherwise or the file proves another decimal mark or date order, as it does when a spreadsheet of
 * another country has saved it. Such a proof in one column holds for all that prove nothing themselves.
 */
import type { Problem } from '@/server/errors';
import type { ValueSchema } from '@/server/model/schema/schema';
import { numberEvidence, type NumberEvidence } from '@/server/model/values/amounts';
import { dateEvidence, type DateEvidence } from '@/server/model/values/dates';
import { getStatedType, interpret, type ColumnReading } from './columns';
import { findConventions } from './conventions';
import type { ReadingNote } from './notes';
import { placeNotes } from './read';
import { quoted } from './refusal';
import { listWrittenTexts, tidyTexts } from './spellings';
import { locateSpelling, pickFormat, type Cells, type Grid, type Table } from './table';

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
): { formats: ValueSchema[]; warnings: Problem[]; questions: ReadingNote[] } {
  const examined = columns.map((column) => {
    const type = getStatedType(column.reading) ?? column.schema.type;
    const listTexts = () => listWrittenTexts(column.cells);
    const numbers: NumberEvidence = type === 'number' ? numberEvidence(listTexts()) : {};
    const dates: Partial<DateEvidence> = type === 'date' ? dateEvidence(listTexts()) : {};
    return { ...column, type, numbers, dates };
  });
  const otherMark = examined.find(
    ({ schema, numbers }) => numbers.mark && numbers.mark !== schema.decimalMark,
  )?.numbers.mark;
  const otherOrder = examined.find(
    ({ schema, dates }) => dates.order && dates.order !== schema.dateOrder,
  )?.dates.order;

  const warnings: Problem[] = [];
  const questions: ReadingNote[] = [];
  const formats = examined.map(({ cells, schema, reading, type, numbers, dates }): ValueSchema => {
    if (type !== schema.type) {
      const all = columns.map((column) => column.cells);
      const { column, notes } = interpret(cells, reading, findConventions(all, separator));
      questions.push(...placeNotes(source, cells, notes).filter(({ kind }) => kind === 'question'));
      return { ...pickFormat(column), header: cells.name, values: column.order };
    }
    const decimalMark = reading.decimalMark ?? numbers.mark ?? otherMark ?? schema.decimalMark;
    const dateOrder = reading.dateOrder ?? dates.order ?? otherOrder ?? schema.dateOrder;
    const warn = (example: string, how: string) => {
      const message = `${quoted(example)} in ${quoted(cells.name)} is read with ${how}, as other values in this file are. The earlier table was written the other way.`;
      const place = locateSpelling(source, cells, tidyTexts(cells).indexOf(example));
      warnings.push({ severity: 'warning', message, place });
    };
    const differs = <T>(given: T, used: T, earlier: T) => !given && earlier && used !== earlier;
    if (numbers.ambiguous && differs(reading.decimalMark, decimalMark, schema.decimalMark))
      warn(numbers.ambiguous, decimalMark === ',' ? 'a decimal comma' : 'a decimal point');
    if (dates.ambiguous && differs(reading.dateOrder, dateOrder, schema.dateOrder))
      warn(dates.ambiguous, dateOrder === 'day-first' ? 'the day first' : 'the month first');

    const { mergeSpellings = !schema.keepsSpellings } = reading;
    return {
      ...schema,
      header: cells.name,
      ...(type === 'number' && { decimalMark: decimalMark ?? '.' }),
      ...(type === 'date' && { dateOrder }),
      keepsSpellings: !mergeSpellings || undefined,
      values: (type === 'ordered' ? reading.order : undefined) ?? schema.values,
      unit: reading.unit ?? schema.unit,
      centuryStart: reading.centuryStart ?? schema.centuryStart,
      clockUnit: reading.clockUnit ?? schema.clockUnit,
      setSeparator: reading.setSeparator ?? schema.setSeparator,
      missing: reading.missing ?? schema.missing,
    };
  });
  return { formats, warnings, questions };
}
