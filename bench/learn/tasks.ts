/** The relational tasks: `auto` beside Aleph, and `foil` beside FOIL 6. */
import { writeLearnedProgram } from '@/server/formats/task/program';
import { crossValidate } from '@/server/learn/evaluate/cross-validate';
import type { Method } from '@/server/learn/method';
import { loadMethod } from '@/server/learn/registry';
import { runMethod } from '@/server/learn/run';
import type { LearningProblem } from '@/server/learn/task';
import { readProgram } from '@/server/logic/syntax/read';
import { geometricMean } from '../support/measure';
import { figure, printTable, type BenchmarkTarget } from '../support/report';
import { runAleph } from './aleph';
import { measureAccuracy, mean, peerSettings, sum, type Benchmark } from './data';
import { runFoil6 } from './foil6';
import { PEER_SECONDS, precedent } from './process';

const NOISY = ['mutagenesis', 'alzheimer_amine', 'promoters'];
const CLEAN = ['student_loan', 'krk_illegal', 'trains3', 'zendo2', 'imdb3', 'iggp_rps'];
const FOLDS = 10;
/** One cross-validation of a small task varies by several points with the split. */
const SPLITS = 5;

/** Runs until the compiler, whose threads count as CPU time, has had its turn. */
const WARM_RUNS = { most: 12, seconds: 2 };

function warmSeconds(work: () => unknown): number {
  const times: number[] = [];
  while (times.length < 2 || (times.length < WARM_RUNS.most && sum(times) < WARM_RUNS.seconds)) {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    times.push((user + system) / 1e6);
  }
  return Math.min(...times);
}

export async function measureAuto(
  data: string,
  benchmarks: readonly Benchmark[],
  aleph?: string,
): Promise<BenchmarkTarget[]> {
  const auto = await loadMethod('auto');
  const results = benchmarks.map((benchmark) => {
    const { name, folder } = benchmark;
    const { output, cpuSeconds } = precedent(['learn', folder]);
    const { clauses } = readProgram(output);
    const peer = aleph ? runAleph(aleph, benchmark, peerSettings(data, name, 'aleph')) : undefined;
    const learning = warmSeconds(() => runMethod(auto, benchmark.task));
    return {
      name,
      cpuSeconds,
      learning,
      clauses,
      peer,
      accuracy: measureAccuracy(output, benchmark),
    };
  });
  printTable(
    [
      'Task',
      'auto, %',
      'Clauses',
      'Conditions',
      'Command CPU, s',
      'Learning alone, s',
      'Aleph, %',
      'Aleph CPU, s',
    ],
    results.map(({ name, accuracy, clauses, cpuSeconds, learning, peer }) => [
      name,
      accuracy.toFixed(1),
      clauses.length,
      sum(clauses.map(({ body }) => body.length)),
      cpuSeconds.toFixed(2),
      learning.toFixed(2),
      peer ? (peer.accuracy?.toFixed(1) ?? `none in ${PEER_SECONDS} s`) : '-',
      figure(peer?.cpuSeconds),
    ]),
  );
  const accuracies = (names: readonly string[]) =>
    results.filter(({ name }) => names.includes(name)).map(({ accuracy }) => accuracy);
  const share = (rows: typeof results) =>
    aleph
      ? sum(rows.map(({ cpuSeconds }) => cpuSeconds)) /
        sum(rows.map(({ peer }) => peer!.cpuSeconds))
      : undefined;
  const finished = results.filter(({ peer }) => peer?.accuracy !== undefined);
  if (aleph)
    console.log(
      `\nOn the tasks that Aleph finishes, auto takes ${figure(share(finished))} of its CPU.`,
    );
  return [
    ...CLEAN.map((name) => ({
      measure: `${name}, accuracy`,
      value: accuracies([name])[0],
      unit: '%',
      atLeast: 99.5,
    })),
    {
      measure: 'Noisy tasks, mean accuracy',
      value: mean(accuracies(NOISY)),
      unit: '%',
      atLeast: 82.7,
    },
    {
      measure: 'auto, CPU of the command as a share of Aleph’s',
      value: share(results),
      atMost: 0.1,
    },
    {
      measure: 'auto, the same for learning alone',
      value: share(results.map((row) => ({ ...row, cpuSeconds: row.learning }))),
      atMost: 0.1,
    },
  ];
}

/** On the training examples alone. */
function crossValidated(method: Method, task: LearningProblem): number {
  const splits = Array.from({ length: SPLITS }, (_, split) =>
    crossValidate(method, task, {}, { seed: split + 1 }, FOLDS)!,
  );
  return 100 * mean(splits.map(({ score }) => score.accuracy!))!;
}

/** The test files of the noisy tasks are so small that these are the figures to tune by. */
export async function reportFolds(benchmarks: readonly Benchmark[]): Promise<void> {
  const methods = await Promise.all(['auto', 'foil'].map(loadMethod));
  printTable(
    [`${FOLDS}-fold, mean of ${SPLITS} splits`, 'auto, %', 'foil, %'],
    benchmarks
      .filter(({ name }) => NOISY.includes(name))
      .map(({ name, task }) => [
        name,
        ...methods.map((method) => crossValidated(method, task).toFixed(1)),
      ]),
  );
}

export async function measureTheories(
  benchmarks: readonly Benchmark[],
): Promise<BenchmarkTarget[]> {
  const auto = await loadMethod('auto');
  const rows = benchmarks
    .filter(({ task }) => task.theory.length > 0)
    .map(({ name, task }) => ({
      name,
      helped: crossValidated(auto, task),
      alone: crossValidated(auto, { ...task, theory: [] }),
    }));
  printTable(
    [`${FOLDS}-fold, mean of ${SPLITS} splits`, 'With the theory, %', 'Without, %'],
    rows.map(({ name, helped, alone }) => [name, helped.toFixed(1), alone.toFixed(1)]),
  );
  return rows.map(({ name, helped, alone }) => ({
    measure: `${name}, points gained by the theory`,
    value: helped - alone,
    atLeast: 0.1,
  }));
}

export async function measureFoil(
  benchmarks: readonly Benchmark[],
  foil6?: string,
): Promise<BenchmarkTarget[]> {
  const foil = await loadMethod('foil');
  const results = benchmarks.map((benchmark) => {
    const task = { ...benchmark.task, theory: [] };
    const accuracy = measureAccuracy(
      writeLearnedProgram(task, runMethod(foil, task)).join('\n'),
      benchmark,
    );
    const cpuSeconds = warmSeconds(() => runMethod(foil, task));
    return {
      name: benchmark.name,
      accuracy,
      cpuSeconds,
      peer: foil6 ? runFoil6(foil6, benchmark) : undefined,
    };
  });
  printTable(
    ['Task', 'foil, %', 'CPU, ms', 'FOIL 6, %', 'FOIL 6 CPU, ms'],
    results.map(({ name, accuracy, cpuSeconds, peer }) => [
      name,
      accuracy.toFixed(1),
      figure(1000 * cpuSeconds),
      peer?.accuracy.toFixed(1) ?? '-',
      figure(peer && 1000 * peer.cpuSeconds),
    ]),
  );
  const ratios = results.flatMap(({ cpuSeconds, peer }) =>
    peer ? cpuSeconds / peer.cpuSeconds : [],
  );
  const value = ratios.length > 0 ? geometricMean(ratios) : undefined;
  return [{ measure: 'foil, learning time against FOIL 6', value, unit: 'x', atMost: 3 }];
}
