/** Searching among a sample of the examples, and checking on all (Quinlan 1979; Fürnkranz 1998). */
import { formatNumber } from '@/server/counts';
import { BitSet } from '../coverage/bit-set';
import type { Coverage } from '../coverage/coverage';
import { shuffled, type Random } from '../random';
import { POSITIVE } from '../task';
import type { RuleSetLearner } from './rule-set-learner';
import { buildCandidateRule, type CandidateRule } from './rule';
import { ClassProblem, type CandidateRuleSet } from './rule-sets/rule-set';
import { better } from './rule-sets/criteria';
import { RulePool } from './rule-sets/pool';

const FIRST_WINDOW = 400;
/**
 * How many times a sample takes in the examples that its rules get wrong, before the labels are
 * assumed to be noisy.
 */
const ROUNDS = 6;
/** With no more errors than this, the rules have not merely failed to find a rare class. */
const FEW_ERRORS = 5;
/** The size of the largest sample. More examples say little more about which conditions matter. */
export const LARGEST_WINDOW = 30_000;

export const yesOrNo = (coverage: Coverage, weight: number): ClassProblem =>
  new ClassProblem(coverage, POSITIVE, coverage.positives, coverage.negatives, weight);

export function sampleExamples(examples: BitSet, size: number, random: Random): BitSet {
  if (examples.count() <= size) return examples;
  return BitSet.of(examples.size, shuffled(random, [...examples.members()]).slice(0, size));
}

/** Samples as many positive as negative examples, or all of one side where it has too few. */
function balanced({ positives, negatives }: Coverage, size: number, random: Random): BitSet {
  const fromPositives = sampleExamples(
    positives,
    Math.max(size / 2, size - negatives.count()),
    random,
  );
  return fromPositives.or(sampleExamples(negatives, size - fromPositives.count(), random));
}

export function learnInWindows(
  coverage: Coverage,
  learnerFor: (coverage: Coverage) => RuleSetLearner,
  random: Random,
  report: (message: string) => void,
): CandidateRuleSet {
  const total = coverage.all.size;
  const known = new Map<string, CandidateRule>();
  let best: CandidateRuleSet | undefined;

  const learnFrom = (window: BitSet) => {
    const part = window.count() === total ? coverage : coverage.restrictedTo(window);
    report(
      `Searching for rules among ${formatNumber(window.count())} of ${formatNumber(total)} examples.`,
    );
    const learner = learnerFor(part);
    const found = learner.learn(
      yesOrNo(part, learner.weight),
      [...known.values()].map(({ conditions }) => conditions),
    );
    const whole = best?.problem ?? yesOrNo(coverage, learner.weight);
    const set = whole.setOf(
      found.rules.map(({ conditions }) => buildCandidateRule(coverage, conditions)),
    );
    for (const rule of set.rules) known.set(rule.key, rule);
    best = best?.rules.length ? better(best, set) : set;
    return { set, isNoisy: found.errors > 0 };
  };

  let window = balanced(coverage, FIRST_WINDOW, random);
  for (
    let round = 0;
    round < ROUNDS && window.count() * 2 <= total && !coverage.meter.stopped;
    round++
  ) {
    const { set, isNoisy } = learnFrom(window);
    if (set.errors === 0) return set;
    // The sample held every example that its rules get wrong, so more examples would add nothing.
    if (set.wrong.without(window).isEmpty() && set.errors <= FEW_ERRORS) return set;
    if (isNoisy) break;
    window = window.or(sampleExamples(set.wrong, Math.ceil(window.count() / 2), random));
  }
  if (best && coverage.meter.stopped) return best;
  const { set } = learnFrom(
    total <= LARGEST_WINDOW
      ? coverage.all
      : sampleExamples(coverage.all, LARGEST_WINDOW, random).or(
          balanced(coverage, LARGEST_WINDOW / 10, random),
        ),
  );
  if (total <= LARGEST_WINDOW && !coverage.meter.stopped) return set;
  const pool = new RulePool(coverage);
  for (const { conditions } of known.values()) pool.add(conditions, set.problem.setOf([]));
  return better(best!, pool.exchange(set));
}
