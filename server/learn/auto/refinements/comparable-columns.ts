/** Finds the columns that it makes sense to compare, as spending is compared with a budget. */
import type { LocatedColumn, TableSchema } from '@/server/model/schema/schema';
import { areLinked } from '../../coverage/columns';
import type { Coverage } from '../../coverage/coverage';
import type { Language } from '../../coverage/language';

interface ComparableTypes {
  readonly types: readonly [string, string];
  readonly areNumbers: boolean;
}

interface SampledColumn extends LocatedColumn {
  readonly type: string;
  readonly areNumbers: boolean;
  readonly values: ReadonlySet<number>;
  readonly low: number;
  readonly high: number;
}

/** Two columns are comparable if they have more than this share of their ranges or values in common. */
const SHARED = 0.5;
/** Two columns of yes and no agree by chance too often, and say little if they do. */
const FEWEST_VALUES = 3;
/** A table with more comparable pairs than this is a series of measurements, and none is compared. */
const MOST_PAIRS = 60;

/** Compares the columns within each table, and those of every two tables that have the same or linked rows. */
export function findComparableColumns(coverage: Coverage, language: Language): ComparableTypes[] {
  const tables = new Map<TableSchema, SampledColumn[]>();
  for (const column of sampleColumns(coverage, language)) {
    tables.set(column.table, [...(tables.get(column.table) ?? []), column]);
  }
  const rowType = ([first]: readonly SampledColumn[]) =>
    language.types.get(`${first!.column.predicate}/2`)![0];
  const all = [...tables];
  return all.flatMap(([table, columns], at) =>
    all
      .slice(0, at + 1)
      .filter(([other, theirs]) => rowType(columns) === rowType(theirs) || areLinked(table, other))
      .flatMap(([, theirs]) => pairColumns(columns, theirs)),
  );
}

function sampleColumns({ values }: Coverage, language: Language): SampledColumn[] {
  return [...language.columns].flatMap(([predicate, located]) => {
    const type = language.types.get(predicate)?.[1];
    const sample = type === undefined ? [] : (language.samples.get(type) ?? []);
    if (type === undefined || located.column.link || sample.length < FEWEST_VALUES) return [];
    const numbers = sample.map((value) => values.number(value));
    const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
    const areNumbers = language.numeric.has(type);
    return { ...located, type, areNumbers, values: new Set(sample), low, high };
  });
}

function pairColumns(
  columns: readonly SampledColumn[],
  others: readonly SampledColumn[],
): ComparableTypes[] {
  const pairs: ComparableTypes[] = [];
  for (const [at, one] of columns.entries()) {
    for (const other of others === columns ? columns.slice(0, at) : others) {
      if (!areComparable(one, other)) continue;
      pairs.push({ types: [other.type, one.type], areNumbers: one.areNumbers });
      if (pairs.length > MOST_PAIRS) return [];
    }
  }
  return pairs;
}

function areComparable(one: SampledColumn, other: SampledColumn): boolean {
  const [mine, theirs] = [one.column, other.column];
  const unitsDiffer = mine.unit && theirs.unit && mine.unit !== theirs.unit;
  if (mine.type !== theirs.type || mine.type === 'set' || unitsDiffer) return false;
  // Values of one type are compared in any case, whether or not they are columns.
  if (one.type === other.type || one.areNumbers !== other.areNumbers) return false;
  const shared = one.areNumbers
    ? (Math.min(one.high, other.high) - Math.max(one.low, other.low)) /
      (Math.max(one.high, other.high) - Math.min(one.low, other.low))
    : [...one.values].filter((value) => other.values.has(value)).length /
      Math.max(one.values.size, other.values.size);
  return shared > SHARED;
}
