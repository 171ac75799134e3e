import type { Constant } from '@/server/logic/term';
import { QUANTITIES, type ValueFormat } from './quantities';

/**
 * Shows a stored value as people write it: a date as a date, a number with its unit, and the id of
 * a joined row without its prefix. `readValue` reads the result back as the same value.
 */
export function formatValue(column: ValueFormat, constant: Constant): string {
  if (constant.kind === 'string') return constant.value;
  if (constant.kind === 'atom') {
    const { idPrefix = '' } = column;
    return constant.name.startsWith(idPrefix)
      ? constant.name.slice(idPrefix.length)
      : constant.name;
  }
  const { value } = constant;
  const quantity = QUANTITIES[column.type];
  return quantity && typeof value === 'number' ? quantity.format(value, column) : String(value);
}
