/** The same condition with another value: a threshold that has moved, or a list with one value more or less. */
import { atom, compound, float, getArguments, integer, type Constant } from '@/server/logic/term';
import type { Term } from '@/server/logic/term';
import { equal, isConstant, listVariables } from '@/server/logic/terms';
import type { Condition, Subject, Test, TestCondition } from '@/server/model/conditions/condition';
import { isNumber } from '@/server/model/conditions/goals';
import { COMPARE } from '@/server/model/conditions/plain-tests';
import { getOperandType, getOrder, isNumeric } from '@/server/model/conditions/subjects';
import { isSubject, makeKey } from '@/server/model/conditions/subjects';
import { toColumnClause } from '@/server/model/conditions/to-clause';
import { findColumn } from '@/server/model/schema/schema';
import { isStoredDate } from '@/server/model/values/dates';
import type { BitSet } from '../coverage/bit-set';
import type { RuleTranslator } from './working-rule';

/** A category with more values than this is left to the learner's own search. */
const MOST_VALUES_TRIED = 40;

type Bound = 'at-least' | 'at-most' | 'above' | 'below';
const BOUNDS: readonly string[] = ['at-least', 'at-most', 'above', 'below'];

const toNumber = (value: number): Constant =>
  Number.isSafeInteger(value) ? integer(value) : float(value);

export class ValueFinder {
  private readonly measured = new Map<string, Float64Array>();
  private readonly neighbours = new WeakMap<Condition, Condition[]>();

  constructor(private readonly translator: RuleTranslator) {}

  /** `others` holds the examples that meet the rest of the rule, and `gains` what taking each saves. */
  listVariants(condition: Condition, others: BitSet, gains: Float64Array): Condition[] {
    if (!this.neighbours.has(condition))
      this.neighbours.set(condition, this.listNeighbours(condition));
    const moved = condition.kind === 'test' ? this.moveThresholds(condition, others, gains) : [];
    return [...moved, ...this.neighbours.get(condition)!];
  }

  private canMeasure(condition: TestCondition): boolean {
    const { subject, test } = condition;
    const isBound = 'value' in test && BOUNDS.includes(test.kind) && !isSubject(test.value);
    return (
      (isBound || test.kind === 'between') &&
      isNumeric(subject, this.translator.schema) &&
      this.translator.headVariables.length === 1 &&
      this.translator.listOwnVariables(condition).length === 0
    );
  }

  private moveThresholds(condition: TestCondition, others: BitSet, gains: Float64Array) {
    if (!this.canMeasure(condition)) return [];
    const { subject, test } = condition;
    const values = this.measure(subject);
    const isDate = getOperandType(subject, this.translator.schema) === 'date';
    const move = (bound: Bound, from: Constant, isWithin = (_: number) => true) => {
      const points = [...others.members()]
        .filter((example) => gains[example] !== 0 && !Number.isNaN(values[example]))
        .map((example) => ({
          value: isDate ? Math.floor(values[example]!) : values[example]!,
          gain: gains[example]!,
        }))
        .filter(({ value }) => isWithin(value));
      this.translator.coverage.meter.spend(10 * points.length);
      return isNumber(from) ? findBestThreshold(points, bound, Number(from.value), isDate) : [];
    };
    const tests: Test[] = [];
    if (test.kind === 'between') {
      const [least, most] = [test.least, test.most].map((end) => isNumber(end) && end.value);
      for (const end of move('at-least', test.least, (value) => value <= Number(most)))
        tests.push({ ...test, least: toNumber(end) });
      for (const end of move('at-most', test.most, (value) => value >= Number(least)))
        tests.push({ ...test, most: toNumber(end) });
    } else if ('value' in test) {
      const kind = test.kind as Bound;
      for (const end of move(kind, test.value as Constant))
        tests.push({ kind, value: toNumber(end) });
    }
    return tests.map((moved) => ({ ...condition, test: moved }));
  }

  /** The subject's value for each example, or NaN where it is missing. */
  private measure(subject: Subject): Float64Array {
    const key = makeKey(subject);
    if (this.measured.has(key)) return this.measured.get(key)!;
    const { coverage, schema, headVariables } = this.translator;
    const { head, body } = toColumnClause('value', headVariables[0]!, subject, schema);
    const goal = [...body].reduceRight((rest, first) => compound(',', [first, rest]));
    const isFetch = subject.kind === 'column' && subject.links.length === 0;
    const relation = isFetch
      ? coverage.relation(`${subject.column}/2`)
      : coverage.goalRelation(
          goal,
          getArguments(head).flatMap((one) => listVariables(one)),
        );
    const found = coverage.extend(coverage.start(), { relation, args: [0, 1], negated: false });
    const values = new Float64Array(coverage.all.size).fill(NaN);
    for (let row = 0; row < found.size; row++)
      values[found.example[row]!] = coverage.values.number(found.columns[1]![row]!);
    this.measured.set(key, values);
    return values;
  }

  /** The variants that do not depend on the labels. */
  private listNeighbours(condition: Condition): Condition[] {
    if (condition.kind === 'goal')
      return nudgeNumbers(condition.goal).map((goal) => ({ ...condition, goal }));
    if (condition.kind !== 'test') {
      const inner = condition.of.flatMap((one, at) => [
        ...(condition.of.length > 1 ? [condition.of.toSpliced(at, 1)] : []),
        ...[...this.listCategoryVariants(one), ...nudgeNumbers(one)].map((variant) =>
          condition.of.with(at, variant),
        ),
      ]);
      const groups: Condition[] = inner.map((of) => ({ ...condition, of }));
      if (condition.kind === 'at-least')
        groups.push(...[-1, 1].map((step) => ({ ...condition, count: condition.count + step })));
      return groups.filter(
        (one) => one.kind !== 'at-least' || (one.count > 0 && one.count <= one.of.length),
      );
    }
    const nudged = this.canMeasure(condition)
      ? nudgeNumbers(condition.subject).map((subject) => ({ ...condition, subject }))
      : nudgeNumbers(condition);
    return [...this.listCategoryVariants(condition), ...nudged];
  }

  private listCategoryVariants(condition: Condition): Condition[] {
    if (condition.kind !== 'test' || condition.subject.kind !== 'column') return [];
    const { schema } = this.translator;
    const { subject, test } = condition;
    const { values = [], terms } = findColumn(schema, subject.column)?.column ?? {};
    const known = terms?.filter(isConstant) ?? values.map((value) => atom(value));
    const isOrdered = getOrder(subject, schema) !== undefined;
    const tests = listOtherTests(test, known.length > MOST_VALUES_TRIED ? [] : known, isOrdered);
    return tests.map((other) => ({ ...condition, test: other }));
  }
}

function listOtherTests(test: Test, known: readonly Constant[], isOrdered: boolean): Test[] {
  if (test.kind === 'mentions') {
    const { phrases } = test;
    if (phrases.length === 1) return [];
    return phrases.map((_, at) => ({ ...test, phrases: phrases.toSpliced(at, 1) }));
  }
  if (test.kind === 'between')
    return known.flatMap((end) => [
      { ...test, least: end },
      { ...test, most: end },
    ]);
  if ('value' in test && isSubject(test.value)) return [];
  if (test.kind === 'includes' || (isOrdered && BOUNDS.includes(test.kind)))
    return known.map((value) => ({ kind: test.kind as Bound, value }));
  const isAllowing = test.kind === 'is' || test.kind === 'one-of';
  if (!isAllowing && test.kind !== 'is-not' && test.kind !== 'none-of') return [];
  const listed = 'values' in test ? test.values : 'value' in test ? [test.value as Constant] : [];
  const unlisted = known.filter((value) => !listed.some((one) => equal(one, value)));
  const lists = [
    ...unlisted.map((value) => [...listed, value]),
    ...(listed.length > 1
      ? listed.map((_, at) => listed.toSpliced(at, 1))
      : unlisted.map((value) => [value])),
  ];
  return lists.map((values) =>
    values.length === 1
      ? { kind: isAllowing ? 'is' : 'is-not', value: values[0]! }
      : { kind: isAllowing ? 'one-of' : 'none-of', values },
  );
}

/**
 * The threshold that gains most. Of those that the examples cannot tell apart, the roundest is
 * taken, and of those the nearest to the present one. A date is a day that some example has.
 */
function findBestThreshold(
  points: { value: number; gain: number }[],
  bound: Bound,
  present: number,
  isDate: boolean,
): number[] {
  const sign = bound === 'at-most' || bound === 'below' ? 1 : -1;
  points.sort((a, b) => sign * (a.value - b.value));
  let best: { sum: number; inside: number; outside: number } | undefined;
  let sum = 0;
  for (const [at, { value, gain }] of points.entries()) {
    sum += gain;
    const outside = points[at + 1]?.value;
    if (outside === undefined || outside === value) continue;
    const isNearer = best && Math.abs(value - present) < Math.abs(best.inside - present);
    if (!best || sum > best.sum + 1e-6 || (sum > best.sum - 1e-6 && isNearer))
      best = { sum, inside: value, outside };
  }
  if (!best) return [];
  const { inside, outside } = best;
  const separates = (one: number) => COMPARE[bound](inside, one) && !COMPARE[bound](outside, one);
  const largest = Math.ceil(Math.log10(Math.max(Math.abs(inside), Math.abs(outside))));
  for (let power = largest; !isDate && power > largest - 12; power--) {
    for (const step of [10 ** power, 10 ** power / 2]) {
      const [nearest] = [inside, outside]
        .flatMap((end) => [-1, 0, 1].map((by) => tidy((Math.round(end / step) + by) * step)))
        .filter(separates)
        .sort((a, b) => Math.abs(a - present) - Math.abs(b - present));
      if (nearest !== undefined) return [nearest];
    }
  }
  return [inside, outside].filter(separates);
}

/** Removes the error that binary fractions leave, as in 0.35000000000000003. */
const tidy = (value: number) => Number(value.toPrecision(12)) + 0;

/**
 * Copies of a condition, subject or goal in which one number has taken a round step. This reaches
 * the numbers that cannot be swept, such as the 35% of a formula or a threshold in plain Prolog.
 * Further steps are free, so a number can travel any distance.
 */
function nudgeNumbers<Part>(part: Part): Part[] {
  if (typeof part !== 'object' || part === null) return [];
  if (Array.isArray(part))
    return part.flatMap((item: unknown, at) =>
      nudgeNumbers(item).map((other) => part.with(at, other) as Part),
    );
  const term = part as unknown as Term;
  if (!isNumber(term))
    return Object.entries(part).flatMap(([name, value]: [string, unknown]) =>
      nudgeNumbers(value).map((other) => ({ ...part, [name]: other })),
    );
  const value = Number(term.value);
  if (isStoredDate(value)) return [];
  const unit = 10 ** Math.floor(Math.log10(Math.abs(value) || 1));
  const sizes = [0.1, 0.2, 0.5, 1, 2, 5].filter(
    (size) => term.kind === 'float' || size * unit >= 1,
  );
  return sizes
    .flatMap((size) => [tidy(value - size * unit), tidy(value + size * unit)])
    .filter((other) => other * value > 0 || value === 0)
    .map((other) => toNumber(other) as Part);
}
