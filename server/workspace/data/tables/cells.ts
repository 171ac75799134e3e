/** How a stored cell is shown to people. */
import { isQuantity } from '@/server/model/schema/schema';
import { formatValue } from '@/server/model/values/format-value';
import { toConstant } from '@/server/model/values/read-value';
import { isMissing, isNoQuantity, tidy } from '@/server/model/values/spellings';
import { type StoredColumn, storedCell, storedValue } from './dataset';

/** The value that a cell was read as, or null if it has none. A link is shown as it was written. */
export function formatCell(column: StoredColumn, row: number): string | null {
  const value = storedValue(column, row);
  if (value === null) return null;
  if (column.link !== undefined || column.type === 'text') return storedCell(column, row).trim();
  return isQuantity(column.type)
    ? formatValue({ type: column.type }, toConstant(value))
    : String(value);
}

/** What a cell holds if it has no value, although it does not say that the value is missing. */
export function findUnreadText(column: StoredColumn, row: number): string | undefined {
  if (storedValue(column, row) !== null) return undefined;
  const text = tidy(storedCell(column, row));
  return isMissing(text) || isNoQuantity(text) ? undefined : text;
}
