/** Learning from a task file that has no negative example, as some of Popper's and Aleph's do. */
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { withClosedWorld } from '../closed-world';
import { Coverage } from '../coverage/coverage';
import { inferLanguage } from '../coverage/language';
import { classify, programOfLearned } from '../evaluate/classify';
import { whyOneSided } from '../examples';
import { Meter } from '../meter';
import type { Learned, Run } from '../method';
import { seededRandom, shuffled } from '../random';
import { POSITIVE, withExamples, type LearningProblem } from '../task';
import { planSearch } from './effort';
import { findIgnoredPlaces } from './free-arguments';
import { searchRecursion } from './recursion/recursion';
import { yesOrNo } from './windows';

/** For each positive example, how many other instances stand against it in the later tries. */
const SAMPLES = [8, 2];

/** Counting the other instances as negative is only a guess, and is not worth a long search. */
const STEPS_PER_TRY = 1e8;
/** Rules that cover fewer examples each than this, on average, have only memorised them. */
const EXAMPLES_PER_RULE = 2;

const NOTES = {
  closed: 'every other instance was counted as negative',
  smallest: 'these are the shortest recursive rules that were found to cover every example',
  sampled: 'a sample of the other instances was counted as negative',
};

/**
 * The examples may be all the true instances, or only a few of them. So the first try counts every
 * other instance as negative. If its rules miss an example, the later tries assume less and less.
 */
export function learnFromPositives(
  task: LearningProblem,
  learn: (task: LearningProblem, run: Run) => Learned,
  run: Run,
): Learned {
  const closed = withClosedWorld(task, run.seed);
  const count = task.examples.length;
  if (closed.examples.length === count) throw new PrecedentError('bad-input', whyOneSided(task)!);
  const countMissed = (learned: Learned) =>
    learned.tabled
      ? new Set(
          learned.findings.flatMap(({ examples = [] }) => examples).filter((at) => at < count),
        ).size
      : classify(task, programOfLearned(task, learned)).filter((label) => label !== POSITIVE)
          .length;
  const isComplete = (learned: Learned) =>
    countMissed(learned) === 0 && findIgnoredPlaces(task, learned).length === 0;
  const finish = (learned: Learned, how: keyof typeof NOTES): Learned => {
    const missed = learned.rules.length > 0 ? countMissed(learned) : 0;
    const shortfall =
      missed > 0
        ? ` The rules miss ${formatNumber(missed)} of the ${formatNumber(count)} examples.`
        : '';
    const message = `There are no negative examples, so ${NOTES[how]}.${shortfall} Add some, to be sure that the rules are not too wide.`;
    const others = learned.findings.filter(({ kind }) => kind !== 'exceptions');
    return { ...learned, findings: [{ kind: 'positives-only', message }, ...others] };
  };

  const brief = { ...run, budget: run.budget ?? STEPS_PER_TRY * Math.max(1, count / 100) };
  const first = learn(closed, brief);
  const isGeneral = first.rules.length <= Math.max(1, count / EXAMPLES_PER_RULE);
  if (isComplete(first) && (isGeneral || !task.bias.recursion)) return finish(first, 'closed');
  const recursive = task.bias.recursion ? findShortestProgram(task, run) : undefined;
  if (recursive) return finish(recursive, 'smallest');
  const others = shuffled(seededRandom(run.seed), closed.examples.slice(count));
  for (const size of SAMPLES.filter((each) => each * count < others.length)) {
    const learned = learn(
      withExamples(task, [...task.examples, ...others.slice(0, size * count)]),
      brief,
    );
    if (isComplete(learned)) return finish(learned, 'sampled');
  }
  return finish(first, 'closed');
}

function findShortestProgram(task: LearningProblem, run: Run): Learned | undefined {
  const coverage = new Coverage(task, new Meter(run.budget, run.cancelled));
  const plan = planSearch(
    { effort: 'normal', keepToBias: true },
    task.bias,
    task.bias.maxConditions,
  );
  const problem = yesOrNo(coverage, 1);
  const found = searchRecursion(problem, inferLanguage(task, coverage), problem.setOf([]), {
    steps: plan.recursionSteps.asked,
    maxConditions: plan.levels[0]!.maxConditions,
    seed: run.seed,
  });
  if (found?.set.errors !== 0) return undefined;
  return { rules: found.rules, tabled: found.tabled, findings: [], steps: coverage.meter.steps };
}
