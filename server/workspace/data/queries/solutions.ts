import { isPrecedentError, PrecedentError } from '@/server/errors';
import { instanceOfProof } from '@/server/learn/combined-induction/analysis';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { listPromotedRules, walkProof, type Proof } from '@/server/logic/proofs/proof';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { GOAL_CHARACTERS, proofSentences } from '@/server/model/wording/proof-sentences';
import { solve, type ProvedSolution, type Search } from '@/server/logic/solve';
import { readGoal } from '@/server/logic/syntax/read';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import type { Term } from '@/server/logic/term';
import { endedInReferral } from '@/server/runtime/refer';
import { createContent } from '@/server/workspace/core/content';
import { defineTask } from '@/server/workspace/core/task';
import { requireFound, type View } from '@/server/workspace/core/view';
import { loadWorkspaceKnowledge } from '../knowledge/load';
import { loadPhrasebook } from '../knowledge/phrasebook';
import type { Judgement } from './commands';
import { loadQuery } from './queries';

/** Why a list of solutions ends where it does. */
type Ending =
  | { readonly kind: 'more' | 'no-more' | 'referred' }
  | { readonly kind: 'gave-up' | 'error'; readonly message: string };

interface Found {
  readonly solutions: readonly ProvedSolution[];
  readonly ending: Ending;
}

const REASONS_SHOWN = 12;

function collect(search: Search<ProvedSolution>, count: number): Found {
  const solutions: ProvedSolution[] = [];
  try {
    for (const solution of search) {
      if (solutions.push(solution) > count)
        return { solutions: solutions.slice(0, count), ending: { kind: 'more' } };
    }
  } catch (error) {
    if (endedInReferral(search)) return { solutions, ending: { kind: 'referred' } };
    // The search may reach a faulty rule after finding some solutions. Those solutions are still
    // shown.
    if (!isPrecedentError(error) || solutions.length === 0) throw error;
    return { solutions, ending: { kind: 'error', message: error.message } };
  }
  const { gaveUp } = search;
  return {
    solutions,
    ending: gaveUp ? { kind: 'gave-up', message: gaveUp.message } : { kind: 'no-more' },
  };
}

/**
 * The first solutions, smallest proof first. That order costs more than Prolog's, so where it
 * finds nothing before it gives up or meets a referral, Prolog's order is tried.
 */
export function findSolutions(
  knowledge: Knowledge,
  goal: Term,
  budget: number,
  count: number,
): Found & { readonly smallestFirst: boolean } {
  const ordered = collect(distinctProofs(knowledge, goal, { budget }), count);
  const wasCutShort = ordered.ending.kind === 'gave-up' || ordered.ending.kind === 'referred';
  if (ordered.solutions.length > 0 || !wasCutShort) return { ...ordered, smallestFirst: true };
  return {
    ...collect(solve(knowledge, goal, { budget, proofs: true, shortcuts: false }), count),
    smallestFirst: false,
  };
}

/** Loads a past query with its knowledge. The view must be at the query's own position. */
export async function reopen(view: View, id: number) {
  if (view.position !== id)
    throw new Error(`Query ${id} is answered at its own position, not at ${view.position}`);
  const [query, knowledge, phrasebook] = await Promise.all([
    loadQuery(view, id),
    loadWorkspaceKnowledge(view),
    loadPhrasebook(view),
  ]);
  return { query, knowledge, phrasebook, goal: readGoal(query.goal) };
}

/** One solution of a past query, by its number. The view must stand at the query's position. */
export async function loadSolution(view: View, id: number, number: number) {
  const { query, knowledge, phrasebook, goal } = await reopen(view, id);
  const { solutions } = findSolutions(knowledge, goal, query.budget, number);
  const { proof } = requireFound(solutions[number - 1], `solution ${number} of query ${id}`);
  return { knowledge, phrasebook, proof, asked: goal };
}

/** The first facts and tests that a proof rests on, and whether there are more. */
function reasonsOf(proof: Proof): { leaves: Term[]; more: boolean } {
  const leaves: Term[] = [];
  for (const { step } of walkProof(proof)) {
    if (step === proof || step.kind === 'rule' || step.kind === 'query') continue;
    if (leaves.length === REASONS_SHOWN) return { leaves, more: true };
    leaves.push(step.goal);
  }
  return { leaves, more: false };
}

const canTeach = (proof: Proof) => proof.kind === 'rule' && proof.size <= LIMITS.proofStepsShown;

export function solutionInWords({ bindings, proof }: ProvedSolution, phrasebook: Phrasebook) {
  const { leaves, more } = reasonsOf(proof);
  return {
    bindings: [...bindings]
      .filter(([name, value]) => !name.startsWith('_') && value.kind !== 'variable')
      .map(([name, value]) => ({
        name,
        value: writeTerm(value, { maxLength: GOAL_CHARACTERS }),
        sentence: phrasebook.value(value),
      })),
    reasons:
      proof.kind === 'query' && proof.size === leaves.length + 1
        ? []
        : leaves.map((leaf) => phrasebook.goal(leaf, leaves)),
    moreReasons: more,
    proof: proofSentences(proof, phrasebook),
    size: proof.size,
    rules: listPromotedRules(proof).map(Number),
    /** Whether an inquiry can start from this solution. */
    teachable: canTeach(proof),
  };
}

export const listSolutions = defineTask({
  name: 'list-solutions',
  async run(view, input: { query: number; offset: number; limit: number }) {
    const { query, knowledge, phrasebook, goal } = await reopen(view, input.query);
    const end = Math.min(input.offset + input.limit, LIMITS.solutions);
    const { solutions, ending, smallestFirst } = findSolutions(knowledge, goal, query.budget, end);
    return {
      items: solutions.slice(input.offset).map((solution, index) => ({
        number: input.offset + index + 1,
        ...solutionInWords(solution, phrasebook),
      })),
      ending,
      smallestFirst,
      nextCursor: ending.kind === 'more' && end < LIMITS.solutions ? end : null,
    };
  },
});

/**
 * Computes what a verdict records. The solution is found again here, so that a client cannot put
 * its own text in the log.
 */
export const prepareVerdict = defineTask({
  name: 'prepare-verdict',
  async run(view, input: Pick<Judgement, 'query' | 'solution' | 'accepted'>): Promise<Judgement> {
    const { query, solution, accepted } = input;
    const { knowledge, phrasebook, proof, asked } = await loadSolution(view, query, solution);
    const goal = writeTerm(proof.goal, { spaced: true, maxLength: LIMITS.queryLength });
    if (goal.length > LIMITS.queryLength)
      throw new PrecedentError('too-large', 'This solution is too long to be recorded.');
    return {
      query,
      solution,
      accepted,
      goal,
      instance: canTeach(proof) ? writeClause(instanceOfProof(knowledge, proof, asked)) : null,
      proof: createContent(JSON.stringify(proofSentences(proof, phrasebook))),
    };
  },
});
