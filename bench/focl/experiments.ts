/** Section 4 of Pazzani, Brunk and Silverstein 1991. Every figure follows from the seeds. */
import { literalKey } from '@/server/learn/coverage/literal';
import { programOfLearned } from '@/server/learn/evaluate/classify';
import {
  deleteGreedily,
  deleteOptimally,
  type Conjunction,
  type Deletion,
} from '@/server/learn/focl/deletion';
import { Focl } from '@/server/learn/focl/focl';
import { focl } from '@/server/learn/focl/method';
import { Theory } from '@/server/learn/focl/theory';
import { report } from '@/server/learn/foil/report';
import { FoilSearch } from '@/server/learn/foil/search';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { runMethod, parseSettings } from '@/server/learn/run';
import { withExamples, type LearningProblem } from '@/server/learn/task';
import type { Clause } from '@/server/logic/term';
import { PAPER_SETTINGS, type Chess } from './chess';
import { addLiterals, anyMutation, type Mutation } from './mutate';

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** Runs trials, each with a generator of its own, and gives the mean of each figure. */
function meanOfTrials<Key extends string>(
  seed: number,
  trials: number,
  trial: (random: () => number) => Record<Key, number>,
): Record<Key, number> {
  const seeds = seededRandom(seed);
  const results = Array.from({ length: trials }, () =>
    trial(seededRandom(randomBelow(seeds, 2 ** 31))),
  );
  const keys = Object.keys(results[0]!) as Key[];
  return Object.fromEntries(
    keys.map((key) => [key, mean(results.map((each) => each[key]))]),
  ) as Record<Key, number>;
}

/** Accuracy on the test examples, and work as the number of gain computations. */
export type MethodComparison = Record<`${'accuracy' | 'work'}${'With' | 'Without'}`, number>;

function withAndWithoutTheory(chess: Chess, task: LearningProblem): MethodComparison {
  const run = (theory: readonly Clause[]) => {
    const learned = runMethod(focl, { ...task, theory }, PAPER_SETTINGS);
    const accuracy = chess.accuracyOf(programOfLearned({ ...task, theory }, learned));
    return { accuracy, work: learned.detail?.gainComputations ?? 0 };
  };
  const [guided, unguided] = [run(task.theory), run([])];
  return {
    accuracyWith: guided.accuracy,
    accuracyWithout: unguided.accuracy,
    workWith: guided.work,
    workWithout: unguided.work,
  };
}

export const EDITS = [0, 1, 2, 4, 6, 8, 10, 12, 14, 16, 20, 24];

/** 4.1: 40 positive and 40 negative examples, and a theory with some random edits. */
export function imperfectTheory(chess: Chess, edits: number, mutation: Mutation = anyMutation) {
  const figures = meanOfTrials(4100 + edits, 20, (random) => {
    const task = chess.task(random, 80, chess.editedTheory(random, edits, mutation));
    return { ...withAndWithoutTheory(chess, task), theoryAccuracy: chess.accuracyOf(task.theory) };
  });
  return { edits, ...figures };
}

export const SIZES = [100, 200, 300, 400, 500, 600, 700, 800, 900, 1000];

/** The first theory with 12 random edits that is right on 70% of the test examples, to the point. */
export function poorTheory(chess: Chess): { theory: Clause[]; accuracy: number } {
  for (let seed = 1; ; seed++) {
    const theory = chess.editedTheory(seededRandom(seed), 12, anyMutation);
    const accuracy = chess.accuracyOf(theory);
    if (Math.abs(accuracy - 0.7) <= 0.01) return { theory, accuracy };
  }
}

/** 4.2: a tenth of the examples are given a class at random. */
export function noisyLabels(chess: Chess, theory: readonly Clause[], size: number) {
  const figures = meanOfTrials(4200 + size, 10, (random) => {
    const task = chess.task(random, size, theory);
    const noisy = task.examples.map((example) =>
      random() < 0.1 ? { ...example, label: randomBelow(random, 2) } : example,
    );
    return withAndWithoutTheory(chess, withExamples(task, noisy));
  });
  return { size, ...figures };
}

/** 4.3: theories with literals added. Wherever optimal deletion is tried, greedy is asked too. */
export function literalDeletion(chess: Chess) {
  const totals = { deletions: 0, same: 0, greedyWork: 0, optimalWork: 0 };
  const keyOf = ({ conditions }: Conjunction) => conditions.map(literalKey).join();
  const comparing: Deletion = (search, tuples, whole) => {
    const before = search.gainComputations;
    // Each gets a copy of the tuples, so that neither is spared a gain that the other has computed.
    const greedy = deleteGreedily(search, { ...tuples }, whole);
    const between = search.gainComputations;
    const optimal = deleteOptimally(search, { ...tuples }, whole);
    totals.greedyWork += between - before;
    totals.optimalWork += search.gainComputations - between;
    if (optimal !== whole) totals.deletions++;
    if (optimal !== whole && keyOf(optimal) === keyOf(greedy)) totals.same++;
    return optimal;
  };

  const settings = parseSettings(focl, PAPER_SETTINGS);
  const accuracyWith = (task: LearningProblem, deletion: Deletion) => {
    const search = new FoilSearch(task, settings, { seed: 1 });
    const bodies = new Focl(
      search,
      new Theory(task, task.target),
      settings,
      undefined,
      deletion,
    ).learnDefinition();
    return chess.accuracyOf(programOfLearned(task, report(search, bodies)));
  };
  const cells = [1, 3, 5, 7].map((edits) =>
    meanOfTrials(4300 + edits, 20, (random) => {
      const task = chess.task(random, 80, chess.editedTheory(random, edits, addLiterals));
      return { greedy: accuracyWith(task, deleteGreedily), optimal: accuracyWith(task, comparing) };
    }),
  );
  return {
    ...totals,
    greedyAccuracy: mean(cells.map(({ greedy }) => greedy)),
    optimalAccuracy: mean(cells.map(({ optimal }) => optimal)),
  };
}
