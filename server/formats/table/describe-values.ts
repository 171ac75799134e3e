import { MOST_KNOWN_VALUES, type ValueSchema } from '@/server/model/schema/schema';
import type { CellValue } from './table';

/** What a schema records about the values of a column: the known ones, or their range. */
export function describeValues(
  type: ValueSchema['type'],
  values: readonly (CellValue | null)[],
): Pick<ValueSchema, 'values' | 'range' | 'hasTimes'> {
  if (type === 'text') return {};
  const distinct = new Set(values);
  distinct.delete(null);
  if (type !== 'number' && type !== 'date')
    return distinct.size > MOST_KNOWN_VALUES ? {} : { values: [...distinct].map(String) };
  if (distinct.size === 0) return {};
  const numbers = [...distinct] as number[];
  const least = numbers.reduce((one, other) => Math.min(one, other));
  const most = numbers.reduce((one, other) => Math.max(one, other));
  const range = { least, most, distinct: distinct.size };
  return type === 'date' ? { range, hasTimes: !numbers.every(Number.isInteger) } : { range };
}
