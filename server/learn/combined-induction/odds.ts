import type { Induction } from './induction';
import { differences, join, within, type Ladder, type Levels } from './ladder';

type VersionSpace = Pick<Induction, 'ladders' | 'specific' | 'rejected'>;

/** Every rule from `low` up to `high`. */
interface Box {
  readonly low: Levels;
  readonly high: Levels;
}

/** Past this many boxes a rejection is left out of the odds. It still binds the boundaries. */
const MOST_BOXES = 64;

/** The weight of one rule with no, one and two restrictions. Rules that people mean restrict little. */
const LIKELY_RULES = [1, 0.2, 0.14];

/**
 * The weight shared by all the rules with any one number of restrictions. Because it does not
 * shrink as the number grows, a few noes in a row lead back to varying one variable at a time.
 */
const ANY_SIZE = 0.03;

function priorWeights(ladders: number): number[] {
  const weights = [];
  let rulesOfThisSize = 1;
  for (let restrictions = 0; restrictions <= ladders; restrictions++) {
    weights.push((LIKELY_RULES[restrictions] ?? 0) + ANY_SIZE / rulesOfThisSize);
    rulesOfThisSize *= (ladders - restrictions) / (restrictions + 1);
  }
  return weights;
}

/** The part of a box that excludes the instance, split by the first ladder that does so. */
function excluding(box: Box, instance: Levels): Box[] {
  if (!within(instance, box.high)) return [box];
  let low = box.low;
  return differences(instance, low).map((ladder) => {
    const part = { low, high: box.high.with(ladder, instance[ladder]! - 1) };
    low = low.with(ladder, instance[ladder]!);
    return part;
  });
}

function weightOf(
  { low, high }: Box,
  ladders: readonly Ladder[],
  prior: readonly number[],
): number {
  // The share of the box's rules that has each number of restrictions, as a polynomial.
  const shares = [1];
  let certain = 0;
  let scale = 1;
  for (const [i, { top }] of ladders.entries()) {
    if (low[i]! > high[i]!) return 0;
    if (low[i] === top) continue;
    const restricted = (Math.min(high[i]!, top - 1) - low[i]! + 1) / top;
    if (high[i]! < top) {
      certain++;
      scale *= restricted;
    } else {
      shares.push(0);
      for (let k = shares.length - 1; k > 0; k--) shares[k]! += shares[k - 1]! * restricted;
    }
  }
  return scale * shares.reduce((sum, share, k) => sum + share * prior[certain + k]!, 0);
}

/** The version space as disjoint boxes, so that it is never listed rule by rule. */
function boxesOf({ ladders, specific, rejected }: VersionSpace): { boxes: Box[]; exact: boolean } {
  const distance = (instance: Levels) => differences(instance, specific).length;
  let boxes: Box[] = [{ low: specific, high: ladders.map(({ top }) => top) }];
  let exact = true;
  for (const instance of rejected.toSorted((a, b) => distance(a) - distance(b))) {
    const split = boxes.flatMap((box) => excluding(box, instance));
    if (split.length <= Math.max(MOST_BOXES, ladders.length)) boxes = split;
    else exact = false;
  }
  return { boxes, exact };
}

/** How many rules fit the evidence. Where that is not `exact`, it is an upper bound. */
export function countRules(versionSpace: VersionSpace): { count: number; exact: boolean } {
  const { boxes, exact } = boxesOf(versionSpace);
  const sizeOf = ({ low, high }: Box) =>
    low.reduce((size, level, i) => size * (high[i]! - level + 1), 1);
  return { count: boxes.reduce((sum, box) => sum + sizeOf(box), 0), exact };
}

/** Gives the chance that an instance is accepted: the weight of the fitting rules that cover it. */
export function chanceOfYes(versionSpace: VersionSpace): (instance: Levels) => number {
  const { ladders, specific } = versionSpace;
  const { boxes } = boxesOf(versionSpace);
  const prior = priorWeights(ladders.filter(({ top }) => top > 0).length);
  const weightAbove = (instance: Levels) =>
    boxes.reduce(
      (sum, { low, high }) => sum + weightOf({ low: join(low, instance), high }, ladders, prior),
      0,
    );
  const total = weightAbove(specific);
  return (instance) => weightAbove(instance) / total;
}

/** The bits that an answer is expected to give. */
export function information(chance: number): number {
  if (chance <= 0 || chance >= 1) return 0;
  return -chance * Math.log2(chance) - (1 - chance) * Math.log2(1 - chance);
}
