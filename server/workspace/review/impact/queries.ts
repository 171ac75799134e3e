/** What the logged queries would answer, and at what cost, on either side of a change. */
import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { holds, solve } from '@/server/logic/solve';
import { readGoal } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { isCallable, getPredicate, type Term } from '@/server/logic/term';
import { isGround, subterms } from '@/server/logic/terms';
import { latestQueries } from '@/server/workspace/data/queries/queries';
import type { Situation } from './situation';

const DISTINCT_QUERIES = 200;
const ANSWERS_COMPARED = 200;
const options = { budget: LIMITS.scoringSteps };

interface Answers {
  readonly found: ReadonlyMap<string, Term>;
  readonly ending: 'complete' | 'cut-short' | 'error';
  /** To the first answer, or to the end of the search. Null where it reached neither. */
  readonly steps: number | null;
}

interface ReplayedQuery {
  /** The latest query with this goal, and how often the goal was asked. */
  readonly id: number;
  readonly times: number;
  readonly goal: Term;
  readonly gained: number;
  readonly lost: number;
  readonly stepsBefore: number | null;
  readonly stepsAfter: number | null;
}

function answersTo(knowledge: Knowledge, goal: Term): Answers {
  try {
    const search = solve(knowledge, goal, options);
    const ground = isGround(goal);
    const solutions = search.take(ground ? 1 : ANSWERS_COMPARED);
    const complete = search.status === 'no-more' || (ground && solutions.length > 0);
    return {
      found: new Map(solutions.map(({ goal: answer }) => [writeTerm(answer), answer])),
      ending: complete ? 'complete' : 'cut-short',
      steps: solutions[0]?.steps ?? (complete ? search.steps : null),
    };
  } catch (error) {
    if (isPrecedentError(error)) return { found: new Map(), ending: 'error', steps: null };
    throw error;
  }
}

/** How many of one side's answers the other lacks. Being absent from a list cut short proves nothing. */
function missingFrom(other: Answers, knowledge: Knowledge, { found }: Answers): number {
  const lacks = ([text, answer]: [string, Term]) =>
    !other.found.has(text) &&
    (other.ending === 'error' ||
      (other.ending === 'complete' && isGround(answer)) ||
      refuted(knowledge, answer));
  return [...found].filter(lacks).length;
}

function refuted(knowledge: Knowledge, answer: Term): boolean {
  try {
    return holds(knowledge, answer, options) === 'no';
  } catch (error) {
    if (isPrecedentError(error)) return true;
    throw error;
  }
}

/** The latest distinct goals that could be touched by the change. */
async function loggedGoals({ view, affected }: Situation) {
  const goals = new Map<string, { id: number; times: number; goal: Term }>();
  for (const query of await latestQueries(view, LIMITS.impactReplays)) {
    const known = goals.get(query.goal);
    if (known) known.times++;
    else goals.set(query.goal, { id: query.id, times: 1, goal: readGoal(query.goal) });
  }
  const touched = (goal: Term) =>
    [...subterms(goal)].some((part) => isCallable(part) && affected.has(getPredicate(part)));
  return [...goals.values()].filter(({ goal }) => touched(goal)).slice(0, DISTINCT_QUERIES);
}

export async function replayQueries(situation: Situation): Promise<ReplayedQuery[]> {
  const [was, now] = [situation.before.knowledge, situation.after.knowledge];
  return (await loggedGoals(situation)).map((query) => {
    const [before, after] = [answersTo(was, query.goal), answersTo(now, query.goal)];
    return {
      ...query,
      gained: missingFrom(before, was, after),
      lost: missingFrom(after, now, before),
      stepsBefore: before.steps,
      stepsAfter: after.steps,
    };
  });
}

/** The steps of all the queries that finish on both sides, each as often as it was asked. */
export function stepsOver(replayed: readonly ReplayedQuery[]) {
  const total = { queries: 0, before: 0, after: 0 };
  for (const { times, stepsBefore, stepsAfter } of replayed) {
    if (stepsBefore === null || stepsAfter === null) continue;
    total.queries += times;
    total.before += times * stepsBefore;
    total.after += times * stepsAfter;
  }
  return total;
}
