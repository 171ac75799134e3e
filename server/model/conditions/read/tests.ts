/** Reads the goals that test a value which an earlier goal has fetched. */
import { isBuiltIn } from '@/server/logic/builtins/catalogue';
import { atom, list, getPredicate, type Constant, type Term } from '@/server/logic/term';
import { argsIf, conjuncts, equal, isConstant, listItems } from '@/server/logic/terms';
import { MENTIONS } from '@/server/logic/words/phrases';
import type { Comparison, Operand, Subject } from '../condition';
import {
  isNumber,
  listAlternatives,
  MIRRORED,
  OPPOSITE,
  readBound,
  readComparison,
  readNegation,
  type ComparisonGoal,
} from '../goals';
import { toDate, type PlainTest, type Span } from '../plain-tests';
import { getOperandType, getOrder, hasManyValues, isNumeric, isSubject } from '../subjects';
import type { Meaning, VariableScope } from './scope';
import { readColumn, readNumber } from './values';

type TestMeaning = Extract<Meaning, { kind: 'test' }>;

const meaning = (subject: Subject | undefined, test: PlainTest): TestMeaning | undefined =>
  subject && { kind: 'test', subject, test };

export function readTest(scope: VariableScope, goal: Term): TestMeaning | undefined {
  const denied = readNegation(goal);
  if (!denied) return readFact(scope, goal) ?? readValueTest(scope, goal);
  const read = readValueTest(scope, denied);
  const opposite = read && !hasManyValues(read.subject, scope.schema) && reverse(read.test);
  return opposite ? meaning(read.subject, opposite) : undefined;
}

/** The test that a value passes exactly when it fails this one. */
function reverse(test: PlainTest): PlainTest | undefined {
  if (test.kind === 'spans') return { ...test, isInside: !test.isInside };
  if (test.kind === 'one-of') return { ...test, kind: 'none-of' };
  if (test.kind === 'is-a') return { ...test, kind: 'is-not-a' };
  return 'value' in test && test.kind !== 'includes'
    ? { ...test, kind: OPPOSITE[test.kind] }
    : undefined;
}

/** Reads `colour(Case, red)`, and a fetch whose value is that of another column. */
function readFact(scope: VariableScope, goal: Term): TestMeaning | undefined {
  const value = scope.readFetch(goal)?.value;
  const other = value && (isConstant(value) ? value : scope.useSubject(value));
  return other && matching(scope, 'is', readColumn(scope, goal), other);
}

/**
 * A condition compares numbers by value, whereas `=` tells 2 from 2.0. The two agree on a stored
 * column, which holds a whole number as an integer.
 */
function matchesByValue(scope: VariableScope, operand: Operand): boolean {
  if (operand.kind === 'float') return !Number.isInteger(operand.value);
  if (!isSubject(operand) || !isNumeric(operand, scope.schema)) return true;
  if (operand.kind !== 'column') return operand.kind === 'summary' && operand.summary === 'count';
  return !scope.isCalculated(operand.column);
}

function matching(
  scope: VariableScope,
  kind: Comparison,
  subject: Subject | undefined,
  other: Operand,
) {
  if (!subject) return undefined;
  const areNumbers = [subject, other].every((side) => isNumeric(side, scope.schema));
  if (areNumbers && ![subject, other].every((side) => matchesByValue(scope, side)))
    return undefined;
  if (!hasManyValues(subject, scope.schema)) return meaning(subject, { kind, value: other });
  return kind === 'is' && !isSubject(other)
    ? meaning(subject, { kind: 'includes', value: other })
    : undefined;
}

function readValueTest(scope: VariableScope, goal: Term): TestMeaning | undefined {
  const comparison = readComparison(goal);
  if (comparison) return readComparing(scope, comparison);
  if (goal.kind !== 'compound') return undefined;
  if (goal.name === ';' || goal.name === ',')
    return readChoices(scope, goal) ?? readDays(scope, goal);

  const predicate = getPredicate(goal);
  const [first, second] = goal.args as [Term, Term];
  if (goal.args.length === 1 && !isBuiltIn(predicate))
    return meaning(scope.useSubject(first, true), { kind: 'is-a', predicate: goal.name });
  const items = goal.args.length === 2 ? listItems(second) : undefined;
  if (!items?.every(isConstant)) return undefined;
  if (argsIf(goal, MENTIONS, 2) && items.every((item) => item.kind === 'atom')) {
    const phrases = items.map(({ name }) => name);
    return meaning(scope.useSubject(first), { kind: 'mentions', phrases });
  }
  const isMembership = predicate === 'member/2' || predicate === 'memberchk/2';
  return isMembership && scope.context.isStandard(predicate)
    ? listing(scope, first, items, false)
    : undefined;
}

function readComparing(scope: VariableScope, goal: ComparisonGoal): TestMeaning | undefined {
  const { isArithmetic } = goal;
  const isEquality = goal.comparison === 'is' || goal.comparison === 'is-not';
  const [comparison, left, right] = isConstant(goal.left)
    ? [MIRRORED[goal.comparison], goal.right, goal.left]
    : [goal.comparison, goal.left, goal.right];
  if (!isArithmetic) {
    const other = isConstant(right) ? right : scope.useSubject(right);
    return other && matching(scope, comparison, scope.useSubject(left, true), other);
  }
  const [lower, upper] = [scope.useValue(left), scope.useValue(right)];
  if (lower?.kind === 'rank' && upper?.kind === 'rank' && !isEquality) {
    const order = getOrder(lower.subject, scope.schema);
    const isOwnOrder =
      order && [lower, upper].every((one) => equal(one.order, list(order.map(atom))));
    return isOwnOrder
      ? meaning(lower.subject, { kind: comparison, value: upper.subject })
      : undefined;
  }
  const [subject, value] = [readNumber(scope, left), readNumber(scope, right)];
  if (!subject || !value || !isSubject(subject)) return undefined;
  const areNumbers = [subject, value].every((one) => isNumeric(one, scope.schema));
  return areNumbers || !isEquality ? meaning(subject, { kind: comparison, value }) : undefined;
}

function listing(
  scope: VariableScope,
  term: Term,
  values: readonly Constant[],
  isArithmetic: boolean,
) {
  const subject = scope.useSubject(term, true);
  if (!subject) return undefined;
  const holdsNumbers = isNumeric(subject, scope.schema);
  if (holdsNumbers ? !values.every(isNumber) : isArithmetic) return undefined;
  const isExact = [subject, ...values].every((one) => matchesByValue(scope, one));
  return isArithmetic || !holdsNumbers || isExact
    ? meaning(subject, { kind: 'one-of', values })
    : undefined;
}

/** Reads `( X = red ; X = blue )`. */
function readChoices(scope: VariableScope, goal: Term): TestMeaning | undefined {
  const choices = listAlternatives(goal).map(readComparison);
  const [first] = choices;
  const values: Constant[] = [];
  for (const choice of choices) {
    if (!first || choice?.comparison !== 'is' || !isConstant(choice.right)) return undefined;
    if (!equal(choice.left, first.left) || choice.isArithmetic !== first.isArithmetic)
      return undefined;
    values.push(choice.right);
  }
  return first && listing(scope, first.left, values, first.isArithmetic);
}

/** Reads the tests of a date against whole days: within one of some days, or outside one day. */
function readDays(scope: VariableScope, goal: Term): TestMeaning | undefined {
  const alternatives = listAlternatives(goal).map((one) => conjuncts(one).map(readBound));
  const isInside = alternatives[0]!.length === 2;
  const pairs = isInside ? alternatives : [alternatives.flat()];
  if (!isInside && alternatives.length !== 2) return undefined;
  const name = pairs[0]![0]?.variable;
  const spans: Span[] = [];
  for (const pair of pairs) {
    const [start, end] = pair;
    if (pair.length !== 2 || !start || !end || start.variable !== name || end.variable !== name)
      return undefined;
    if (start.side !== (isInside ? 'lower' : 'upper') || end.side === start.side) return undefined;
    const span = { least: start.limit, most: end.limit };
    if (start.isStrict === isInside || end.isStrict === isInside || !toDate(span)) return undefined;
    spans.push(span);
  }
  const subject = scope.useSubject({ kind: 'variable', name: name! });
  const isDate = subject && getOperandType(subject, scope.schema) === 'date';
  return isDate ? meaning(subject, { kind: 'spans', spans, isInside }) : undefined;
}
