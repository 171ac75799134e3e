/** Plays one annotator through one queue, and counts the labels that the rules need. */
import { choose } from '@/server/learn/active/choose';
import { canLearn, type Hypothesis, learnHypothesis } from '@/server/learn/active/committee';
import { planRound } from '@/server/learn/active/rounds';
import type { Method } from '@/server/learn/method';
import { type Random, seededRandom, shuffled } from '@/server/learn/random';
import {
  type Example,
  type ExampleReason,
  type LearningProblem,
  withExamples,
} from '@/server/learn/task';
import type { QueueProblem } from './problems';

const ACCURACY = 0.95;
/** Enough to tell 95% from 94%. */
const MOST_CASES = 2000;
const CASES_AT_ONCE = 100;

type Order = (
  known: LearningProblem,
  lead: Hypothesis,
  queue: readonly Example[],
  count: number,
) => Example[];

export const ORDERS = {
  random: (_known, _lead, queue, count) => queue.slice(0, count),
  learner: (known, lead, queue, count) =>
    choose(known, lead, queue, count).map(({ index }) => queue[index]!),
} satisfies Record<string, Order>;

export interface Session {
  readonly order: Order;
  /** Left out, the annotator gives no reasons. */
  readonly explain?: (example: Example, random: Random) => ExampleReason;
}

/** It stops as soon as there are too many mistakes, since running the rules is most of the work. */
function isAccurate(predict: Hypothesis, sample: readonly Example[]): boolean {
  let wrong = 0;
  for (let from = 0; from < sample.length; from += CASES_AT_ONCE) {
    const cases = sample.slice(from, from + CASES_AT_ONCE);
    wrong += predict(cases).filter((label, at) => label !== cases[at]!.label).length;
    if ((sample.length - wrong) / sample.length < ACCURACY) return false;
  }
  return true;
}

/** All sessions with one seed start from the same few labels, and learn again when the background learner would. */
export function countLabelsNeeded(
  method: Method,
  { task, test }: QueueProblem,
  seed: number,
  { order, explain }: Session,
): number {
  const sample = shuffled(seededRandom(0), test).slice(0, MOST_CASES);
  const random = seededRandom(seed);
  let queue = shuffled(random, task.examples);
  const answer = (example: Example) =>
    explain ? { ...example, reasons: [explain(example, random)] } : example;
  const labelled = queue.splice(0, planRound(0, task.examples.length).leastLabels).map(answer);
  while (queue.length > 0) {
    const known = withExamples(task, labelled);
    const lead = learnHypothesis(method, known, seed);
    if (isAccurate(lead, sample)) break;
    const { newLabels, pool } = planRound(labelled.length, task.examples.length);
    const next = (canLearn(known) ? order : ORDERS.random)(
      known,
      lead,
      queue.slice(0, pool),
      newLabels,
    );
    labelled.push(...next.map(answer));
    queue = queue.filter((example) => !next.includes(example));
  }
  return labelled.length;
}
