import type { Value } from '@/server/logic/facts/value';
import type { Knowledge } from '@/server/logic/knowledge';
import {
  argsOf,
  type Clause,
  isCallable,
  predicateOf,
  splitPredicate,
  type Term,
} from '@/server/logic/term';
import { equal, subterms } from '@/server/logic/terms';
import type { Concept } from '@/server/workspace/data/concepts/concepts';

/** How many things a case of the concept is about. */
export function subjectsOf({ id, classes }: Pick<Concept, 'id' | 'classes'>): number {
  return splitPredicate(id).arity - (classes ? 1 : 0);
}

/**
 * The fact predicates that the rules in force consult about a case's one subject, as their first
 * argument. They are what a form asks for, and what the columns of a table of cases are.
 */
export function fieldsOf(knowledge: Knowledge, concept: Pick<Concept, 'id' | 'classes'>): string[] {
  if (subjectsOf(concept) !== 1) return [];
  return columnsBehind(knowledge, { predicate: concept.id, position: 0 })
    .filter(({ predicate, position }) => predicate !== concept.id && position === 0)
    .map(({ predicate }) => predicate);
}

export interface Argument {
  readonly predicate: string;
  readonly position: number;
}

/** The arguments of facts in which rules, however deep, look up what is given in this one. */
export function columnsBehind(knowledge: Knowledge, start: Argument): Argument[] {
  const columns: Argument[] = [];
  const seen = new Set<string>();
  const waiting = [start];
  for (const { predicate, position } of waiting) {
    if (seen.has(`${position} ${predicate}`)) continue;
    seen.add(`${position} ${predicate}`);
    if (knowledge.relation(predicate)) columns.push({ predicate, position });
    for (const rule of knowledge.rules(predicate))
      waiting.push(...callsWith(rule, argsOf(rule.head)[position]));
  }
  return columns;
}

function callsWith({ body }: Clause, subject: Term | undefined) {
  if (subject?.kind !== 'variable') return [];
  return [...subterms(body)]
    .filter(isCallable)
    .flatMap((goal) =>
      argsOf(goal).flatMap((arg, position) =>
        equal(arg, subject) ? [{ predicate: predicateOf(goal), position }] : [],
      ),
    );
}

/** What the workspace's facts hold in one argument of a predicate. */
export interface Slot {
  readonly numeric: boolean;
  /** Empty where there are too many to choose among. */
  readonly values: readonly Term[];
  /** For numbers, where there are enough to speak of one. */
  readonly range?: { readonly least: number; readonly most: number };
  /** Some numbers are not whole, which for dates means that they have a time of day. */
  readonly hasFractions?: boolean;
  /** For a link to a joined table, what the workspace puts before that table's ids. */
  readonly prefix?: string;
}

const MOST_CHOICES = 2000;
const ENOUGH_FOR_A_RANGE = 8;

export const areNumbers = (values: readonly Term[]): boolean =>
  values.length > 0 && values.every(({ kind }) => kind === 'integer' || kind === 'float');

export function slotOf(knowledge: Knowledge, { predicate, position }: Argument): Slot {
  const known = knowledge.relation(predicate)?.index(position).values() ?? [];
  const values = Array.from(known.slice(0, MOST_CHOICES), (value) =>
    knowledge.constants.termOf(value),
  );
  const numeric = areNumbers(values);
  if (!numeric) {
    const prefix = prefixOf(knowledge, values);
    return { numeric, values: known.length > MOST_CHOICES ? [] : values, prefix };
  }
  const numbers = Float64Array.from(known, (value) => knowledge.constants.numberOf(value))
    .filter((number) => !Number.isNaN(number))
    .sort();
  const range = { least: numbers[0]!, most: numbers.at(-1)! };
  return {
    numeric,
    values: [],
    range: numbers.length < ENOUGH_FOR_A_RANGE ? undefined : range,
    hasFractions: !numbers.every(Number.isInteger),
  };
}

function prefixOf(knowledge: Knowledge, values: readonly Term[]): string | undefined {
  const names = values.map((value) => (value.kind === 'atom' ? value.name : ''));
  const prefix = /^\S+ /.exec(names[0] ?? '')?.[0];
  if (!prefix || !names.every((name) => name.startsWith(prefix))) return undefined;
  // Categories such as "Level 1" start alike too, but no fact is about them.
  const stored = values.map((value) => knowledge.constants.find(value));
  return knowledge
    .predicates()
    .some((predicate) => holdsAny(knowledge, { predicate, position: 0 }, stored))
    ? prefix
    : undefined;
}

/** Whether a fact has one of these values in that argument. */
export function holdsAny(
  knowledge: Knowledge,
  { predicate, position }: Argument,
  values: readonly Value[] | Int32Array,
): boolean {
  const relation = knowledge.relation(predicate);
  if (!relation || position >= relation.arity) return false;
  return values.some((value) => relation.index(position).rowsOf(value).length > 0);
}

/** Of every argument but the first. */
export function slotsOf(knowledge: Knowledge, predicate: string): Slot[] {
  return Array.from({ length: splitPredicate(predicate).arity - 1 }, (_, index) =>
    slotOf(knowledge, { predicate, position: index + 1 }),
  );
}
