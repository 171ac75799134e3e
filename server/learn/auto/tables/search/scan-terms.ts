/** Builds "mentions any of these" and "mentions none of these", by adding terms while each pays its way. */
import type { TermFeature } from '../features/feature';
import { createLiteral } from '../literal';
import type { Proposal, Scan } from './scan';
import { Tally, TINY, type Stakes } from './stakes';

/** Only the terms that do best alone are tried in a list. */
const TERMS_SHORTLISTED = 120;
/** A longer list is hard to review. A further rule can hold more terms. */
const LONGEST_LIST = 40;

type Score = (gain: number, loss: number, bits: number) => number;

export function scanTerms(
  feature: TermFeature,
  gaining: Int32Array,
  losing: Int32Array,
  stakes: Stakes,
  columnBits: number,
  wantsSteps: boolean,
): Scan {
  const amounts = new Float64Array(feature.termsByCase.length);
  const sumByTerm = (cases: Int32Array) => {
    const sums = new Float64Array(feature.terms.length);
    let total = 0;
    for (const at of cases) {
      const amount = Math.abs((amounts[at] = stakes.amounts[at]!));
      const terms = feature.termsByCase[at]!;
      for (let next = 0; next < terms.length; next++) sums[terms[next]!]! += amount;
      total += amount;
    }
    return { sums, total };
  };
  const [gains, losses] = [sumByTerm(gaining), sumByTerm(losing)];
  const tally = new Tally(gains.total, losses.total, stakes.rate);
  const propose = (score: Score, longest: number) =>
    [false, true].flatMap((isNegated): Proposal[] => {
      const scoreList: Score = isNegated
        ? (gain, loss, bits) => score(tally.gain - gain, tally.loss - loss, bits)
        : score;
      const shortlist = shortlistTerms(feature, gains.sums, losses.sums, isNegated, scoreList);
      const { listed, gain, loss, bits } = growList(
        feature,
        amounts.slice(),
        shortlist,
        scoreList,
        longest,
      );
      if (listed.length === 0) return [];
      const literal = createLiteral(
        feature,
        { kind: 'list', listed, isNegated },
        columnBits + bits,
      );
      return [
        isNegated
          ? { literal, gain: tally.gain - gain, loss: tally.loss - loss }
          : { literal, gain, loss },
      ];
    });
  const scoreStep = tally.scoreStep.bind(tally);
  return {
    steps: wantsSteps ? [...propose(scoreStep, 1), ...propose(scoreStep, LONGEST_LIST)] : [],
    endings: propose(tally.scoreEnding.bind(tally), LONGEST_LIST),
  };
}

interface Candidate {
  readonly term: number;
  /** What the term added to the score when it was last tried. */
  improvement: number;
}

function shortlistTerms(
  { termBits }: TermFeature,
  gains: Float64Array,
  losses: Float64Array,
  isNegated: boolean,
  score: Score,
): Candidate[] {
  const wanted = isNegated ? losses : gains;
  const baseline = score(0, 0, 0) > -Infinity ? score(0, 0, 0) : 0;
  const found: Candidate[] = [];
  let best: Candidate | undefined;
  for (let term = 0; term < wanted.length; term++) {
    if (wanted[term] === 0) continue;
    const improvement = score(gains[term]!, losses[term]!, termBits[term]!) - baseline;
    if (improvement > 0) found.push({ term, improvement });
    else if (improvement > (best?.improvement ?? -Infinity)) best = { term, improvement };
  }
  if (found.length === 0) return best ? [best] : [];
  return found.sort((a, b) => b.improvement - a.improvement).slice(0, TERMS_SHORTLISTED);
}

/**
 * Lazy greedy selection (Minoux 1978): a term seldom adds more later than it did earlier, so only
 * the leader is tried again. The amount of each case that the list takes in is set to 0.
 */
function growList(
  { casesByTerm, termBits }: TermFeature,
  amounts: Float64Array,
  shortlist: Candidate[],
  score: Score,
  longest: number,
) {
  const list = { listed: [] as number[], gain: 0, loss: 0, bits: 0 };
  while (shortlist.length > 0 && list.listed.length < longest) {
    const candidate = shortlist.shift()!;
    const cases = casesByTerm[candidate.term]!;
    let { gain, loss } = list;
    for (let next = 0; next < cases.length; next++) {
      const amount = amounts[cases[next]!]!;
      if (amount > 0) gain += amount;
      else loss -= amount;
    }
    const bits = list.bits + termBits[candidate.term]!;
    if (list.listed.length > 0) {
      candidate.improvement = score(gain, loss, bits) - score(list.gain, list.loss, list.bits);
      if (!(candidate.improvement > TINY)) continue;
      const place = shortlist.findLastIndex(
        (other) => other.improvement > candidate.improvement + TINY,
      );
      if (place >= 0) {
        shortlist.splice(place + 1, 0, candidate);
        continue;
      }
    }
    Object.assign(list, { gain, loss, bits }).listed.push(candidate.term);
    for (const at of cases) amounts[at] = 0;
  }
  return list;
}
