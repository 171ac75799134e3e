/** Joins the readings of a conjunction's goals into conditions, in an order that means the same. */
import type { Term } from '@/server/logic/term';
import { listVariables } from '@/server/logic/terms';
import type { Schema } from '../../schema/schema';
import type { Condition } from '../condition';
import { isNumber } from '../goals';
import { fromPlainTest } from '../plain-tests';
import { makeKey, testCondition } from '../subjects';
import { listFreeVariables } from '../variable-names';
import { readCounting } from './groups';
import type { Meaning, ReadBody, Reading } from './scope';

/** A set grows as it is iterated, which makes it the work list too. */
function gatherNeeds(readings: readonly Reading[]): Set<Reading> {
  const all = new Set(readings);
  for (const reading of all) for (const need of reading.needs) all.add(need);
  return all;
}

/** Joins "at least" and "at most" of one subject into "between". */
function joinBounds(readings: readonly Reading[]): Reading[] {
  const joined: Reading[] = [];
  const open = new Map<string, number>();
  for (const reading of readings) {
    const bound = readInclusiveBound(reading.meaning);
    const wanted = bound && `${!bound.isLower} ${makeKey(bound.subject)}`;
    const at = wanted === undefined ? undefined : open.get(wanted);
    if (!bound || at === undefined) {
      if (bound) open.set(`${bound.isLower} ${makeKey(bound.subject)}`, joined.length);
      joined.push(reading);
      continue;
    }
    open.delete(wanted!);
    const first = joined[at]!;
    const other = readInclusiveBound(first.meaning)!.limit;
    const [least, most] = bound.isLower ? [bound.limit, other] : [other, bound.limit];
    joined[at] = {
      meaning: { kind: 'test', subject: bound.subject, test: { kind: 'between', least, most } },
      goals: [...first.goals, ...reading.goals],
      indexes: [...first.indexes, ...reading.indexes],
      needs: [...first.needs, ...reading.needs],
      size: first.size + reading.size,
    };
  }
  return joined;
}

function readInclusiveBound(meaning: Meaning) {
  if (meaning.kind !== 'test') return undefined;
  const { subject, test } = meaning;
  if ((test.kind !== 'at-least' && test.kind !== 'at-most') || !isNumber(test.value))
    return undefined;
  return { subject, limit: test.value, isLower: test.kind === 'at-least' };
}

/** Undefined for a reading that is nothing by itself, such as a list that is never summarised. */
function toCondition(meaning: Meaning, schema: Schema): Condition | undefined {
  if (meaning.kind === 'condition') return meaning.condition;
  if (meaning.kind === 'test') {
    const test = fromPlainTest(meaning.subject, meaning.test, schema);
    return readCounting(meaning.subject, test) ?? testCondition(meaning.subject, test);
  }
  return meaning.kind === 'definition' && meaning.value.kind === 'subject'
    ? testCondition(meaning.value.subject, { kind: 'present' })
    : undefined;
}

/**
 * A condition stands where the first of its goals stood, so no goal is ever delayed. Moving a goal
 * forward is safe unless it passes a goal that may be the first to give its row a value.
 * `stretches` holds the readings between one cut and the next. Where the readings cannot all be
 * used, the result is the position of a goal that has to stay as it is.
 */
export function assemble(
  goals: readonly Term[],
  stretches: readonly (readonly Reading[])[],
  schema: Schema,
  boundBefore: ReadonlySet<string>,
): ReadBody | number {
  const own = new Set(stretches.flat());
  const needed = new Set([...own].flatMap(({ needs }) => needs));
  const roots = stretches.flatMap((one) => joinBounds(one.filter((each) => !needed.has(each))));
  const variables = goals.map((goal) => listVariables(goal));
  const firstUses = new Map<string, number>();
  variables.forEach((names, at) =>
    names.forEach((name) => firstUses.has(name) || firstUses.set(name, at)),
  );

  const placed: { condition: Condition; indexes: number[]; position: number }[] = [];
  const claimed = new Set<number>();
  for (const root of roots) {
    const condition = toCondition(root.meaning, schema);
    if (!condition) return root.indexes[0]!;
    const parts = [...gatherNeeds([root])].filter((one) => one === root || own.has(one));
    const indexes = [...new Set(parts.flatMap((one) => one.indexes))].sort((a, b) => a - b);
    const position = indexes.find((at) => !claimed.has(at))!;
    const isOvertaken = (name: string) => {
      const first = firstUses.get(name) ?? -1;
      return !boundBefore.has(name) && first > position && !indexes.includes(first);
    };
    if (listFreeVariables(condition).some(isOvertaken)) return root.indexes[0]!;
    for (const at of indexes) claimed.add(at);
    placed.push({ condition, indexes, position });
  }
  for (const [position, goal] of goals.entries()) {
    if (!claimed.has(position))
      placed.push({ condition: { kind: 'goal', goal }, indexes: [position], position });
  }
  placed.sort((a, b) => a.position - b.position);
  return {
    conditions: placed.map(({ condition }) => condition),
    goalIndexes: placed.map(({ indexes }) => indexes),
    needs: gatherNeeds(roots),
  };
}
