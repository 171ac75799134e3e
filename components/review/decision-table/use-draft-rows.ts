import { useRef, useState } from 'react';
import { isSameRule } from './compare-rows';
import type { DraftRow, TableRow } from './types';

const UNDO_STEPS = 100;

interface History {
  readonly past: readonly (readonly DraftRow[])[];
  readonly rows: readonly DraftRow[];
  readonly future: readonly (readonly DraftRow[])[];
}

/** What the server says of a rule, whatever row it is in. */
export type RowRule = Pick<TableRow, 'clause' | 'saysNo' | 'outcome' | 'rule' | 'cells'>;

let keys = 0;
export const addKey = (row: TableRow): DraftRow => ({ ...row, key: `row ${keys++}` });

/** A row that is edited back to what it was is that rule again, and keeps its number. */
export function replaceRule(before: readonly TableRow[], row: DraftRow, edited: RowRule): DraftRow {
  const { clause, saysNo, outcome, rule, cells } = edited;
  const next = { ...row, clause, saysNo, outcome, rule, cells, id: null, whole: null };
  const was = row.was === null ? undefined : before[row.was];
  const { key, name, rationale } = row;
  return was && isSameRule(was, next) ? { ...was, key, name, rationale } : next;
}

/** The rows of a draft, with undo and redo. */
export function useDraftRows(
  before: readonly TableRow[],
  initial: readonly TableRow[],
  onChange: (rows: readonly DraftRow[]) => void,
) {
  const [history, setHistory] = useState<History>(() => ({
    past: [],
    rows: initial.map(addKey),
    future: [],
  }));
  // An edit waits for the server, and must then apply to the rows as they are by that time.
  const latest = useRef(history);
  const queue = useRef<Promise<unknown>>(undefined);

  function go(next: History) {
    latest.current = next;
    setHistory(next);
    onChange(next.rows);
  }
  function change(make: (rows: readonly DraftRow[]) => readonly DraftRow[]) {
    const { past, rows } = latest.current;
    go({ past: [...past, rows].slice(-UNDO_STEPS), rows: make(rows), future: [] });
  }
  const changeRow = (key: string, make: (row: DraftRow) => DraftRow | DraftRow[]) =>
    change((rows) => rows.flatMap((row) => (row.key === key ? make(row) : row)));

  return {
    rows: history.rows,
    canUndo: history.past.length > 0,
    canRedo: history.future.length > 0,
    change,
    changeRow,
    undo() {
      const { past, rows, future } = latest.current;
      if (past.length > 0)
        go({ past: past.slice(0, -1), rows: past.at(-1)!, future: [rows, ...future] });
    },
    redo() {
      const { past, rows, future } = latest.current;
      if (future[0]) go({ past: [...past, rows], rows: future[0], future: future.slice(1) });
    },
    move: (from: number, to: number) =>
      change((rows) => rows.toSpliced(from, 1).toSpliced(to, 0, rows[from]!)),
    /** Edits go to the server one after another, so that each starts from the result of the last. */
    editRule(key: string, edit: (row: DraftRow) => Promise<RowRule>): Promise<void> {
      const done = Promise.allSettled([queue.current]).then(async () => {
        const row = latest.current.rows.find((one) => one.key === key);
        const edited = row && (await edit(row));
        if (edited && !isSameRule(row, { ...row, ...edited }))
          changeRow(key, (now) => replaceRule(before, now, edited));
      });
      queue.current = done;
      return done;
    },
  };
}

export type DraftRows = ReturnType<typeof useDraftRows>;
