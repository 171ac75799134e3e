import { expect, test } from 'vitest';
import {
  generatePositions,
  POSITION_COUNT,
  positionExample,
} from '@/server/learn/generated-cases/positions';
import { generateStudents } from '@/server/learn/generated-cases/students';
import { classify } from '@/server/learn/evaluate/classify';
import { seededRandom } from '@/server/learn/random';
import { countLabels } from '@/server/learn/task';
import { chessFiles, exampleFile, loanFiles, range, readFoilTask } from '../foil/support';

const labelsOf = ({ examples }) => examples.map(({ label }) => label);

test('86,976 of all positions are illegal', () => {
  expect(range(POSITION_COUNT).filter((number) => positionExample(number).label).length).toBe(
    86_976,
  );
});

test('the chess theory agrees with the generator', () => {
  const task = readFoilTask(chessFiles(5, 4000));
  expect(countLabels(task)).toEqual([2000, 2000]);
  expect(classify(task, task.theory)).toEqual(labelsOf(task));
});

test('the correct loan theory agrees with the generator, and the flawed one does not', () => {
  const correct = readFoilTask(loanFiles(5, 1000, exampleFile('loan/correct-theory.pl')));
  expect(classify(correct, correct.theory)).toEqual(labelsOf(correct));
  const flawed = readFoilTask(loanFiles(5, 1000));
  expect(classify(flawed, flawed.theory)).not.toEqual(labelsOf(flawed));
});

test('the seed decides the cases', () => {
  for (const generate of [generateStudents, generatePositions]) {
    expect(generate(seededRandom(1), 20, 20)).toEqual(generate(seededRandom(1), 20, 20));
    expect(generate(seededRandom(1), 20, 20)).not.toEqual(generate(seededRandom(2), 20, 20));
  }
});
