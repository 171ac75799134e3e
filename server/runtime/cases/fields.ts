/** Which facts a concept's rules look up about a case. This is read off the rules, and no fact is looked at. */
import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock } from '@/server/logic/knowledge/source';
import {
  getArguments,
  type Clause,
  isCallable,
  getPredicate,
  splitPredicate,
  type Term,
} from '@/server/logic/term';
import { equal, subterms } from '@/server/logic/terms';
import type { Argument } from '@/server/model/schema/schema';

/** What reading a case needs to know of its concept. */
export interface CaseConcept {
  /** The predicate of the rules' heads, as in `approved/1`. */
  readonly id: string;
  /** Null where the answer is yes or no. */
  readonly classes: readonly string[] | null;
}

/** How many things a case of the concept is about. */
export function countSubjects({ id, classes }: CaseConcept): number {
  return splitPredicate(id).arity - (classes ? 1 : 0);
}

/**
 * The fact predicates that the rules in force consult about a case's one subject, as their first
 * argument. They are what a form asks for, and what the columns of a table of cases are.
 */
export function listFields(knowledge: Knowledge, concept: CaseConcept): string[] {
  if (countSubjects(concept) !== 1) return [];
  return columnsBehind(knowledge, { predicate: concept.id, position: 0 })
    .filter(({ predicate, position }) => predicate !== concept.id && position === 0)
    .map(({ predicate }) => predicate);
}

/** The arguments of facts in which rules, however deep, look up what is given in this one. */
export function columnsBehind(knowledge: Knowledge, start: Argument): Argument[] {
  const columns: Argument[] = [];
  const seen = new Set<string>();
  const waiting = [start];
  for (const { predicate, position } of waiting) {
    if (seen.has(`${position} ${predicate}`)) continue;
    seen.add(`${position} ${predicate}`);
    if (knowledge.definition(predicate)?.parts.every(isFactBlock))
      columns.push({ predicate, position });
    for (const rule of knowledge.rules(predicate))
      waiting.push(...callsWith(rule, getArguments(rule.head)[position]));
  }
  return columns;
}

function callsWith({ body }: Clause, subject: Term | undefined) {
  if (subject?.kind !== 'variable') return [];
  return [...subterms(body)]
    .filter(isCallable)
    .flatMap((goal) =>
      getArguments(goal).flatMap((arg, position) =>
        equal(arg, subject) ? [{ predicate: getPredicate(goal), position }] : [],
      ),
    );
}

/** Every predicate that a predicate's rules name, however deep. */
export function listReached(knowledge: Knowledge, start: string): Set<string> {
  const reached = new Set([start]);
  for (const predicate of reached) {
    const goals = knowledge.rules(predicate).flatMap(({ body }) => [...subterms(body)]);
    for (const goal of goals.filter(isCallable)) reached.add(getPredicate(goal));
  }
  return reached;
}
