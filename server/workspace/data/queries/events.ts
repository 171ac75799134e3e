import { z } from 'zod';
import { ERASED_CONTENT, ERASED_GOAL, ERASED_TEXT } from '@/server/workspace/core/erasable';
import { hashSchema } from '@/server/workspace/core/content';
import { defineEvent } from '@/server/workspace/core/event';

const OUTCOMES = {
  solved: '',
  none: ', which has no solution',
  'gave-up': ', and Precedent gave up',
  referred: ', which the rules refer to a person',
};

export const queryData = z.object({
  /** The query, as Prolog text that can be read with the standard operators. */
  goal: z.string(),
  /** The predicate asked about, or null for a query of several goals. */
  concept: z.string().nullable(),
  budget: z.int(),
  outcome: z.enum(['solved', 'none', 'gave-up', 'referred']),
  /** If the search gave up, an account of where its steps went. */
  gaveUp: z.string().optional(),
  /** Steps to the first solution, or to the end of the search. */
  steps: z.int(),
  /** The promoted rules that the first solution used. */
  rules: z.array(z.int()),
  /**
   * If a shortcut was used, the steps that the search takes without it. Null if none was used or
   * that search gave up.
   */
  basicSteps: z.int().nullable(),
});

/** A query is answered from the knowledge at its own position, so its solutions keep their numbers. */
export const QueryAsked = defineEvent({
  type: 'QueryAsked',
  schema: queryData,
  erasable: () => [{ blanks: { goal: ERASED_GOAL, gaveUp: ERASED_TEXT } }],
  describe: ({ goal, outcome }, say) => `asked ${say.quote(goal)}${OUTCOMES[outcome]}`,
  link: ({ position }) => `/ask/${position}`,
});

/** Solutions count from 1, smallest proof first. */
const about = { query: z.int(), concept: z.string().nullable(), solution: z.int() };
const link = ({ data }: { data: { query: number } }) => `/ask/${data.query}`;

export const verdictData = z.object({
  ...about,
  accepted: z.boolean(),
  /** The query with the solution's values in it. */
  goal: z.string(),
  /** The conclusion and the facts and tests that it rests on, where a rule can be learned from it. */
  instance: z.string().nullable(),
  /** The proof as it was shown: the hash of a `ProofSentence` in JSON. */
  proof: hashSchema,
});

/** A member's later verdict on a solution replaces their earlier one. */
export const SolutionJudged = defineEvent({
  type: 'SolutionJudged',
  schema: verdictData,
  describe: ({ accepted, goal, instance, solution, query }, say) =>
    `${accepted ? 'accepted' : 'rejected'} solution ${solution} of query ${query}: ${say.quote(instance ?? goal)}`,
  link,
  contents: ({ proof }) => [proof],
  erasable: () => [{ blanks: { goal: ERASED_GOAL, instance: null, proof: ERASED_CONTENT } }],
});

export const VerdictWithdrawn = defineEvent({
  type: 'VerdictWithdrawn',
  /** `verdict` is the position of the verdict that is taken back. */
  schema: z.object({ ...about, verdict: z.int() }),
  describe: ({ solution, query }) =>
    `took back a verdict on solution ${solution} of query ${query}`,
  link,
});
