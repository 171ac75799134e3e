/** Where new rows go in a draft. */
import { isSameRule } from './compare-rows';
import type { DraftRow, TableRow } from './types';
import { addKey } from './use-draft-rows';

const fitsEveryCase = ({ rule }: TableRow) => rule.conditions.length === 0;

/** New rows go last, but above a row for all other cases, which would keep every case from them. */
export function appendRows(rows: readonly DraftRow[], added: readonly DraftRow[]): DraftRow[] {
  const last = rows.at(-1);
  return rows.toSpliced(last && fitsEveryCase(last) ? -1 : rows.length, 0, ...added);
}

/** A row that the policy repeats stays the rule that it is. A locked row that it leaves out goes first. */
export function replaceRows(
  rows: readonly DraftRow[],
  written: readonly TableRow[],
  isLocked: (row: DraftRow) => boolean,
): DraftRow[] {
  const left = new Set(rows);
  const next = written.map((row) => {
    const same = [...left].find((one) => isSameRule(one, row));
    if (!same) return addKey(row);
    left.delete(same);
    return { ...same, name: row.name || same.name, rationale: row.rationale || same.rationale };
  });
  return [...[...left].filter(isLocked), ...next];
}

/** "Otherwise no" at the end needs no row, since the table's closing row says just that. */
export function dropClosingNo(rows: readonly TableRow[]): readonly TableRow[] {
  const last = rows.at(-1);
  const isPlain = last?.saysNo && fitsEveryCase(last) && !last.name && !last.rationale;
  return isPlain ? rows.slice(0, -1) : rows;
}
