/** What a page shows of one column: its format, a few cells as written and as read, and a histogram. */
import { presentTexts, valueCounts } from '@/server/formats/table/spellings';
import { getCellText, pickFormat, type Column } from '@/server/formats/table/table';
import { isQuantity } from '@/server/model/schema/schema';
import { formatSpelling, isUnread } from '@/server/workspace/data/tables/cells';

const ROWS_SHOWN = 5;
const ITEMS_SHOWN = 8;
const BARS = 12;
const LONGEST_CELL = 80;

export const shorten = (text: string) =>
  text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text;

interface Bar {
  readonly label: string;
  readonly count: number;
}

/** Days are counted for dates, since the numbers that stand for them jump at the end of each month. */
function measure({ type }: Column, value: number): number {
  if (type !== 'date') return value;
  const day = Math.floor(value);
  return Date.UTC(Math.floor(day / 10_000), (Math.floor(day / 100) % 100) - 1, day % 100);
}

/** Bars of equal width, each labelled with the least and the greatest value in it. */
function summariseQuantities(column: Column, show: (at: number) => string) {
  const { meanings, counts } = column;
  const filled = [...meanings.keys()].filter((at) => typeof meanings[at] === 'number');
  if (filled.length === 0) return { range: null, histogram: [] };
  const value = (at: number) => meanings[at] as number;
  filled.sort((one, other) => value(one) - value(other));
  const describe = (some: readonly number[]) =>
    [...new Set([show(some[0]!), show(some.at(-1)!)])].join(' to ');
  const least = measure(column, value(filled[0]!));
  const width = (measure(column, value(filled.at(-1)!)) - least) / BARS || 1;
  const bins = Array.from({ length: BARS }, (): number[] => []);
  for (const at of filled)
    bins[Math.min(BARS - 1, Math.floor((measure(column, value(at)) - least) / width))]!.push(at);
  const histogram = bins.map((bin): Bar => ({
    label: bin.length > 0 ? describe(bin) : '',
    count: bin.reduce((sum, at) => sum + counts[at]!, 0),
  }));
  return { range: describe(filled), histogram };
}

/** How many rows have each value, or each member of a set. An ordered category keeps its order. */
function countValues(column: Column): Bar[] {
  const { members, meanings, counts, order } = column;
  const totals = new Map(order?.map((value) => [value, 0]));
  meanings.forEach((meaning, at) => {
    for (const value of members?.[at] ?? (meaning === null ? [] : [String(meaning)]))
      totals.set(value, (totals.get(value) ?? 0) + counts[at]!);
  });
  const bars = [...totals].map(([label, count]) => ({ label, count }));
  return order ? bars : bars.sort((one, other) => other.count - one.count);
}

export function summariseColumn(column: Column) {
  const { type, spellings, meanings, counts } = column;
  const stored = { ...column, values: meanings };
  const show = (at: number) => shorten(formatSpelling(stored, at) ?? '');
  const total = (some: readonly number[]) => some.reduce((sum, at) => sum + counts[at]!, 0);
  const empty = [...meanings.keys()].filter((at) => meanings[at] === null);
  const unread = empty.filter((at) => isUnread(stored, at));
  const values = ['category', 'ordered', 'set'].includes(type) ? countValues(column) : [];
  const merged = ['category', 'ordered'].includes(type)
    ? valueCounts(column).filter((one) => one.spellings.length > 1)
    : [];
  // The first cells come first. What could not be read, or counts as missing, is always among them.
  const first = [...spellings.slice(0, ROWS_SHOWN).keys()];
  const sampled = new Set([...first, ...unread.slice(0, 3), ...empty.slice(0, 3)]);
  const hasMarks =
    type === 'number' && presentTexts(column).some((text) => text && /[.,]/.test(text));
  return {
    name: column.name,
    type,
    format: pickFormat(column),
    keptApart: column.keepsSpellings ?? false,
    decimalMark: hasMarks ? (column.decimalMark ?? null) : null,
    dateOrder: column.dateOrder ?? null,
    missing: total(empty),
    unread: total(unread),
    distinct: values.length,
    values: values
      .slice(0, ITEMS_SHOWN)
      .map(({ label, count }) => ({ value: shorten(label), count })),
    merged: merged.slice(0, ITEMS_SHOWN).map(({ value, spellings }) => ({
      value: shorten(value),
      spellings: spellings.slice(0, ITEMS_SHOWN).map(shorten),
    })),
    moreMerged: Math.max(0, merged.length - ITEMS_SHOWN),
    ...(isQuantity(type)
      ? summariseQuantities(column, show)
      : {
          range: null,
          histogram: values.slice(0, BARS).map((bar) => ({ ...bar, label: shorten(bar.label) })),
        }),
    cells: Array.from(column.cells.slice(0, ROWS_SHOWN), (_, row) =>
      shorten(getCellText(column, row)),
    ),
    samples: [...sampled].map((at) => ({
      written: shorten(spellings[at]!),
      read: meanings[at] === null ? null : show(at),
      isUnread: isUnread(stored, at),
    })),
  };
}

export type ColumnSummary = ReturnType<typeof summariseColumn>;
