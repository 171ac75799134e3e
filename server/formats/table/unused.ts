/** Names the columns and the tables that rules will not use, and says why. */
import type { Keyed } from './joins';
import type { Mapping } from './mapping';
import type { Correction, ReadingNote } from './notes';
import { quoted } from './refusal';
import type { Column } from './table';

const AS_CATEGORY: Correction = { label: 'Read it as a category', column: { type: 'category' } };

/** The tables that a chain of links connects with the table of cases. */
function findConnected({ tables, joins }: Mapping): Set<Keyed> {
  const connected = new Set(tables.slice(0, 1));
  for (const rows of connected) {
    for (const { from, to } of joins) if (from === rows || to === rows) connected.add(from).add(to);
  }
  return connected;
}

function explainUnused(column: Column, rows: Keyed): [string, Correction[]] | undefined {
  const { type, meanings, counts, cells } = column;
  const first = meanings.find((meaning) => meaning !== null);
  if (first === undefined) return ['is not used, because it has no values.', []];
  if (type === 'id') {
    const areNumbers = meanings.every((meaning) => meaning === null || !isNaN(Number(meaning)));
    const asNumber: Correction = { label: 'Read it as a number', column: { type: 'number' } };
    const why =
      column === rows.key
        ? 'names the rows, so rules do not test it.'
        : 'is not used, because it holds ids that link to no table.';
    return [why, [areNumbers ? asNumber : AS_CATEGORY]];
  }
  if (type === 'text') {
    const why = 'is read as free text, so rules do not compare its whole values.';
    return [why, [AS_CATEGORY]];
  }
  const same = counts.reduce((sum, count, at) => (meanings[at] === first ? sum + count : sum), 0);
  if (same < cells.length || cells.length < 2) return undefined;
  return ['tells no rows apart, because they all have the same value.', []];
}

/** The notes of the kind `unused` about one table. The label and the links are in use. */
export function listUnused(mapping: Mapping, rows: Keyed): ReadingNote[] {
  const { joins, target } = mapping;
  if (!findConnected(mapping).has(rows)) {
    const message = `The table ${quoted(rows.table.name)} is not used, because no column links it to the cases. To link two tables, give a column of one the header of the other's id column.`;
    return [{ kind: 'unused', message, corrections: [] }];
  }
  const isLinked = (column: Column) =>
    joins.some((join) => join.column === column || join.to.key === column);
  return rows.table.columns.flatMap((column): ReadingNote[] => {
    const found = column === target?.column || isLinked(column) ? [] : explainUnused(column, rows);
    const [why, corrections = []] = found ?? [];
    if (why === undefined) return [];
    const message = `${quoted(column.name)} ${why}`;
    return [{ kind: 'unused', column: column.name, message, corrections }];
  });
}
