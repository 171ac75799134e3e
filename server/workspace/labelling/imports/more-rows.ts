/** Adding a file's rows to a table. Each keeps the meanings that it was read with. */
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { slugify } from '@/server/formats/table/names';
import { LIMITS } from '@/server/limits';
import {
  type Dataset,
  type StoredColumn,
  type StoredTable,
} from '@/server/workspace/data/tables/dataset';
import { findRow } from '@/server/workspace/data/tables/related';

const refuse = (why: string) =>
  new PrecedentError('bad-input', `${why} Import the whole table as an update instead.`);

/** The column of a table that a header means: by its very name, or else by the only one like it. */
function columnFor(name: string, { columns }: StoredTable): StoredColumn | undefined {
  const alike = columns.filter(
    (column) => slugify(name) !== '' && slugify(column.name) === slugify(name),
  );
  const exact = columns.find((column) => column.name === name);
  if (exact || alike.length < 2) return exact ?? alike[0];
  throw refuse(`The table has several columns like “${name}”.`);
}

interface Source {
  readonly table: StoredTable;
  readonly column: StoredColumn;
}

/** For each column, where its cells are: in the file, in the table, or in both and in that order. */
function paired(was: StoredTable, more: StoredTable): Source[][] {
  const sources = new Map(was.columns.map((column) => [column, [{ table: was, column }]]));
  for (const column of more.columns) {
    const old = columnFor(column.name, was);
    // Columns with like headers get their predicates by their order, which a file may not keep.
    const namesake = was.columns.find(
      ({ predicate }) => predicate && predicate === column.predicate,
    );
    if ((namesake && namesake !== old) || (old && sources.get(old)!.length > 1)) {
      throw refuse(`The column “${column.name}” could be taken for another.`);
    }
    sources.set(old ?? column, [{ table: more, column }, ...(old ? sources.get(old)! : [])]);
  }
  return [...sources.values()];
}

/** For the table and for the file: where it has each row of the joined table, if it has it. */
type JoinedRows = ReadonlyMap<StoredTable, readonly (number | undefined)[]>;

/** A row of the file replaces the one with its id, but for the columns that the file lacks. */
function joinedColumn(sources: readonly Source[], rows: JoinedRows): StoredColumn {
  // A column that is empty in the file has no type of its own.
  const typed = sources.filter(({ column }) => column.values.some((value) => value !== null));
  if (new Set(typed.map(({ column }) => `${column.type} ${column.unit ?? ''}`)).size > 1) {
    throw refuse(
      `The column “${typed[0]!.column.name}” has another type or unit than in the table.`,
    );
  }
  const places = new Map<string, number>();
  const taken: (readonly [StoredColumn | undefined, number])[] = [];
  // Only a spelling that the file has too, or an empty one, can be met in two places.
  const shared = new Set(['', ...(sources.length > 1 ? sources[0]!.column.spellings : [])]);
  function place(column: StoredColumn | undefined, at: number): number {
    if (column && !shared.has(column.spellings[at]!)) return taken.push([column, at]) - 1;
    const key = `${column?.values[at] ?? null} ${column?.spellings[at] ?? ''}`;
    if (!places.has(key)) places.set(key, taken.push([column, at]) - 1);
    return places.get(key)!;
  }
  // Each spelling is placed once, since the table may be large and the file is mostly small.
  const readers = sources.map(({ table, column }) => ({
    column,
    own: rows.get(table)!,
    placed: new Int32Array(column.spellings.length).fill(-1),
  }));
  const cells = readers[0]!.own.map((_, row) => {
    for (const { column, own, placed } of readers) {
      if (own[row] === undefined) continue;
      const at = column.cells[own[row]]!;
      return placed[at]! < 0 ? (placed[at] = place(column, at)) : placed[at]!;
    }
    return place(undefined, 0);
  });
  const any = (field: 'typed' | 'members' | 'unreadable') =>
    sources.some(({ column }) => column[field]) || undefined;
  return {
    ...(typed.at(-1) ?? sources.at(-1)!).column,
    // The user may have placed a new value in the order.
    order: typed[0]?.column.order,
    cells,
    spellings: taken.map(([column, at]) => column?.spellings[at] ?? ''),
    values: taken.map(([column, at]) => column?.values[at] ?? null),
    typed: any('typed') && taken.map(([column, at]) => column?.typed?.[at] ?? null),
    members: any('members') && taken.map(([column, at]) => column?.members?.[at] ?? []),
    unreadable:
      any('unreadable') &&
      taken.flatMap(([column, at], place) => (column?.unreadable?.includes(at) ? [place] : [])),
  };
}

export const takesMoreRows = ({ tables }: Dataset) =>
  tables.length === 1 && tables[0]!.key !== null;

/** `label` is the header of the file's labels, which are no part of its dataset. */
export function withMoreRows(earlier: Dataset, file: Dataset, label: string | null): Dataset {
  if (earlier.tables.length > 1 || file.tables.length > 1) {
    throw refuse('Rows cannot be added to tables that are joined.');
  }
  const [was, more] = [earlier.tables[0]!, file.tables[0]!];
  if (was.key === null || more.key === null || slugify(more.key) !== slugify(was.key)) {
    throw refuse('Rows can be added only where the table and the file have the same id column.');
  }
  if (label !== null && columnFor(label, was)) {
    throw refuse(`“${label}” is an ordinary column of the table, so it cannot hold labels here.`);
  }
  const ids = [...new Set([...was.ids, ...more.ids])];
  if (ids.length > LIMITS.importCases) {
    throw new PrecedentError(
      'too-large',
      `The table would have more than ${formatNumber(LIMITS.importCases)} cases.`,
    );
  }
  const rows = new Map([was, more].map((table) => [table, ids.map((id) => findRow(table, id))]));
  const columns = paired(was, more).map((sources) => joinedColumn(sources, rows));
  return { version: 1, tables: [{ ...was, ids, columns }] };
}
