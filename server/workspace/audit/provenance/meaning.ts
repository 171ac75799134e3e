/** Compares rules by what they say, whatever the order of their conditions or the names of their variables. */
import { equivalent } from '@/server/learn/subsumption';
import { readClause } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { type Clause, getPredicate, isCallable, variable } from '@/server/logic/term';
import { listVariables, substituteClause, variantClauses } from '@/server/logic/terms';
import type { Condition } from '@/server/model/conditions/condition';
import { containsCut, isControl, listCalls } from '@/server/model/conditions/goals';
import { makeKey } from '@/server/model/conditions/subjects';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { refersToPerson } from '@/server/runtime/refer';

interface ConditionMeaning {
  /** The same for two conditions that test the same thing in the same way. */
  readonly key: string;
  /** The same for two conditions about one thing, such as two limits on the amount. */
  readonly subject: string;
}

export interface RuleMeaning {
  readonly clause: Clause;
  /** What the rule concludes, and whether it refers its cases to a person instead. */
  readonly outcome: string;
  /** One for each condition of the rule's sentence, in that order. */
  readonly conditions: readonly ConditionMeaning[];
  /** Whether the conditions are independent tests of columns, so that their keys say all. */
  readonly isPlain: boolean;
}

const HEAD_VARIABLE = 'Head';
/** The fields of a condition whose order does not matter. */
const SETS = ['values', 'phrases'];

/** Variables other than the head's are numbered by their first use in the one condition. */
function writeKey(part: unknown): string {
  const locals: string[] = [];
  const rename = (name: string) =>
    name.startsWith(HEAD_VARIABLE) && /\d$/.test(name)
      ? name
      : `_${locals.includes(name) ? locals.indexOf(name) : locals.push(name) - 1}`;
  return JSON.stringify(part, (field, value: unknown) => {
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'string' && (field === 'row' || field === 'each')) return rename(value);
    if (Array.isArray(value) && SETS.includes(field)) return value.map(makeKey).sort();
    const { kind, name } = (value ?? {}) as { kind?: string; name?: string };
    return kind === 'variable' ? rename(name!) : value;
  });
}

function findSubject(condition: Condition): string {
  if (condition.kind === 'test') return writeKey(condition.subject);
  if (condition.kind !== 'goal') return condition.of.map(findSubject).sort().join();
  return listCalls([condition.goal]).filter(isCallable).map(getPredicate).join();
}

export function readMeaning(phrasebook: Phrasebook, text: string): RuleMeaning {
  const written = readClause(text);
  const names = listVariables(written.head).map(
    (name, at) => [name, variable(`${HEAD_VARIABLE}${at}`)] as const,
  );
  const clause = substituteClause(written, new Map(names));
  const { lines } = phrasebook.wordRule(clause);
  return {
    clause: written,
    outcome: `${writeTerm(clause.head)} ${refersToPerson(clause)}`,
    conditions: lines.map(({ conditions }) => ({
      key: writeKey(conditions),
      subject: findSubject(conditions[0]!),
    })),
    isPlain: lines.every(({ conditions }) =>
      conditions.every((one) => one.kind === 'test' && !writeKey(one).includes('"_')),
    ),
  };
}

/** These hold or fail without waiting for their variables to get values. */
const HASTY_TESTS = ['==/2', '\\==/2', '\\=/2', 'var/1', 'nonvar/1'];

/** Whether a rule has a cut, or tests a variable before the goal that gives it its value. */
function dependsOnOrder({ head, body }: Clause): boolean {
  return body.some((goal, at) => {
    if (containsCut(goal)) return true;
    if (!isControl(goal) && !(isCallable(goal) && HASTY_TESTS.includes(getPredicate(goal))))
      return false;
    const known = listVariables([head, ...body.slice(0, at)]);
    const later = listVariables(body.slice(at + 1));
    return listVariables(goal).some((name) => !known.includes(name) && later.includes(name));
  });
}

/** True can be trusted. Two rules that are the same only on the data that exists count as different. */
export function haveSameMeaning(one: RuleMeaning, other: RuleMeaning): boolean {
  if (one.outcome !== other.outcome) return false;
  if (variantClauses(one.clause, other.clause)) return true;
  const listKeys = ({ conditions }: RuleMeaning) =>
    [...new Set(conditions.map(({ key }) => key))].sort().join('\n');
  if (one.isPlain && other.isPlain && listKeys(one) === listKeys(other)) return true;
  return (
    !dependsOnOrder(one.clause) &&
    !dependsOnOrder(other.clause) &&
    equivalent(one.clause, other.clause)
  );
}

/**
 * For each of the rules `after`, the place in `before` of a rule with the same meaning, or -1. No
 * place is given twice.
 */
export function pairByMeaning(before: readonly RuleMeaning[], after: readonly RuleMeaning[]) {
  const taken = new Set<number>();
  return after.map((rule) => {
    const place = before.findIndex((one, at) => !taken.has(at) && haveSameMeaning(one, rule));
    taken.add(place);
    return place;
  });
}

/**
 * Whether the order of the paired rule at `at` has changed in a way that can matter. The first rule
 * that fits decides, so two rules with the same outcome may swap places freely.
 */
export function hasMoved(after: readonly RuleMeaning[], places: readonly number[], at: number) {
  return after.some(
    (other, index) =>
      places[index]! >= 0 &&
      other.outcome !== after[at]!.outcome &&
      index < at !== places[index]! < places[at]!,
  );
}

/** Whether two lists of rules say the same, so that they decide every case alike. */
export function saySame(before: readonly RuleMeaning[], after: readonly RuleMeaning[]): boolean {
  const places = pairByMeaning(before, after);
  return (
    before.length === after.length &&
    places.every((place, at) => place >= 0 && !hasMoved(after, places, at))
  );
}
