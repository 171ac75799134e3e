import { z } from 'zod';
import { ERASED_GOAL } from '@/server/workspace/core/erasable';
import { hashSchema } from '@/server/workspace/core/content';
import { defineEvent } from '@/server/workspace/core/event';
import { spaceRecord } from './space-record';

const about = { concept: z.string(), inquiry: z.int() };
const link = ({ data }: { data: { inquiry: number } }) => `/inquiries/${data.inquiry}`;

/** Holds the result of the analysis, so that the inquiry replays with no prover and no knowledge. */
export const SolutionAnalysed = defineEvent({
  type: 'SolutionAnalysed',
  schema: z.object({
    ...about,
    query: z.int(),
    solution: z.int(),
    space: spaceRecord,
    /** Earlier rejections of this shape on other queries. Verdicts on its own query always count. */
    rejections: z.array(z.int()),
  }),
  erasable({ space }) {
    const variables = space.variables.map(({ name, type }) => ({ name, value: ERASED_GOAL, type }));
    return [{ blanks: { space: { ...space, variables } } }];
  },
  describe: ({ solution, query, space }, say) =>
    `generalised solution ${solution} of query ${query} to ${say.quote(space.general)}`,
  link,
});

export const VerdictWeighed = defineEvent({
  type: 'VerdictWeighed',
  /**
   * `verdict` is the position of the verdict's event. Leaving a verdict out of an inquiry does not
   * withdraw it.
   */
  schema: z.object({ ...about, verdict: z.int(), counts: z.boolean() }),
  describe: ({ inquiry, verdict, counts }) =>
    counts
      ? `took the verdict of event ${verdict} as evidence in inquiry ${inquiry}`
      : `left the verdict of event ${verdict} out of inquiry ${inquiry}`,
  link,
});

export const QuestionSkipped = defineEvent({
  type: 'QuestionSkipped',
  schema: z.object({ ...about, text: z.string() }),
  erasable: () => [{ blanks: { text: ERASED_GOAL } }],
  describe: ({ text }, say) => `skipped the question ${say.quote(text)}`,
  link,
});

const ENDINGS = {
  converged: 'exactly one rule fits the answers',
  exhausted: 'the facts hold no further case that would teach anything',
  conflict: 'its answers contradict each other',
  'gave-up': 'the search for a further case reached its limit',
};

export const QuestionsEnded = defineEvent({
  type: 'QuestionsEnded',
  schema: z.object({
    ...about,
    ending: z.enum(['converged', 'exhausted', 'conflict', 'gave-up']),
    /**
     * A digest of the evidence at the time. The ending holds only while the evidence stays the
     * same.
     */
    basis: hashSchema,
  }),
  describe: ({ inquiry, ending }) =>
    `had no more questions in inquiry ${inquiry}: ${ENDINGS[ending]}`,
  link,
});

/** Skipped questions may come again, and the facts are searched as they are now. */
export const QuestionsResumed = defineEvent({
  type: 'QuestionsResumed',
  schema: z.object(about),
  describe: ({ inquiry }) => `asked for more questions in inquiry ${inquiry}`,
  link,
});
