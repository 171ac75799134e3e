/** What can be asked about a rule's variables with the predicates of plain Prolog. */
import { claim } from '@/server/formats/table/names';
import { isAnonymous } from '@/server/logic/syntax/write';
import {
  getArguments,
  callable,
  getPredicate,
  splitPredicate,
  variable,
} from '@/server/logic/term';
import type { Callable, Clause, Term } from '@/server/logic/term';
import { clauseVariables, equal, listVariables } from '@/server/logic/terms';
import { listCalls, negate, readNegation } from '@/server/model/conditions/goals';
import { writeValueTest } from '@/server/model/conditions/value-tests';
import { compareTerms } from '@/server/model/conditions/write-tests';
import { readLimit } from '@/server/model/conditions/read-limit';
import { isQuantity, type Argument, type ValueSchema } from '@/server/model/schema/schema';
import type { Phrasebook, RuleWording } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { identifyProperty, type Properties, type Property } from './properties';
import type { Topic } from './topic';
import { isComparison, listTests, readTypedTest, refuse } from './typed-test';
import type { TestName, TypedTest } from './typed-test';

/** Makes variables with names that the clause does not have yet. */
export function makeNamer(clause: Clause): (role: string) => Term {
  const taken = new Set(clauseVariables(clause));
  return (role) => variable(claim(taken, role, (number) => `${role}${number}`));
}

/** A goal about the subject, with a new variable, named by the template, in each other argument. */
function makeOpenGoal(phrasebook: Phrasebook, clause: Clause, subject: string, given: Argument) {
  const fresh = makeNamer(clause);
  const args = phrasebook
    .template(given.predicate)
    .variables.map((role, at) => (at === given.position ? variable(subject) : fresh(role)));
  return callable(splitPredicate(given.predicate).name, args);
}

/** Whether the rule has this value in a named variable already. */
function isFetched({ body }: Clause, { subject, given, asked }: Property): boolean {
  if (!given || asked === undefined) return false;
  return listCalls(body.filter((goal) => !readNegation(goal))).some((goal) => {
    if (getPredicate(goal) !== given.predicate) return false;
    const value = getArguments(goal)[asked]!;
    const isNamed = value.kind === 'variable' && !isAnonymous(value.name);
    return isNamed && equal(getArguments(goal)[given.position]!, variable(subject));
  });
}

function label(wording: RuleWording, { subject, asked }: Property, goal?: Callable) {
  if (!goal) return { label: subject, isColumn: false };
  const sentence = plainSentence(wording.condition({ kind: 'goal', goal }));
  if (asked === undefined) return { label: sentence, isColumn: false };
  const named = getArguments(goal).length === 2 && wording.nameValue(goal, asked);
  if (named) return { label: plainSentence(named), isColumn: true };
  return {
    label: `${listVariables(getArguments(goal)[asked]!)[0]}, where ${sentence}`,
    isColumn: false,
  };
}

export function listPrologTopics(
  phrasebook: Phrasebook,
  clause: Clause,
  properties: Properties,
  wanted: readonly Property[],
): Topic[] {
  const wording = phrasebook.wordRule(clause);
  const holdsDates = (name: string) => wording.findFormat(variable(name))?.type === 'date';
  const described = new Set(properties.all().flatMap((one) => (one.given ? one.subject : [])));
  const ids = new Set(listVariables(clause.head).filter((name) => described.has(name)));

  return wanted.flatMap((property): Topic[] => {
    const { subject, given } = property;
    const goal = given && makeOpenGoal(phrasebook, clause, subject, given);
    const words = label(wording, property, goal);
    const observed = properties.describe(property, holdsDates(subject));
    const column = observed && { ...observed, header: words.label };
    const peers = column
      ? properties
          .findPeers(property, column)
          .filter((one) => holdsDates(one) === (column.type === 'date'))
      : [];
    const isNumeric = column !== undefined && isQuantity(column.type);
    if (isNumeric && isFetched(clause, property)) return [];
    // A rule should not single out a case by its id.
    if (!isNumeric && !given && ids.has(subject) && peers.length === 0) return [];
    const draft = { clause, property, goal, column, isColumn: words.isColumn };
    return [
      {
        id: identifyProperty(property),
        subject: wording.nameRow(subject),
        ...words,
        isOfTable: false,
        isLink:
          !!given &&
          !!column &&
          !isNumeric &&
          !column.isInput &&
          (!words.isColumn || column.type === 'id'),
        column,
        tests: chooseTests(property, column),
        peers,
        addCondition: (typed, peer) => ({
          head: clause.head,
          body: [...clause.body, ...writeGoals(draft, typed, peer)],
        }),
      },
    ];
  });
}

function chooseTests(
  { given }: Property,
  column?: ValueSchema & { isInput?: boolean },
): TestName[] {
  if (!column) return ['holds', 'fails'];
  if (column.isInput) return ['is', 'is-not'];
  return listTests(column.type).filter((test) => given || (test !== 'holds' && test !== 'fails'));
}

interface Draft {
  readonly clause: Clause;
  readonly property: Property;
  /** The goal that fetches the value. The property of a variable's own value has none. */
  readonly goal?: Callable;
  readonly column?: ValueSchema & { isInput?: boolean };
  readonly isColumn: boolean;
}

function writeGoals(draft: Draft, typed: TypedTest, peer?: string): Term[] {
  const { property, goal, column, isColumn } = draft;
  const { test } = typed;
  if (test === 'holds' || test === 'fails') return [state(draft, test === 'fails')];
  const isNumeric = isQuantity(column!.type);
  const isEquality = test === 'is' || test === 'is-not';
  if (goal && isEquality && (!isNumeric || (peer !== undefined && !isColumn))) {
    const operand = peer === undefined ? readArgument(column!, typed) : variable(peer);
    return [state(draft, test === 'is-not', operand)];
  }
  const value = goal ? getArguments(goal)[property.asked!]! : variable(property.subject);
  const tests =
    peer !== undefined && isComparison(test)
      ? [compareTerms(test, value, variable(peer), isNumeric)]
      : writeValueTest(value, readTypedTest(typed, column!), column!);
  return goal ? [goal, ...tests] : tests;
}

/** An argument that must be given has no known values to tell its type by, so digits are a number. */
function readArgument(column: NonNullable<Draft['column']>, { values }: TypedTest): Term {
  const [text] = values;
  if (text === undefined || values.length > 1)
    throw refuse(`Give a value to compare ${column.header} with.`);
  const isNumber = column.isInput && /^-?\d+(\.\d+)?$/.test(text);
  return readLimit(isNumber ? { ...column, type: 'number' } : column, text);
}

/** The fetching goal or its denial, with the operand in the asked argument if there is one. */
function state({ clause, property, goal }: Draft, isDenied: boolean, operand?: Term): Term {
  const blanks = clauseVariables(clause).filter(isAnonymous);
  const unused = Math.max(0, ...blanks.map((one) => Number(one.slice(1)))) + 1;
  const args = getArguments(goal!).map((arg, at) => {
    if (operand && at === property.asked) return operand;
    return isDenied && at !== property.given!.position ? variable(`_${unused + at}`) : arg;
  });
  const stated = callable(goal!.name, args);
  return isDenied ? negate(stated) : stated;
}
