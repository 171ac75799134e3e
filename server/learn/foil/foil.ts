/** FOIL (Quinlan 1990), as in table 1 of Pazzani, Brunk and Silverstein 1991. */
import { formatNumber } from '@/server/counts';
import type { BitSet } from '../coverage/bit-set';
import { LiteralSelector } from './literal-selector';
import {
  countTuples,
  conjoin,
  countExamples,
  emptyClause,
  type FoilLiteral,
  type PartialClause,
} from './partial-clause';
import { literalBits } from './information';
import { offerLiterals } from './literals';
import { canAffordLiteral, isAllowed } from './restrictions';
import type { FoilSearch } from './search';
import { coveredBy, simplifyClause, simplifyDefinition } from './simplify';

/** A literal with this share of the perfect gain is taken before any determinate ones. */
const GOOD_GAIN = 0.8;
/** Determinate literals are not added to a clause that has this many variables. */
const MOST_VARIABLES = 40;
/** After this many rounds that exclude no negative example, a literal must exclude some tuple. */
const MOST_WEAK_ROUNDS = 4;

/** Makes one round's offers. FOIL and FOCL differ only in this. */
type Offers = (selector: LiteralSelector) => void;

/** Adds clauses until every positive example is covered or no acceptable clause is found. */
export function learnDefinition(
  search: FoilSearch,
  offers: Offers = offerLiterals,
): (readonly FoilLiteral[])[] {
  const { coverage, definition, meter, run } = search;
  const total = coverage.positives.count();
  let uncovered = coverage.positives;
  while (!uncovered.isEmpty() && !meter.stopped) {
    const done = total - uncovered.count();
    const message = `Rule ${definition.length + 1}: ${formatNumber(done)} of ${formatNumber(total)} positive cases covered so far`;
    run.onProgress?.({ message, fraction: done / total });

    const grown = growClause(search, uncovered, offers);
    let body = acceptable(search, grown, uncovered);
    // A theory that has led nowhere is no reason to stop learning.
    if (!body && grown.some(({ path }) => path)) {
      body = acceptable(search, growClause(search, uncovered, offerLiterals), uncovered);
    }
    if (!body) break;
    definition.push(body);
    uncovered = uncovered.without(coveredBy(search, body, uncovered));
  }
  return simplifyDefinition(search);
}

/** Adds literals until no negative example is covered or the stopping rule allows no more. */
function growClause(search: FoilSearch, uncovered: BitSet, offers: Offers): readonly FoilLiteral[] {
  const { coverage, meter } = search;
  const cheapest = literalBits(
    search.task.theory.length > 0 ? 1 : search.vocabulary.predicateCount,
    1,
  );
  let partial = emptyClause(search, uncovered.or(coverage.negatives));
  let lastProgress = partial;
  let weakRounds = 0;
  while (
    countTuples(partial.tuples).negatives > 0 &&
    !meter.stopped &&
    canAffordLiteral(search, partial, cheapest)
  ) {
    const selector = new LiteralSelector(search, partial, weakRounds < MOST_WEAK_ROUNDS);
    offers(selector);
    const next = advance(selector);
    if (!next) break;
    weakRounds = countNegatives(next) < countNegatives(partial) ? 0 : weakRounds + 1;
    partial = next;
    if (weakRounds === 0) lastProgress = partial;
  }
  return lastProgress.conditions;
}

/** The clause without its needless literals, if it is accurate enough. */
function acceptable(
  search: FoilSearch,
  conditions: readonly FoilLiteral[],
  uncovered: BitSet,
): FoilLiteral[] | undefined {
  if (conditions.length === 0) return undefined;
  const { coverage, settings } = search;
  const body = simplifyClause(search, conditions);
  const right = coveredBy(search, body, uncovered).count();
  const wrong = coveredBy(search, body, coverage.negatives).count();
  return right > 0 && right >= settings.minAccuracy * (right + wrong) ? body : undefined;
}

/** Takes a literal with a good gain, else the determinate ones, else any gain, else a new variable. */
function advance(selector: LiteralSelector): PartialClause | undefined {
  const { search, partial, best, weak, takesWeak } = selector;
  const isGood = selector.bestGain >= GOOD_GAIN * selector.perfectGain;
  const wider = isGood ? undefined : addDeterminate(selector);
  if (wider) return wider;
  if (best) return conjoin(search, partial, best);
  const isWorthTrying = weak && takesWeak && isAllowed(search, partial, [weak.condition]);
  return isWorthTrying ? conjoin(search, partial, [weak.condition]) : undefined;
}

/** Accuracy is counted over examples here, not over tuples. */
function countNegatives({ tuples }: PartialClause): number {
  return countExamples(tuples, tuples.positiveSize, tuples.size);
}

/** Adds at once all the determinate literals that bind something new (Quinlan 1991). */
function addDeterminate({
  search,
  partial: start,
  determinate,
}: LiteralSelector): PartialClause | undefined {
  let partial = start;
  for (const literal of determinate) {
    const width = partial.variables.length;
    if (width >= MOST_VARIABLES) break;
    const shift = width - start.variables.length;
    const args = literal.args.map((each) => (each >= start.variables.length ? each + shift : each));
    const longer = conjoin(search, partial, [{ ...literal, args }]);
    if (longer && hasNewColumn(longer, width)) partial = longer;
  }
  return partial === start ? undefined : partial;
}

/** Whether some variable from `width` on differs, on the positive tuples, from all before it. */
function hasNewColumn({ tuples, variables }: PartialClause, width: number): boolean {
  const { columns, positiveSize } = tuples;
  const isSame = (one: number, other: number) => {
    if (variables[one]!.type !== variables[other]!.type) return false;
    for (let row = 0; row < positiveSize; row++) {
      if (columns[one]![row] !== columns[other]![row]) return false;
    }
    return true;
  };
  const numbers = [...columns.keys()];
  return numbers
    .slice(width)
    .some((fresh) => !numbers.slice(0, width).some((old) => isSame(fresh, old)));
}
