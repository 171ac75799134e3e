import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { classify } from '@/server/learn/evaluate/classify';
import { crossValidate } from '@/server/learn/evaluate/cross-validate';
import { stratifiedFolds } from '@/server/learn/evaluate/folds';
import { evaluateRules } from '@/server/learn/evaluate/rules';
import { scorePredictions, UNDECIDED } from '@/server/learn/evaluate/score';
import { foil } from '@/server/learn/foil/method';
import { isPositive } from '@/server/learn/task';
import { readProgram } from '@/server/logic/syntax/read';
import { atom } from '@/server/logic/term';
import { chessFiles, range, readFoilTask } from '../foil/support';

const program = (text) => readProgram(text).clauses;

const task = readFoilTask({
  bk: 'red(a). red(b). red(d). big(b). big(c).',
  exs: 'pos(p(a)). pos(p(b)). pos(p(c)). neg(p(d)). pos(p(e)). neg(p(f)).',
});

test('folds hold every example once, and share out each class evenly', () => {
  const property = fc.property(
    fc.array(fc.nat(3), { minLength: 1, maxLength: 80 }),
    fc.integer({ min: 2, max: 10 }),
    (labels, count) => {
      const folds = stratifiedFolds(
        labels.map((label) => ({ label })),
        count,
        1,
      );
      expect(folds.flat().sort((a, b) => a - b)).toEqual(range(labels.length));
      for (const label of range(4)) {
        const sizes = folds.map((fold) => fold.filter((at) => labels[at] === label).length);
        expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
      }
    },
  );
  fc.assert(property, { seed: 1 });
});

describe('a list of rules', () => {
  test('is scored as a whole and rule by rule', () => {
    const { score, rules, missed } = evaluateRules(
      task,
      program('p(X) :- red(X). p(X) :- large(X). large(X) :- big(X).'),
    );
    expect(score).toMatchObject({ precision: 3 / 4, recall: 3 / 4, accuracy: 4 / 6, undecided: 0 });
    expect(rules).toEqual([
      { covered: [0, 1, 3], wrong: [3], alone: 1 },
      { covered: [1, 2], wrong: [], alone: 1 },
    ]);
    expect(missed).toEqual([4]);
  });

  test('that is empty has no precision', () => {
    expect(evaluateRules(task, []).score).toMatchObject({ precision: null, recall: 0 });
  });

  test('with classes is tried in order', () => {
    const labels = [0, 0, 1, 0, 2, 1];
    const examples = task.examples.map((example, at) => ({ ...example, label: labels[at] }));
    const graded = { ...task, examples, classes: ['x', 'y', 'z'].map(atom) };
    const { score, rules } = evaluateRules(
      graded,
      program('p(T, x) :- red(T). p(T, y) :- big(T). p(_, z).'),
    );
    expect(rules.map(({ covered, wrong }) => [covered, wrong])).toEqual([
      [[0, 1, 3], []],
      [[2], []],
      [[4, 5], [5]],
    ]);
    expect(score.precision).toBeCloseTo((1 + 1 + 1 / 2) / 3);
    expect(score.recall).toBeCloseTo((1 + 1 / 2 + 1) / 3);
  });

  test('that loops or breaks leaves the case undecided, never no', () => {
    const predictions = classify(
      task,
      program('p(a) :- up(0). p(d) :- _ > 1. up(N) :- M is N + 1, up(M).'),
    );
    expect(predictions).toEqual([UNDECIDED, 0, 0, UNDECIDED, 0, 0]);
    expect(scorePredictions(task, predictions)).toMatchObject({ undecided: 2, correct: 1 });
  });
});

describe('cross-validation', () => {
  const chess = readFoilTask(chessFiles(1, 200, ''));

  test('gives a method that only remembers no credit', () => {
    const remembering = {
      settings: z.object({}),
      learn: ({ examples }) => ({
        rules: examples
          .filter(isPositive)
          .map(({ instance }) => ({ clause: { head: instance, body: [] } })),
        findings: [],
        steps: 0,
      }),
    };
    expect(crossValidate(remembering, chess, {}, { seed: 1 }, 5).score).toMatchObject({
      recall: 0,
      accuracy: 0.5,
    });
  });

  test('credits one that generalises, and repeats with its seed', () => {
    const fractions = [];
    const checked = crossValidate(
      foil,
      chess,
      {},
      { seed: 1, onProgress: ({ fraction }) => fractions.push(fraction) },
      4,
    );
    expect(checked.score.accuracy).toBeGreaterThan(0.9);
    expect(fractions).toEqual([0, 0.25, 0.5, 0.75]);
    expect(crossValidate(foil, chess, {}, { seed: 1 }, 4)).toEqual(checked);
  });

  test('gives nothing when it is cancelled, or a fold leaves one class only', () => {
    expect(crossValidate(foil, chess, {}, { seed: 1, cancelled: () => true }, 4)).toBeUndefined();
    const oneNegative = { ...task, examples: task.examples.slice(0, 5) };
    expect(crossValidate(foil, oneNegative, {}, { seed: 1 }, 5)).toBeUndefined();
  });
});
