/**
 * Finds the rules of an ordered list that no case can ever reach, whatever its values.
 *
 * The values of each subject are cut at the constants that the rules mention, and each piece is
 * stood for by one point. A rule is then a union of boxes, each of which allows some points of some
 * subjects. A test that points cannot stand for is a dimension of its own, with the points "holds"
 * and "fails". That may miss a rule which never fires, but never reports one that can.
 */
import type { Constant } from '@/server/logic/term';
import type { Schema } from '../schema/schema';
import type { Condition, TestCondition } from './condition';
import { prepareTest, toValue } from './evaluate-tests';
import { type PlainTest, toPlainTest } from './plain-tests';
import type { StoredValue } from './row-reader';
import { hasManyValues, isSubject, listParts, makeKey } from './subjects';

/** For each dimension that it narrows, the points that it allows, as bits. */
type Box = ReadonlyMap<string, bigint>;

/** An empty list of earlier rules means that the rule's own conditions contradict each other. */
export interface NeverFires {
  readonly takenBy: readonly number[];
}

const MOST_BOXES = 500;
const MOST_STEPS = 1_000_000;
const EVERYTHING: Box = new Map();

class TooComplex extends Error {}

function listConstants(test: PlainTest): readonly Constant[] {
  if (test.kind === 'spans') return test.spans.flatMap(({ least, most }) => [least, most]);
  if (test.kind === 'between') return [test.least, test.most];
  if ('values' in test) return test.values;
  return 'value' in test && !isSubject(test.value) ? [test.value] : [];
}

/** The constants, a number in each gap between them, a name that is none of them, and "missing". */
function choosePoints(constants: ReadonlySet<StoredValue>): (StoredValue | undefined)[] {
  const numbers = [...constants].filter((one) => typeof one === 'number').sort((a, b) => a - b);
  const gaps = numbers.slice(1).map((number, at) => (numbers[at]! + number) / 2);
  const others = numbers.length > 0 ? [-Infinity, Infinity, ...gaps] : [];
  const hasNames = numbers.length === 0 || numbers.length < constants.size;
  return [...constants, ...others, ...(hasNames ? ['\0'] : []), undefined];
}

class Space {
  private readonly points = new Map<string, (StoredValue | undefined)[]>();
  private steps = 0;

  constructor(
    conditions: readonly Condition[],
    private readonly schema: Schema,
  ) {
    const constants = new Map<string, Set<StoredValue>>();
    for (const part of listParts(conditions)) {
      if (part.kind !== 'test' || !this.hasPoints(part)) continue;
      const key = makeKey(part.subject);
      if (!constants.has(key)) constants.set(key, new Set());
      for (const constant of listConstants(toPlainTest(part.subject, part.test, schema)))
        constants.get(key)!.add(toValue(constant));
    }
    for (const [key, values] of constants) this.points.set(key, choosePoints(values));
  }

  private hasPoints({ subject, test }: TestCondition): boolean {
    if (['mentions', 'includes', 'is-a', 'is-not-a'].includes(test.kind)) return false;
    return !hasManyValues(subject, this.schema) && !('value' in test && isSubject(test.value));
  }

  private getPoints(box: Box, key: string): bigint {
    return box.get(key) ?? (1n << BigInt(this.points.get(key)?.length ?? 2)) - 1n;
  }

  overlap(box: Box, other: Box): boolean {
    if (++this.steps > MOST_STEPS) throw new TooComplex();
    return [...other].every(([key, points]) => (this.getPoints(box, key) & points) !== 0n);
  }

  private limit(boxes: Box[]): Box[] {
    if (boxes.length > MOST_BOXES) throw new TooComplex();
    return boxes;
  }

  /** The parts of the boxes that lie in none of the others. */
  subtract(boxes: readonly Box[], others: readonly Box[]): readonly Box[] {
    const cut = (box: Box, other: Box): Box[] => {
      if (!this.overlap(box, other)) return [box];
      const inside = new Map(box);
      return [...other].flatMap(([key, points]) => {
        const own = this.getPoints(inside, key);
        const outside = (own & ~points) === 0n ? [] : [new Map(inside).set(key, own & ~points)];
        inside.set(key, own & points);
        return outside;
      });
    };
    return others.reduce(
      (left: readonly Box[], other) => this.limit(left.flatMap((box) => cut(box, other))),
      boxes,
    );
  }

  findAll(conditions: readonly Condition[]): readonly Box[] {
    const meet = (box: Box, other: Box): Box[] => {
      if (!this.overlap(box, other)) return [];
      const both = new Map(box);
      for (const [key, points] of other) both.set(key, this.getPoints(box, key) & points);
      return [both];
    };
    return conditions.reduce(
      (boxes: readonly Box[], condition) => {
        const others = this.find(condition);
        return this.limit(boxes.flatMap((box) => others.flatMap((other) => meet(box, other))));
      },
      [EVERYTHING],
    );
  }

  private find(condition: Condition): readonly Box[] {
    const holds = (one: Condition): Box => new Map([[makeKey(one), 1n]]);
    if (condition.kind === 'not') return this.subtract([EVERYTHING], this.findAll(condition.of));
    if (condition.kind === 'at-least' && condition.count === 1)
      return condition.of.flatMap((one) => this.find(one));
    if (condition.kind === 'at-least' && condition.count === condition.of.length)
      return this.findAll(condition.of);
    if (condition.kind !== 'test') return [holds(condition)];
    const { subject, test } = condition;
    if (test.kind === 'mentions')
      return test.phrases.map((one) => holds({ ...condition, test: { ...test, phrases: [one] } }));
    if (!this.hasPoints(condition)) return [holds(condition)];
    const passes = prepareTest(toPlainTest(subject, test, this.schema), {});
    const key = makeKey(subject);
    const bits = this.points
      .get(key)!
      .map((point) => Number(point === undefined ? test.kind === 'missing' : passes(point)));
    return [new Map([[key, BigInt(`0b${bits.join('')}`)]])];
  }
}

function unlessTooComplex<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooComplex) return undefined;
    throw error;
  }
}

/**
 * One finding for each rule, or undefined where it can fire. All the rules must call the case by
 * one variable, and two plain goals are taken to be the same only if they are spelled alike.
 */
export function findRulesThatNeverFire(
  rules: readonly (readonly Condition[])[],
  schema: Schema,
): (NeverFires | undefined)[] {
  const space = new Space(rules.flat(), schema);
  const regions = rules.map((conditions) => unlessTooComplex(() => space.findAll(conditions)));
  function examine(own: readonly Box[], at: number): NeverFires | undefined {
    const earlier = regions
      .slice(0, at)
      .flatMap((boxes = [], rule) =>
        boxes.some((other) => own.some((box) => space.overlap(box, other))) ? { rule, boxes } : [],
      );
    const alone = earlier.find(({ boxes }) => space.subtract(own, boxes).length === 0);
    if (alone) return { takenBy: [alone.rule] };
    const takenBy: number[] = [];
    let left = own;
    for (const { rule, boxes } of earlier) {
      if (boxes.some((other) => left.some((box) => space.overlap(box, other)))) takenBy.push(rule);
      left = space.subtract(left, boxes);
    }
    return left.length === 0 ? { takenBy } : undefined;
  }
  return regions.map((own, at) => own && unlessTooComplex(() => examine(own, at)));
}
