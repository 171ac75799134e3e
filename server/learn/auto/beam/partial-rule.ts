import type { BitSet } from '../../coverage/bit-set';
import { renumbered } from '../../coverage/literal';
import { FIRST_LOCAL, type TupleFrame, type RowTest } from '../refinements/frame';
import type { PricedLiteral } from '../rule';

/** A rule under construction: some rows of a frame, and the tests that picked them. */
export interface PartialRule {
  readonly frame: TupleFrame;
  readonly rows: BitSet;
  readonly tests: readonly RowTest[];
  /** The frame's binders that the tests need. */
  readonly binders: ReadonlySet<number>;
  /**
   * The conditions from frames that the rule has left. They share only the head's variables with
   * the rest.
   */
  readonly finished: readonly PricedLiteral[];
  readonly positives: number;
  readonly negatives: number;
  readonly bits: number;
  /** The number of conditions that a reader of the rule will see. */
  readonly length: number;
  /** A hash that is equal for partial rules with the same tests in any order. */
  readonly identity: number;
  /** A hash that is equal for partial rules that followed the same branches in any order. */
  readonly skeleton: number;
}

/**
 * Copies a partial rule field by field. Spreading would create many hidden classes, and V8 would
 * compile the search again for each.
 */
export function copyPartialRule(
  partial: PartialRule,
  changes: Partial<PartialRule> = {},
): PartialRule {
  return {
    frame: changes.frame ?? partial.frame,
    rows: changes.rows ?? partial.rows,
    tests: changes.tests ?? partial.tests,
    binders: changes.binders ?? partial.binders,
    finished: changes.finished ?? partial.finished,
    positives: changes.positives ?? partial.positives,
    negatives: changes.negatives ?? partial.negatives,
    bits: changes.bits ?? partial.bits,
    length: changes.length ?? partial.length,
    identity: changes.identity ?? partial.identity,
    skeleton: changes.skeleton ?? partial.skeleton,
  };
}

/** The partial rule's conditions, each test as soon after its binders as it can stand. */
export function orderConditions(
  { frame, tests, finished }: Pick<PartialRule, 'frame' | 'tests' | 'finished'>,
  headWidth: number,
): PricedLiteral[] {
  const conditions: PricedLiteral[] = [];
  const placed = new Set<number>();
  const waiting = new Set(tests);
  let fresh = frame.variables.length;
  for (const { needs } of tests) {
    for (const binder of [-1, ...needs]) {
      if (binder >= 0 && !placed.has(binder)) conditions.push(frame.binders[binder]!);
      placed.add(binder);
      for (const test of waiting) {
        if (!test.needs.every((each) => placed.has(each))) continue;
        waiting.delete(test);
        const own = new Map<number, number>();
        const numbered = (argument: number) =>
          own.get(argument) ?? own.set(argument, fresh++).get(argument)!;
        for (const condition of test.conditions) {
          conditions.push({
            ...condition,
            args: condition.args.map((each) => (each >= FIRST_LOCAL ? numbered(each) : each)),
          });
        }
      }
    }
  }
  const apart = finished.map((condition) => ({
    ...condition,
    args: condition.args.map((each) => (each >= headWidth ? each + fresh : each)),
  }));
  return renumbered([...apart, ...conditions], headWidth);
}

/** Counts a rule's variables, leaving out those that a constant will replace. */
export function countVariables(conditions: readonly PricedLiteral[], headWidth: number): number {
  const variables = new Set(
    conditions.flatMap(({ args }) => args.filter((each) => each >= headWidth)),
  );
  return (
    headWidth +
    variables.size -
    conditions.filter(({ relation }) => relation.predicate === '=/2').length
  );
}
