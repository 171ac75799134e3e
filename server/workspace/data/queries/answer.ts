import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { listPromotedRules, walkProof, type Proof } from '@/server/logic/proofs/proof';
import { solve } from '@/server/logic/solve';
import { STANDARD_OPERATORS } from '@/server/logic/syntax/operators';
import { readGoal } from '@/server/logic/syntax/read';
import { writeGoal } from '@/server/logic/syntax/write';
import { isCallable, getPredicate, type Term } from '@/server/logic/term';
import { defineTask } from '@/server/workspace/core/task';
import { loadWorkspaceKnowledge } from '../knowledge/load';
import { listDeclaredOperators, listStoredSources } from '../sources/sources';
import type { AnsweredQuery } from './commands';
import { reopen, solutionInWords } from './solutions';

/** The first solution in Prolog's order, with promoted shortcuts tried first unless they are off. */
export function firstSolution(
  knowledge: Knowledge,
  goal: Term,
  budget: number,
  shortcuts: boolean,
) {
  const search = solve(knowledge, goal, { budget, proofs: true, shortcuts });
  const [solution] = search.take(1);
  return { solution, steps: solution?.steps ?? search.steps, gaveUp: search.gaveUp?.message };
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

    const { solution, steps, gaveUp } = firstSolution(knowledge, goal, budget, true);
    // A search in order of proof size reaches solutions that lie behind an infinite branch.
    const solved = solution ?? (gaveUp && distinctProofs(knowledge, goal, { budget }).next());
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
        outcome: solved ? 'solved' : gaveUp ? 'gave-up' : 'none',
        gaveUp: solved ? undefined : gaveUp,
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
