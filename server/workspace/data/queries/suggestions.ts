/** Queries for a newcomer to begin with, found by trying the knowledge. */
import { isPrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { walkCalls } from '@/server/logic/lint/goals';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { listLeaves, walkProof, type Proof } from '@/server/logic/proofs/proof';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { writeGoal, writeTerm } from '@/server/logic/syntax/write';
import {
  getArguments,
  callable,
  EMPTY_LIST,
  isCallable,
  getPredicate,
  splitPredicate,
  variable,
  type Term,
} from '@/server/logic/term';
import { isGround, splitList, substitute } from '@/server/logic/terms';
import { defineTask } from '@/server/workspace/core/task';
import { predicateSummary } from '../knowledge/browse';
import { loadWorkspaceKnowledge } from '../knowledge/load';
import { loadPhrasebook } from '../knowledge/phrasebook';

const PREDICATES_OFFERED = 2_000;
const PREDICATES_TRIED = 3;
const CASES_EACH = 4;
const SOLUTIONS_TRIED = 150;
const STEPS_EACH = 100_000;
const LARGEST_PROOF = 50;
const LONGEST_GOAL = 200;

/**
 * Ranks the predicates. Those that no other predicate calls come first, as the likely purpose of
 * the knowledge, and facts come last.
 */
function mainPredicates(knowledge: Knowledge): string[] {
  const all = knowledge.predicates();
  const withRules = all.filter((predicate) => !knowledge.isDefinedByFacts(predicate));
  const called = new Set<string>();
  for (const caller of withRules) {
    for (const { predicate } of walkCalls(knowledge.rules(caller).flatMap((rule) => rule.body))) {
      if (predicate !== caller) called.add(predicate);
    }
  }
  const top = withRules.filter((predicate) => !called.has(predicate));
  return [top, withRules, all].find((candidates) => candidates.length > 0) ?? [];
}

/**
 * Closes the open lists in a goal, which the solutions of a grammar leave for the remaining words.
 */
function withListsClosed(goal: Term): Term {
  const lists = (isCallable(goal) ? getArguments(goal) : []).map(splitList);
  const tails = lists.flatMap(({ items, tail }) =>
    items.length > 0 && tail.kind === 'variable' ? [tail.name] : [],
  );
  return substitute(goal, new Map(tails.map((name) => [name, EMPTY_LIST])));
}

function shapeOf(proof: Proof): string {
  return [...walkProof(proof)]
    .map(({ step }) => (step.kind === 'rule' ? `${step.place?.line} ${step.branches?.join()}` : ''))
    .join(';');
}

/**
 * Picks solutions that hold for different reasons. It prefers those that rest on several facts,
 * which teach more.
 */
function casesOf(knowledge: Knowledge, open: Term): Term[] {
  const byShape = new Map<string, { goal: Term; facts: number }>();
  const seen = new Set<string>();
  try {
    for (const solution of distinctProofs(knowledge, open, { budget: STEPS_EACH }).take(
      SOLUTIONS_TRIED,
    )) {
      const { proof } = solution;
      const goal = withListsClosed(solution.goal);
      const text = writeTerm(goal, { maxLength: LONGEST_GOAL });
      if (
        proof.size > LARGEST_PROOF ||
        text.length > LONGEST_GOAL ||
        seen.has(text) ||
        !isGround(goal)
      )
        continue;
      seen.add(text);
      const args = isCallable(goal) ? getArguments(goal).map((arg) => writeTerm(arg)) : [];
      const shape = shapeOf(proof);
      if (new Set(args).size === args.length && !byShape.has(shape))
        byShape.set(shape, { goal, facts: listLeaves(proof).length });
    }
  } catch (error) {
    // Many rules cannot be asked with every argument open. They get no suggestion.
    if (!isPrecedentError(error)) throw error;
  }
  const cases = [...byShape.values()].sort((a, b) => Math.min(b.facts, 2) - Math.min(a.facts, 2));
  return cases.slice(0, CASES_EACH).map(({ goal }) => goal);
}

function suggestionsFor(knowledge: Knowledge, phrasebook: Phrasebook, predicate: string): Term[] {
  const open = callable(
    splitPredicate(predicate).name,
    phrasebook.template(predicate).variables.map(variable),
  );
  const cases = casesOf(knowledge, open);
  return cases.length > 0 && open.kind === 'compound' ? [...cases, open] : cases;
}

/** What the Ask page offers: the sentences to fill in, the main ones first, and some ready queries. */
export const listStarters = defineTask({
  name: 'list-starters',
  async run(view) {
    const [knowledge, phrasebook] = await Promise.all([
      loadWorkspaceKnowledge(view),
      loadPhrasebook(view),
    ]);
    const main = mainPredicates(knowledge);

    const goals = main
      .slice(0, PREDICATES_TRIED)
      .flatMap((predicate) => suggestionsFor(knowledge, phrasebook, predicate));
    // A helper that nothing calls yet looks like a main predicate too, but has no cases to show.
    const withCases = goals.filter(isCallable).map(getPredicate);
    const offered = [...new Set([...withCases, ...main, ...knowledge.predicates()])].slice(
      0,
      PREDICATES_OFFERED,
    );
    return {
      predicates: offered.map((predicate) => predicateSummary(knowledge, phrasebook, predicate)),
      queries: goals.map((goal) => ({ goal: writeGoal(goal), sentence: phrasebook.goal(goal) })),
    };
  },
});
