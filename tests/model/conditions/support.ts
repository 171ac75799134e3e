import { readProgram } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { isSubject } from '@/server/model/conditions/subjects';
import type { Schema } from '@/server/model/schema/schema';

const column = (predicate, type, more = {}) => ({
  header: predicate,
  predicate,
  type,
  role: 'usable' as const,
  ...more,
});

export const GRADES = ['low', 'medium', 'high', 'top'];

/** Claims, each of which names its customer and is named by its bills. */
export const SCHEMA: Schema = {
  tables: [
    {
      name: 'claims',
      noun: 'claim',
      idColumn: 'id',
      columns: [
        column('spent', 'number'),
        column('budget', 'number'),
        column('colour', 'category'),
        column('trim', 'category'),
        column('risk', 'ordered', { values: GRADES }),
        column('impact', 'ordered', { values: GRADES }),
        column('tags', 'set'),
        column('filed', 'date'),
        column('paid', 'date'),
        column('note', 'text'),
        column('customer', 'id', { link: 'customers' }),
      ],
    },
    {
      name: 'customers',
      noun: 'customer',
      idColumn: 'id',
      columns: [column('region', 'category'), column('age', 'number')],
    },
    {
      name: 'bills',
      noun: 'bill',
      idColumn: 'id',
      columns: [
        column('bill_claim', 'id', { link: 'claims' }),
        column('amount', 'number'),
        column('state', 'category'),
        column('marks', 'set'),
      ],
    },
  ],
};

export function readClause(text: string) {
  const { head, body } = readProgram(text).clauses[0]!;
  return { head, body };
}

const outlinePath = ({ row, links, column }) =>
  [row, ...links.map((link) => (link.direction === 'to' ? '' : '<') + link.column), column]
    .filter(Boolean)
    .join('.');

const outlineAll = (conditions) => `[${conditions.map(outline).join(', ')}]`;

function outlineOperand(operand) {
  if (!isSubject(operand)) return writeTerm(operand);
  if (operand.kind === 'column') return outlinePath(operand);
  if (operand.kind === 'formula')
    return `${operand.operation}(${operand.operands.map(outlineOperand).join(', ')})`;
  if (operand.kind === 'choice')
    return `if(${outlineAll(operand.when)}, ${outlineOperand(operand.then)}, ${outlineOperand(operand.otherwise)})`;
  return `${operand.summary}(${outlinePath({ column: undefined, ...operand })} ${outlineAll(operand.filter)})`;
}

/** A condition on one line, as in `C.spent at-least 5`. */
export function outline(condition) {
  if (condition.kind === 'goal') return `goal ${writeTerm(condition.goal)}`;
  if (condition.kind === 'not') return `not ${outlineAll(condition.of)}`;
  if (condition.kind === 'at-least') return `${condition.count} of ${outlineAll(condition.of)}`;
  const { kind, value, values = [], least, most, predicate, phrases = [] } = condition.test;
  const operands = [value, ...values, least, most].filter(Boolean).map(outlineOperand);
  const words = [outlineOperand(condition.subject), kind, ...operands, predicate, ...phrases];
  return words.filter(Boolean).join(' ');
}
