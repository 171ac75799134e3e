/** Which rows of linked tables go with some cases. */
import {
  type Dataset,
  type StoredColumn,
  storedValue,
} from '@/server/workspace/data/tables/dataset';
import { findRow } from '@/server/workspace/data/tables/related';

/** For each table of a dataset, some of its rows. */
export type RowSets = Set<number>[];

interface Link {
  readonly from: number;
  readonly to: number;
  /** For each row of `from`, the row of `to` that it refers to. */
  readonly targets: readonly (number | undefined)[];
}

function listLinks({ tables }: Dataset): Link[] {
  const follow = (column: StoredColumn, row: number) => {
    const id = storedValue(column, row);
    return typeof id === 'string' ? findRow(tables[column.link!]!, id) : undefined;
  };
  return tables.flatMap(({ columns, ids }, from) =>
    columns
      .filter(({ link }) => link !== undefined)
      .map((column) => ({
        from,
        to: column.link!,
        targets: ids.map((_, row) => follow(column, row)),
      })),
  );
}

/**
 * Adds the rows that refer to the chosen ones, or those that the chosen ones refer to, until there
 * are no more. It never adds a case, nor a row that is `spared`.
 */
function spread(
  links: readonly Link[],
  rows: RowSets,
  way: 'referring' | 'referred',
  spared?: RowSets,
) {
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (const { from, to, targets } of links) {
      const [known, grown] = way === 'referring' ? [to, from] : [from, to];
      if (grown === 0) continue;
      targets.forEach((target, row) => {
        if (target === undefined) return;
        const [chosen, next] = way === 'referring' ? [target, row] : [row, target];
        if (!rows[known]!.has(chosen) || rows[grown]!.has(next) || spared?.[grown]!.has(next))
          return;
        rows[grown]!.add(next);
        hasGrown = true;
      });
    }
  }
  return rows;
}

/** Names a linked row across the revisions of its source. A numbered row has no such name. */
export function nameRows({ tables }: Dataset, rows: RowSets): string[] {
  return tables.flatMap(({ name, key, ids }, at) =>
    at === 0 || key === null ? [] : [...rows[at]!].map((row) => `${name}\n${ids[row]}`),
  );
}

/** What other revisions of the same source say about linked rows, by the names that `nameRows` gives. */
export interface OtherRevisions {
  /** The rows that remaining cases need in the latest revision. */
  readonly needed: ReadonlySet<string>;
  readonly erased: ReadonlySet<string>;
}

/**
 * A row that refers to an erased case goes with it, as a claim's bills do. A row that the case refers
 * to, such as its customer, goes unless another case needs it too. Those that stay for that reason
 * are `shared`, and all that the remaining cases reach are `needed`.
 */
export function selectErasedRows(
  dataset: Dataset,
  cases: ReadonlySet<number>,
  known: OtherRevisions,
) {
  const { tables } = dataset;
  const start = (rows: Iterable<number>) => tables.map((_, at) => new Set(at === 0 ? rows : []));
  if (tables.length === 1) return { erased: start(cases), shared: start([]), needed: start([]) };
  function addNamed(rows: RowSets, names: ReadonlySet<string>) {
    tables.forEach(({ name, ids }, at) => {
      if (at > 0 && names.size > 0)
        ids.forEach((id, row) => names.has(`${name}\n${id}`) && rows[at]!.add(row));
    });
  }
  const links = listLinks(dataset);
  const erased = spread(links, start(cases), 'referring');

  const needed = start([...tables[0]!.ids.keys()].filter((row) => !cases.has(row)));
  spread(links, needed, 'referring', erased);
  addNamed(needed, known.needed);
  spread(links, needed, 'referred', erased);

  const reached = spread(
    links,
    erased.map((rows) => new Set(rows)),
    'referred',
  );
  addNamed(erased, known.erased);
  spread(links, erased, 'referred', needed);
  spread(links, erased, 'referring', needed);
  const shared = reached.map(
    (rows, at) => new Set([...rows].filter((row) => !erased[at]!.has(row))),
  );
  return { erased, shared, needed };
}
