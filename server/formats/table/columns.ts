/** Settles how a column is read: by what the user says, and otherwise by its values and its header. */
import { isQuantity } from '@/server/model/schema/schema';
import { parseNumber } from '@/server/model/values/numbers';
import { chooseDecimalMark, type Conventions } from './conventions';
import { chooseDateFormat } from './date-format';
import { detectType } from './detect-type';
import type { ColumnNote } from './notes';
import { chooseNumberFormat } from './number-format';
import { readColumn } from './read-column';
import { quoted } from './refusal';
import { suggestOrder } from './scales';
import { chooseSetSeparator } from './sets';
import { listDistinctValues, presentTexts, tidyTexts } from './spellings';
import type { Cells, Column, ColumnFormat, ColumnOptions } from './table';
import { chooseClockUnit } from './time-format';

export type ColumnReading = Omit<ColumnOptions, 'name'> & {
  /** Values that rules or an earlier import already spell in a certain way. */
  readonly known?: readonly string[];
};

/** A column whose format is being chosen. Each step adds what it has to say to `notes`. */
export interface ColumnDraft {
  readonly cells: Cells;
  /** The tidied spellings, with null for those that are missing. */
  readonly texts: readonly (string | null)[];
  /** The texts that are present, but for those of typed cells. Only these have a notation. */
  readonly written: readonly string[];
  readonly reading: ColumnReading;
  readonly conventions: Conventions;
  readonly notes: ColumnNote[];
}

/** An order, a separator or a unit implies the type that has one. */
export function getStatedType({ type, order, setSeparator, unit, clockUnit }: ColumnReading) {
  if (type) return type;
  if (order) return 'ordered';
  if (setSeparator) return 'set';
  if (clockUnit) return 'duration';
  return unit === undefined ? undefined : 'number';
}

/** Gives each spelling of a column its meaning, and says what was guessed on the way. */
export function interpret(
  cells: Cells,
  reading: ColumnReading,
  conventions: Conventions,
  isFirst = false,
): { column: Column; notes: ColumnNote[] } {
  const { missing } = reading;
  const keepsSpellings = reading.mergeSpellings === false || undefined;
  const texts = presentTexts({ ...cells, missing, keepsSpellings });
  const written = texts.filter((text, at): text is string => text !== null && !cells.typed?.[at]);
  const draft: ColumnDraft = { cells, texts, written, reading, conventions, notes: [] };
  const mark = chooseDecimalMark(draft);
  const type = getStatedType(reading) ?? detectType(draft, mark.decimalMark, isFirst);

  const choosers: Partial<Record<typeof type, () => Omit<ColumnFormat, 'type'>>> = {
    number: () => chooseNumberFormat(draft, mark),
    date: () => chooseDateFormat(draft),
    duration: () => ({ decimalMark: mark.decimalMark, clockUnit: chooseClockUnit(draft) }),
    category: () => ({ keepsSpellings }),
    ordered: () => ({ keepsSpellings, order: reading.order ?? chooseOrder(draft) }),
    set: () => ({ keepsSpellings, setSeparator: chooseSetSeparator(draft) }),
  };
  const column = readColumn(cells, { type, missing, ...choosers[type]?.() }, reading.known);
  if (!isQuantity(type) && type !== 'id' && type !== 'text') noteSpellings(draft, column);
  return { column, notes: draft.notes };
}

function chooseOrder({ cells, texts, reading, notes }: ColumnDraft): readonly string[] {
  const values = listDistinctValues(texts, cells.counts);
  const sizes = new Map(values.map((one) => [one, parseNumber(one, '.') ?? parseNumber(one, ',')]));
  if (![...sizes.values()].includes(null))
    return values.sort((one, other) => sizes.get(one)! - sizes.get(other)!);
  const order = suggestOrder(values, 1);
  const name = quoted(cells.name);
  if (!order) {
    const message = `In which order do the values of ${name} stand, lowest first?`;
    const corrections = [{ label: 'Take them as they first appear', column: { order: values } }];
    notes.push({ kind: 'question', message, corrections });
    return values;
  }
  notes.push({
    kind: 'guessed',
    message: `${name} is read as ordered, because its values form a scale: ${order.join(', ')}.`,
    corrections: [
      { label: 'Reverse the order', column: { order: order.toReversed() } },
      ...(reading.type ? [] : [{ label: 'Drop the order', column: { type: 'category' as const } }]),
    ],
  });
  return order;
}

/** Says where NA could be a value or none, and where unlike spellings were made one value. */
function noteSpellings({ cells, texts, reading, notes }: ColumnDraft, column: Column): void {
  const name = quoted(cells.name);
  const tidied = tidyTexts(cells);
  const doubtful = tidied.indexOf('NA');
  if (doubtful >= 0 && !reading.missing && reading.mergeSpellings !== false) {
    const others = [...new Set(tidied.filter((text, at) => texts[at] === null && text !== ''))];
    const isValue = texts[doubtful] !== null;
    const missing = isValue ? [...others, 'NA'] : others.filter((text) => text !== 'NA');
    notes.push({
      kind: 'guessed',
      message: `"NA" in ${name} ${isValue ? 'is read as a value, because the other values are codes like it' : 'counts as missing'}.`,
      example: 'NA',
      corrections: [
        { label: isValue ? 'Count it as missing' : 'Read it as a value', column: { missing } },
      ],
    });
  }
  if (column.type !== 'category' || reading.known) return;
  const merged = texts.findIndex((text, at) => text !== column.meanings[at]);
  if (merged < 0) return;
  notes.push({
    kind: 'guessed',
    message: `${quoted(texts[merged]!)} in ${name} is read as another spelling of ${quoted(String(column.meanings[merged]))}.`,
    example: texts[merged]!,
    corrections: [{ label: 'Keep spellings apart', column: { mergeSpellings: false } }],
  });
}
