import { randomBelow, shuffled, type Random } from '@/server/learn/random';
import {
  getArguments,
  callable,
  getPredicate,
  splitPredicate,
  atom,
  variable,
  type Clause,
  type Term,
} from '@/server/logic/term';
import { clauseVariables } from '@/server/logic/terms';

/** One of the four operators of section 4.1. `operational` lists predicates as in `equal/2`. */
export type Mutation = (theory: Clause[], operational: string[], random: Random) => Clause[];

const pick = <T>(random: Random, items: readonly T[]): T =>
  items[randomBelow(random, items.length)]!;

function randomLiteral(operational: string[], variables: string[], random: Random): Term {
  const { name, arity } = splitPredicate(pick(random, operational));
  return callable(name, shuffled(random, variables).slice(0, arity).map(variable));
}

/** At least one literal, a second with probability 1/2, a third with probability 1/4, and so on. */
function randomLiterals(operational: string[], variables: string[], random: Random): Term[] {
  const literals = [randomLiteral(operational, variables, random)];
  while (random() < 0.5) literals.push(randomLiteral(operational, variables, random));
  return literals;
}

/** The paper edits "a clause of a rule", where a rule is all the clauses of one predicate. */
function pickClause(random: Random, clauses: readonly Clause[]): Clause {
  const rule = pick(random, [...new Set(clauses.map(({ head }) => getPredicate(head)))]);
  return pick(
    random,
    clauses.filter(({ head }) => getPredicate(head) === rule),
  );
}

function withBody(theory: Clause[], edited: Clause, body: Term[]): Clause[] {
  return theory.map((clause) => (clause === edited ? { head: clause.head, body } : clause));
}

/** No clause is left without a literal. */
export const deleteLiteral: Mutation = (theory, _operational, random) => {
  const long = theory.filter(({ body }) => body.length > 1);
  if (long.length === 0) return theory;
  const clause = pickClause(random, long);
  return withBody(
    theory,
    clause,
    clause.body.toSpliced(randomBelow(random, clause.body.length), 1),
  );
};

/** A predicate that loses its last clause stays defined, as never holding. */
export const deleteClause: Mutation = (theory, _operational, random) => {
  const deleted = pickClause(random, theory);
  const rest = theory.filter((clause) => clause !== deleted);
  const isDefined = rest.some(({ head }) => getPredicate(head) === getPredicate(deleted.head));
  return isDefined ? rest : [...rest, { head: deleted.head, body: [atom('fail')] }];
};

export const addLiteral: Mutation = (theory, operational, random) => {
  const clause = pickClause(random, theory);
  return withBody(theory, clause, [
    ...clause.body,
    randomLiteral(operational, clauseVariables(clause), random),
  ]);
};

export const addClause: Mutation = (theory, operational, random) => {
  const { head } = pickClause(random, theory);
  const variables = getArguments(head).map((_, index) => `V${index}`);
  const body = randomLiterals(operational, variables, random);
  return [...theory, { head: callable(head.name, variables.map(variable)), body }];
};

/** The only edit in section 4.3. */
export const addLiterals: Mutation = (theory, operational, random) => {
  const clause = pickClause(random, theory);
  return withBody(theory, clause, [
    ...clause.body,
    ...randomLiterals(operational, clauseVariables(clause), random),
  ]);
};

export const anyMutation: Mutation = (theory, operational, random) =>
  pick(random, [deleteLiteral, deleteClause, addLiteral, addClause])(theory, operational, random);
