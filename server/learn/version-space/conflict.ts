import { LIMITS } from '@/server/limits';
import { lazyCovers } from '../irredundant-covers/lazy';
import { charge, unlessStopped } from '../descriptions/steps';
import type { Meter } from '../meter';
import { maximal } from '../subsumption';
import type { LabelledCase, HypothesisLanguage } from './language';

/** Answers that no hypothesis fits together, though it fits them with any one left out. */
export interface Conflict {
  /** Indexes of answers. Every hypothesis that covers these also covers one of the negatives. */
  readonly positives: readonly number[];
  readonly negatives: readonly number[];
  /**
   * Whether no conflict has fewer positive examples. It is false when the steps ran out before that
   * was shown.
   */
  readonly smallest: boolean;
}

/**
 * The conflict with the fewest positives among answers that have collapsed the space. It is a
 * covering problem: each hypothesis that leaves out the negatives is a bit, held by the positives
 * that it misses. Gives nothing if the answers fit, or if the meter stops before any is found.
 */
export function smallestConflict<Hypothesis>(
  language: HypothesisLanguage<Hypothesis>,
  answers: readonly LabelledCase<Hypothesis>[],
  meter: Meter,
): Conflict | undefined {
  const indexesOf = (positive: boolean) =>
    [...answers.keys()].filter((at) => answers[at]!.positive === positive);
  const [positives, negatives] = [indexesOf(true), indexesOf(false)];
  let ceiling = Infinity;
  const covers = (hypothesis: Hypothesis, at: number) => {
    charge(meter, 1, ceiling);
    return language.covers(hypothesis, answers[at]!.case);
  };

  /** The specific boundary with one more positive. Undefined stands for the boundary before any. */
  function widen(
    boundary: Hypothesis[] | undefined,
    at: number,
    against: readonly number[],
  ): Hypothesis[] {
    const { case: positive } = answers[at]!;
    const fits = (hypothesis: Hypothesis) =>
      !against.some((negative) => covers(hypothesis, negative));
    if (!boundary) return [positive].filter(fits);
    const widened = boundary.flatMap((each) =>
      covers(each, at) ? [each] : language.generalise(each, positive).filter(fits),
    );
    return maximal(widened, (a, b) => language.covers(b, a));
  }
  const boundaryOf = (chosen: readonly number[], against: readonly number[]) =>
    chosen.reduce<Hypothesis[] | undefined>(
      (boundary, at) => widen(boundary, at, against),
      undefined,
    );
  const clash = (chosen: readonly number[], against: readonly number[] = negatives) =>
    boundaryOf(chosen, against)?.length === 0;

  /** Takes the positive that tips the balance, puts it first and starts again, until those taken clash. */
  function irredundantClash(): number[] | undefined {
    const taken: number[] = [];
    while (!clash(taken)) {
      let boundary = boundaryOf(taken, negatives);
      const tipping = positives.find(
        (at) => (boundary = widen(boundary, at, negatives)).length === 0,
      );
      if (tipping === undefined) return undefined;
      taken.push(tipping);
    }
    return taken;
  }

  function missedByWidest(chosen: readonly number[]): number[] | undefined {
    let boundary = boundaryOf(chosen, negatives);
    if (boundary?.length === 0) return undefined;
    return positives.filter((at) => {
      const widened = widen(boundary, at, negatives);
      if (widened.length > 0) boundary = widened;
      return widened.length === 0;
    });
  }

  /** One negative is enough, unless the positives have several least generalisations. */
  function opposedTo(chosen: readonly number[]): number[] {
    const boundary = boundaryOf(chosen, [])!;
    const covered = negatives.filter((at) => boundary.some((hypothesis) => covers(hypothesis, at)));
    const single = covered.find((at) => boundary.every((hypothesis) => covers(hypothesis, at)));
    if (single !== undefined) return [single];
    return covered.reduce((kept, at) => {
      const without = kept.filter((other) => other !== at);
      return clash(chosen, without) ? without : kept;
    }, covered);
  }

  const conflictOf = (chosen: readonly number[], smallest: boolean): Conflict => ({
    positives: chosen.toSorted((a, b) => a - b),
    negatives: opposedTo(chosen),
    smallest,
  });
  const first = unlessStopped(() => {
    const chosen = irredundantClash();
    return chosen && conflictOf(chosen, false);
  });
  if (!first) return undefined;
  ceiling = meter.steps + LIMITS.coverSteps;
  const best = unlessStopped(() => {
    const maxSize = first.positives.length - 1;
    const { covers: smaller, complete } = lazyCovers(missedByWidest, { maxSize, limit: 1, meter });
    return smaller[0] ? conflictOf(smaller[0], true) : { ...first, smallest: complete };
  });
  return best ?? first;
}
