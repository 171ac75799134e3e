import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readTaskFolder } from '@/server/formats/task/read';
import { generatePositions } from '@/server/learn/generated-cases/positions';
import { generateStudents } from '@/server/learn/generated-cases/students';
import { classify, programOfLearned } from '@/server/learn/evaluate/classify';
import { scorePredictions } from '@/server/learn/evaluate/score';
import { seededRandom } from '@/server/learn/random';
import { readClause } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { equivalent } from '@/server/learn/subsumption';
import { writeCompactClause } from '@/server/logic/syntax/write';
import { ROOT } from '../../support/paths';

export const exampleFile = (path) => readFileSync(join(ROOT, 'examples', path), 'utf8');

/** A task folder given as `{bk, exs, bias, theory}`. */
export function readFoilTask(texts) {
  const files = Object.entries(texts).map(([name, text]) => [`${name}.pl`, Buffer.from(text)]);
  return readTaskFolder(new Map(files)).task;
}

export const range = (count) => [...Array(count).keys()];

export const labelled = (instance, holds) => `${holds ? 'pos' : 'neg'}(${instance}).\n`;

const examplesText = (examples) =>
  examples.map(({ instance, label }) => labelled(writeTerm(instance), label)).join('');

export function loanFiles(seed, count, theory = exampleFile('loan/flawed-theory.pl')) {
  const { facts, examples } = generateStudents(seededRandom(seed), count);
  const bk = facts
    .map((fact) => `${writeTerm(fact)}.\n`)
    .sort()
    .join('');
  return { bk, exs: examplesText(examples), theory };
}

export function chessFiles(seed, count, theory = exampleFile('chess/theory.pl')) {
  const exs = examplesText(generatePositions(seededRandom(seed), count / 2, count / 2));
  return { bk: exampleFile('chess/bk.pl'), bias: exampleFile('chess/bias.pl'), exs, theory };
}

export function accuracyOn(task, learned) {
  return scorePredictions(task, classify(task, programOfLearned(task, learned))).accuracy;
}

/** The same rules, whatever the order of rules and conditions and the names of variables. */
export function expectRules(learned, texts) {
  const wanted = texts.map((text) => readClause(text));
  const found = learned.rules.map(
    ({ clause }) =>
      texts[wanted.findIndex((each) => equivalent(each, clause))] ?? writeCompactClause(clause),
  );
  expect(found.toSorted()).toEqual(texts.toSorted());
}
