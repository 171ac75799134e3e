/** How the selected cases spread over each column's values, split by the labels that the viewer may see. */
import type { StoredValue } from '@/server/model/conditions/row-reader';
import { isQuantity } from '@/server/model/schema/schema';
import { defineTask } from '@/server/workspace/core/task';
import { COLUMN, makeFilter } from './address';
import { type CaseColumn, listMembers, showValue } from './column';
import { prepareWords } from './filters';
import { compareValues, selectCases } from './select';
import { type CaseTable, listChosenColumns, openTable, type TableRequest } from './table';

const MOST_BARS = 10;
const MOST_LABELS = 5;
/** Shorter words are mostly "the", "my" and their like, which say nothing about a text. */
const SHORTEST_WORD = 4;

interface Series {
  readonly name: string;
  readonly kind: 'label' | 'other' | 'unlabelled' | 'hidden';
}

interface Bar {
  readonly name: string;
  /** The filter that selects the bar's cases. A bar for "all other values" has none. */
  readonly filter: string | null;
  /** One count for each series. */
  readonly counts: number[];
}

/** The selected cases, each with the number of its series. */
interface Split {
  readonly slots: readonly number[];
  readonly series: readonly Series[];
  readonly places: Uint8Array;
}

function splitByLabel(table: CaseTable, slots: readonly number[]): Split {
  const labels = slots.map(table.columns.get(COLUMN.label)!.read);
  const counts = new Map(table.sight.listClasses().map((name) => [name, 0]));
  for (const label of labels)
    if (typeof label === 'string') counts.set(label, (counts.get(label) ?? 0) + 1);
  // With few classes each keeps its place, and so its colour, whatever is selected.
  const named =
    counts.size <= MOST_LABELS
      ? [...counts.keys()]
      : [...counts]
          .filter(([, count]) => count > 0)
          .sort((a, b) => b[1] - a[1])
          .slice(0, MOST_LABELS)
          .map(([name]) => name);
  const places = new Uint8Array(slots.length);
  labels.forEach((label, at) => {
    if (label === undefined)
      places[at] = named.length + (table.sight.hidesLabel(slots[at]!) ? 2 : 1);
    else
      places[at] = named.includes(label as string) ? named.indexOf(label as string) : named.length;
  });
  const series: Series[] = [
    ...named.map((name) => ({ name, kind: 'label' as const })),
    { name: 'other labels', kind: 'other' },
    { name: 'no label', kind: 'unlabelled' },
    { name: 'hidden', kind: 'hidden' },
  ];
  return { slots, series, places };
}

const sum = (counts: readonly number[]) => counts.reduce((total, count) => total + count, 0);

/** Counts each case once under each of its keys. A case with no value is counted under `undefined`. */
function countCases(
  { slots, series, places }: Split,
  column: CaseColumn,
  listKeys?: (value: StoredValue) => readonly StoredValue[],
) {
  const counts = new Map<StoredValue | undefined, number[]>();
  function add(key: StoredValue | undefined, at: number) {
    let own = counts.get(key);
    if (!own) counts.set(key, (own = series.map(() => 0)));
    own[places[at]!]!++;
  }
  slots.forEach((slot, at) => {
    const cell = column.read(slot);
    if (cell === undefined || (typeof cell !== 'object' && !listKeys)) return add(cell, at);
    const members = listMembers(cell);
    if (members.length === 0) return add(undefined, at);
    const keys = !listKeys
      ? members
      : members.length === 1
        ? listKeys(members[0]!)
        : members.flatMap(listKeys);
    keys.forEach((key, nth) => keys.indexOf(key) === nth && add(key, at));
  });
  const missing = counts.get(undefined);
  counts.delete(undefined);
  return { missing, counts: counts as Map<StoredValue, number[]> };
}

function addCounts(total: number[], counts: readonly number[]): number[] {
  counts.forEach((count, at) => (total[at] = (total[at] ?? 0) + count));
  return total;
}

/** Bars of equal width. Each is named by the least and the greatest value that is really in it. */
function binQuantities(column: CaseColumn, counts: Map<StoredValue, number[]>): Bar[] {
  // A date is the number YYYYMMDD, which leaps at the end of each month and year.
  const measure = (value: number) =>
    column.schema.type === 'date'
      ? Math.floor(value / 1e4) * 372 +
        (Math.floor(value / 100) % 100) * 31 +
        Math.floor(value % 100)
      : value;
  let [least, most] = [Infinity, -Infinity];
  for (const value of counts.keys()) {
    least = Math.min(least, measure(Number(value)));
    most = Math.max(most, measure(Number(value)));
  }
  const bins: { from: number; to: number; counts: number[] }[] = [];
  for (const [key, own] of counts) {
    const value = Number(key);
    const share = (measure(value) - least) / (most - least || 1);
    const at = Math.min(MOST_BARS - 1, Math.floor(share * MOST_BARS));
    const bin = (bins[at] ??= { from: value, to: value, counts: [] });
    bin.from = Math.min(bin.from, value);
    bin.to = Math.max(bin.to, value);
    addCounts(bin.counts, own);
  }
  return bins.flatMap((bin) => {
    const ends = [bin.from, bin.to].map((value) => showValue(column, value));
    const name = [...new Set(ends)].join(' to ');
    return { name, filter: makeFilter(column.id, 'between', ...ends), counts: bin.counts };
  });
}

function listBars(split: Split, column: CaseColumn): Bar[] {
  const { type } = column.schema;
  const getWords = prepareWords(column);
  const { counts, missing } = countCases(
    split,
    column,
    type === 'text' ? (text) => getWords(String(text)) : undefined,
  );
  const name = column.isHidden ? 'none or hidden' : 'missing';
  const last = missing ? [{ name, filter: makeFilter(column.id, 'fails'), counts: missing }] : [];
  if (isQuantity(type) && counts.size > MOST_BARS)
    return [...binQuantities(column, counts), ...last];

  const isTelling = (word: string) => word.length >= SHORTEST_WORD || /[^ -~]/.test(word);
  const commonestFirst = [...counts]
    .filter(([value]) => type !== 'text' || isTelling(String(value)))
    .map(([value, own]) => ({ value, counts: own, total: sum(own) }))
    .sort((a, b) => b.total - a.total);
  const shown = commonestFirst.slice(0, MOST_BARS);
  const compare = compareValues(column);
  if (isQuantity(type) || type === 'ordered') shown.sort((a, b) => compare(a.value, b.value));
  const test = type === 'text' ? 'mentions' : type === 'set' ? 'includes' : 'is';
  const bars = shown.map(({ value, counts: own }): Bar => {
    const text = showValue(column, value);
    return { name: text, filter: makeFilter(column.id, test, text), counts: own };
  });
  const rest = test === 'is' ? commonestFirst.slice(MOST_BARS) : [];
  if (rest.length > 0) {
    const total = rest.reduce((all, one) => addCounts(all, one.counts), [] as number[]);
    bars.push({ name: 'all other values', filter: null, counts: total });
  }
  return [...bars, ...last];
}

export const measureDistributions = defineTask({
  name: 'measure-case-distributions',
  async run(view, request: TableRequest) {
    const table = await openTable(view, request);
    const split = splitByLabel(table, selectCases(table, { ...request, sort: undefined }).slots);
    const totals = split.series.map(() => 0);
    for (const place of split.places) totals[place]!++;
    return {
      series: split.series.map((one, at) => ({ ...one, count: totals[at]! })),
      columns: listChosenColumns(table, request)
        .filter(({ id }) => id !== COLUMN.case)
        .map((column) => ({ id: column.id, bars: listBars(split, column) })),
    };
  },
});
