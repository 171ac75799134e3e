/** The classes that a rule names: in its conclusion, or in a condition that asks for a concept's class. */
import { readTerm } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { type Clause, compound, getPredicate, type Term } from '@/server/logic/term';
import { isConstant, subterms } from '@/server/logic/terms';
import { resolveClass } from './class-changes';
import type { Concept } from './concepts';

/** The class in a goal of the concept, unless a variable stands in its place. */
export function findGoalClass(goal: Term, concept: string): string | undefined {
  if (goal.kind !== 'compound' || getPredicate(goal) !== concept) return undefined;
  const last = goal.args.at(-1)!;
  return isConstant(last) ? writeTerm(last) : undefined;
}

export function listNamedClasses({ head, body }: Clause, concept: string): string[] {
  return [...subterms([head, ...body])].flatMap((term) => findGoalClass(term, concept) ?? []);
}

/** The rule with today's name for each class of the concept that it names. */
export function renameClasses(rule: Clause, concept: Concept): Clause {
  const isFormer = (name: string) => resolveClass(concept, name) !== name;
  if (!concept.formerNames || !listNamedClasses(rule, concept.id).some(isFormer)) return rule;
  function rename<Goal extends Term>(term: Goal): Goal {
    if (term.kind !== 'compound') return term;
    const named = findGoalClass(term, concept.id);
    const args =
      named === undefined
        ? term.args.map(rename)
        : term.args.with(-1, readTerm(resolveClass(concept, named)));
    return compound(term.name, args) as Goal;
  }
  return { head: rename(rule.head), body: rule.body.map(rename) };
}
