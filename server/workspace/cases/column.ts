import type { Condition, Test } from '@/server/model/conditions/condition';
import type { RowCell, StoredValue } from '@/server/model/conditions/row-reader';
import type { ValueSchema } from '@/server/model/schema/schema';
import { formatValue } from '@/server/model/values/format-value';
import { toConstant } from '@/server/model/values/read-value';

export const COLUMN_GROUPS = ['case', 'linked', 'team', 'rules'] as const;

/** A column of the case table. Filters, sorting, distributions and exports know a case only through these. */
export interface CaseColumn {
  readonly id: string;
  readonly schema: ValueSchema;
  readonly group: (typeof COLUMN_GROUPS)[number];
  /** Whether the table shows it before anyone has chosen columns. */
  readonly isUsual: boolean;
  /** A value that the viewer may not see is read as missing, so nothing built on it can leak. */
  readonly read: (slot: number) => RowCell;
  /** For a column that blindness applies to: whether this case's value is hidden. */
  readonly isHidden?: (slot: number) => boolean;
  /** The same test as a rule would make it. Absent for a column that no rule may use. */
  readonly toCondition?: (test: Test) => Condition | undefined;
}

export const listMembers = (cell: RowCell): readonly StoredValue[] =>
  typeof cell === 'object' ? cell : cell === undefined ? [] : [cell];

export const showValue = ({ schema }: CaseColumn, value: StoredValue): string =>
  formatValue(schema, toConstant(value));

export function showCell(column: CaseColumn, slot: number): string | null {
  const members = listMembers(column.read(slot));
  return members.length === 0 ? null : members.map((one) => showValue(column, one)).join(', ');
}

/** For scripts and spreadsheets: a plain number stays a number, and all else is shown as text. */
export function exportCell(column: CaseColumn, slot: number): string | number | null {
  const cell = column.read(slot);
  return column.schema.type === 'number' && typeof cell === 'number'
    ? cell
    : showCell(column, slot);
}

/** The case's own values are the same for every viewer, and no answer changes them. */
export const holdsValues = ({ group }: CaseColumn) => group === 'case' || group === 'linked';
