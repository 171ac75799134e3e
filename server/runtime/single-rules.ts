/** Trying each rule by itself, to tell which rules fit a case and not only which comes first. */
import type { Knowledge } from '@/server/logic/knowledge';
import { getArguments, callable, type Clause, getPredicate } from '@/server/logic/term';
import type { Decision, RuleSet } from './decision';

/** Adds each clause under a name of its own, so that a recursive call still reaches all the rules. */
export function withCopies(knowledge: Knowledge, clauses: readonly Clause[]) {
  const copies = clauses.map(({ head, body }, index) => ({
    head: callable(`$rule${index}`, getArguments(head)),
    body,
  }));
  return { knowledge: knowledge.withClauses(copies), heads: copies.map(({ head }) => head) };
}

/** For each clause, a rule set in which it alone decides. They share one compiled program. */
export function separateRules(knowledge: Knowledge, clauses: readonly Clause[]): RuleSet[] {
  const copied = withCopies(knowledge, clauses);
  return copied.heads.map((head) => ({ concept: getPredicate(head), knowledge: copied.knowledge }));
}

/** Whether a rule took the case, be it to conclude something or to refer it. */
export const isTaken = ({ kind }: Decision): boolean =>
  kind === 'class' || kind === 'yes' || kind === 'refer';
