/** How a stored cell is shown to people. */
import { isQuantity } from '@/server/model/schema/schema';
import { formatValue } from '@/server/model/values/format-value';
import { toConstant } from '@/server/model/values/read-value';
import { isMissing, isNoQuantity, tidy } from '@/server/model/values/spellings';
import type { StoredColumn } from './dataset';

type Spellings = Omit<StoredColumn, 'cells'>;

/** The value that a spelling was read as, or null if it has none. A link is shown as it was written. */
export function formatSpelling(column: Spellings, at: number): string | null {
  const { type, unit, link } = column;
  const value = column.values[at] ?? null;
  if (value === null) return null;
  if (link !== undefined || type === 'text') return column.spellings[at]!.trim();
  return isQuantity(type) ? formatValue({ type, unit }, toConstant(value)) : String(value);
}

/** Whether a spelling has no value, although it does not say that the value is missing. */
export function isUnread({ values, spellings, missing }: Spellings, at: number): boolean {
  if (values[at] !== null) return false;
  const text = tidy(spellings[at]!);
  if (!missing) return !isMissing(text) && !isNoQuantity(text);
  return text !== '' && !missing.some((one) => tidy(one).toLowerCase() === text.toLowerCase());
}

export const formatCell = (column: StoredColumn, row: number): string | null =>
  formatSpelling(column, column.cells[row]!);

/** What was written in a cell that could not be read. */
export function findUnreadText(column: StoredColumn, row: number): string | undefined {
  const at = column.cells[row]!;
  return isUnread(column, at) ? tidy(column.spellings[at]!) : undefined;
}
