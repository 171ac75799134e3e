/** How the evaluator gets at values. A caller keeps its rows in whatever form suits it. */
import type { Link } from './condition';

/** A value as facts store it: the name of an atom, or a number. */
export type StoredValue = string | number;

/** What a row has in one column: nothing, one value, or the members of a set. */
export type RowCell = StoredValue | readonly StoredValue[] | undefined;

/** Each method is called once, while conditions are prepared. What it returns is called for each row. */
export interface RowReader<Row> {
  column(predicate: string): (row: Row) => RowCell;
  /** The rows that one step leads to, in the order of their table. */
  link(link: Link): (row: Row) => readonly Row[];
  /** Tells the values of a kind, such as `clothing`. Without it, a test of a kind is refused. */
  kind?(predicate: string): ((value: StoredValue) => boolean) | undefined;
  /** Splits a text into words for "mentions". It is called for each row, and may keep its results. */
  words?: (text: string) => readonly string[];
}

/** The rows of all the tables by id, each with its cells by predicate. */
type Records = ReadonlyMap<StoredValue, Readonly<Record<string, RowCell>>>;

/** Reads rows that are known by their ids, as they are in facts. */
export function createRecordReader(records: Records): RowReader<StoredValue> {
  const column = (predicate: string) => (id: StoredValue) => {
    const record = records.get(id);
    return record && Object.hasOwn(record, predicate) ? record[predicate] : undefined;
  };
  return {
    column,
    link({ column: predicate, direction }) {
      const read = column(predicate);
      const listIds = (id: StoredValue) => [read(id) ?? []].flat();
      if (direction === 'to') return listIds;
      const namers = new Map<StoredValue, StoredValue[]>();
      for (const id of records.keys()) {
        for (const named of listIds(id)) {
          if (!namers.has(named)) namers.set(named, []);
          namers.get(named)!.push(id);
        }
      }
      return (id) => namers.get(id) ?? [];
    },
  };
}
