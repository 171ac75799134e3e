/** Turns a case as a caller gives it into the form in which it is decided and stored. */
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import { type Callable, getPredicate } from '@/server/logic/term';
import type { CaseField, CaseSchema } from '@/server/runtime/cases/case-schema';
import { isKnownCase } from '@/server/runtime/cases/known-cases';
import { type CaseInput, readGivenCase } from '@/server/runtime/cases/read-case';
import { readValues } from '@/server/runtime/cases/read-values';
import { parseCase, readCase } from './judge';
import type { StoredCase } from './stored-case';

const refuse = (message: string) => new PrecedentError('bad-input', message);
const writeFact = (head: Callable) => writeClause({ head, body: [] });

/** `unnamed` is the id of a case that brings values and has none of its own. */
export function readCaseInput(schema: CaseSchema, input: CaseInput, unnamed: string): StoredCase {
  const { instance, facts } = readGivenCase(schema, input, unnamed);
  return storeCase(instance, facts);
}

/** The columns that a new case lacks and that no rule consults. Values for them change no outcome. */
export function listOpenFields(schema: CaseSchema, given: StoredCase): CaseField[] {
  const {
    subjects: [subject],
    facts = [],
  } = parseCase(given);
  if (!subject || facts.length === 0 || isKnownCase(schema, subject)) return [];
  const stated = new Set(facts.map(getPredicate));
  return schema.others.filter(({ predicate }) => !stated.has(predicate));
}

/** Adds values for the open fields of a case that has been decided. */
export function completeCase(
  schema: CaseSchema,
  given: StoredCase,
  values: CaseInput['values'] = {},
): StoredCase {
  const { subjects, facts = [] } = parseCase(given);
  const open = listPredicates(listOpenFields(schema, given));
  const added = subjects.length === 1 ? readValues(schema, subjects[0]!, values).facts : [];
  const closed = added.find((fact) => !open.includes(getPredicate(fact)));
  if (closed) {
    throw refuse(
      `${closed.name} cannot be given now. A challenge only fills in columns that a new case lacks and that no rule consults.`,
    );
  }
  return storeCase(readCase(given.case), [...facts, ...added]);
}

/** `optional` facts are kept as far as there is room for them. */
export function storeCase(
  instance: Callable,
  facts: readonly Callable[],
  optional: readonly Callable[] = [],
): StoredCase {
  let text = facts.map(writeFact).join('\n');
  if (text.length > LIMITS.caseFactsLength) {
    const message = `A case brings at most ${LIMITS.caseFactsLength} characters of values.`;
    throw new PrecedentError('too-large', message);
  }
  for (const fact of optional) {
    const longer = text === '' ? writeFact(fact) : `${text}\n${writeFact(fact)}`;
    if (longer.length <= LIMITS.caseFactsLength) text = longer;
  }
  return { case: writeTerm(instance), facts: text };
}

const listPredicates = (fields: readonly CaseField[]) => fields.map(({ predicate }) => predicate);
