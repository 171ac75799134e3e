import type { BitSet } from '../coverage/bit-set';
import { isVariable, type Literal } from '../coverage/literal';
import type { Tuples } from '../coverage/tuples';
import type { TupleTotals } from './information';
import type { FoilSearch } from './search';

/** One goal of one clause of the theory, both as indexes. */
export interface TheoryStep {
  readonly clause: number;
  readonly goal: number;
}

/** A literal of a clause, with what it cost and where it came from. */
export interface FoilLiteral extends Literal {
  /** The type of each argument, where it is known. */
  readonly types: readonly (string | undefined)[];
  /** This literal's share of the clause's encoding length. */
  readonly bits: number;
  /**
   * Whether the literal was added only for its variables, which a later literal may or may not use.
   */
  readonly speculative?: boolean;
  /** Whether simplification must keep this literal. */
  readonly fixed?: boolean;
  /** For a literal of the theory, the way down to it from the call that was unfolded. */
  readonly path?: readonly TheoryStep[];
}

interface ClauseVariable {
  readonly type: string | undefined;
  /** How many literals lie between this variable and the head. */
  readonly depth: number;
}

/** The clause that is being grown. */
export interface PartialClause {
  readonly conditions: readonly FoilLiteral[];
  readonly variables: readonly ClauseVariable[];
  readonly tuples: Tuples;
}

export function emptyClause({ coverage, language }: FoilSearch, examples: BitSet): PartialClause {
  const variables = language.headTypes.map((type) => ({ type, depth: 0 }));
  return { conditions: [], variables, tuples: coverage.start(examples) };
}

export function countTuples({ size, positiveSize }: Tuples): TupleTotals {
  return { positives: positiveSize, negatives: size - positiveSize };
}

/** For telling, after further literals, which of these rows each tuple came from. */
export function withRowsAsExamples(tuples: Tuples): Tuples {
  return { ...tuples, example: tuples.example.map((_, row) => row) };
}

/** How many examples some consecutive rows belong to. */
export function countExamples({ example }: Tuples, from: number, to: number): number {
  let count = 0;
  for (let row = from; row < to; row++)
    if (row === from || example[row] !== example[row - 1]) count++;
  return count;
}

/** The depth that a literal's new variables would have. */
export function computeNewDepth({ variables }: PartialClause, args: readonly number[]): number {
  return (
    1 + args.reduce((deepest, argument) => Math.max(deepest, variables[argument]?.depth ?? 0), 0)
  );
}

/** The partial clause with more conditions, or nothing if it would have too many tuples. */
export function conjoin(
  search: FoilSearch,
  partial: PartialClause,
  conditions: readonly FoilLiteral[],
): PartialClause | undefined {
  for (const condition of renumberedInOrder(conditions, partial.variables.length)) {
    const tuples = search.coverage.extend(partial.tuples, condition, search.tupleLimit);
    if (!tuples) return undefined;
    const variables = [...partial.variables];
    const depth = computeNewDepth(partial, condition.args);
    while (variables.length < tuples.width) {
      variables.push({ type: condition.types[condition.args.indexOf(variables.length)], depth });
    }
    partial = { conditions: [...partial.conditions, condition], variables, tuples };
  }
  return partial;
}

/**
 * The conditions that are left after some are deleted, given `width` bound variables. A test of a
 * variable goes with the literal that bound it, unless facts can now bind that variable instead.
 */
export function without(
  conditions: readonly FoilLiteral[],
  isDeleted: (condition: FoilLiteral, index: number) => boolean,
  width: number,
): FoilLiteral[] {
  const lost = new Set<number>();
  let bound = width;
  return renumberedInOrder(
    conditions.filter((condition, index) => {
      const { args, negated, relation } = condition;
      const old = args.filter((argument) => isVariable(argument) && argument < bound);
      const fresh = negated ? [] : args.filter((argument) => argument >= bound);
      bound = Math.max(bound - 1, ...fresh) + 1;
      const needed = old.filter((argument) => lost.has(argument));
      const canRebind = !negated && relation.facts !== undefined && needed.length < old.length;
      const stays = !isDeleted(condition, index) && (needed.length === 0 || canRebind);
      if (stays) needed.forEach((argument) => lost.delete(argument));
      else fresh.forEach((argument) => lost.add(argument));
      return stays;
    }),
    width,
  );
}

/** Numbers the variables from `width` on as they are bound. Those of a negation stay local to it. */
export function renumberedInOrder(
  conditions: readonly FoilLiteral[],
  width: number,
): FoilLiteral[] {
  const numbers = new Map<number, number>();
  return conditions.map((condition) => {
    const scope = condition.negated ? new Map(numbers) : numbers;
    const args = condition.args.map((argument) => {
      if (argument < width) return argument;
      if (!scope.has(argument)) scope.set(argument, width + scope.size);
      return scope.get(argument)!;
    });
    return { ...condition, args };
  });
}

/** The body less the speculative literals whose variables nothing uses. */
export function withoutIdle(conditions: readonly FoilLiteral[], width: number): FoilLiteral[] {
  const firstUse = new Map<number, number>();
  conditions.forEach(({ args, negated }, index) => {
    for (const argument of args) {
      if (!negated && argument >= width && !firstUse.has(argument)) firstUse.set(argument, index);
    }
  });
  const used = new Set<number>();
  for (let index = conditions.length - 1; index >= 0; index--) {
    const { args, speculative } = conditions[index]!;
    if (speculative && !used.has(index)) continue;
    for (const argument of args) used.add(firstUse.get(argument) ?? index);
    used.add(index);
  }
  return without(conditions, (_, index) => !used.has(index), width);
}
