/** The operations of formulas: what each takes, how a clause writes it, and what it computes. */
import { countDaysBetween, DATE_PARTS } from './calendar';

interface OperationDefinition {
  /** What each operand must be. */
  readonly takes: readonly ('number' | 'date' | 'text')[];
  /** The function of Prolog's arithmetic that computes it, if there is one. */
  readonly functor?: string;
  /** Otherwise the built-in predicate, which takes the operands and then the result. */
  readonly predicate?: string;
  /** An atom that the predicate takes before the operands. */
  readonly selector?: string;
  /** A result that is not a finite number counts as missing. */
  readonly compute: (first: never, second: never) => number;
}

const binary = (functor: string, compute: (a: number, b: number) => number) =>
  ({ takes: ['number', 'number'], functor, compute }) as const;
const unary = (functor: string, compute: (a: number) => number) =>
  ({ takes: ['number'], functor, compute }) as const;
const datePart = (selector: keyof typeof DATE_PARTS) =>
  ({
    takes: ['date'],
    predicate: 'precedent_date_part',
    selector,
    compute: DATE_PARTS[selector],
  }) as const;

const DEFINITIONS = {
  add: binary('+', (a, b) => a + b),
  subtract: binary('-', (a, b) => a - b),
  multiply: binary('*', (a, b) => a * b),
  divide: binary('/', (a, b) => a / b),
  min: binary('min', Math.min),
  max: binary('max', Math.max),
  negate: unary('-', (a) => -a),
  abs: unary('abs', Math.abs),
  // Prolog rounds a half away from zero, and JavaScript rounds it upwards.
  round: unary('round', (a) => Math.sign(a) * Math.round(Math.abs(a))),
  'days-between': {
    takes: ['date', 'date'],
    predicate: 'precedent_days_between',
    compute: countDaysBetween,
  },
  year: datePart('year'),
  month: datePart('month'),
  day: datePart('day'),
  weekday: datePart('weekday'),
  hour: datePart('hour'),
  'text-length': {
    takes: ['text'],
    predicate: 'precedent_text_length',
    compute: (text: string) => [...String(text)].length,
  },
} satisfies Record<string, OperationDefinition>;

export type Operation = keyof typeof DEFINITIONS;

export const OPERATIONS: Readonly<Record<Operation, OperationDefinition>> = DEFINITIONS;
export const OPERATION_NAMES = Object.keys(DEFINITIONS) as Operation[];
