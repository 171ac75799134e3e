/** The numbers that arithmetic works on, and what all its functions share. */
import { AtomicKind, type AtomicContent } from '../facts/atomic-table';
import { isSmall, type Cell, type Heap } from '../prover/heap';
import { isoError, typeError, type Thrown } from '../prover/stops';
import { float, integer, type Term } from '../term';

/** A float is boxed, so that 1.0 and 1 stay apart. */
export class Real {
  constructor(readonly value: number) {}
}

/** As in `Term`, an integer is a `bigint` exactly when it is not a safe integer. */
export type Whole = number | bigint;
export type Numeric = Whole | Real;

const EVALUATION_ERRORS = {
  zero_divisor: 'it divides by zero',
  undefined: 'the result is not defined',
  float_overflow: 'the result is too large for a floating-point number',
};

export function evaluationError(what: keyof typeof EVALUATION_ERRORS): Thrown {
  return isoError('evaluation_error', [what], EVALUATION_ERRORS[what]);
}

export function whole(value: bigint): Whole {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

export function toFloat(number: Numeric): number {
  if (number instanceof Real) return number.value;
  const value = Number(number);
  if (!Number.isFinite(value)) throw evaluationError('float_overflow');
  return value;
}

export function real(value: number): Real {
  if (Number.isFinite(value)) return new Real(value);
  throw evaluationError(Number.isNaN(value) ? 'undefined' : 'float_overflow');
}

export function termOfNumber(number: Numeric): Term {
  return number instanceof Real ? float(number.value) : integer(number);
}

export function requireWhole(number: Numeric): Whole {
  if (number instanceof Real) throw typeError('integer', float(number.value));
  return number;
}

export function bitLength(number: Whole): number {
  const magnitude = number < 0 ? -number : number;
  if (typeof magnitude === 'number') return magnitude === 0 ? 0 : magnitude.toString(2).length;
  const digits = magnitude.toString(16);
  return 4 * (digits.length - 1) + bitLength(Number.parseInt(digits.charAt(0), 16));
}

/** Some five million digits. Beyond that, merely writing a number takes longer than a budget. */
const MOST_BITS = 2 ** 24;

/** Pays, before it is made, for an integer of this many bits. */
export function affordBits(heap: Heap, bits: number): void {
  const cells = Math.ceil(bits / 32);
  heap.afford(bits > MOST_BITS ? Infinity : cells);
  heap.chargeSize(cells * Math.log2(cells + 2));
}

/** Negative, zero or positive; NaN if either is. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  const mixed = a instanceof Real || b instanceof Real;
  const x = a instanceof Real ? a.value : mixed ? Number(a) : a;
  const y = b instanceof Real ? b.value : mixed ? Number(b) : b;
  return x < y ? -1 : x > y ? 1 : x >= y ? 0 : NaN;
}

/** Pays for going through a constant's digits, if it is a large integer. */
export function chargeDigits(heap: Heap, content: AtomicContent): void {
  if (typeof content === 'bigint') heap.chargeSize(bitLength(content) >> 5);
}

/** The number in an atomic cell, if it holds one. */
export function getNumber(heap: Heap, cell: Cell): Numeric | undefined {
  if (isSmall(cell)) return cell >> 2;
  const { constants } = heap;
  const content = constants.contentOf(cell);
  if (typeof content === 'string') return undefined;
  chargeDigits(heap, content);
  return constants.kindOf(cell) === AtomicKind.Float ? new Real(Number(content)) : content;
}

export function cellOfNumber({ constants }: Heap, number: Numeric): Cell {
  return number instanceof Real ? constants.float(number.value) : constants.integer(number);
}
