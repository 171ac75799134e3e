import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTaskFolder } from '@/server/formats/task/read';
import { classify } from '@/server/learn/evaluate/classify';
import { equivalent } from '@/server/learn/subsumption';
import { readClause } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { ROOT } from '../support/paths';

/** A task from the texts of its files, as in `{ exs: 'pos(p(a)).' }`. */
export function readTestTask(texts) {
  const files = Object.entries(texts).map(([name, text]) => [`${name}.pl`, Buffer.from(text)]);
  return readTaskFolder(new Map(files)).task;
}

export function exampleTexts(name) {
  const paths = ['bk', 'bias', 'exs'].map((file) => [
    file,
    join(ROOT, 'examples', name, `${file}.pl`),
  ]);
  return Object.fromEntries(
    paths
      .filter(([, path]) => existsSync(path))
      .map(([file, path]) => [file, readFileSync(path, 'utf8')]),
  );
}

export const writeTestClause = (clause) =>
  writeClause(clause, { width: Infinity, hideSingletons: true });
export const ruleTexts = ({ rules }) => rules.map(({ clause }) => writeTestClause(clause));
export const means = (clause, text) => equivalent(clause, readClause(text));

/** Whether the prover, given the rules and the background alone, agrees with every label. */
export function fits(task, clauses) {
  return classify(task, clauses).every((label, at) => label === task.examples[at].label);
}
