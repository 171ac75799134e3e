/** Rules that are tried in order, and what a change to them would gain or lose. */
import { BitSet } from '../../../coverage/bit-set';
import { sumBits, type TableRule } from '../literal';
import type { Objective } from './objective';
import type { Stakes } from './stakes';

export interface RuleList {
  readonly rules: readonly TableRule[];
  /** The outcome for the cases that no rule takes. */
  readonly fallback: number;
}

/** What a rule takes to write down besides its literals: its outcome, and where it ends. */
export const priceRuleFrame = ({ classCount }: Objective): number => 2 + Math.log2(classCount - 1);

export const priceRule = ({ literals }: TableRule, objective: Objective): number =>
  sumBits(literals) + priceRuleFrame(objective);

/** For each rule, and last for the fallback, those of the cases that it takes. */
export function shareOutCases({ rules }: RuleList, cases: BitSet): BitSet[] {
  let left = cases;
  const taken = rules.map(({ cover }) => {
    const own = left.and(cover);
    left = left.without(cover);
    return own;
  });
  return [...taken, left];
}

export const listOutcomes = ({ rules, fallback }: RuleList): number[] => [
  ...rules.map(({ outcome }) => outcome),
  fallback,
];

export function measureListCost(list: RuleList, objective: Objective): number {
  const outcomes = listOutcomes(list);
  return shareOutCases(list, objective.cases).reduce(
    (sum, cases, at) => sum + objective.measureCost(cases, outcomes[at]!),
    0,
  );
}

/** For each rule, what the reasons take off its price. Only cases that no other rule gets right count. */
export function findRebates(
  { rules }: RuleList,
  { steering, members, cases }: Objective,
): number[] {
  if (!steering) return rules.map(() => 0);
  const right = rules.map(({ cover, outcome }) =>
    cover.and(members[outcome] ?? new BitSet(cases.size)),
  );
  let [once, twice] = [new BitSet(cases.size), new BitSet(cases.size)];
  for (const own of right) [once, twice] = [once.or(own), twice.or(once.and(own))];
  return rules.map(({ literals, outcome }, at) =>
    steering.findRebate(literals, outcome, right[at]!.without(twice)),
  );
}

function priceList(list: RuleList, objective: Objective): number {
  const rebates = findRebates(list, objective);
  const bits = list.rules.reduce(
    (sum, rule, at) => sum + priceRule(rule, objective) - rebates[at]!,
    0,
  );
  return objective.ruleWeight * bits;
}

/** The description length of the list and its mistakes. */
export function measureListBits(list: RuleList, objective: Objective): number {
  return priceList(list, objective) + objective.priceMistakes(measureListCost(list, objective));
}

/** The stakes of a new rule with this outcome, if it were put in at this position. */
export function findStakes(
  { rules, fallback }: RuleList,
  position: number,
  outcome: number,
  objective: Objective,
  rate: number,
): Stakes {
  const { costs, cases } = objective;
  let left = rules.slice(0, position).reduce((rest, { cover }) => rest.without(cover), cases);
  const byOutcome = new Map<number, BitSet>();
  for (const { cover, outcome: given } of rules.slice(position)) {
    if (given !== outcome)
      byOutcome.set(given, left.and(cover).or(byOutcome.get(given) ?? new BitSet(cases.size)));
    left = left.without(cover);
  }
  if (fallback !== outcome)
    byOutcome.set(fallback, left.or(byOutcome.get(fallback) ?? new BitSet(cases.size)));
  const groups = [...byOutcome].map(([given, taken]) => ({
    cases: taken,
    savings: costs[given]!.map((cost, label) => cost - costs[outcome]![label]!),
  }));
  return buildStakes(groups, objective, rate);
}

/** Each group of cases has, by label, the cost that is saved if the rule takes such a case. */
export function buildStakes(
  groups: readonly { cases: BitSet; savings: Float64Array }[],
  { labels, steering }: Objective,
  rate: number,
): Stakes {
  const amounts = new Float64Array(labels.length);
  const [gaining, losing] = [new BitSet(labels.length), new BitSet(labels.length)];
  for (const { cases, savings } of groups) {
    const { words } = cases;
    for (let index = 0; index < words.length; index++) {
      for (let word = words[index]!; word !== 0; word &= word - 1) {
        const bit = word & -word;
        const at = (index << 5) + 31 - Math.clz32(bit);
        const amount = (amounts[at] = savings[labels[at]!]!);
        if (amount > 0) gaining.words[index]! |= bit;
        else if (amount < 0) losing.words[index]! |= bit;
      }
    }
  }
  const savings = groups[0]?.savings;
  const reasons = steering && savings && { steering, label: savings.indexOf(Math.max(...savings)) };
  return { amounts, gaining, losing, rate, reasons };
}

/** For each position from the first to after the last rule, the cost that the rule would save there. */
export function measureSavings(list: RuleList, rule: TableRule, objective: Objective): number[] {
  const outcomes = listOutcomes(list);
  const savings = shareOutCases(list, objective.cases.and(rule.cover)).map((cases, at) =>
    outcomes[at] === rule.outcome || cases.isEmpty()
      ? 0
      : objective.measureCost(cases, outcomes[at]!) - objective.measureCost(cases, rule.outcome),
  );
  for (let at = savings.length - 2; at >= 0; at--) savings[at]! += savings[at + 1]!;
  return savings;
}

/** For each rule, the cost that would be added if it alone were dropped. */
export function measureContributions(list: RuleList, objective: Objective): number[] {
  const { labels, costs } = objective;
  const outcomes = listOutcomes(list);
  const contributions = list.rules.map(() => 0);
  const takers = new Int32Array(labels.length);
  let untaken = objective.cases;
  let takenOnce = new BitSet(labels.length);
  const credit = (cases: BitSet, next: number) => {
    const members = cases.members();
    for (let index = 0; index < members.length; index++) {
      const taker = takers[members[index]!]!;
      const label = labels[members[index]!]!;
      contributions[taker]! += costs[next]![label]! - costs[outcomes[taker]!]![label]!;
    }
  };
  list.rules.forEach(({ cover, outcome }, position) => {
    credit(takenOnce.and(cover), outcome);
    const taken = untaken.and(cover);
    const members = taken.members();
    for (let index = 0; index < members.length; index++) takers[members[index]!] = position;
    takenOnce = takenOnce.without(cover).or(taken);
    untaken = untaken.without(cover);
  });
  credit(takenOnce, list.fallback);
  return contributions;
}

/**
 * A sample's entropy is too low by about this many bits for each class in it after the first
 * (the Miller-Madow correction). Without it, any split of random labels would seem to tell something.
 */
const ENTROPY_BIAS = 1 / (2 * Math.LN2);

/**
 * Whether the list tells more about the labels than it takes to write. A broad rule can save a few
 * mistakes by luck alone, which counting mistakes does not show.
 */
export function beatsChance(list: RuleList, objective: Objective): boolean {
  const measureEntropy = (cases: BitSet) => {
    const counts = objective.members.map((members) => members.countShared(cases)).filter(Boolean);
    const total = cases.count();
    const bias = ENTROPY_BIAS * Math.max(0, counts.length - 1);
    return counts.reduce((bits, count) => bits + count * Math.log2(total / count), bias);
  };
  const left = shareOutCases(list, objective.cases).reduce(
    (sum, cases) => sum + measureEntropy(cases),
    0,
  );
  return measureEntropy(objective.cases) - left >= priceList(list, objective);
}
