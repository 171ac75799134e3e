import type { Knowledge } from '@/server/logic/knowledge';
import { LIMITS } from '@/server/limits';
import { writeTerm } from '@/server/logic/syntax/write';
import type { Term } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import { Meter } from '../meter';
import { implied, type Induction } from './induction';
import { searchInstances, type PartialValues } from './instances';
import { join, findLevels, within, type Levels } from './ladder';
import { chanceOfYes, information } from './odds';
import { acceptedValues, type Values } from './space';

export type Next =
  | { readonly kind: 'question'; readonly values: Values }
  /** The boundaries have met. */
  | { readonly kind: 'converged' }
  /** No rule fits the answers, so no question can help. */
  | { readonly kind: 'conflict' }
  /** On every instance in the facts that was not skipped, the remaining rules agree. */
  | { readonly kind: 'exhausted' }
  /** The budget ran out before an instance was found. There may still be one. */
  | { readonly kind: 'gave-up' };

interface QuestionOptions {
  /** Instances that must not be asked. */
  readonly skipped?: readonly Values[];
  readonly budget?: number;
}

/** For each ladder, the levels that a search accepts. */
interface Wish {
  readonly low: Levels;
  readonly high: Levels;
}

/** An odd instance is asked only when it teaches clearly more than a natural one. */
const WORTH_BY_ODDNESS = [1, 0.99, 0.85];

/**
 * 2 if variables that differ in the accepted solution now coincide ("ann is related to ann"), which
 * an expert may reject for a reason that no rule here can express. 1 if values only change places.
 */
function oddnessOf(accepted: Values, values: PartialValues): number {
  let oddness = 0;
  for (const [i, value] of values.entries()) {
    if (!value || (value.kind !== 'atom' && value.kind !== 'string') || equal(value, accepted[i]!))
      continue;
    const coincides = (other: Term | undefined, j: number) =>
      other && equal(other, value) && !equal(accepted[i]!, accepted[j]!);
    if (values.some(coincides)) return 2;
    if (accepted.some((other) => equal(other, value))) oddness = 1;
  }
  return oddness;
}

/** On a long ladder, this many evenly spaced levels stand for all. */
const LEVELS_TRIED = 8;

/** The instance that we would make up if we could: loosen greedily until the odds are even. */
function idealInstance(
  { specific, widest }: Induction,
  chance: (instance: Levels) => number,
): Levels {
  for (let ideal = specific; ;) {
    const steps = specific.flatMap((low, i) => {
      const room = ideal[i] === low ? widest[i]! - low : 0;
      const tried = Math.min(room, LEVELS_TRIED);
      return Array.from({ length: tried }, (_, k) =>
        ideal.with(i, low + Math.ceil((room * (k + 1)) / tried)),
      );
    });
    let [best, most] = [ideal, information(chance(ideal))];
    for (const step of steps) {
      const bits = information(chance(step));
      if (bits > most) [best, most] = [step, bits];
    }
    if (best === ideal) return ideal;
    ideal = best;
  }
}

/** One way to look for a question. */
interface Round {
  readonly wishes: readonly Wish[];
  /** This round's share of the budget of steps. */
  readonly share: number;
  /** Whether the wishes together leave out no instance that could teach anything. */
  readonly exhaustive: boolean;
  /** How much of the ideal instance's worth makes further rounds not worth the wait. */
  readonly enough: number;
}

/**
 * First the ideal instance, then all of them. Where the facts hold too many for that: near misses
 * (Ling 1987, section 4.3), and at last any instance that varies an open ladder.
 */
function roundsFor({ specific, widest }: Induction, ideal: Levels): Round[] {
  const floor = specific.map(() => 0);
  const open = specific.flatMap((level, i) => (level < widest[i]! ? [i] : []));
  const past = (i: number) => floor.with(i, specific[i]! + 1);
  const exactly = { low: ideal.map((level, i) => (level > specific[i]! ? level : 0)), high: ideal };
  const nearMisses = open.map((i) => ({ low: past(i), high: specific.with(i, widest[i]!) }));
  return [
    { wishes: [exactly], share: 0.05, exhaustive: false, enough: 0.98 },
    { wishes: [{ low: floor, high: widest }], share: 0.05, exhaustive: true, enough: 0.75 },
    { wishes: nearMisses, share: 0.2, exhaustive: false, enough: 0.25 },
    {
      wishes: open.map((i) => ({ low: past(i), high: widest })),
      share: 0.7,
      exhaustive: true,
      enough: 0,
    },
  ];
}

/**
 * Finds in the facts the instance whose answer is hardest to foresee, and so teaches the most.
 * An instance on which all remaining rules agree is never asked.
 */
export function nextQuestion(
  knowledge: Knowledge,
  induction: Induction,
  { skipped = [], budget = LIMITS.questionSteps }: QuestionOptions = {},
): Next {
  if (induction.conflicts.length > 0) return { kind: 'conflict' };
  if (induction.converged) return { kind: 'converged' };
  const { space, ladders, specific, rejected } = induction;
  const accepted = acceptedValues(space);
  const chance = chanceOfYes(induction);
  const ideal = idealInstance(induction, chance);
  const idealWorth = information(chance(ideal));
  const keyOf = (values: Values) => values.map((value) => writeTerm(value)).join();
  const unwanted = new Set(skipped.map(keyOf));
  let best: { values: Values; worth: number } | undefined;

  const search = ({ low, high }: Wish, meter: Meter): boolean =>
    searchInstances(knowledge, space, meter, {
      kept: (variable) =>
        ladders.every((ladder, i) => ladder.variable !== variable || high[i] === 0),
      urgent: (variable) =>
        ladders.some((ladder, i) => ladder.variable === variable && low[i]! > 0),
      classify(values) {
        const levels = ladders.map(
          (ladder) => values[ladder.variable] && ladder.levelOf(values[ladder.variable]!),
        );
        if (levels.some((level, i) => level !== undefined && (level < low[i]! || level > high[i]!)))
          return undefined;
        const least = join(
          specific,
          levels.map((level) => level ?? 0),
        );
        if (rejected.some((instance) => within(instance, least))) return undefined;
        return `${least.join()} ${oddnessOf(accepted, values)}`;
      },
      visit(values, holds) {
        const levels = findLevels(ladders, values);
        if (implied(induction, levels)) return true;
        if (unwanted.size > 0 && unwanted.has(keyOf(values))) return false;
        const worth = information(chance(levels)) * WORTH_BY_ODDNESS[oddnessOf(accepted, values)]!;
        if (best && worth <= best.worth + 1e-9) return true;
        if (!holds()) return false;
        best = { values, worth };
        if (worth >= idealWorth) meter.spend(meter.budget);
        return true;
      },
    });

  let sawAll = false;
  for (const { wishes, share, exhaustive, enough } of roundsFor(induction, ideal)) {
    const finished = wishes.map((wish) =>
      search(wish, new Meter((budget * share) / wishes.length)),
    );
    sawAll = exhaustive && finished.every(Boolean);
    if (sawAll || (best && best.worth >= enough * idealWorth)) break;
  }
  if (best) return { kind: 'question', values: best.values };
  return { kind: sawAll ? 'exhausted' : 'gave-up' };
}
