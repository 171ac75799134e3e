import { calledPredicates } from '@/server/learn/dependencies';
import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock } from '@/server/logic/knowledge/source';
import type { Clause } from '@/server/logic/term';

/**
 * Splits a workspace's knowledge into the background, which a learner trusts, and the theory,
 * which it may correct: the concept's basic rules and the helpers that nothing else relies on.
 */
export function splitTheory(
  basic: Knowledge,
  inForce: Knowledge,
  concept: string,
): { knowledge: Knowledge; theory: Clause[] } {
  const background = inForce.withoutClauses([concept]);
  const reached = calledPredicates(basic, [concept]);
  const isSettledElsewhere = (predicate: string) => {
    const { tabled, parts, shortcuts } = background.definition(predicate)!;
    const isPromoted = parts.some((part) => !isFactBlock(part) && part.promoted !== undefined);
    return tabled || isPromoted || shortcuts.length > 0 || parts.some(isFactBlock);
  };
  const others = background
    .predicates()
    .filter((predicate) => predicate !== concept)
    .filter((predicate) => !reached.has(predicate) || isSettledElsewhere(predicate));
  const shared = calledPredicates(background, others);
  const helpers = [...reached].filter(
    (predicate) => predicate !== concept && !shared.has(predicate),
  );

  const theory = basic
    .predicates()
    .filter((predicate) => predicate === concept || helpers.includes(predicate))
    .flatMap((predicate) => basic.definition(predicate)!.parts)
    .flatMap((part) => (isFactBlock(part) ? [] : [{ head: part.head, body: part.body }]));
  return { knowledge: forgetting(background, helpers), theory };
}

/**
 * Removes predicates entirely. `withoutClauses` would leave them declared, and they must belong to
 * the theory alone.
 */
function forgetting(knowledge: Knowledge, predicates: readonly string[]): Knowledge {
  const isKept = (predicate: string) => !predicates.includes(predicate);
  return knowledge.sources
    .filter(({ name, parts }) => name !== undefined && ![...parts.keys()].every(isKept))
    .reduce((rest, source) => {
      const parts = new Map([...source.parts].filter(([predicate]) => isKept(predicate)));
      return rest.withSource({ ...source, parts, dynamic: source.dynamic?.filter(isKept) });
    }, knowledge);
}
