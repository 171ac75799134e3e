/** The columns of a table that it makes sense to compare, as spending is with a budget. */
import type { Coverage } from '../../coverage/coverage';
import type { Language } from '../../coverage/language';

export interface ComparableTypes {
  readonly types: readonly [string, string];
  readonly areNumbers: boolean;
}

/** The share of their ranges, or of their values, that two such columns have in common. */
const SHARED = 0.5;
/** Two columns of yes and no agree by chance too often, and say little if they do. */
const FEWEST_VALUES = 3;
/** With more pairs than this the columns are a series of measurements, and none is compared. */
const MOST_PAIRS = 60;

export function findComparableColumns(
  { task, values }: Coverage,
  language: Language,
): ComparableTypes[] {
  const columns = (task.attributes ?? []).flatMap(({ predicate }) => {
    const type = language.types.get(predicate)?.[1];
    const sample = type === undefined ? [] : (language.samples.get(type) ?? []);
    if (type === undefined || sample.length < FEWEST_VALUES) return [];
    const numbers = sample.map((value) => values.number(value));
    const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
    return { type, areNumbers: language.numeric.has(type), names: new Set(sample), low, high };
  });
  const pairs: ComparableTypes[] = [];
  for (const [at, one] of columns.entries()) {
    for (const other of columns.slice(0, at)) {
      const { areNumbers } = one;
      if (one.type === other.type || areNumbers !== other.areNumbers) continue;
      const shared = areNumbers
        ? (Math.min(one.high, other.high) - Math.max(one.low, other.low)) /
          (Math.max(one.high, other.high) - Math.min(one.low, other.low))
        : [...one.names].filter((name) => other.names.has(name)).length /
          Math.max(one.names.size, other.names.size);
      if (shared > SHARED) pairs.push({ types: [other.type, one.type], areNumbers });
      if (pairs.length > MOST_PAIRS) return [];
    }
  }
  return pairs;
}
