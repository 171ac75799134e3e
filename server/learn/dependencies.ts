import type { Knowledge } from '@/server/logic/knowledge';
import { isCallable, getPredicate, type Clause } from '@/server/logic/term';
import { subterms } from '@/server/logic/terms';

/** Every name that a body might call. Data that looks like a call is counted too, which is safe. */
export function mentionedPredicates({ body }: Clause): string[] {
  return [...subterms(body)].filter(isCallable).map(getPredicate);
}

/** The given predicates, and all those of the knowledge that they may call. */
export function calledPredicates(knowledge: Knowledge, predicates: Iterable<string>): Set<string> {
  const reached = new Set(predicates);
  for (const predicate of reached) {
    for (const called of knowledge.rules(predicate).flatMap(mentionedPredicates)) {
      if (knowledge.has(called)) reached.add(called);
    }
  }
  return reached;
}

/** The predicates, and all that may call them. */
export function findDependentPredicates(
  knowledge: Knowledge,
  predicates: Iterable<string>,
): Set<string> {
  const calls = knowledge
    .predicatesInAllScopes()
    .map(
      (caller) => [caller, new Set(knowledge.rules(caller).flatMap(mentionedPredicates))] as const,
    )
    .filter(([, called]) => called.size > 0);
  const dependents = new Set(predicates);
  for (const dependent of dependents) {
    for (const [caller, called] of calls) if (called.has(dependent)) dependents.add(caller);
  }
  return dependents;
}
