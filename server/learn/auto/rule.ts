import type { BitSet } from '../coverage/bit-set';
import type { Coverage } from '../coverage/coverage';
import { isVariable, literalKey, renumbered, type Literal } from '../coverage/literal';

export interface PricedLiteral extends Literal {
  /** The bits that it takes to write this literal down, given the vocabulary. */
  readonly bits: number;
  /** True for a binder: a literal that is in the rule only to bind variables for later ones. */
  readonly binds?: boolean;
  /** True for a binder that has several solutions for one example, such as the cars of a train. */
  readonly branches?: boolean;
  /** For a literal that was taken from the theory, the index of its clause. */
  readonly source?: number;
}

export interface CandidateRule {
  readonly conditions: readonly PricedLiteral[];
  readonly bits: number;
  /** The examples that the rule covers, out of all the task's. */
  readonly covers: BitSet;
  readonly key: string;
}

/** The bits that it takes to mark the end of a rule. */
export const BITS_PER_RULE = 2;

export function sumBits(conditions: readonly PricedLiteral[]): number {
  return conditions.reduce((sum, { bits }) => sum + bits, 0);
}

export function buildCandidateRule(
  coverage: Coverage,
  given: readonly PricedLiteral[],
): CandidateRule {
  const conditions = renumbered(given, coverage.head.length);
  return {
    conditions,
    bits: BITS_PER_RULE + sumBits(conditions),
    covers: coverage.coveredBy(conditions),
    key: conditions.map(literalKey).sort().join(),
  };
}

/** The bodies with one test fewer, and without whatever was there only for that test. */
export function generalisations(
  conditions: readonly PricedLiteral[],
  headWidth: number,
): PricedLiteral[][] {
  return [...conditions.keys()]
    .filter((at) => !conditions[at]!.binds)
    .map((at) => withoutIdleBinders(conditions.toSpliced(at, 1), headWidth));
}

function withoutIdleBinders(
  conditions: readonly PricedLiteral[],
  headWidth: number,
): PricedLiteral[] {
  const kept: PricedLiteral[] = [];
  const used = new Set<number>();
  for (let at = conditions.length - 1; at >= 0; at--) {
    const condition = conditions[at]!;
    const isNew = (variable: number) =>
      variable >= headWidth && !conditions.slice(0, at).some(({ args }) => args.includes(variable));
    if (condition.binds && !condition.args.some((each) => used.has(each) && isNew(each))) continue;
    kept.unshift(condition);
    condition.args.filter(isVariable).forEach((variable) => used.add(variable));
  }
  return kept;
}
