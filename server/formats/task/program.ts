/** Learned rules as a Prolog program that means the same beside the background alone. */
import { calledPredicates, mentionedPredicates } from '@/server/learn/dependencies';
import type { Learned } from '@/server/learn/method';
import { headPredicate, type LearningProblem } from '@/server/learn/task';
import { writeClause, writePredicate } from '@/server/logic/syntax/write';
import {
  getArguments,
  atom,
  callable,
  compound,
  getPredicate,
  variable,
  type Clause,
} from '@/server/logic/term';
import { clauseVariables } from '@/server/logic/terms';
import { writePortableBuiltIns } from '../portable-built-ins';

export const clauseText = (clause: Clause): string => writeClause(clause, { hideSingletons: true });

/** The class is bound after the cut, so that asking about a given class cannot skip a rule. */
export function committed(clause: Clause): Clause {
  const taken = clauseVariables(clause);
  let name = 'Class';
  while (taken.includes(name)) name += '1';
  const args = getArguments(clause.head);
  return {
    head: callable(clause.head.name, [...args.slice(0, -1), variable(name)]),
    body: [...clause.body, atom('!'), compound('=', [variable(name), args.at(-1)!])],
  };
}

/** The text of each clause: the rules, then the helpers that they need and the background lacks. */
export function writeLearnedProgram(
  task: LearningProblem,
  { rules, helpers = [], tabled }: Learned,
): string[] {
  const head = headPredicate(task);
  const clauses = rules.map(({ clause }, at) =>
    task.classes && at < rules.length - 1 ? committed(clause) : clause,
  );
  const added = [...helpers, ...task.theory].filter((clause) => getPredicate(clause.head) !== head);
  const knowledge = task.knowledge.withClauses(added);
  const addedPredicates = new Set(added.map((clause) => getPredicate(clause.head)));
  const needed = [...calledPredicates(knowledge, clauses.flatMap(mentionedPredicates))].filter(
    (each) => addedPredicates.has(each),
  );
  const tables = [
    ...(tabled ? [head] : []),
    ...needed.filter((each) => knowledge.definition(each)?.tabled),
  ];
  // Prolog lets one file define a predicate, so one that the theory extends is printed whole.
  const neededClauses = needed.flatMap((predicate) => [...knowledge.clauses(predicate)]);
  return [
    ...tables.map((predicate) => `:- table ${writePredicate(predicate)}.`),
    ...[...clauses, ...neededClauses].map(clauseText),
    ...writePortableBuiltIns([...clauses, ...neededClauses]),
  ];
}
