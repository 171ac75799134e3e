/**
 * Tells how lists will do on new cases, by learning again without some of the cases. A fold has
 * other rules than the final list, so it cannot test those rules. It shows how much of their
 * precision rules of that size and length lose on new cases, and the final rules are marked down alike.
 */
import { BitSet } from '../../coverage/bit-set';
import { stratifiedFolds } from '../../evaluate/folds';
import type { ConfusionCell } from '../../evaluate/score';
import type { RuleSupport } from '../../method';
import type { Example } from '../../task';
import { sumBits } from './literal';
import { fitList, type Fit, type TableProblem } from './search/fit';
import type { Objective } from './search/objective';
import { listOutcomes, shareOutCases, type RuleList } from './search/rule-list';

const FOLDS = 5;
/** With fewer cases, a fold would show nothing. */
const FEWEST_CASES = 20;
/** No further fold is learned once this many cases have been held out. */
const ENOUGH_HELD_OUT = 1000;
/** The strengths of marking down that are tried, in imagined cases for each ten bits of a rule. */
const CAUTIONS = [0.25, 0.5, 1, 1.5, 2, 3, 5, 8, 12];

export interface Fold {
  readonly fit: Fit;
  readonly heldOut: BitSet;
}

/** There are none if the cases are too few, or if the budget runs out. */
export function learnFolds(
  problem: TableProblem,
  examples: readonly Example[],
  { start }: Fit,
  seed: number,
): Fold[] {
  if (examples.length < FEWEST_CASES) return [];
  const count = Math.ceil((FOLDS * ENOUGH_HELD_OUT) / examples.length);
  const folds: Fold[] = [];
  for (const indexes of stratifiedFolds(examples, FOLDS, seed).slice(0, count)) {
    if (problem.meter.stopped) break;
    const heldOut = BitSet.of(examples.length, indexes);
    folds.push({ heldOut, fit: fitList(problem, heldOut.complement(), 'quick', start) });
  }
  return problem.meter.stopped ? [] : folds;
}

/** One rule of a list, or its fallback, with the cases that it takes. */
interface Verdict extends RuleSupport {
  /** The class that the rule gives, or would give if it did not refer. */
  readonly label: number;
  readonly refers: boolean;
  readonly bits: number;
  /** The share of the rule's class among all the cases. */
  readonly prior: number;
}

export function judgeRules(list: RuleList, objective: Objective): Verdict[] {
  const { members, cases: all, referral } = objective;
  const outcomes = listOutcomes(list);
  return shareOutCases(list, all).map((cases, at) => {
    const refers = outcomes[at] === referral;
    const costs = refers ? members.map((_, label) => objective.measureCost(cases, label)) : [];
    const label = refers ? costs.indexOf(Math.min(...costs)) : outcomes[at]!;
    return {
      label,
      refers,
      cases: cases.count(),
      right: cases.countShared(members[label]!),
      bits: sumBits(
        list.rules[at]?.literals ?? list.rules.flatMap(({ literals }) => literals).slice(0, 2),
      ),
      prior: members[label]!.count() / all.count(),
    };
  });
}

/** An m-estimate (Cestnik 1990), in which a longer rule is trusted less. */
export function estimatePrecision({ right, cases, bits, prior }: Verdict, caution: number): number {
  const imagined = (caution * bits) / 10;
  return cases + imagined > 0 ? (right + imagined * prior) / (cases + imagined) : prior;
}

/** The caution with which the folds' rules best foretell their precision on the cases held out. */
export function calibrateCaution(folds: readonly Fold[], labels: Int32Array): number {
  const trials = folds.flatMap(({ fit, heldOut }) => {
    const taken = shareOutCases(fit.list, heldOut);
    return judgeRules(fit.list, fit.objective).map((verdict, at) => {
      const cases = taken[at]!.members();
      const right = cases.filter((one) => labels[one] === verdict.label).length;
      return { verdict, right, wrong: cases.length - right };
    });
  });
  const brierScores = CAUTIONS.map((caution) =>
    trials.reduce((sum, { verdict, right, wrong }) => {
      const precision = estimatePrecision(verdict, caution);
      return sum + right * (1 - precision) ** 2 + wrong * precision ** 2;
    }, 0),
  );
  return CAUTIONS[brierScores.indexOf(Math.min(...brierScores))]!;
}

/** How the cases fare under a list, when each of its rules gives the prediction at its position. */
export function countPredictions(
  list: RuleList,
  predictions: readonly number[],
  cases: BitSet,
  labels: Int32Array,
): ConfusionCell[] {
  return shareOutCases(list, cases).flatMap((taken, at) => {
    const counts = new Map<number, number>();
    for (const one of taken.members())
      counts.set(labels[one]!, (counts.get(labels[one]!) ?? 0) + 1);
    return [...counts].map(([label, count]) => ({ label, prediction: predictions[at]!, count }));
  });
}
