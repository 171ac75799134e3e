/** How many labels reach 95% accuracy when the learner orders the queue, against random order. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTables } from '@/server/formats/table/read';
import { taskOfTables } from '@/server/formats/task/tables';
import { choose, labelsPerRound } from '@/server/learn/active/choose';
import { canLearn, type Hypothesis, learnHypothesis } from '@/server/learn/active/committee';
import type { Method } from '@/server/learn/method';
import { seededRandom, shuffled } from '@/server/learn/random';
import { loadMethod } from '@/server/learn/registry';
import { type Example, type LearningProblem, withExamples } from '@/server/learn/task';
import { readBenchmark } from '../learn/data';
import { figure, printTable, reportTargets } from '../support/report';

const TASKS = ['student_loan', 'krk_illegal'];
const TABLES = ['mushroom', 'tic-tac-toe'];
/** They took no part in the choice of the method's weights, and none in the target. */
const FURTHER_TASKS = ['trains3', 'zendo2', 'iggp_rps'];
const ACCURACY = 0.95;
const FIRST_LABELS = 8;
/** Enough to tell 95% from 94%. */
const MOST_CASES = 2000;
/** As many cases as the background learner chooses among. */
const POOL = 1000;

interface Problem {
  readonly name: string;
  /** Its examples are the queue, and their labels are what the simulated annotator answers. */
  readonly task: LearningProblem;
  readonly test: readonly Example[];
}

/** The two files are read as one table, so that their rows and classes are numbered alike. */
async function readTable(data: string, name: string): Promise<Problem> {
  const [train = [], test = []] = ['train', 'test'].map((part) =>
    readFileSync(join(data, 'tables', `${name}.${part}.csv`), 'utf8')
      .trim()
      .split('\n'),
  );
  const bytes = Buffer.from([...train, ...test.slice(1)].join('\n'));
  const { task } = taskOfTables(await readTables({ name: `${name}.csv`, bytes }), 'class');
  const rows = train.length - 1;
  return {
    name,
    task: withExamples(task, task.examples.slice(0, rows)),
    test: task.examples.slice(rows),
  };
}

type Order = (
  known: LearningProblem,
  lead: Hypothesis,
  queue: readonly Example[],
  count: number,
) => Example[];

const ORDERS = {
  random: (_known, _lead, queue, count) => queue.slice(0, count),
  learner: (known, lead, queue, count) =>
    choose(known, lead, queue.slice(0, POOL), count).map(({ index }) => queue[index]!),
  /** For scale: it looks at the labels, and asks about cases that the rules get wrong. */
  cheat: (_known, lead, queue, count) => {
    const said = lead(queue.slice(0, MOST_CASES));
    const wrong = queue.filter(({ label }, at) => at < said.length && label !== said[at]);
    return [...new Set([...wrong, ...queue])].slice(0, count);
  },
} satisfies Record<string, Order>;

/** All orders start from the same few labels, and learn again at the same counts. */
function labelsNeeded(method: Method, { task, test }: Problem, seed: number, order: Order): number {
  const sample = shuffled(seededRandom(0), test).slice(0, MOST_CASES);
  const accuracy = (predict: Hypothesis) =>
    predict(sample).filter((label, at) => label === sample[at]!.label).length / sample.length;
  let queue = shuffled(seededRandom(seed), task.examples);
  const labelled = queue.splice(0, FIRST_LABELS);
  while (queue.length > 0) {
    const known = withExamples(task, labelled);
    const lead = learnHypothesis(method, known, seed);
    if (accuracy(lead) >= ACCURACY) break;
    const next = (canLearn(known) ? order : ORDERS.random)(
      known,
      lead,
      queue,
      labelsPerRound(labelled.length),
    );
    labelled.push(...next);
    queue = queue.filter((example) => !next.includes(example));
  }
  return labelled.length;
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export async function run([data, seeds = '15']: string[]): Promise<void> {
  if (!data) return console.log('Skipped: give a data folder, and optionally a number of seeds.');
  const method = await loadMethod('auto');
  const problems = [
    ...TASKS.map((name) => readBenchmark(data, name)),
    ...(await Promise.all(TABLES.map((name) => readTable(data, name)))),
    ...FURTHER_TASKS.map((name) => readBenchmark(data, name)),
  ];
  const results = problems.map((problem) => {
    const runs = Array.from({ length: Number(seeds) }, (_, index) => {
      const by = (order: Order) => labelsNeeded(method, problem, index + 1, order);
      const [random, guided, cheating] = [by(ORDERS.random), by(ORDERS.learner), by(ORDERS.cheat)];
      return { random, guided, cheating, ratio: guided / random };
    });
    const of = (field: keyof (typeof runs)[number]) => median(runs.map((one) => one[field]));
    return {
      runs,
      row: [problem.name, of('random'), of('guided'), of('cheating'), figure(of('ratio'))],
    };
  });
  printTable(
    ['Task', 'Random order', "Learner's order", 'Knowing the labels', 'Learner to random'],
    results.map(({ row }) => row),
  );
  const all = results.slice(0, -FURTHER_TASKS.length).flatMap(({ runs }) => runs);
  const cheated = median(all.map(({ cheating, random }) => cheating / random));
  console.log(
    `\nThe order that knows the labels needs ${figure(cheated)} of those of random order.`,
  );
  const value = median(all.map(({ ratio }) => ratio));
  reportTargets([
    { measure: 'Labels to 95% accuracy, against random order (median)', value, atMost: 0.5 },
  ]);
}
