/** The edits that can be made to a rule without writing Prolog. */
import { PrecedentError } from '@/server/errors';
import { parseDate } from '@/server/model/values/dates';
import { constantOf } from '@/server/formats/table/mapping';
import { parseNumber } from '@/server/model/values/numbers';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { readNumber } from '@/server/logic/syntax/numbers';
import { readTerm } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import {
  atom,
  callable,
  splitPredicate,
  variable,
  type Clause,
  type Constant,
  isCallable,
  predicateOf,
  string,
  type Term,
} from '@/server/logic/term';
import { argsIf, isConstant, mapLeaves, variablesOf } from '@/server/logic/terms';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { subjectsOf } from '@/server/workspace/decisions/deciding/fields';

const TESTS = new Set([
  '</2',
  '>/2',
  '=</2',
  '>=/2',
  '=:=/2',
  '=\\=/2',
  '==/2',
  '\\==/2',
  '\\=/2',
  'is/2',
]);

/** Later comparisons and denials go with a condition, where it alone gave them their subject. */
export function withoutCondition({ head, body }: Clause, dropped: number): Clause {
  const bound = new Set(variablesOf(head));
  // A variable that only a denial mentions stands for anything at all, and never was bound.
  const isLost = (name: string, index: number) =>
    !bound.has(name) &&
    variablesOf(body.slice(0, index).filter((goal) => !argsIf(goal, '\\+', 1))).includes(name);
  const kept = body.filter((goal, index) => {
    if (index === dropped) return false;
    const predicate = isCallable(goal) ? predicateOf(goal) : '';
    if (predicate === '\\+/1') return !variablesOf(goal).some((name) => isLost(name, index));
    const needs = goal.kind === 'compound' && predicate === 'is/2' ? goal.args[1]! : goal;
    if (
      index > dropped &&
      TESTS.has(predicate) &&
      !variablesOf(needs).every((name) => bound.has(name))
    )
      return false;
    for (const name of variablesOf(goal)) bound.add(name);
    return true;
  });
  return { head, body: kept };
}

const isValue = (leaf: Term): leaf is Constant =>
  isConstant(leaf) && !(leaf.kind === 'atom' && leaf.name === '[]');

export function constantsIn(condition: Term): Constant[] {
  const constants: Constant[] = [];
  if (condition.kind === 'compound')
    mapLeaves(condition, (leaf) => (isValue(leaf) && constants.push(leaf), leaf));
  return constants;
}

/** The new value is of the old one's kind, so text that looks like Prolog stays a mere name. */
export function withConstant(
  clause: Clause,
  place: { condition: number; constant: number },
  text: string,
): Clause {
  const condition = clause.body[place.condition];
  const old = condition && constantsIn(condition)[place.constant];
  if (!condition || !old) throw new PrecedentError('bad-input', 'The rule has no such value.');
  const value =
    old.kind === 'atom' ? atom(text) : old.kind === 'string' ? string(text) : numberFrom(text);
  let seen = 0;
  const edited = mapLeaves(condition, (leaf) =>
    isValue(leaf) && seen++ === place.constant ? value : leaf,
  );
  return { head: clause.head, body: clause.body.with(place.condition, edited) };
}

function numberFrom(text: string): Constant {
  const date = /^\d{4}-\d\d-\d\d/.test(text) ? parseDate(text, 'day-first') : null;
  const value = date ?? (text.endsWith('%') ? parseNumber(text, '.') : null);
  const number = value === null ? readNumber(text) : constantOf(value);
  if (!number)
    throw new PrecedentError(
      'bad-input',
      `“${text}” is not a number. Write one such as 12 or 2.5.`,
    );
  return number;
}

/** For each outcome that a rule can conclude, the rule that concludes it of every case. */
export function blankRules(phrasebook: Phrasebook, { id, classes }: Concept) {
  const { name } = splitPredicate(id);
  const subjects = phrasebook
    .template(id)
    .variables.slice(0, subjectsOf({ id, classes }))
    .map(variable);
  return (classes ?? ['yes']).map((outcome) => {
    const head = callable(name, classes ? [...subjects, readTerm(outcome)] : subjects);
    return { outcome, rule: writeClause({ head, body: [] }) };
  });
}
