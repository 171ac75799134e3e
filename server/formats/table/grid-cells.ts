import { formatDate } from '@/server/model/values/dates';
import { QUANTITIES } from '@/server/model/values/quantities';
import { formatTime } from '@/server/model/values/times';
import type { GridCell } from './table';

/** A cell as people see it. */
export function showCell(cell: GridCell | undefined): string {
  if (typeof cell !== 'object') return String(cell ?? '');
  const { type, value, unit } = cell;
  if (type === 'date') return formatDate(value);
  if (type === 'time') return formatTime(value);
  const shown = unit === '%' ? Number((value * 100).toPrecision(15)) : value;
  return QUANTITIES[type]!.format(shown, { type, unit });
}

export const isFilled = (cell: GridCell | undefined): boolean =>
  typeof cell === 'string' ? cell.trim() !== '' : cell !== undefined;

export const countFilled = (row: readonly GridCell[]): number => row.filter(isFilled).length;
