/**
 * Short rule lists that fit the labels, drawn at random. Together they stand for the version space,
 * which runs of one deterministic learner on nearly the same labels do not span.
 */
import { BitSet } from '../coverage/bit-set';
import { type Random, randomBelow, shuffled } from '../random';
import { NEGATIVE, type LearningProblem } from '../task';
import type { Feature } from './features';

/** How many rival rule lists are drawn, and how many of the shortest are kept. */
const RIVALS = { drawn: 64, kept: 12 };
/**
 * Noisy labels make every rival long, and then more draws find none that is much shorter. So the
 * drawing stops once the rivals have this many conditions in all, if there are enough to keep.
 */
const MOST_CONDITIONS_DRAWN = 1500;
const MOST_RULES = 24;
const MOST_CONDITIONS = 6;
const BITS_FOR_AN_EXCEPTION = 8;
/** Beside a condition's information gain: the weight of its length, and of chance. */
const BREVITY = 0.3;
const JITTER = 0.3;

interface Rival {
  readonly rules: { readonly conditions: readonly Feature[]; readonly label: number }[];
  readonly otherwise: number;
  bits: number;
}

/** By label, the examples that have it. */
export function examplesByLabel({ examples }: LearningProblem): Map<number, BitSet> {
  const byLabel = new Map<number, BitSet>();
  examples.forEach(({ label }, at) => {
    if (!byLabel.has(label)) byLabel.set(label, new BitSet(examples.length));
    byLabel.get(label)!.add(at);
  });
  return byLabel;
}

const among = (examples: BitSet, conditions: readonly Feature[]) =>
  conditions.reduce((some, { holds }) => some.and(holds), examples);

/** What each rival says of each case. In the features, the task's examples come before the cases. */
export function rivalVotes(
  task: LearningProblem,
  features: readonly Feature[],
  cases: number,
  random: Random,
): Int32Array[] {
  const first = task.examples.length;
  const unlabelled = new BitSet(first + cases);
  unlabelled.addRange(first, first + cases);
  const priced = new Map(
    [...examplesByLabel(task).keys()].map((label) => [label, priceForLabel(features, label)]),
  );
  const rivals: Rival[] = [];
  let drawn = 0;
  while (rivals.length < (drawn < MOST_CONDITIONS_DRAWN ? RIVALS.drawn : RIVALS.kept)) {
    const rival = drawRival(task, priced, random);
    for (const { conditions } of rival.rules) drawn += conditions.length;
    rivals.push(rival);
  }
  return rivals
    .sort((a, b) => a.bits - b.bits)
    .slice(0, RIVALS.kept)
    .map(({ rules, otherwise }) => {
      const votes = new Int32Array(cases).fill(otherwise);
      for (const { conditions, label } of rules.toReversed()) {
        for (const at of among(unlabelled, conditions).members()) votes[at - first] = label;
      }
      return votes;
    });
}

const priceForLabel = (features: readonly Feature[], label: number): Feature[] =>
  features.map(({ holds, bits, findDiscount }) => ({
    holds,
    bits: bits - (findDiscount?.(label) ?? 0),
  }));

/** `priced` has, for each label, the features at the prices that they have in its rules. */
function drawRival(
  task: LearningProblem,
  priced: ReadonlyMap<number, readonly Feature[]>,
  random: Random,
): Rival {
  const byLabel = examplesByLabel(task);
  const labels = shuffled(random, [...byLabel.keys()]);
  const rival: Rival = { rules: [], otherwise: task.classes ? labels[0]! : NEGATIVE, bits: 0 };
  let left = BitSet.full(task.examples.length);
  for (const label of labels.filter((one) => one !== rival.otherwise)) {
    let wanted = left.and(byLabel.get(label)!);
    const unwanted = left.without(wanted);
    while (!wanted.isEmpty() && rival.rules.length < MOST_RULES) {
      const conditions = drawRule(priced.get(label)!, wanted, unwanted, random);
      const covered = among(left, conditions);
      rival.rules.push({ conditions, label });
      rival.bits += conditions.reduce((sum, { bits }) => sum + bits, 1);
      rival.bits += BITS_FOR_AN_EXCEPTION * covered.countShared(unwanted);
      [wanted, left] = [wanted.without(covered), left.without(covered)];
    }
    rival.bits += BITS_FOR_AN_EXCEPTION * wanted.count();
  }
  return rival;
}

/** Grown around one example, and then rid of the conditions that it does not need. */
function drawRule(features: readonly Feature[], wanted: BitSet, unwanted: BitSet, random: Random) {
  const seed = wanted.members()[randomBelow(random, wanted.count())]!;
  const fitting = features.filter(({ holds }) => holds.has(seed));
  let rule: Feature[] = [];
  while (rule.length < MOST_CONDITIONS) {
    const next = drawCondition(fitting, among(wanted, rule), among(unwanted, rule), random);
    if (!next) break;
    rule.push(next);
  }
  const mistakes = among(unwanted, rule).count();
  for (const condition of [...rule]) {
    const shorter = rule.filter((one) => one !== condition);
    if (among(unwanted, shorter).count() === mistakes) rule = shorter;
  }
  return rule;
}

/** With Gumbel noise, the best is a draw whose odds grow exponentially with the merit. */
function drawCondition(fitting: readonly Feature[], right: BitSet, wrong: BitSet, random: Random) {
  const [rights, wrongs] = [right.count(), wrong.count()];
  if (wrongs === 0) return undefined;
  const before = Math.log2(rights / (rights + wrongs));
  let best: Feature | undefined;
  let most = -Infinity;
  for (const feature of fitting) {
    const n = wrong.countShared(feature.holds);
    if (n === wrongs) continue;
    const p = right.countShared(feature.holds);
    const noise = -Math.log(-Math.log(random())) * Math.sqrt(rights);
    const merit = p * (Math.log2(p / (p + n)) - before) - BREVITY * feature.bits + JITTER * noise;
    if (merit > most) [best, most] = [feature, merit];
  }
  return best;
}
