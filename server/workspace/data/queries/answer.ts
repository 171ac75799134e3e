import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { listPromotedRules, walkProof, type Proof } from '@/server/logic/proofs/proof';
import { solve, type ProvedSolution, type Search } from '@/server/logic/solve';
import { STANDARD_OPERATORS } from '@/server/logic/syntax/operators';
import { readGoal } from '@/server/logic/syntax/read';
import { writeGoal } from '@/server/logic/syntax/write';
import { isCallable, getPredicate, type Term } from '@/server/logic/term';
import { endedInReferral } from '@/server/runtime/refer';
import { defineTask } from '@/server/workspace/core/task';
import { loadWorkspaceKnowledge } from '../knowledge/load';
import { listDeclaredOperators, listStoredSources } from '../sources/sources';
import type { AnsweredQuery } from './commands';
import { reopen, solutionInWords } from './solutions';

/** The next solution. A rule that refers its case to a person ends the search, and is no error. */
function findNext(search: Search<ProvedSolution>) {
  try {
    return { solution: search.next(), isReferred: false };
  } catch (error) {
    if (!endedInReferral(search)) throw error;
    return { solution: undefined, isReferred: true };
  }
}

/** The first solution in Prolog's order, with promoted shortcuts tried first unless they are off. */
function firstSolution(knowledge: Knowledge, goal: Term, budget: number, shortcuts: boolean) {
  const search = solve(knowledge, goal, { budget, proofs: true, shortcuts });
  const { solution, isReferred } = findNext(search);
  return {
    solution,
    isReferred,
    steps: solution?.steps ?? search.steps,
    gaveUp: search.gaveUp?.message,
  };
}

function usesShortcut(knowledge: Knowledge, proof: Proof): boolean {
  for (const { step } of walkProof(proof)) {
    const promoted = step.rule?.promoted !== undefined;
    if (promoted && knowledge.definition(getPredicate(step.rule.head))?.shortcuts.length)
      return true;
  }
  return false;
}

/** Runs a query once, to record how it went. A query with an error in it is refused here. */
export const answerQuery = defineTask({
  name: 'answer-query',
  async run(view, input: { goal: string; budget?: number }): Promise<AnsweredQuery> {
    const { budget = LIMITS.askSteps.usual } = input;
    const [knowledge, stored] = await Promise.all([
      loadWorkspaceKnowledge(view),
      listStoredSources(view),
    ]);
    const goal = readGoal(input.goal, {
      operators: STANDARD_OPERATORS.with(listDeclaredOperators(stored)),
    });
    const predicate = isCallable(goal) ? getPredicate(goal) : '';

    const first = firstSolution(knowledge, goal, budget, true);
    const { solution, steps, gaveUp } = first;
    // A search in order of proof size reaches solutions that lie behind an infinite branch.
    const last = gaveUp ? findNext(distinctProofs(knowledge, goal, { budget })) : first;
    const unsolved = last.isReferred ? 'referred' : gaveUp ? 'gave-up' : 'none';
    const outcome = last.solution ? 'solved' : unsolved;
    const proof = solution?.proof;
    const basic =
      proof && usesShortcut(knowledge, proof)
        ? firstSolution(knowledge, goal, budget, false)
        : undefined;
    return {
      answeredAt: view.position,
      data: {
        goal: writeGoal(goal),
        concept: knowledge.has(predicate) ? predicate : null,
        budget,
        outcome,
        gaveUp: outcome === 'gave-up' ? gaveUp : undefined,
        steps,
        rules: proof ? listPromotedRules(proof).map(Number) : [],
        basicSteps: basic?.solution?.steps ?? null,
      },
    };
  },
});

/** The solution that promoted rules gave to a past query. */
export const promotedSolution = defineTask({
  name: 'promoted-solution',
  async run(view, input: { query: number }) {
    const { query, knowledge, phrasebook, goal } = await reopen(view, input.query);
    const { solution } = firstSolution(knowledge, goal, query.budget, true);
    return solution ? solutionInWords(solution, phrasebook) : null;
  },
});
