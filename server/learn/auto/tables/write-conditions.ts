/** Turns literals into the conditions that a person would have written. */
import { atom, integer, type Constant } from '@/server/logic/term';
import type { Comparison, Condition, Subject, Test } from '@/server/model/conditions/condition';
import { isSubject, testCondition } from '@/server/model/conditions/subjects';
import { toConstant } from '@/server/model/values/read-value';
import { isBelowCut, type Cut } from './features/cuts';
import type { BinnedFeature, TermFeature } from './features/feature';
import type { FeatureTest, Literal } from './literal';

/** Up to here a whole number is as plain as its neighbour, so "at least 3" is better than "above 2". */
const LARGEST_PLAIN_NUMBER = 9;

export function writeConditions(literals: readonly Literal[]): Condition[] {
  return [...new Set(literals.map(({ feature }) => feature))].flatMap((feature) => {
    const tests = literals.filter((one) => one.feature === feature).map(({ test }) => test);
    if (feature.kind === 'terms') return writeTerms(feature, tests);
    const { subject } = feature.measure;
    if (tests.every(({ kind }) => kind === 'missing'))
      return [testCondition(subject, { kind: tests[0]!.isNegated ? 'present' : 'missing' })];
    if (feature.measure.scale) return writeRange(feature, tests);
    return [testCondition(subject, writeValues(feature, tests))];
  });
}

function writeTerms({ subject, terms, isText }: TermFeature, tests: FeatureTest[]): Condition[] {
  const writeAny = (listed: readonly number[]): Condition => {
    const names = listed.map((term) => terms[term]!);
    if (isText) return testCondition(subject, { kind: 'mentions', phrases: names });
    const each = names.map((name) =>
      testCondition(subject, { kind: 'includes', value: atom(name) }),
    );
    return each.length === 1 ? each[0]! : { kind: 'at-least', count: 1, of: each };
  };
  const wanted = listValues(tests, false).map(writeAny);
  const unwanted = [...new Set(listValues(tests, true).flat())];
  return unwanted.length > 0 ? [...wanted, { kind: 'not', of: [writeAny(unwanted)] }] : wanted;
}

const listValues = (tests: readonly FeatureTest[], isNegated: boolean) =>
  tests.flatMap((test) =>
    test.kind === 'list' && (test.isNegated ?? false) === isNegated ? [test.listed] : [],
  );

function writeValues({ measure }: BinnedFeature, tests: readonly FeatureTest[]): Test {
  const names = measure.names!;
  const [wanted, unwanted] = [listValues(tests, false), listValues(tests, true).flat()];
  const passes = (value: number) =>
    !unwanted.includes(value) && wanted.every((listed) => listed.includes(value));
  if (measure.comparedWith)
    return { kind: passes(1) ? 'is' : 'is-not', value: measure.comparedWith };
  const passing = names.filter((_, value) => passes(value));
  const failing = names.filter((_, value) => !passes(value));
  const isPositive = wanted.length > 0 || passing.length <= failing.length;
  const values = (isPositive ? passing : failing).sort(compareNames);
  if (values.length === 1) return { kind: isPositive ? 'is' : 'is-not', value: values[0]! };
  return { kind: isPositive ? 'one-of' : 'none-of', values };
}

function compareNames(one: Constant, other: Constant): number {
  const [left, right] = [one, other].map((name) => (name.kind === 'atom' ? name.name : name.value));
  return left! < right! ? -1 : 1;
}

interface Bound {
  readonly kind: Comparison;
  readonly value: number;
}

function writeRange(feature: BinnedFeature, tests: readonly FeatureTest[]): Condition[] {
  const { subject, names } = feature.measure;
  const listCuts = (isNegated: boolean) =>
    tests
      .flatMap((test) => (test.kind === 'below' && !!test.isNegated === isNegated ? test.cut : []))
      .sort((a, b) => a.value - b.value || Number(a.isInLower) - Number(b.isInLower));
  const [lowerCut, upperCut] = [listCuts(true).at(-1), listCuts(false)[0]];
  const write = (value: number) => (names ? names[value]! : toConstant(value));

  const compared = [lowerCut, upperCut].map(
    (cut, side) => cut && compareColumns(feature, cut, side === 0),
  );
  const lower = lowerCut && !compared[0] ? writeBound(feature, lowerCut, true) : undefined;
  const upper = upperCut && !compared[1] ? writeBound(feature, upperCut, false) : undefined;
  if (lower?.kind === 'at-least' && upper?.kind === 'at-most') {
    const [least, most] = [write(lower.value), write(upper.value)];
    const isOne = lower.value === upper.value;
    return [
      testCondition(
        subject,
        isOne ? { kind: 'is', value: least } : { kind: 'between', least, most },
      ),
    ];
  }
  const bounds = [lower, upper].flatMap((bound) => {
    if (!bound) return [];
    const isNone = isCount(subject) && bound.kind === 'at-most' && bound.value === 0;
    if (isNone) return testCondition(subject, { kind: 'is', value: integer(0) });
    const isEnd = names && bound.value === (bound.kind === 'at-most' ? 0 : names.length - 1);
    return testCondition(subject, { kind: isEnd ? 'is' : bound.kind, value: write(bound.value) });
  });
  return [...compared.flatMap((one) => one ?? []), ...bounds];
}

const isCount = (subject: Subject) => subject.kind === 'summary' && subject.summary === 'count';

function writeBound({ values, measure }: BinnedFeature, cut: Cut, isLower: boolean): Bound {
  const { value } = cut;
  const inclusive = isLower ? 'at-least' : 'at-most';
  if (cut.isInLower !== isLower) return { kind: inclusive, value };

  const isWhole = Number.isInteger(value) && values.every((one) => !(one % 1));
  const isPlain = Math.abs(value) <= LARGEST_PLAIN_NUMBER || value % 5 !== 0;
  const isCounted = isCount(measure.subject) || measure.scale === 'rank';
  // Where no case has the value of the threshold, the cases cannot tell "above" from "at least".
  if (!values.includes(value) && !isCounted) return { kind: inclusive, value };
  if (isWhole && measure.scale !== 'date' && (isCounted || (isPlain && value !== 0)))
    return { kind: inclusive, value: value + (isLower ? 1 : -1) };
  return { kind: isLower ? 'above' : 'below', value };
}

/** A difference that is cut at 0 is one column against another. */
function compareColumns({ measure, values }: BinnedFeature, cut: Cut, isLower: boolean) {
  const { subject } = measure;
  if (subject.kind !== 'formula' || subject.operation !== 'subtract' || cut.value !== 0)
    return undefined;
  const [left, right] = subject.operands;
  const includesEqual = values.includes(0) ? isBelowCut(0, cut) !== isLower : !isLower;
  const kinds = isLower ? (['above', 'at-least'] as const) : (['below', 'at-most'] as const);
  return isSubject(left!)
    ? testCondition(left, { kind: kinds[Number(includesEqual)]!, value: right! })
    : undefined;
}
