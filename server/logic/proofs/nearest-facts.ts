import { NO_VALUE } from '../facts/value';
import type { Knowledge } from '../knowledge';
import { isFactBlock } from '../knowledge/source';
import { getArguments, callable, getPredicate, type Callable, type Term } from '../term';
import { unify } from '../terms';

const MOST_NEAREST = 3;
/** The most rows that are examined for each argument of the goal. */
const MOST_CANDIDATES = 200;

/**
 * The facts that agree with a goal in the most arguments, and in at least one. Of equals, those that
 * agree in earlier arguments come first, since a fact's first argument is mostly what it is about.
 */
export function nearestFacts(knowledge: Knowledge, goal: Callable): Term[] {
  const { constants } = knowledge;
  const args = getArguments(goal);
  const wanted = args.map((argument) => constants.find(argument));
  const candidates: (readonly Term[])[] = [];
  for (const part of knowledge.definition(getPredicate(goal))?.parts ?? []) {
    if (!isFactBlock(part)) {
      if (part.body.length === 0 && candidates.length < MOST_CANDIDATES)
        candidates.push(getArguments(part.head));
      continue;
    }
    const { facts } = part;
    const rows = wanted.flatMap((value, position) =>
      value === NO_VALUE
        ? []
        : [...facts.index(position).rowsOf(value).subarray(0, MOST_CANDIDATES)],
    );
    for (const row of new Set(rows))
      candidates.push(facts.row(row).map((value) => constants.termOf(value)));
  }
  const scoreOf = (fact: readonly Term[]) =>
    fact.reduce((score, value, position) => {
      const agrees =
        args[position]!.kind !== 'variable' &&
        value.kind !== 'variable' &&
        unify(args[position]!, value);
      return agrees ? score + 1 + 2 ** -(position + 1) : score;
    }, 0);
  return candidates
    .map((fact) => ({ fact, score: scoreOf(fact) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_NEAREST)
    .map(({ fact }) => callable(goal.name, fact));
}
