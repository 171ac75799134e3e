/** Finds a column that all but gives the label away, as one that was filled in after the decision does. */
import { formatNumber } from '@/server/counts';
import { isQuantity } from '@/server/model/schema/schema';
import type { ReadingNote } from './notes';
import { quoted } from './refusal';
import type { CellValue, Column } from './table';

/** In fewer labelled rows than this, a column can match the labels by chance. */
const FEWEST_ROWS = 20;
/** A column gives the label away if it avoids this share of the mistakes of guessing the commonest. */
const SHARE_EXPLAINED = 0.95;

/** The labels of some rows: how many have each. */
type LabelCounts = Map<CellValue, number>;

function addLabels(counts: LabelCounts, label: CellValue, times: number): void {
  counts.set(label, (counts.get(label) ?? 0) + times);
}

function countCommonest(counts: LabelCounts): number {
  let most = 0;
  for (const times of counts.values()) most = Math.max(most, times);
  return most;
}

/** Rows are grouped by value. A value that occurs once predicts nothing, since it only names its row. */
function countRightByValue(keys: readonly (CellValue | null)[], labels: readonly CellValue[]) {
  const groups = new Map<CellValue | null, LabelCounts>();
  keys.forEach((key, row) => {
    if (!groups.has(key)) groups.set(key, new Map());
    addLabels(groups.get(key)!, labels[row]!, 1);
  });
  const commonest = [...groups.values()].map(countCommonest);
  return commonest.reduce((sum, most) => (most > 1 ? sum + most : sum), 0);
}

/** For two classes: the rows that the best threshold gets right. Missing values are a third group. */
function countRightByThreshold(keys: readonly (CellValue | null)[], labels: readonly CellValue[]) {
  const sort = (isFirstClass: boolean) =>
    Float64Array.from(
      keys.filter((key, row) => key !== null && (labels[row] === labels[0]) === isFirstClass),
      Number,
    ).sort();
  const [one, other] = [sort(true), sort(false)];
  const missingOfFirst = labels.filter((label) => label === labels[0]).length - one.length;
  const missingOfOther = labels.length - one.length - other.length - missingOfFirst;
  let best = 0;
  for (let [below, otherBelow] = [0, 0]; below < one.length || otherBelow < other.length;) {
    const threshold = Math.min(one[below] ?? Infinity, other[otherBelow] ?? Infinity);
    while (one[below] === threshold) below++;
    while (other[otherBelow] === threshold) otherBelow++;
    const right = below + other.length - otherBelow;
    best = Math.max(best, right, one.length + other.length - right);
  }
  return best + Math.max(missingOfFirst, missingOfOther);
}

/** One caution for each of the columns from which the label can be told nearly without a mistake. */
export function findGiveAways(label: Column, columns: readonly Column[]): ReadingNote[] {
  const rows = [...label.cells.keys()].filter((row) => label.meanings[label.cells[row]!] !== null);
  const labels = rows.map((row) => label.meanings[label.cells[row]!]!);
  const totals: LabelCounts = new Map();
  for (const value of labels) addLabels(totals, value, 1);
  const mistakes = rows.length - countCommonest(totals);
  if (rows.length < FEWEST_ROWS || mistakes < FEWEST_ROWS / 4) return [];

  return columns.flatMap((column): ReadingNote[] => {
    const { name, type, meanings, cells } = column;
    if (name === label.name) return [];
    const values = rows.map((row) => meanings[cells[row]!] ?? null);
    // Of ids and free text, only whether the cell is filled can tell anything.
    const hasManyValues = meanings.length > rows.length / 4;
    const keys = hasManyValues ? values.map((value) => Number(value === null)) : values;
    const right = Math.max(
      countRightByValue(keys, labels),
      isQuantity(type) && totals.size === 2 ? countRightByThreshold(values, labels) : 0,
    );
    if (rows.length - right > mistakes * (1 - SHARE_EXPLAINED)) return [];
    const message = `${quoted(name)} alone gives ${quoted(label.name)} in ${formatNumber(right)} of ${formatNumber(rows.length)} rows. If it is filled in only after the decision, rules that use it will fail on new cases.`;
    const corrections = [{ label: 'Leave it out', omit: true }];
    return [{ kind: 'caution', column: name, message, corrections }];
  });
}
