/** The search for descriptions that are consistent and complete (Bruha and Franek, section 4). */
import {
  isLinked,
  isReady,
  listObjects,
  part,
  type Description,
} from '../descriptions/description';
import { charge } from '../descriptions/steps';
import { descriptionKey, widenings, withoutNeedless } from './operators';
import { buildSkeleton, type ClassDescription, type Training } from './training';

export interface Bounds {
  readonly depth: number;
  readonly maxConditions: number;
}

/**
 * Step 2: the first positive pattern as plausible conditions, relations before attributes and the
 * higher arity first. Those that users' rules derive come last, to be used when the others fail.
 */
export function listPlausibleConditions(
  { head, conditions }: Description,
  derived: ReadonlySet<string>,
): ClassDescription {
  const rank = ({ relation: { name, types, scales } }: Description['conditions'][number]) =>
    (derived.has(`${name}/${types.length}`) ? 2 : scales.some(Boolean) ? 1 : 0) -
    types.length / 1000;
  const plausible = conditions.toSorted((a, b) => rank(a) - rank(b));
  return { head, conditions: plausible.map((condition, source) => ({ ...condition, source })) };
}

/** Step 5: generalises a consistent description until it is complete, backtracking over the ways. */
export function completed(
  description: ClassDescription,
  training: Training,
): ClassDescription | undefined {
  const { positives, matcher } = training;
  const tried = new Set<string>();
  const waiting = [{ description, from: 0 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { description: current, from } = next;
    const key = descriptionKey(current);
    if (tried.has(key) || !training.isConsistent(current)) continue;
    tried.add(key);
    const missed = positives.findIndex(
      (positive, at) => at >= from && !matcher.covers(current, positive),
    );
    if (missed < 0) return current;
    const wider = widenings(current, positives[missed]!, matcher);
    waiting.push(...wider.reverse().map((each) => ({ description: each, from: missed + 1 })));
  }
  return undefined;
}

/**
 * Steps 4 and 6: extends parts of the seed one condition at a time, starting from those in `root`,
 * and gives each that is consistent and can be completed. A part whose very skeleton misses a
 * positive pattern is not extended, since no generalisation of anything larger could cover it.
 */
export function* discriminants(
  seed: ClassDescription,
  training: Training,
  { depth, maxConditions }: Bounds,
  root: readonly number[] = [],
): Generator<ClassDescription> {
  let level = [root];
  while (level.length > 0) {
    const next = new Map<string, number[]>();
    for (const chosen of level) {
      const description = part(seed, chosen);
      if (!isLinked(description, depth) || !training.isComplete(buildSkeleton(description)))
        continue;
      const discriminant = training.isConsistent(description) && completed(description, training);
      if (discriminant) yield withoutNeedless(discriminant, training, depth);
      if (discriminant || chosen.length >= maxConditions) continue;
      const known = new Set([...seed.head, ...description.conditions.flatMap(listObjects)]);
      for (const condition of seed.conditions) {
        if (chosen.includes(condition.source) || !isReady(condition, known)) continue;
        charge(training.matcher.meter, 30);
        const extended = [...chosen, condition.source].sort((a, b) => a - b);
        next.set(extended.join(), extended);
      }
    }
    level = [...next.values()];
  }
}

/** The paper's measure of a description: its functors and their components. */
export function measureDescription({ conditions }: Description): number {
  return conditions.reduce((size, { args }) => size + 1 + args.length, 0);
}
