/** Compares a case as it is given with what the knowledge already holds about its id. */
import { PrecedentError } from '@/server/errors';
import { NO_VALUE } from '@/server/logic/facts/value';
import { findFactsAbout, findFactsNaming } from '@/server/logic/knowledge/facts-about';
import { writeTerm } from '@/server/logic/syntax/write';
import { type Callable, getArguments, getPredicate, type Term } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import type { CaseField, CaseSchema, LinkedTable, RowSchema } from './case-schema';
import { writeId } from './places';

const listPredicates = (fields: readonly CaseField[]) => fields.map(({ predicate }) => predicate);

export const isKnownCase = ({ knowledge, consulted, others }: CaseSchema, subject: Term): boolean =>
  findFactsAbout(knowledge, subject, listPredicates([...consulted, ...others])).length > 0;

/** Gives the facts of one predicate that have a row in one of their first two arguments. */
type FindFacts = (predicate: string, position: 0 | 1, row: Term) => readonly Callable[];

function listLinkedRows(find: FindFacts, { through, direction }: LinkedTable, row: Term): Term[] {
  const [near, far] = direction === 'to' ? ([0, 1] as const) : ([1, 0] as const);
  return find(through.predicate, near, row).map((fact) => getArguments(fact)[far]!);
}

/**
 * Whether a description only repeats what the knowledge holds about the case. One that differs in
 * what the rules consult is refused, since the case would have both the old values and the new.
 * Linked rows are compared by their values, and only for the tables of which some are given.
 */
export function isRepeated(schema: CaseSchema, subject: Term, facts: readonly Callable[]): boolean {
  const { knowledge } = schema;
  if (knowledge.constants.find(subject) === NO_VALUE) return false;
  const stored: FindFacts = (predicate, position, row) =>
    position === 0
      ? findFactsAbout(knowledge, row, [predicate])
      : findFactsNaming(knowledge, row, predicate);
  const given: FindFacts = (predicate, position, row) =>
    facts.filter(
      (fact) => getPredicate(fact) === predicate && equal(getArguments(fact)[position]!, row),
    );
  const mentioned = new Set(facts.map(getPredicate));
  const isGiven = ({ through, direction, rows, isConsulted }: LinkedTable) =>
    isConsulted &&
    listPredicates(direction === 'from' ? [through] : rows.consulted).some((one) =>
      mentioned.has(one),
    );

  function describe(find: FindFacts, { consulted, linked }: RowSchema, row: Term): string[] {
    const followed = linked.filter(isGiven);
    const values = listPredicates(consulted)
      .filter((predicate) => !followed.some(({ through }) => through.predicate === predicate))
      .flatMap((predicate) => find(predicate, 0, row))
      .map((fact) => [
        fact.name,
        ...getArguments(fact)
          .slice(1)
          .map((one) => writeTerm(one)),
      ]);
    const rows = followed.flatMap((table) =>
      listLinkedRows(find, table, row).map((one) => [table.name, describe(find, table.rows, one)]),
    );
    return [...values, ...rows].map((part) => JSON.stringify(part)).sort();
  }

  const known = describe(stored, schema, subject);
  if (known.length === 0) return false;
  if (known.join() === describe(given, schema, subject).join()) return true;
  throw new PrecedentError(
    'bad-input',
    `The workspace has other values for ${writeId(subject)}. Give this case a new id, or give no values.`,
  );
}
