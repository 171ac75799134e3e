/** A rule's properties as an expert is offered them: in words, with the tests that suit each. */
import { claim } from '@/server/formats/table/names';
import { datesIn, namesDate } from '@/server/model/wording/dates';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { isAnonymous } from '@/server/logic/syntax/write';
import {
  argsOf,
  type Callable,
  callable,
  type Clause,
  isCallable,
  predicateOf,
  splitPredicate,
  type Term,
  variable,
} from '@/server/logic/term';
import { clauseVariables, equal, variablesOf } from '@/server/logic/terms';
import type { Argument } from '@/server/workspace/decisions/deciding/fields';
import { spellingOf } from '@/server/workspace/decisions/deciding/values';
import type { Properties, Property, PropertySlot } from './properties';

const COMPARISONS = ['at-most', 'below', 'at-least', 'above', 'is', 'is-not'] as const;
export const TESTS = [...COMPARISONS, 'holds', 'fails'] as const;
export type Test = (typeof TESTS)[number];

export interface Offer extends Property {
  readonly label: string;
  /** It reads as "the amount of Claim". */
  readonly isColumn: boolean;
  readonly kind: 'flag' | 'category' | 'number' | 'date';
  readonly slot?: PropertySlot;
  readonly tests: readonly Test[];
  /** The rule's variables with which it can be compared. */
  readonly variables: readonly string[];
}

/** Makes variables with names that the clause does not have yet. */
export function namer(clause: Clause): (role: string) => Term {
  const taken = new Set(clauseVariables(clause));
  return (role) => variable(claim(taken, role, (number) => `${role}${number}`));
}

/** A goal about the subject, with a new variable, named by the template, in each other argument. */
export function openGoal(
  phrasebook: Phrasebook,
  clause: Clause,
  subject: string,
  given: Argument,
): Callable {
  const fresh = namer(clause);
  const args = phrasebook
    .template(given.predicate)
    .variables.map((role, at) => (at === given.position ? variable(subject) : fresh(role)));
  return callable(splitPredicate(given.predicate).name, args);
}

function inWords(phrasebook: Phrasebook, clause: Clause, { subject, given, asked }: Property) {
  if (!given) return { label: subject, isColumn: false };
  const goal = openGoal(phrasebook, clause, subject, given);
  const sentence = plainSentence(phrasebook.goal(goal));
  if (asked === undefined) return { label: sentence, isColumn: false };
  const name = spellingOf(argsOf(goal)[asked]!);
  const isColumn = argsOf(goal).length === 2 && sentence.endsWith(` of ${subject} is ${name}`);
  const label = isColumn ? sentence.slice(0, -` is ${name}`.length) : `${name}, where ${sentence}`;
  return { label, isColumn };
}

/** Whether the rule has this value in a named variable already. */
function isFetched({ body }: Clause, { subject, given, asked }: Property): boolean {
  if (!given || asked === undefined) return false;
  return body
    .filter(isCallable)
    .filter((goal) => predicateOf(goal) === given.predicate)
    .map(argsOf)
    .some((args) => {
      const value = args[asked]!;
      const isNamed = value.kind === 'variable' && !isAnonymous(value.name);
      return isNamed && equal(args[given.position]!, variable(subject));
    });
}

export function offersFor(
  phrasebook: Phrasebook,
  clause: Clause,
  properties: Properties,
  wanted: (property: Property) => boolean = () => true,
): Offer[] {
  const templates = new Map(phrasebook.templates.map((one) => [one.predicate, one]));
  const dates = datesIn([clause.head, ...clause.body], templates);
  const all = properties.all();
  const described = new Set(all.flatMap(({ subject, given }) => (given ? subject : [])));
  const ids = new Set(variablesOf(clause.head).filter((name) => described.has(name)));

  return all.filter(wanted).flatMap((property): Offer[] => {
    const { subject, given, asked } = property;
    const words = { ...property, ...inWords(phrasebook, clause, property) };
    const slot = properties.slotOf(property);
    const existence: Test[] = given && !slot?.isInput ? ['holds', 'fails'] : [];
    if (!slot) return [{ ...words, kind: 'flag', tests: existence, variables: [] }];

    const isDate = given
      ? namesDate(templates.get(given.predicate)?.variables[asked!])
      : dates.has(subject);
    const variables = properties.peersOf(property, slot).filter((one) => dates.has(one) === isDate);
    if (slot.numeric) {
      const tests = [...COMPARISONS, ...existence];
      const kind = isDate ? 'date' : 'number';
      return isFetched(clause, property) ? [] : [{ ...words, kind, slot, tests, variables }];
    }
    // A rule should not single out a case by its id.
    if (!given && ids.has(subject) && variables.length === 0) return [];
    return [{ ...words, kind: 'category', slot, tests: ['is', 'is-not', ...existence], variables }];
  });
}
