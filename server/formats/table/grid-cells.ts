/** The cells of a grid, which are texts or typed values. */
import { parseAmount } from '@/server/model/values/amounts';
import { formatDate } from '@/server/model/values/dates';
import { QUANTITIES } from '@/server/model/values/quantities';
import { formatClock } from '@/server/model/values/times';
import { findUnit } from '@/server/model/values/units';
import type { Cells, GridCell, TypedCell } from './table';

/** A cell as people see it. */
export function showCell(cell: GridCell | undefined): string {
  if (typeof cell !== 'object') return String(cell ?? '');
  const { type, value, unit } = cell;
  if (type !== 'number') return type === 'date' ? formatDate(value) : formatClock(value);
  const shown = unit === '%' ? Number((value * 100).toPrecision(15)) : value;
  return QUANTITIES.number!.format(shown, { type, unit });
}

export const isFilled = (cell: GridCell | undefined): boolean =>
  typeof cell === 'string' ? cell.trim() !== '' : cell !== undefined;

export const countFilled = (row: readonly GridCell[]): number => row.filter(isFilled).length;

/** Whether a cell is a number, perhaps with a known unit, under either decimal mark. */
export function isNumberCell(cell: GridCell | undefined = ''): boolean {
  if (typeof cell !== 'string') return typeof cell === 'number' || cell.type === 'number';
  const amount = parseAmount(cell.trim(), '.') ?? parseAmount(cell.trim(), ',');
  return amount !== null && !amount.bound && (!amount.unit || findUnit(amount.unit) !== undefined);
}

/** One column of some rows, with each distinct cell kept once. The number 1.5 differs from the text "1.5". */
export function encodeCells(
  rows: readonly (readonly GridCell[])[],
  column: number,
): Pick<Cells, 'spellings' | 'typed' | 'counts' | 'cells'> {
  const plain = new Map<string | number, number>();
  const formatted = new Map<string | number, number>();
  const distinct: GridCell[] = [];
  const counts: number[] = [];
  const cells = new Int32Array(rows.length);
  for (let row = 0; row < rows.length; row++) {
    const cell = rows[row]![column] ?? '';
    const indexes = typeof cell === 'object' ? formatted : plain;
    const key = typeof cell === 'object' ? `${cell.type} ${cell.value} ${cell.unit}` : cell;
    let index = indexes.get(key);
    if (index === undefined) {
      indexes.set(key, (index = distinct.push(cell) - 1));
      counts.push(0);
    }
    counts[index]!++;
    cells[row] = index;
  }
  if (distinct.every((cell) => typeof cell === 'string'))
    return { spellings: distinct, counts, cells };
  const typed = distinct.map((cell): TypedCell | null => {
    if (typeof cell === 'string') return null;
    return typeof cell === 'number' ? { type: 'number', value: cell } : cell;
  });
  return { spellings: distinct.map(showCell), typed, counts, cells };
}
