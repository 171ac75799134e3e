/** What has become of each row of a decision table. */
import type { TableRow } from './types';

export interface ShownRow {
  readonly key: string;
  readonly row: TableRow;
  /** Its place in the table, from 0. A removed row has none. */
  readonly at?: number;
  readonly status: 'kept' | 'changed' | 'added' | 'removed';
  /** The row as it was, if it has changed. */
  readonly was?: TableRow;
  /** The number that it had, if it gets a new one. */
  readonly replaces?: number;
  /** The place that it had, if it now stands elsewhere among the rows that stay. */
  readonly movedFrom?: number;
}

export const listPlainRows = (rows: readonly TableRow[]): ShownRow[] =>
  rows.map((row, at) => ({ key: String(at), row, at, status: 'kept' }));

/** Whether two rows test the same and give the same outcome, however their Prolog is spelled. */
export function isSameRule(one: TableRow, other: TableRow): boolean {
  if (one.outcome !== other.outcome) return false;
  if (!one.cells || !other.cells) return one.clause === other.clause;
  const spell = ({ cells }: TableRow) =>
    JSON.stringify(cells!.map(({ column, text }) => [column, text]).sort());
  return spell(one) === spell(other);
}

/** The longest run that keeps its order. Only the rows outside it need to have moved. */
function findLongestRise(places: readonly number[]): Set<number> {
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const place of places) {
    const length = ends.findLastIndex((end) => end < place) + 1;
    previous.set(place, ends[length - 1]);
    ends[length] = place;
  }
  const rise = new Set<number>();
  for (let place = ends.at(-1); place !== undefined; place = previous.get(place)) rise.add(place);
  return rise;
}

/** The rows after, in order, with each removed one where it stood. */
export function compareRows(
  before: readonly TableRow[],
  after: readonly (TableRow & { readonly key?: string })[],
): ShownRow[] {
  const staying = after.flatMap(({ was }) => was ?? []);
  const unmoved = findLongestRise(staying);
  const shown = after.map((row, at): ShownRow => {
    const key = row.key ?? String(at);
    const was = row.was === null ? undefined : before[row.was];
    if (!was) return { key, row, at, status: 'added' };
    const isSame = isSameRule(row, was) && row.name === was.name && row.rationale === was.rationale;
    const movedFrom = unmoved.has(row.was!) ? undefined : row.was!;
    return {
      key,
      row,
      at,
      movedFrom,
      replaces: was.id === row.id ? undefined : (was.id ?? undefined),
      ...(isSame ? { status: 'kept' } : { status: 'changed', was }),
    };
  });
  let next = 0;
  before.forEach((row, at) => {
    if (unmoved.has(at)) next = shown.findIndex((one) => one.row.was === at) + 1;
    else if (!staying.includes(at))
      shown.splice(next++, 0, { key: `removed ${at}`, row, status: 'removed' });
  });
  return shown;
}
