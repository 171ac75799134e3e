/** Turns a case as a caller gives it into the form in which it is decided and stored. */
import { isPrecedentError, PrecedentError, refuseErrors } from '@/server/errors';
import { slugify } from '@/server/formats/table/names';
import { LIMITS } from '@/server/limits';
import { nearestName } from '@/server/logic/lint/nearest';
import { readGoal, readProgram } from '@/server/logic/syntax/read';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import {
  getArguments,
  atom,
  type Callable,
  callable,
  isCallable,
  getPredicate,
  splitPredicate,
  type Term,
} from '@/server/logic/term';
import { isGround } from '@/server/logic/terms';
import { parseTruth } from '@/server/model/values/known-values';
import { readFactValues, toConstant } from '@/server/model/values/read-value';
import { isMissing, tidy } from '@/server/model/values/spellings';
import { findFactsAbout, listBlocks } from '@/server/workspace/data/knowledge/facts-about';
import { type CaseSchema, describeField, type CaseField } from './case-schema';
import { countSubjects } from './fields';
import { parseCase, readCase } from './judge';
import type { StoredCase } from './stored-case';

type Scalar = string | number | boolean | null;

/** A case as a caller gives it: by a goal or by the ids of what it is about, with facts or values. */
export interface CaseInput {
  readonly case?: string;
  readonly id?: string | readonly string[];
  readonly facts?: string;
  /** By the name of a predicate, or the header of a column. Null or absent is a missing value. */
  readonly values?: Readonly<Record<string, Scalar | readonly Scalar[]>>;
}

const refuse = (message: string) => new PrecedentError('bad-input', message);
const writeFact = (head: Callable) => writeClause({ head, body: [] });

/** An id as people spell it. */
export const writeId = (id: Term): string => writeTerm(id, { quoted: false });

/** Puts a place, such as "Case 3", before the message of whatever the work refuses. */
export function namingPlace<Result>(place: string | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!isPrecedentError(error) || !place) throw error;
    throw new PrecedentError(error.code, `${place}: ${error.message}`, error.problems);
  }
}

/** `unnamed` is the id of a case that brings values and has none of its own. */
export function readCaseInput(schema: CaseSchema, input: CaseInput, unnamed: string): StoredCase {
  const instance = readInstance(schema, input, unnamed);
  const facts = readFacts(schema, input.facts ?? '');
  if (!input.values) return storeCase(instance, facts);
  const [subject, ...more] = getArguments(instance);
  if (!subject || more.length > 0)
    throw refuse('Values describe a case about one thing. Give facts instead.');
  const described = readValues(schema, subject, input.values);
  return storeCase(
    instance,
    isRepeated(schema, subject, described) ? facts : [...facts, ...described],
  );
}

function readValues(schema: CaseSchema, subject: Term, values: NonNullable<CaseInput['values']>) {
  return Object.entries(values).flatMap(([name, value]) => {
    const parts = [value].flat();
    return readField(findField(schema, name, parts.length), subject, parts);
  });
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
  const added = subjects.length === 1 ? readValues(schema, subjects[0]!, values) : [];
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
    const message = `A case brings at most ${LIMITS.caseFactsLength} characters of facts.`;
    throw new PrecedentError('too-large', message);
  }
  for (const fact of optional) {
    const longer = text === '' ? writeFact(fact) : `${text}\n${writeFact(fact)}`;
    if (longer.length <= LIMITS.caseFactsLength) text = longer;
  }
  return { case: writeTerm(instance), facts: text };
}

const listPredicates = (fields: readonly CaseField[]) => fields.map(({ predicate }) => predicate);

export const isKnownCase = ({ knowledge, consulted, others }: CaseSchema, subject: Term): boolean =>
  findFactsAbout(knowledge, subject, listPredicates([...consulted, ...others])).length > 0;

/**
 * Whether a description only repeats what the workspace knows of the case. One that differs in what
 * the rules consult is refused, since the case would have both the old values and the new.
 */
export function isRepeated(schema: CaseSchema, subject: Term, facts: readonly Callable[]): boolean {
  const predicates = listPredicates(schema.consulted);
  const known = findFactsAbout(schema.knowledge, subject, predicates);
  if (known.length === 0) return false;
  const write = (all: readonly Callable[]) =>
    all
      .filter((fact) => predicates.includes(getPredicate(fact)))
      .map((fact) => writeTerm(fact))
      .sort()
      .join();
  if (write(known) === write(facts)) return true;
  throw refuse(
    `The workspace has other facts about ${writeId(subject)}. Give this case a new id, or give no values.`,
  );
}

function readInstance(schema: CaseSchema, input: CaseInput, unnamed: string): Callable {
  const { name } = splitPredicate(schema.concept.id);
  const subjects = countSubjects(schema.concept);
  const ids = [input.id ?? (input.values ? unnamed : [])].flat();
  const instance =
    input.case === undefined
      ? callable(
          name,
          ids.map((id) => readId(schema, id)),
        )
      : readGoal(input.case, { operators: schema.knowledge.operators });
  if (
    isCallable(instance) &&
    getPredicate(instance) === `${name}/${subjects}` &&
    isGround(instance)
  )
    return instance;
  const example = callable(
    name,
    Array.from({ length: subjects }, (_, index) => atom(`a${index + 1}`)),
  );
  throw refuse(
    `A case names ${subjects === 1 ? 'one thing' : `${subjects} things`} and has no variables, as in ${writeTerm(example)}.`,
  );
}

/** A table's ids are atoms even where they are digits. A program's may be numbers. */
export function readId(schema: CaseSchema, typed: string): Term {
  const id = tidy(typed);
  if (id === '') throw refuse('The id is empty.');
  if (schema.table) {
    const { idPrefix = '' } = schema.table;
    return atom(id.startsWith(idPrefix) ? id : idPrefix + id);
  }
  if (!/^-?(0|[1-9]\d*)(\.\d+)?$/.test(id)) return atom(id);
  const number = toConstant(Number(id));
  const known = [atom(id), number].find((subject) => isKnownCase(schema, subject));
  if (known) return known;
  const { knowledge, consulted } = schema;
  const [block] = consulted.flatMap(({ predicate }) => listBlocks(knowledge, predicate));
  const first = block?.facts.columns[0]?.[0];
  return first !== undefined && knowledge.constants.termOf(first).kind === 'atom'
    ? atom(id)
    : number;
}

function readFacts(schema: CaseSchema, text: string): Callable[] {
  const { clauses, directives, problems } = readProgram(text, {
    file: 'facts',
    operators: schema.knowledge.operators,
  });
  refuseErrors(problems);
  if (directives.length > 0) throw refuse('A case brings facts only, and no directives.');
  return clauses.map(({ head, body, place }) => {
    const where = `Line ${place.line} of the facts`;
    if (body.length > 0 || !isGround(head))
      throw refuse(`${where} is a rule or has a variable. A case brings plain facts only.`);
    if (getPredicate(head) === schema.concept.id)
      throw refuse(`${where} states the very thing to be decided.`);
    namingPlace(where, () => requireKnown(schema, getPredicate(head)));
    return head;
  });
}

/** A misspelt predicate would otherwise pass for a missing value, and change the outcome. */
function requireKnown({ knowledge }: CaseSchema, predicate: string): void {
  if (knowledge.has(predicate)) return;
  const nearest = nearestName(predicate, knowledge.predicates());
  throw refuse(`nothing here is called ${predicate}.${nearest ? ` Did you mean ${nearest}?` : ''}`);
}

/** Finds what a name in `values` means, given how many values came under it. */
function findField(schema: CaseSchema, given: string, count: number): CaseField {
  const { knowledge, declared, consulted, others, concept } = schema;
  const fitting = [...consulted, ...others].filter(
    ({ slots }) => slots.length === count || slots[0]?.type === 'set',
  );
  const column =
    fitting.find(({ name }) => name === given) ?? fitting.find(({ header }) => header === given);
  if (column) return column;
  const candidates = [given, slugify(given)].flatMap((name) => [
    `${name}/${count + 1}`,
    `${name}/1`,
  ]);
  const predicate = candidates.find((one) => knowledge.has(one)) ?? candidates[0]!;
  requireKnown(schema, predicate);
  if (predicate === concept.id) throw refuse(`${given} is the very thing to be decided.`);
  return describeField(knowledge, declared, predicate);
}

/** The facts that values state about a case. A missing value states none. */
export function readField(
  { name, header, slots }: CaseField,
  subject: Term,
  values: readonly Scalar[],
) {
  const state = (...rest: Term[]) => callable(name, [subject, ...rest]);
  if (slots.length === 0) {
    const text = tidy(values.join());
    const holds = !isMissing(text) && parseTruth(text);
    if (holds === undefined) throw refuse(`${header} is yes or no, not “${text}”.`);
    return holds ? [state()] : [];
  }
  if (slots.length === 1)
    return readFactValues(slots[0]!, values.length === 1 ? values[0] : values).map((value) =>
      state(value),
    );
  const parts = slots.flatMap((slot, index) => readFactValues(slot, values[index]));
  return parts.length === slots.length ? [state(...parts)] : [];
}
