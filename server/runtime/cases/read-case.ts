/** Reads a case as a caller gives it. The API, the command and the exported JavaScript all use this. */
import { PrecedentError, refuseErrors } from '@/server/errors';
import { listBlocks } from '@/server/logic/knowledge/facts-about';
import { readGoal, readProgram } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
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
import { getSchema } from '@/server/model/schema/get-schema';
import { findArgumentColumn } from '@/server/model/schema/schema';
import { toConstant } from '@/server/model/values/read-value';
import { tidy } from '@/server/model/values/spellings';
import type { CaseSchema } from './case-schema';
import { countSubjects } from './fields';
import { requireKnown } from './find-name';
import { isKnownCase, isRepeated } from './known-cases';
import { namingPlace } from './places';
import { readValues, type RowValues } from './read-values';

/** A case as a caller gives it: by a goal or by the ids of what it is about, with facts or values. */
export interface CaseInput {
  readonly case?: string;
  readonly id?: string | readonly string[];
  readonly facts?: string;
  readonly values?: RowValues;
}

interface CaseReading {
  /** The goal to be decided. With classes, it lacks the class. */
  readonly instance: Callable;
  /** What the case brings beside the knowledge's own facts. */
  readonly facts: readonly Callable[];
}

const refuse = (message: string) => new PrecedentError('bad-input', message);

/**
 * `unnamed` is the id of a case that brings values and has none of its own. A case without an `id`
 * can also be named among its values, under the header of its table's id column.
 */
export function readGivenCase(schema: CaseSchema, input: CaseInput, unnamed: string): CaseReading {
  const instance = readInstance(schema, input, unnamed);
  const facts = input.facts ? readFacts(schema, input.facts) : [];
  if (!input.values) return { instance, facts };
  const [subject, ...more] = getArguments(instance);
  if (!subject || more.length > 0)
    throw refuse('Values describe a case about one thing. Give facts instead.');
  const { id, facts: described } = readValues(schema, subject, input.values);
  if (id !== undefined && (input.id ?? input.case) === undefined)
    return readGivenCase(schema, { ...input, id }, unnamed);
  return {
    instance,
    facts: isRepeated(schema, subject, described) ? facts : facts.concat(described),
  };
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
    const argument = { predicate: getPredicate(head), position: 1 };
    if (findArgumentColumn(getSchema(schema.knowledge), argument)?.column.formula)
      throw refuse(
        `${where} states a calculated column. Give the values that it is calculated from.`,
      );
    namingPlace(where, () => requireKnown(schema.knowledge, getPredicate(head)));
    return head;
  });
}
