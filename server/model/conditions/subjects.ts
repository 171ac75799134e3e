/** Builds conditions, and answers questions about them that need no clause and no case. */
import type { Constant } from '@/server/logic/term';
import { findColumn, isQuantity, type ColumnType, type Schema } from '../schema/schema';
import type {
  ColumnSubject,
  Condition,
  Link,
  Operand,
  Subject,
  SummarySubject,
  Test,
  TestCondition,
} from './condition';

export const columnSubject = (
  row: string,
  column: string,
  links: readonly Link[] = [],
): ColumnSubject => ({ kind: 'column', row, links, column });

export const testCondition = (subject: Subject, test: Test): TestCondition => ({
  kind: 'test',
  subject,
  test,
});

export const isSubject = (operand: Operand): operand is Subject =>
  ['column', 'summary', 'formula', 'choice'].includes(operand.kind);

/** The type of an operand's values. A column that the schema lacks counts as a category. */
export function getOperandType(operand: Operand, schema: Schema): ColumnType {
  const findType = (column = '') => findColumn(schema, column)?.column.type ?? 'category';
  switch (operand.kind) {
    case 'column':
      return findType(operand.column);
    case 'summary': {
      const type = operand.summary === 'count' ? 'number' : findType(operand.column);
      const keepsType = operand.summary === 'least' || operand.summary === 'most';
      return keepsType || type === 'duration' ? type : 'number';
    }
    case 'formula':
      return operand.operation === 'min' || operand.operation === 'max'
        ? getCommonType(operand.operands, schema)
        : 'number';
    case 'choice':
      return getCommonType([operand.then, operand.otherwise], schema);
    default:
      return operand.kind === 'integer' || operand.kind === 'float' ? 'number' : 'category';
  }
}

/** Whether the operand's values are stored as numbers, as dates and times also are. */
export const isNumeric = (operand: Operand, schema: Schema): boolean =>
  isQuantity(getOperandType(operand, schema));

/** A number beside a date is a date, since a constant has no type of its own. */
function getCommonType(operands: readonly Operand[], schema: Schema): ColumnType {
  const types = operands.map((operand) => getOperandType(operand, schema));
  if (!types.every(isQuantity)) return 'category';
  return types.find((type) => type !== 'number') ?? 'number';
}

/** The values of an ordered category, lowest first. Undefined for any other operand. */
export function getOrder(operand: Operand, schema: Schema): readonly string[] | undefined {
  const column = operand.kind === 'column' ? findColumn(schema, operand.column)?.column : undefined;
  return column?.type === 'ordered' ? (column.values ?? []) : undefined;
}

/** Whether a row can have several values of the subject. A test then holds if one of them passes. */
export function hasManyValues(subject: Subject, schema: Schema): boolean {
  return (
    subject.kind === 'column' &&
    (getOperandType(subject, schema) === 'set' ||
      subject.links.some(({ direction }) => direction === 'from'))
  );
}

const isInteger = (operand: Operand, value: number) =>
  operand.kind === 'integer' && operand.value === value;

/** Recognises "has a linked row that…" and "has no linked row that…", which are tests of a count. */
export function readExistence(
  condition: Condition,
): { readonly rows: SummarySubject; readonly exists: boolean } | undefined {
  if (condition.kind !== 'test') return undefined;
  const { subject, test } = condition;
  if (subject.kind !== 'summary' || subject.summary !== 'count') return undefined;
  if (test.kind === 'at-least' && isInteger(test.value, 1)) return { rows: subject, exists: true };
  if (test.kind === 'is' && isInteger(test.value, 0)) return { rows: subject, exists: false };
  return undefined;
}

export type Part = Condition | Subject;

/** The conditions and subjects directly inside one. */
export function listChildren(part: Part): Part[] {
  switch (part.kind) {
    case 'test':
      return [part.subject, ...('value' in part.test ? [part.test.value] : [])].filter(isSubject);
    case 'at-least':
    case 'not':
      return [...part.of];
    case 'summary':
      return [...part.filter];
    case 'formula':
      return part.operands.filter(isSubject);
    case 'choice':
      return [...part.when, ...[part.then, part.otherwise].filter(isSubject)];
    default:
      return [];
  }
}

/** These conditions or subjects and all that are inside them, parents first. */
export function listParts(parts: readonly Part[]): Part[] {
  return parts.flatMap((part) => [part, ...listParts(listChildren(part))]);
}

/** The predicates of the columns that are read, links included. Plain goals are not looked into. */
export function listColumns(parts: readonly Part[]): string[] {
  const columns = listParts(parts).flatMap((part) =>
    part.kind === 'column' || part.kind === 'summary'
      ? [...part.links.map(({ column }) => column), ...(part.column ? [part.column] : [])]
      : [],
  );
  return [...new Set(columns)];
}

/** A text that is the same for two subjects or constants only if they are the same. */
export const makeKey = (part: Part | Constant): string =>
  JSON.stringify(part, (_, value: unknown) => (typeof value === 'bigint' ? `${value}n` : value));
