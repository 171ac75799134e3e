import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { generalise } from '@/server/logic/proofs/generalise';
import { solve } from '@/server/logic/solve';
import { writeCompactClause } from '@/server/logic/syntax/write';
import { isCallable, getPredicate, type Clause, type Term } from '@/server/logic/term';
import { renameClause } from '@/server/logic/terms';
import { subsumes } from '../subsumption';

export interface LoggedQuery {
  readonly goal: Term;
  /** How often it was asked. */
  readonly times: number;
}

/** Steps and counts are over the whole log: a query that was asked twice counts twice. */
interface Suggestion<Query extends LoggedQuery> {
  readonly clause: Clause;
  /** The most frequent query whose smallest proof has this shape. */
  readonly example: Query;
  /** The queries on the rule's predicate, and those of them that the rule answers. */
  readonly queries: number;
  readonly answered: number;
  /** The steps that those queries take without the rule. */
  readonly stepsNow: number;
  /** The steps that it saves where it answers, and adds where it is tried in vain. */
  readonly saved: number;
  readonly wasted: number;
  readonly net: number;
}

/** Measuring a shape runs the whole log again, so only the most frequent are measured. */
const SHAPES_MEASURED = 12;
const CANDIDATE = 'suggested';

/** A logged query may call a predicate that has since been removed or broken. */
function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (isPrecedentError(error)) return undefined;
    throw error;
  }
}

/** The steps to the first solution, or to the end of the search. */
function costOf(knowledge: Knowledge, goal: Term): { steps: number; byCandidate: boolean } {
  const search = solve(knowledge, goal, { budget: LIMITS.minedQuerySteps, proofs: true });
  const solution = search.next();
  return { steps: search.steps, byCandidate: solution?.proof.rule?.promoted === CANDIDATE };
}

interface Replay<Query> {
  readonly query: Query;
  readonly steps: number;
  /** The query's smallest proof, generalised, if a rule can be made of that. */
  readonly shape: Clause | undefined;
}

/** Runs the log as the rules stand, the most frequent queries first, until the budget is spent. */
function replay<Query extends LoggedQuery>(
  knowledge: Knowledge,
  log: readonly Query[],
): Replay<Query>[] {
  const replays: Replay<Query>[] = [];
  let spent = 0;
  for (const query of log.toSorted((a, b) => b.times - a.times)) {
    if (spent >= LIMITS.miningSteps) break;
    unlessRefused(() => {
      const { steps } = costOf(knowledge, query.goal);
      const search = distinctProofs(knowledge, query.goal, { budget: LIMITS.minedQuerySteps });
      const proof = search.next()?.proof;
      spent += steps + search.steps;
      const fit = proof?.kind === 'rule' && proof.size <= LIMITS.inductionSize;
      replays.push({
        query,
        steps,
        shape: fit ? generalise(knowledge, proof, { query: query.goal }).clause : undefined,
      });
    });
  }
  return replays;
}

function frequentShapes<Query extends LoggedQuery>(replays: readonly Replay<Query>[]) {
  const shapes = new Map<string, { clause: Clause; example: Query; times: number }>();
  for (const { query, shape: clause } of replays) {
    if (!clause) continue;
    const key = writeCompactClause(renameClause(clause));
    const shape = shapes.get(key) ?? { clause, example: query, times: 0 };
    shapes.set(key, { ...shape, times: shape.times + query.times });
  }
  return [...shapes.values()].sort((a, b) => b.times - a.times);
}

/**
 * Which problems are typical, and worth a rule (left open in Ling 1987, section 5.4.1). Each
 * frequent proof shape is put in force as the last shortcut, and the log is run again with it.
 * Those that would cost more than they save come last, with a negative `net`.
 */
export function mineRules<Query extends LoggedQuery>(
  knowledge: Knowledge,
  log: readonly Query[],
): Suggestion<Query>[] {
  const shortcutsFor = (clause: Clause) =>
    knowledge.definition(getPredicate(clause.head))?.shortcuts ?? [];
  const replays = replay(knowledge, log);
  const shapes = frequentShapes(replays)
    .filter(({ clause }) => !shortcutsFor(clause).some((rule) => subsumes(rule, clause)))
    .slice(0, SHAPES_MEASURED);

  const suggestions = shapes.map(({ clause, example }) => {
    const predicate = getPredicate(clause.head);
    const rules = [...shortcutsFor(clause), { ...clause, id: CANDIDATE }];
    const withRule = knowledge.withPromoted(predicate, { kind: 'shortcut', rules });
    const sums = { queries: 0, answered: 0, stepsNow: 0, saved: 0, wasted: 0 };
    for (const { query, steps } of replays) {
      const { goal, times } = query;
      if (!isCallable(goal) || getPredicate(goal) !== predicate) continue;
      const after = unlessRefused(() => costOf(withRule, goal));
      if (!after) continue;
      sums.queries += times;
      sums.stepsNow += times * steps;
      if (after.byCandidate) sums.answered += times;
      const gain = times * (steps - after.steps);
      if (gain > 0) sums.saved += gain;
      else sums.wasted -= gain;
    }
    return { clause, example, ...sums, net: sums.saved - sums.wasted };
  });
  return suggestions.sort((a, b) => b.net - a.net);
}
