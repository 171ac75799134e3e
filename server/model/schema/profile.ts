/** What the facts hold in one argument. Each block of facts is scanned once, however often it is asked about. */
import type { Constants } from '@/server/logic/facts/constants';
import type { FactRelation } from '@/server/logic/facts/relation';
import type { Value } from '@/server/logic/facts/value';
import { writeTerm } from '@/server/logic/syntax/write';
import { MOST_KNOWN_VALUES, type ValueSchema } from './schema';

interface Profile {
  /** The first different values. One more than a schema lists, to tell when there are too many. */
  readonly first: Int32Array;
  readonly distinct: number;
  readonly areNumbers: boolean;
  readonly hasFractions: boolean;
  readonly least: number;
  readonly most: number;
}

const profiles = new WeakMap<FactRelation, Profile[]>();

function profileBlock(constants: Constants, facts: FactRelation, position: number): Profile {
  if (!profiles.has(facts)) profiles.set(facts, []);
  return (profiles.get(facts)![position] ??= scan(constants, facts.index(position).values()));
}

function scan(constants: Constants, values: Int32Array): Profile {
  let [least, most, hasFractions, areNumbers] = [Infinity, -Infinity, false, true];
  for (let at = 0; at < values.length && areNumbers; at++) {
    const number = constants.numberOf(values[at]!);
    areNumbers = !Number.isNaN(number);
    hasFractions ||= !Number.isInteger(number);
    least = Math.min(least, number);
    most = Math.max(most, number);
  }
  const first = values.slice(0, MOST_KNOWN_VALUES + 1);
  return { first, distinct: values.length, areNumbers, hasFractions, least, most };
}

/** The first different values of an argument, for telling what they are the ids of. */
export const sampleValues = (constants: Constants, facts: FactRelation, position: number) =>
  profileBlock(constants, facts, position).first;

type ObservedValues = Omit<ValueSchema, 'header'>;

/** The type and the known values of an argument, over all the blocks of one predicate's facts. */
export function observeValues(
  constants: Constants,
  blocks: readonly FactRelation[],
  position: number,
  areDates: boolean,
): ObservedValues {
  const all = blocks.map((facts) => profileBlock(constants, facts, position));
  if (all.length === 0) return { type: areDates ? 'date' : 'category' };
  if (all.every(({ areNumbers }) => areNumbers)) {
    const range = {
      least: Math.min(...all.map(({ least }) => least)),
      most: Math.max(...all.map(({ most }) => most)),
      // A lower bound, since counting across blocks would scan them again.
      distinct: Math.max(...all.map(({ distinct }) => distinct)),
    };
    if (!areDates) return { type: 'number', range };
    return { type: 'date', range, hasTimes: all.some(({ hasFractions }) => hasFractions) };
  }
  if (all.some(({ distinct }) => distinct > MOST_KNOWN_VALUES)) return { type: 'category' };
  const known = new Set<Value>(all.flatMap(({ first }) => [...first]));
  if (known.size > MOST_KNOWN_VALUES) return { type: 'category' };
  const terms = [...known].map((value) => constants.termOf(value));
  const values = terms.map((term) =>
    term.kind === 'atom' ? term.name : writeTerm(term, { quoted: false }),
  );
  const areAtoms = terms.every(({ kind }) => kind === 'atom');
  return areAtoms ? { type: 'category', values } : { type: 'category', values, terms };
}
