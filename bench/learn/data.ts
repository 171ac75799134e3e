/** The data folder: tasks/NAME/ with a test.pl each, and tables/NAME.train.csv and NAME.test.csv. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readTaskFolder } from '@/server/formats/task/read';
import { classifyCases } from '@/server/learn/evaluate/classify';
import type { Example, LearningProblem } from '@/server/learn/task';

export interface Benchmark {
  readonly name: string;
  readonly folder: string;
  readonly task: LearningProblem;
  readonly test: readonly Example[];
}

const namesIn = (folder: string) => (existsSync(folder) ? readdirSync(folder).sort() : []);

/** The full path of a file or folder that was named, which must exist. */
export function findExisting(path: string | undefined): string | undefined {
  if (path !== undefined && !existsSync(path)) throw new Error(`There is no ${path}.`);
  return path && resolve(path);
}

export function readBenchmark(data: string, name: string): Benchmark {
  const folder = join(data, 'tasks', name);
  const files = new Map(namesIn(folder).map((file) => [file, readFileSync(join(folder, file))]));
  const test = readTaskFolder(new Map([['exs.pl', files.get('test.pl')!]])).task.examples;
  return { name, folder, task: readTaskFolder(files).task, test };
}

export function readBenchmarks(data: string): Benchmark[] {
  return namesIn(join(data, 'tasks')).map((name) => readBenchmark(data, name));
}

export function tableNames(data: string, folder = 'tables'): string[] {
  return namesIn(join(data, folder)).flatMap((file) => /^(.*)\.train\.csv$/.exec(file)?.[1] ?? []);
}

/** The percentage of the test examples that a program gets right, loaded beside the background alone. */
export function measureAccuracy(program: string, { task, test }: Benchmark): number {
  const labels = classifyCases(task.knowledge.withText(program), {
    target: task.target,
    examples: test,
  });
  return percentage(labels.map((label, at) => label === test[at]!.label));
}

export function percentage(outcomes: readonly boolean[]): number {
  return (100 * outcomes.filter(Boolean).length) / outcomes.length;
}

export const sum = (values: readonly number[]): number =>
  values.reduce((total, value) => total + value, 0);
export const mean = (values: readonly number[]): number | undefined =>
  values.length > 0 ? sum(values) / values.length : undefined;

/** The settings with which the folder's peers.tsv says that a peer was run on a task. */
export function peerSettings(data: string, task: string, peer: string): string | undefined {
  const file = join(data, 'peers.tsv');
  const rows = existsSync(file)
    ? readFileSync(file, 'utf8')
        .split('\n')
        .map((line) => line.split('\t'))
    : [];
  return rows.find(([name, who]) => name === task && who === peer)?.[2]?.split(';')[0];
}
