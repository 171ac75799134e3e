/** The form that builds a query from a predicate's sentence, for people who write no Prolog. */
import { PrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock } from '@/server/logic/knowledge/source';
import { walkCalls } from '@/server/logic/lint/goals';
import { holdsDates } from '@/server/model/schema/schema';
import { formatDate } from '@/server/model/values/dates';
import { readNumber } from '@/server/logic/syntax/numbers';
import { readTerm } from '@/server/logic/syntax/read';
import { writeGoal, writeTerm } from '@/server/logic/syntax/write';
import {
  getArguments,
  atom,
  callable,
  float,
  integer,
  list,
  LIST_CELL,
  splitPredicate,
  variable,
  type Term,
} from '@/server/logic/term';
import { argsIf, equal, isAtom, isGround } from '@/server/logic/terms';
import { defineTask } from '@/server/workspace/core/task';
import { requireFound } from '@/server/workspace/core/view';
import { loadWorkspaceKnowledge } from '../knowledge/load';
import { loadPhrasebook } from '../knowledge/phrasebook';

const PLACES_FOLLOWED = 200;
const VALUES_SEARCHED = 200_000;
const VALUES_OFFERED = 20;

/** The terms that stand at an argument in the facts, or at arguments that rules pass it on to. */
function* valuesAt(knowledge: Knowledge, start: string, position: number): Generator<Term> {
  const places = new Map([[`${position} ${start}`, { predicate: start, index: position }]]);
  let searched = 0;
  for (const { predicate, index } of places.values()) {
    for (const part of knowledge.definition(predicate)?.parts ?? []) {
      if (isFactBlock(part)) {
        for (const value of part.facts.index(index).values()) {
          if (searched++ === VALUES_SEARCHED) return;
          yield knowledge.constants.termOf(value);
        }
        continue;
      }
      const argument = getArguments(part.head)[index]!;
      if (argument.kind !== 'variable') yield argument;
      for (const call of argument.kind === 'variable' ? walkCalls(part.body) : []) {
        for (const [at, other] of getArguments(call.goal).entries()) {
          if (places.size >= PLACES_FOLLOWED || !equal(other, argument)) continue;
          places.set(`${at} ${call.predicate}`, { predicate: call.predicate, index: at });
        }
      }
    }
  }
}

/** How a value is offered and typed: a name without its quotes, a date as a date. */
function labelOf(term: Term, isDate: boolean): string {
  if (isDate && (term.kind === 'integer' || term.kind === 'float'))
    return formatDate(Number(term.value));
  return writeTerm(term, { quoted: term.kind === 'compound', spaced: true, maxLength: 200 });
}

function typedDate(text: string): Term | undefined {
  const [, day, time] = /^(\d{4}-\d\d-\d\d)(?: (\d\d:\d\d:\d\d))?$/.exec(text) ?? [];
  const value = Number(`${day?.replaceAll('-', '')}.${time?.replaceAll(':', '') ?? 0}`);
  return day === undefined ? undefined : Number.isInteger(value) ? integer(value) : float(value);
}

const plainValue = (text: string): Term => readNumber(text) ?? atom(text);

/**
 * Interprets a value that someone typed. A value that occurs in the facts is preferred, ignoring
 * case.
 */
function valueOf(text: string, argumentName: string, isDate: boolean, known: Iterable<Term>): Term {
  const folded = (label: string) => label.toLowerCase().replaceAll('_', ' ');
  let alike: Term | undefined;
  let takesLists = false;
  for (const term of known) {
    const label = labelOf(term, isDate);
    if (label === text && isGround(term)) return term;
    if (folded(label) === folded(text) && isGround(term)) alike ??= term;
    takesLists ||= argsIf(term, LIST_CELL, 2) !== undefined || isAtom(term, '[]');
  }
  if (alike) return alike;
  if (/^["'[]|^[a-z]\w*\(.*\)$/.test(text)) return readTerm(text, { file: argumentName });
  if (takesLists) return list(text.split(/[\s,]+/).map(plainValue));
  return (isDate && typedDate(text)) || plainValue(text);
}

/** The query for a filled-in form. An argument left empty is asked for. */
export const buildQuery = defineTask({
  name: 'build-query',
  async run(view, { predicate, values }: { predicate: string; values: readonly string[] }) {
    const [knowledge, phrasebook] = await Promise.all([
      loadWorkspaceKnowledge(view),
      loadPhrasebook(view),
    ]);
    requireFound(knowledge.definition(predicate), `predicate ${predicate}`);
    const { variables } = phrasebook.template(predicate);
    if (values.length > variables.length)
      throw new PrecedentError('bad-input', `${predicate} takes only ${variables.length} values.`);
    const args = variables.map((name, index) => {
      const text = values[index]?.trim();
      const isDate = holdsDates(phrasebook.schema, { predicate, position: index });
      return text
        ? valueOf(text, name, isDate, valuesAt(knowledge, predicate, index))
        : variable(name);
    });
    return writeGoal(callable(splitPredicate(predicate).name, args));
  },
});

/** Values to offer for an argument, given what has been typed so far. */
export const completeValue = defineTask({
  name: 'complete-value',
  async run(
    view,
    { predicate, index, typed }: { predicate: string; index: number; typed: string },
  ) {
    const [knowledge, phrasebook] = await Promise.all([
      loadWorkspaceKnowledge(view),
      loadPhrasebook(view),
    ]);
    if (!knowledge.has(predicate) || index >= splitPredicate(predicate).arity) return [];
    const isDate = holdsDates(phrasebook.schema, { predicate, position: index });
    const labels = new Set<string>();
    for (const term of valuesAt(knowledge, predicate, index)) {
      const label = labelOf(term, isDate);
      if (isGround(term) && label.toLowerCase().includes(typed.toLowerCase())) labels.add(label);
      if (labels.size === VALUES_OFFERED) break;
    }
    return [...labels];
  },
});
