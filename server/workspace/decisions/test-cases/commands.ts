import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { className, YES_OR_NO } from '@/server/workspace/data/concepts/classes';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { defineCommand } from '@/server/workspace/core/command';
import type { DataOf } from '@/server/workspace/core/event';
import { requireFound, list } from '@/server/workspace/core/view';
import { findClass } from '@/server/workspace/data/concepts/class-changes';
import { TestCaseRemoved, TestCaseSaved, testCases } from './test-cases';

/** A second test of the same case takes the place of the first. */
export const saveTestCase = defineCommand({
  name: 'SaveTestCase',
  permission: 'review',
  load: (view, { concept }: DataOf<typeof TestCaseSaved>) =>
    Promise.all([loadConcept(view, concept), list(view, testCases, { prefix: concept })]),
  decide(input, [found, saved]) {
    const { id: concept, classes } = found;
    const known = classes ?? YES_OR_NO;
    const expected = findClass({ ...found, classes: known }, input.expected);
    if (expected === undefined) {
      throw new PrecedentError(
        'bad-input',
        `The outcome must be one of: ${known.map(className).join(', ')}.`,
      );
    }
    const same = saved.filter((test) => test.case === input.case && test.facts === input.facts);
    if (saved.length - same.length >= LIMITS.testCases) {
      throw new PrecedentError(
        'too-large',
        `A concept has at most ${LIMITS.testCases} test cases.`,
      );
    }
    return [
      ...same.map(({ id }) => TestCaseRemoved.with({ concept, test: id })),
      TestCaseSaved.with({ ...input, expected }),
    ];
  },
});

export const removeTestCase = defineCommand({
  name: 'RemoveTestCase',
  permission: 'review',
  load: (view, { concept, test }: DataOf<typeof TestCaseRemoved>) =>
    view.get(testCases, [concept, test]),
  decide(input, saved) {
    requireFound(saved, `test ${input.test}`);
    return [TestCaseRemoved.with(input)];
  },
});
