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

/**
 * A row that refers to an erased case goes with it, as a claim's bills do. A row that the case refers
 * to, such as its customer, goes unless another case needs it too or its id is in `needed`. Those
 * that stay are returned as `shared`.
 */
export function selectErasedRows(
  dataset: Dataset,
  cases: ReadonlySet<number>,
  needed: ReadonlySet<string>,
): { erased: RowSets; shared: RowSets } {
  const { tables } = dataset;
  const start = (rows: Iterable<number>) => tables.map((_, at) => new Set(at === 0 ? rows : []));
  const links = listLinks(dataset);
  const erased = spread(links, start(cases), 'referring');
  if (tables.length === 1) return { erased, shared: start([]) };

  const others = start([...tables[0]!.ids.keys()].filter((row) => !cases.has(row)));
  spread(links, others, 'referring', erased);
  tables.forEach(({ ids }, at) => {
    if (at > 0) ids.forEach((id, row) => needed.has(id) && others[at]!.add(row));
  });
  spread(links, others, 'referred', erased);

  const reached = spread(
    links,
    erased.map((rows) => new Set(rows)),
    'referred',
  );
  spread(links, erased, 'referred', others);
  spread(links, erased, 'referring', others);
  const shared = reached.map(
    (rows, at) => new Set([...rows].filter((row) => !erased[at]!.has(row))),
  );
  return { erased, shared };
}
