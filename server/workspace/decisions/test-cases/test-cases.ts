import { z } from 'zod';
import { ERASED_FACTS, ERASED_TEXT } from '@/server/workspace/core/erasable';
import { type DataOf, defineEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, remove } from '@/server/workspace/core/projection';
import { caseFields, quoted, secretOutcome } from '../deciding/events';
import { answerInWords } from '@/server/workspace/labelling/labels/wording';

export const TestCaseSaved = defineEvent({
  type: 'TestCaseSaved',
  schema: z.object({ ...caseFields, expected: z.string(), note: z.string() }),
  erasable: (data) => [{ case: data.case, blanks: { facts: ERASED_FACTS, note: ERASED_TEXT } }],
  describe: (data, say) =>
    `saved a test: ${quoted(data, say)} must come out as ${answerInWords(data.expected)}`,
  link: () => '/rules/tests',
  secret: secretOutcome('saved as a test'),
});

export const TestCaseRemoved = defineEvent({
  type: 'TestCaseRemoved',
  schema: z.object({ concept: z.string(), test: z.int() }),
  describe: ({ test, concept }, say) => `removed test ${test} of ${say.concept(concept)}`,
  link: () => '/rules/tests',
});

/** A case whose outcome no release may break. */
export interface TestCase extends DataOf<typeof TestCaseSaved> {
  readonly id: number;
  readonly by: string | null;
}

export const testCases: Projection<TestCase> = {
  name: 'test-case',
  folds: [
    on(TestCaseSaved, ({ data, position, actor }) =>
      put([data.concept, position], { ...data, id: position, by: actor }),
    ),
    on(TestCaseRemoved, ({ data }) => remove([data.concept, data.test])),
  ],
};
