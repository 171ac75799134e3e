import { PrecedentError } from '@/server/errors';
import { singular, slugify, splitHeader } from './names';
import { quoted, makeRefusal } from './refusal';
import { spellingKey } from '@/server/model/values/spellings';
import { presentTexts } from './spellings';
import { locateCell, type Column, type Table } from './table';

/** A table whose rows have names. */
export interface Keyed {
  readonly table: Table;
  /** What one row is, as in `customer`. */
  readonly noun: string;
  /** Without one, the rows are numbered. */
  readonly key?: Column;
  readonly ids: readonly string[];
}

/** The values of `column` are ids of rows of `to`. */
export interface Join {
  readonly from: Keyed;
  readonly column: Column;
  readonly to: Keyed;
  /** For each spelling of the column, the id as `to` spells it. */
  readonly ids: readonly (string | null)[];
  /** Rows that name an id which `to` does not have. */
  readonly unmatched: number;
}

/** The share of values that must be found: less when the names agree as well. */
const FOUND_WITH_NAME = 0.5;
const FOUND_WITHOUT_NAME = 0.95;

export const deriveRowNoun = (table: Pick<Table, 'name'>): string =>
  singular(slugify(table.name)) || 'row';

function isUnique(column: Column): boolean {
  if (column.spellings.length < column.cells.length) return false;
  const texts = presentTexts(column);
  return !texts.includes(null) && new Set(texts).size === texts.length;
}

/**
 * The first id column that names every row once, or a first column that another table shares.
 * A column that a schema has `settled` as one with facts is never taken.
 */
export function findKey(
  table: Table,
  others: readonly Table[],
  settled?: ReadonlyMap<Column, string>,
): Column | undefined {
  const shared = (column: Column) =>
    others.some(
      (other) =>
        other !== table &&
        other.columns.some(({ name }) =>
          [slugify(column.name), deriveRowNoun(table)].includes(slugify(name)),
        ),
    );
  return table.columns.find(
    (column, index) =>
      (column.type === 'id' || (index === 0 && shared(column))) &&
      !settled?.has(column) &&
      isUnique(column),
  );
}

/** Names the rows by `key`, and refuses an id that is missing or given twice. */
export function keyed(table: Table, key: Column | undefined, noun: string): Keyed {
  if (!key)
    return {
      table,
      noun,
      ids: table.lines.map((_, row) => `${noun}_${table.numbers?.[row] ?? row + 1}`),
    };
  const texts = presentTexts(key);
  const rows = new Map<string, number>();
  key.cells.forEach((spelling, row) => {
    const id = texts[spelling] ?? null;
    const earlier = id === null ? undefined : rows.get(id);
    if (id === null || earlier !== undefined) {
      const fault =
        id === null
          ? 'This row has no id'
          : `${quoted(id)} is also the id on line ${table.lines[earlier!]}`;
      throw makeRefusal(
        locateCell(table, key, row),
        `${fault}. Give each row its own value in ${quoted(key.name)}, or choose another id column.`,
      );
    }
    rows.set(id, row);
  });
  return { table, noun, key, ids: [...rows.keys()] };
}

/** A spreadsheet drops the zeros of 00140 in one sheet and keeps them in another. */
const looseKey = (id: string) => spellingKey(id).replace(/^0+(?=\d+$)/, '');

/**
 * Finds which columns hold the ids of which tables. A column that a schema has `linked` to a table,
 * by that table's name, joins it however few of its ids are found there. So does one that rules use
 * as a link, to the table that it is named after or that has any of its ids.
 */
export function findJoins(
  tables: readonly Keyed[],
  skip: ReadonlySet<Column>,
  linked: ReadonlyMap<Column, string> = new Map(),
  usedAsLinks: ReadonlySet<Column> = new Set(),
): Join[] {
  const targets = tables.filter(({ key }) => key).map((to) => ({ to, find: finder(to) }));
  const joins: Join[] = [];
  for (const [position, from] of tables.entries()) {
    for (const column of from.table.columns.filter((candidate) => !skip.has(candidate))) {
      const settled = targets.find(({ to }) => to.table.name === linked.get(column));
      const candidates = (settled ? [settled] : targets).flatMap(({ to, find }) => {
        // Two tables about the same things are joined once, towards the earlier one.
        if (column === from.key && tables.indexOf(to) >= position) return [];
        const named = settled !== undefined || namesMatch(from, column, to);
        if (!named && (column.type !== 'id' || column === from.key)) return [];
        const texts = presentTexts(column);
        const found = texts.map((text) => (text === null ? undefined : find(text)));
        const share = found.filter(Boolean).length / texts.filter(Boolean).length;
        // Any two lists of small numbers overlap, so without a name they prove nothing.
        const telling = to === from || found.some((id) => id && /\D/.test(id));
        const isEnough = named ? share >= FOUND_WITH_NAME : telling && share >= FOUND_WITHOUT_NAME;
        const isMeant = usedAsLinks.has(column) && (named || (share > 0 && to !== from));
        if (!settled && !isMeant && !isEnough) return [];
        const unmatched = texts.reduce(
          (sum, text, index) => (text === null || found[index] ? sum : sum + column.counts[index]!),
          0,
        );
        const ids = texts.map((text, index) => found[index] ?? text);
        return [{ named, join: { from, column, to, ids, unmatched } }];
      });
      const best = candidates.find(({ named }) => named) ?? candidates[0];
      if (best && (best.named || namesAPeer(from, column, best.join.to))) joins.push(best.join);
    }
  }
  return joins;
}

/** Within one table, `manager_id` refers to other rows; `store_id` only happens to overlap. */
function namesAPeer(from: Keyed, column: Column, to: Keyed): boolean {
  const peers = /^(parent|manager|mother|father|spouse|boss|supervisor|previous|next|referrer)$/;
  return from !== to || splitHeader(column.name).some((word) => peers.test(word));
}

function namesMatch(from: Keyed, column: Column, to: Keyed): boolean {
  if (from === to) return false;
  const name = slugify(column.name);
  const noun = deriveRowNoun(to.table);
  // Each table has its own `id`; only a fuller name says that two keys are the same.
  if (name === slugify(to.key!.name))
    return name !== 'id' || from.ids.some((id) => /^0|\D/.test(id));
  return name === noun || (column.type === 'id' && `_${name}_`.includes(`_${noun}_`));
}

function finder({ ids }: Keyed): (text: string) => string | undefined {
  let index: { exact: Set<string>; loose: Map<string, string> } | undefined;
  return (text) => {
    index ??= { exact: new Set(ids), loose: new Map(ids.map((id) => [looseKey(id), id])) };
    return index.exact.has(text) ? text : index.loose.get(looseKey(text));
  };
}

export function refuseSameNames(tables: readonly Table[]): void {
  const nouns = tables.map(deriveRowNoun);
  const twin = tables.find((_, index) => nouns.indexOf(nouns[index]!) < index);
  if (!twin) return;
  throw new PrecedentError('bad-input', `Two tables are called ${quoted(twin.name)}. Rename one.`);
}
