import { isCallable, variable, type Callable, type Term } from '@/server/logic/term';
import { isVariable, literalKey, valueOfArgument, type Literal } from '../coverage/literal';
import type { Tuples } from '../coverage/tuples';
import { countTuples, withRowsAsExamples, type FoilLiteral } from '../foil/partial-clause';
import { gain, type TupleTotals } from '../foil/information';
import type { FoilSearch } from '../foil/search';
import type { Subgoal } from './theory';

/** How many of some tuples satisfy a conjunction, and the gain of that. */
export interface Merit extends TupleTotals {
  readonly gain: number;
}

/** Within a round, several ways through the theory come to the same conjunction. */
const merits = new WeakMap<Tuples, Map<string, Merit>>();

/**
 * A conjunction is judged as a call of a predicate that it defined would be: its own variables
 * stay local, so a tuple counts once however many ways it has of satisfying it (section 3.1).
 */
export function scoreConjunction(
  search: FoilSearch,
  tuples: Tuples,
  literals: readonly Literal[],
): Merit {
  const known = merits.get(tuples) ?? new Map<string, Merit>();
  merits.set(tuples, known);
  const key = literals.map(literalKey).join();
  if (!known.has(key)) known.set(key, computeMerit(search, tuples, literals));
  return known.get(key)!;
}

function computeMerit(search: FoilSearch, tuples: Tuples, literals: readonly Literal[]): Merit {
  const { coverage, tupleLimit } = search;
  search.gainComputations++;
  const before = countTuples(tuples);
  const last = literals.at(-1);
  if (!last) return { ...before, gain: 0 };
  let rest: Tuples | undefined = withRowsAsExamples(tuples);
  for (const literal of literals.slice(0, -1)) rest &&= coverage.extend(rest, literal, tupleLimit);
  const { positives, negatives } = rest
    ? coverage.count(rest, last)
    : { positives: 0, negatives: 0 };
  return { positives, negatives, gain: gain(before, positives, positives, negatives) };
}

/** How the variables of the clause being learned are named where they meet the theory's terms. */
export const variableName = (number: number): string => `V${number}`;

export function nameVariables(width: number): Map<string, number> {
  return new Map(Array.from({ length: width }, (_, number) => [variableName(number), number]));
}

export function toGoal(
  { coverage }: FoilSearch,
  { relation, args }: Literal,
): Callable | undefined {
  const termOf = (argument: number): Term =>
    isVariable(argument)
      ? variable(variableName(argument))
      : coverage.values.term(valueOfArgument(argument));
  const goal = relation.goal(args.map(termOf));
  return isCallable(goal) ? goal : undefined;
}

/** `variables` gains those that the subgoals bind. */
export function translateSubgoals(
  search: FoilSearch,
  subgoals: readonly Subgoal[],
  variables: Map<string, number>,
): FoilLiteral[] {
  const goals = subgoals.map(({ term }) => term);
  return search.coverage.toLiterals(goals, variables).map((literal, index) => ({
    ...literal,
    types: search.language.types.get(literal.relation.predicate) ?? [],
    bits: 0,
    path: subgoals[index]!.path,
  }));
}
