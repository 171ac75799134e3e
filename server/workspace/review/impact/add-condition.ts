/** Narrows a rule by a property, a test and a value, each picked from a list. */
import { PrecedentError } from '@/server/errors';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { readNumber } from '@/server/logic/syntax/numbers';
import { isAnonymous } from '@/server/logic/syntax/write';
import {
  argsOf,
  callable,
  type Clause,
  compound,
  float,
  predicateOf,
  type Term,
  variable,
} from '@/server/logic/term';
import { clauseVariables, substituteClause } from '@/server/logic/terms';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { readCase } from '@/server/workspace/decisions/deciding/judge';
import { choicesOf, constantFor } from '@/server/workspace/decisions/deciding/values';
import { type Focus, openFocus, ruleText } from './focus';
import { namer, type Offer, offersFor, openGoal, type Test } from './offers';
import { idOf, Properties } from './properties';
import { witnessesOf } from './witnesses';

const ON_NUMBERS: Partial<Record<Test, string>> = {
  'at-most': '=<',
  below: '<',
  'at-least': '>=',
  above: '>',
  is: '=:=',
  'is-not': '=\\=',
};

/** A condition can be about an argument of the head only if that has a name. */
function withNamedHead(phrasebook: Phrasebook, clause: Clause): Clause {
  const fresh = namer(clause);
  const roles = phrasebook.template(predicateOf(clause.head)).variables;
  const names = argsOf(clause.head).flatMap((arg, at) =>
    arg.kind === 'variable' && isAnonymous(arg.name)
      ? [[arg.name, fresh(roles[at]!)] as const]
      : [],
  );
  return substituteClause(clause, new Map(names));
}

async function open(view: View, focus: Focus) {
  const opened = await openFocus(view, { ...focus, sample: true });
  const { after, affected, phrasebook } = opened.situation;
  const { knowledge } = after;
  const clause = withNamedHead(phrasebook, opened.clause);
  const cases = opened.instances.map(({ text }) => readCase(text));
  // What rests on the concept would make the rule circular.
  const usable = knowledge
    .predicates()
    .filter((one) => !affected.has(one) && knowledge.defines(one));
  const properties = new Properties(knowledge, witnessesOf(knowledge, clause, cases), usable);
  return { ...opened, phrasebook, clause, properties };
}

export const listProperties = defineTask({
  name: 'list-properties',
  async run(view, focus: Focus) {
    const { phrasebook, clause, properties } = await open(view, focus);
    return offersFor(phrasebook, clause, properties).map((offer) => {
      const { subject, label, isColumn, kind, tests, variables, slot } = offer;
      const choices = slot ? choicesOf(slot) : [];
      const range = slot?.range ?? null;
      const isLink =
        kind === 'category' && tests.includes('holds') && (!isColumn || slot?.prefix !== undefined);
      return {
        id: idOf(offer),
        isLink,
        subject,
        label,
        isColumn,
        kind,
        tests,
        variables,
        choices,
        range,
      };
    });
  },
});

interface Picked {
  readonly property: string;
  readonly test: Test;
  /** What it is compared with: a value as it was typed, or another variable of the rule. */
  readonly value?: string;
  readonly variable?: string;
}

const refuse = (message: string) => new PrecedentError('bad-input', message);

/** Absent for a test that only asks whether something holds. */
function operandOf(offer: Offer, picked: Picked): Term | undefined {
  const { slot, label, variables } = offer;
  const { test, value, variable: peer } = picked;
  if (!offer.tests.includes(test)) throw refuse(`That test does not suit ${label}.`);
  if (!slot || test === 'holds' || test === 'fails') return undefined;
  if (peer !== undefined) {
    if (variables.includes(peer)) return variable(peer);
    throw refuse(`The rule has no ${peer} that can be compared with ${label}.`);
  }
  if (value === undefined) throw refuse(`Give a value to compare ${label} with.`);
  // An argument that must be given yields no value to tell its kind by.
  return (slot.isInput && readNumber(value)) || constantFor(slot, 'The value', value);
}

function comparing({ kind, slot }: Offer, test: Test, value: Term, operand: Term): Term[] {
  const is = (operator: string, other = operand) => compound(operator, [value, other]);
  if (!slot?.numeric) return [is(test === 'is' ? '=' : '\\=')];
  if (kind !== 'date' || !slot.hasFractions || operand.kind !== 'integer')
    return [is(ON_NUMBERS[test]!)];
  // Among times, a date means the whole of that day.
  const end = float(Number(`${operand.value}.235959`));
  if (test === 'is') return [is('>='), is('=<', end)];
  if (test === 'is-not') return [compound(';', [is('<'), is('>', end)])];
  return [is(ON_NUMBERS[test]!, test === 'at-most' || test === 'above' ? end : operand)];
}

function goalsFor(
  phrasebook: Phrasebook,
  clause: Clause,
  offer: Offer,
  test: Test,
  operand?: Term,
): Term[] {
  const { subject, given, asked, slot, isColumn } = offer;
  if (!given) return comparing(offer, test, variable(subject), operand!);

  const fetching = openGoal(phrasebook, clause, subject, given);
  const isJoin = operand?.kind === 'variable' && !isColumn && (test === 'is' || test === 'is-not');
  if (slot?.numeric && operand && !isJoin)
    return [fetching, ...comparing(offer, test, argsOf(fetching)[asked!]!, operand)];

  const isDenied = test === 'fails' || test === 'is-not';
  const blanks = clauseVariables(clause).filter(isAnonymous);
  const unused = Math.max(0, ...blanks.map((one) => Number(one.slice(1)))) + 1;
  const args = argsOf(fetching).map((arg, at) => {
    if (operand && at === asked) return operand;
    return isDenied && at !== given.position ? variable(`_${unused + at}`) : arg;
  });
  const goal = callable(fetching.name, args);
  return [isDenied ? compound('\\+', [goal]) : goal];
}

/** The rule with the condition added, and its figures on a sample of the cases. */
export const tryCondition = defineTask({
  name: 'try-condition',
  async run(view, input: Focus & Picked) {
    const { phrasebook, clause, properties, tryNarrowed, untried } = await open(view, input);
    const [offer] = offersFor(
      phrasebook,
      clause,
      properties,
      (one) => idOf(one) === input.property,
    );
    if (!offer) throw refuse('The rule can no longer ask about that. Pick again.');
    const operand = operandOf(offer, input);
    const goals = goalsFor(phrasebook, clause, offer, input.test, operand);
    const narrowed = { head: clause.head, body: [...clause.body, ...goals] };
    return {
      rule: ruleText(narrowed),
      conditions: phrasebook.rule(narrowed, { keepNames: true }).conditions.slice(-goals.length),
      figures: (await tryNarrowed([narrowed]))[0]!,
      untried,
    };
  },
});
