/** Selective operationalisation: the paper's section 3.4. */
import type { Tuples } from '../coverage/tuples';
import { without, type FoilLiteral } from '../foil/partial-clause';
import { GAIN_TOLERANCE } from '../foil/information';
import type { FoilSearch } from '../foil/search';
import { scoreConjunction, type Merit } from './conjunction';

/** Past this many literals there are too many subsets, and deletion is greedy after all. */
const MOST_LITERALS_FOR_SUBSETS = 14;

export interface Conjunction {
  readonly conditions: readonly FoilLiteral[];
  readonly merit: Merit;
}

/** Gives the part of an operationalisation that is to be added to a clause with these tuples. */
export type Deletion = (search: FoilSearch, tuples: Tuples, whole: Conjunction) => Conjunction;

const negativeShare = ({ positives, negatives }: Merit) => negatives / (positives + negatives);

/**
 * The paper asks that the share of negative tuples fall. Its own example deletes `male` where
 * that share is zero both before and after, so here it must only not rise.
 */
function improves({ merit }: Conjunction, { merit: former }: Conjunction): boolean {
  const isNoLessPure = former.positives === 0 || negativeShare(merit) <= negativeShare(former);
  return merit.gain > former.gain + GAIN_TOLERANCE && isNoLessPure;
}

/**
 * Tries each choice of literals to delete, given from the smallest to the largest. Of equal gains
 * the smallest choice wins, and then the one that takes with it a literal left with no purpose.
 */
function bestDeletion(
  search: FoilSearch,
  tuples: Tuples,
  whole: Conjunction,
  choices: readonly (readonly number[])[],
): Conjunction {
  let best = whole;
  let bestSize = 0;
  for (const choice of choices) {
    if (search.meter.stopped) break;
    const conditions = without(
      whole.conditions,
      (_, index) => choice.includes(index),
      tuples.width,
    );
    if (conditions.length === 0) continue;
    const part = { conditions, merit: scoreConjunction(search, tuples, conditions) };
    const lead = part.merit.gain - best.merit.gain;
    const winsTie = choice.length === bestSize && conditions.length < best.conditions.length;
    if (improves(part, whole) && lead > (winsTie ? -GAIN_TOLERANCE : GAIN_TOLERANCE)) {
      best = part;
      bestSize = choice.length;
    }
  }
  return best;
}

/** Deletes the one literal that helps most, again and again while any helps. */
export const deleteGreedily: Deletion = (search, tuples, whole) => {
  const singles = whole.conditions.map((_, index) => [index]);
  const shorter = bestDeletion(search, tuples, whole, singles);
  return shorter === whole ? whole : deleteGreedily(search, tuples, shorter);
};

/** Finds the subset with the most gain by trying them all. */
export const deleteOptimally: Deletion = (search, tuples, whole) => {
  if (whole.conditions.length > MOST_LITERALS_FOR_SUBSETS)
    return deleteGreedily(search, tuples, whole);
  const subsets: number[][] = [[]];
  for (const subset of subsets) {
    for (let next = (subset.at(-1) ?? -1) + 1; next < whole.conditions.length; next++)
      subsets.push([...subset, next]);
  }
  return bestDeletion(search, tuples, whole, subsets.slice(1));
};

export const DELETIONS = {
  greedy: deleteGreedily,
  optimal: deleteOptimally,
  none: (_search, _tuples, whole) => whole,
} satisfies Record<string, Deletion>;
