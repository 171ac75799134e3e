/** Nothing declares what a rule's variables stand for, so it is told from the values that they take. */
import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { Prover } from '@/server/logic/solve';
import { isAnonymous, writeTerm } from '@/server/logic/syntax/write';
import { getArguments, type Callable, callable, type Clause, type Term } from '@/server/logic/term';
import { conjunction, isGround, substitute, unify, listVariables } from '@/server/logic/terms';

const SOLUTIONS_OF_A_GOAL = 20;
const ENOUGH_VALUES = 200;
/** For all the goals of one search, so that rules which never end cannot hold up the list. */
const MOST_STEPS = LIMITS.scoringSteps;

const distinct = (values: readonly Term[]) => [
  ...new Map(values.map((value) => [writeTerm(value), value])).values(),
];

/** Different values that a variable takes in the solutions of some goals, and whether one broke. */
export function findValuesTaken(knowledge: Knowledge, goals: readonly Term[], name: string) {
  const prover = new Prover(knowledge);
  let faulted = false;
  const values = new Map<string, Term>();
  for (const goal of goals) {
    if (values.size >= ENOUGH_VALUES || prover.steps > MOST_STEPS) break;
    try {
      const search = prover.solve(goal, { budget: LIMITS.scoringSteps });
      for (const { bindings } of search.take(SOLUTIONS_OF_A_GOAL)) {
        const value = bindings.get(name);
        if (value && isGround(value)) values.set(writeTerm(value), value);
      }
    } catch (error) {
      // A goal may need an argument that it is not given here.
      if (!isPrecedentError(error)) throw error;
      faulted = true;
    }
  }
  return { values: [...values.values()], faulted };
}

/**
 * The values of each named variable, in order of appearance. One of the head has those of the
 * cases, if any. One of the body is left out if no case gives it a value, as under a negation.
 */
export function findWitnesses(
  knowledge: Knowledge,
  { head, body }: Clause,
  cases: readonly Callable[],
): Map<string, Term[]> {
  // A case lacks the class, which the head has last.
  const about = (one: Callable) =>
    callable(one.name, getArguments(head).slice(0, getArguments(one).length));
  const bindings = cases.flatMap((one) => unify(about(one), one) ?? []);
  const onCases = (goal: Term) =>
    bindings.length > 0 ? bindings.map((one) => substitute(goal, one)) : [goal];
  const witnesses = new Map<string, Term[]>();
  for (const name of listVariables(head)) {
    const values = bindings.flatMap((bound) => bound.get(name) ?? []).filter(isGround);
    if (values.length > 0 || bindings.length === 0) witnesses.set(name, distinct(values));
  }
  for (const [at, goal] of body.entries()) {
    const upToHere = conjunction(body.slice(0, at + 1));
    const unseen = listVariables(goal).filter((name) => !isAnonymous(name) && !witnesses.has(name));
    for (const name of unseen) {
      let { values } = findValuesTaken(knowledge, onCases(upToHere), name);
      // No case of the sample may get this far.
      if (values.length === 0) ({ values } = findValuesTaken(knowledge, onCases(goal), name));
      if (values.length > 0) witnesses.set(name, values);
    }
  }
  return witnesses;
}
