import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, isCallable, getPredicate, type Term } from '@/server/logic/term';
import type { Comparison } from '@/server/model/conditions/condition';
import { untranslatable } from './syntax';
import { asNumber, isNumeric, literal, type SqlValue, widen } from './values';

export const SQL_OPERATORS: Readonly<Record<Comparison, string>> = {
  is: '=',
  'is-not': '<>',
  'at-least': '>=',
  'at-most': '<=',
  above: '>',
  below: '<',
};

type Operation = (a: string, b: string) => string;

/** Those whose result is a float if an argument is. */
const KEEPING = new Map<string, Operation>([
  ['+/2', (a, b) => `(${a} + ${b})`],
  ['-/2', (a, b) => `(${a} - ${b})`],
  ['*/2', (a, b) => `(${a} * ${b})`],
  ['-/1', (a) => `(- ${a})`],
  ['abs/1', (a) => `abs(${a})`],
  ['min/2', (a, b) => `least(${a}, ${b})`],
  ['max/2', (a, b) => `greatest(${a}, ${b})`],
]);

const WHOLE = new Map<string, Operation>([
  ['///2', (a, b) => `div(${a}, nullif(${b}, 0))`],
  ['rem/2', (a, b) => `mod(${a}, nullif(${b}, 0))`],
  // Prolog's mod takes the sign of the divisor, and SQL's that of the dividend.
  ['mod/2', (a, b) => `mod(mod(${a}, nullif(${b}, 0)) + ${b}, nullif(${b}, 0))`],
]);

/** NULL where Prolog would stop with an error: on a value that is no number, or a division by zero. */
export function arithmetic(
  term: Term,
  valueOf: (variable: string) => SqlValue | undefined,
): SqlValue {
  if (term.kind === 'integer' || term.kind === 'float') return literal(term);
  if (term.kind === 'variable') {
    const value = valueOf(term.name);
    if (!value)
      throw untranslatable('a comparison or a sum uses a value that no earlier condition gives');
    if (isNumeric(value.type)) return value;
    if (value.type === 'text') return { sql: 'NULL::numeric', type: 'numeric' };
    return { sql: asNumber(value), type: 'double precision' };
  }
  const operator = isCallable(term) ? getPredicate(term) : '';
  const operands = (isCallable(term) ? getArguments(term) : []).map((operand) =>
    arithmetic(operand, valueOf),
  );
  const type = operands.reduce<SqlValue['type']>(
    (wide, operand) => widen(wide, operand.type),
    'numeric',
  );
  const [a = '', b = ''] = operands.map(({ sql }) =>
    type === 'numeric' ? `${sql}::numeric` : `${sql}::float8`,
  );
  if (operator === '//2')
    return { sql: `(${a}::float8 / nullif(${b}::float8, 0))`, type: 'double precision' };
  const operation = KEEPING.get(operator) ?? (type === 'numeric' ? WHOLE.get(operator) : undefined);
  if (!operation) throw untranslatable(`it computes ${writeTerm(term)}, which has no translation`);
  return { sql: operation(a, b), type };
}
