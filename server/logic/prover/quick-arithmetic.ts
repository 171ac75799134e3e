/**
 * Evaluates arithmetic on floats and safe integers from postfix code, without building terms. Any
 * other value is left to the general built-in, which is compiled directly after it.
 */
import { AtomicKind } from '../facts/atomic-table';
import type { Constants } from '../facts/constants';
import { fitsSmall, Tag, getTag } from '../facts/value';
import { getArguments, getPredicate, type Callable, type Term } from '../term';
import { follow, isSmall, isVariable, type Heap } from './heap';

const enum Test {
  Is,
  Less,
  Greater,
  AtMost,
  AtLeast,
  Equal,
  Unequal,
}

const enum Operator {
  Add,
  Subtract,
  Multiply,
  /**
   * Division is done here only if an operand is a float. The operators after it take only integers.
   */
  Divide,
  Quotient,
  Modulo,
  Minimum,
  Maximum,
  And,
  Absolute,
  Negate,
}

export const enum ArithmeticResult {
  Holds,
  Fails,
  Unsure,
}

// These lists are in the order of the enums above.
const TESTS = ['is/2', '</2', '>/2', '=</2', '>=/2', '=:=/2', '=\\=/2'];
const OPERATORS = [
  '+/2',
  '-/2',
  '*/2',
  '//2',
  '///2',
  'mod/2',
  'min/2',
  'max/2',
  '/\\/2',
  'abs/1',
  '-/1',
];
const LONGEST = 30;
const stack = new Float64Array(LONGEST);

/** The operands of `Op.Arithmetic` after its addresses: test, slot of the result, length, code. */
export function quickArithmetic(
  goal: Callable,
  constants: Constants,
  slotOf: (name: string) => number,
): number[] | undefined {
  const test = TESTS.indexOf(getPredicate(goal));
  const [left, right] = getArguments(goal);
  if (test < 0 || !left || !right) return undefined;
  const result = goal.name !== 'is' ? 0 : left.kind === 'variable' ? slotOf(left.name) : -1;
  const pending: Term[] = goal.name === 'is' ? [right] : [left, right];
  const reversed: number[] = [];
  for (let term = pending.pop(); term && reversed.length <= LONGEST; term = pending.pop()) {
    if (term.kind === 'variable') reversed.push(slotOf(term.name) << 2);
    else if (term.kind === 'integer' || term.kind === 'float')
      reversed.push(constants.intern(term));
    else if (term.kind === 'compound' && OPERATORS.includes(getPredicate(term))) {
      reversed.push((OPERATORS.indexOf(getPredicate(term)) << 2) | Tag.Compound);
      pending.push(...term.args);
    } else return undefined;
  }
  if (result < 0 || reversed.length > LONGEST) return undefined;
  return [test, result, reversed.length, ...reversed.reverse()];
}

/** Runs the instruction whose test stands at `at`. */
export function runArithmetic(
  heap: Heap,
  code: Int32Array,
  at: number,
  frame: number,
): ArithmeticResult {
  const { cells, constants } = heap;
  let depth = 0;
  // A bit for each entry of the stack, with the top one lowest: set for a float.
  let floats = 0;
  for (let i = at + 3, end = i + code[at + 2]!; i < end; i++) {
    const word = code[i]!;
    if (getTag(word) !== Tag.Compound) {
      const cell = isVariable(word) ? follow(cells, cells[frame + (word >> 2)]!) : word;
      floats <<= 1;
      if (isSmall(cell)) stack[depth++] = cell >> 2;
      else {
        const number = (stack[depth++] = constants.numberOf(cell));
        if (!isSafe(number)) return ArithmeticResult.Unsure;
        if (constants.kindOf(cell) === AtomicKind.Float) floats |= 1;
      }
      continue;
    }
    const operator: Operator = word >> 2;
    const right = stack[depth - 1]!;
    if (operator < Operator.Absolute) {
      depth--;
      floats = (floats >> 1) | (floats & 1);
    }
    const isFloat = (floats & 1) !== 0;
    if (isFloat ? operator > Operator.Divide : operator === Operator.Divide)
      return ArithmeticResult.Unsure;
    const value = apply(operator, stack[depth - 1]!, right);
    if (!isSafe(value)) return ArithmeticResult.Unsure;
    // Adding 0 turns a negative zero into zero, since integers have no negative zero.
    stack[depth - 1] = isFloat ? value : value + 0;
  }
  const test: Test = code[at]!;
  const value = stack[0]!;
  if (test !== Test.Is)
    return compare(test, value, stack[1]!) ? ArithmeticResult.Holds : ArithmeticResult.Fails;
  const cell = floats === 0 ? constants.integer(value) : constants.float(value);
  const result = follow(cells, cells[frame + code[at + 1]!]!);
  if (!isVariable(result)) return result === cell ? ArithmeticResult.Holds : ArithmeticResult.Fails;
  heap.bind(result, cell);
  return ArithmeticResult.Holds;
}

function isSafe(number: number): boolean {
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER;
}

/** Applies an operator, or returns NaN where the general built-in must decide. */
function apply(operator: Operator, a: number, b: number): number {
  switch (operator) {
    case Operator.Add:
      return a + b;
    case Operator.Subtract:
      return a - b;
    case Operator.Multiply:
      return a * b;
    case Operator.Divide:
      return a / b;
    case Operator.Quotient:
      return fitsSmall(a) ? Math.trunc(a / b) : (a - (a % b)) / b;
    case Operator.Modulo: {
      if (fitsSmall(a)) return a - b * Math.floor(a / b);
      const rest = a % b;
      return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest;
    }
    case Operator.Minimum:
      return a < b ? a : b;
    case Operator.Maximum:
      return a < b ? b : a;
    case Operator.And:
      return fitsSmall(a) && fitsSmall(b) ? a & b : NaN;
    case Operator.Absolute:
      return Math.abs(b);
    case Operator.Negate:
      return -b;
  }
}

function compare(test: Test, a: number, b: number): boolean {
  switch (test) {
    case Test.Less:
      return a < b;
    case Test.Greater:
      return a > b;
    case Test.AtMost:
      return a <= b;
    case Test.AtLeast:
      return a >= b;
    case Test.Equal:
      return a === b;
    default:
      return a !== b;
  }
}
