/** Adding a file's rows to a table. Each keeps the meanings that it was read with. */
import { PrecedentError } from '@/server/errors';
import { slugOf } from '@/server/formats/table/names';
import { count } from '@/server/formats/table/refusal';
import { LIMITS } from '@/server/limits';
import {
  type Dataset,
  type StoredColumn,
  type StoredTable,
  storedCell,
  storedValue,
} from './dataset';
import { rowOf } from './related';

const refuse = (why: string) =>
  new PrecedentError('bad-input', `${why} Import the whole table as an update instead.`);

/** However its header is spelled this time. */
const identityOf = ({ predicate, name }: StoredColumn) => predicate ?? (slugOf(name) || name);

/** A row of the file replaces the one with its id, but for the columns that the file lacks. */
function joinedColumn(
  identity: string,
  ids: readonly string[],
  newestFirst: readonly StoredTable[],
): StoredColumn {
  const sources = newestFirst.flatMap((table) =>
    table.columns
      .filter((column) => identityOf(column) === identity)
      .map((column) => ({ table, column })),
  );
  // A column that is empty in the file has no type of its own.
  const typed = sources.filter(({ column }) => column.values.some((value) => value !== null));
  if (new Set(typed.map(({ column }) => column.type)).size > 1) {
    throw refuse(`The column “${typed[0]!.column.name}” has another type than in the table.`);
  }
  const places = new Map<string, number>();
  const [spellings, values]: [string[], StoredColumn['values'][number][]] = [[], []];
  const cells = ids.map((id) => {
    const source = sources.find(({ table }) => rowOf(table, id) !== undefined);
    const row = source ? rowOf(source.table, id)! : 0;
    const [spelling, value] = source
      ? [storedCell(source.column, row), storedValue(source.column, row)]
      : ['', null];
    const key = `${value} ${spelling}`;
    if (!places.has(key)) {
      places.set(key, spellings.push(spelling) - 1);
      values.push(value);
    }
    return places.get(key)!;
  });
  return { ...(typed.at(-1) ?? sources.at(-1)!).column, spellings, values, cells };
}

export function withMoreRows(earlier: Dataset, file: Dataset): Dataset {
  if (earlier.tables.length > 1 || file.tables.length > 1) {
    throw refuse('Rows cannot be added to tables that are joined.');
  }
  const [was, more] = [earlier.tables[0]!, file.tables[0]!];
  if (was.key === null || more.key === null || slugOf(more.key) !== slugOf(was.key)) {
    throw refuse('Rows can be added only where the table and the file have the same id column.');
  }
  const ids = [...new Set([...was.ids, ...more.ids])];
  if (ids.length > LIMITS.importCases) {
    throw new PrecedentError(
      'too-large',
      `The table would have more than ${count(LIMITS.importCases)} cases.`,
    );
  }
  const identities = new Set([...was.columns, ...more.columns].map(identityOf));
  const columns = [...identities].map((identity) => joinedColumn(identity, ids, [more, was]));
  return { version: 1, tables: [{ ...was, ids, columns }] };
}
