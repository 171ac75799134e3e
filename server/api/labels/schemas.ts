import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { concept, id, ruleSentence, sentence } from '../schemas';

/** The cases of a concept, or with `inquiry`, that inquiry's own questions. */
export const scope = z.object({ concept, inquiry: id.nullable().default(null) });

export const instanceId = z.string().regex(/^[0-9a-f]{16}$/, 'That is not the id of a case.');
export const named = scope.extend({ instance: instanceId });
export const answer = z.string().min(1).max(1000);

const cell = z.string().nullable();

const wordIndex = z.int().min(0).optional().describe('Which word of the text, counted from 0');

export const requestedReasons = z
  .array(
    z.object({
      column: z.string().min(1).max(1000).describe('The id or the header of a column on the card'),
      word: z.string().max(LIMITS.nameLength).optional().describe('A word or phrase of its text'),
      wordIndex,
    }),
  )
  .max(LIMITS.answerReasons)
  .describe('The columns or words that decided the answer');

export const reasonCount = z.object({
  header: z.string(),
  word: z.string().optional(),
  isTested: z.boolean().describe('The rule tests this column'),
  times: z.int(),
  cases: z.array(z.string()).describe('The ids of a few of the cases'),
});

const wordedReason = z.object({
  column: z.string(),
  header: z.string(),
  word: z.string().optional(),
  wordIndex,
});

const description = z.object({
  fields: z
    .array(
      z.object({
        column: z.string().describe('The id by which a reason names the column'),
        name: z.string(),
        value: cell,
        isText: z.boolean().describe('Its words can be pointed at as reasons'),
        unread: z.string().optional(),
      }),
    )
    .readonly(),
  related: z
    .array(
      z.object({
        title: z.string(),
        columns: z.array(z.string()).readonly(),
        columnIds: z.array(z.string()).readonly(),
        rows: z.array(z.array(cell).readonly()).readonly(),
        more: z.int(),
      }),
    )
    .readonly(),
  facts: z.array(sentence).readonly(),
  moreFacts: z.boolean(),
});

export const card = description.extend({
  id: z.string(),
  version: z.int().describe('The version of the case. Send it as `seen` with the answer'),
  question: ruleSentence,
  reason: z.string().nullable(),
});

export const queue = z.object({
  concept: z.string(),
  inquiry: z.int().nullable(),
  cases: z.int(),
  labelled: z.int(),
  toReview: z.int(),
  open: z.int(),
  answered: z.int(),
  overruled: z.int(),
});

export const reviewedCase = z.object({
  id: z.string(),
  concept: z.string(),
  case: z.string().describe('The case in Prolog'),
  preview: z.string().describe('The start of its values, on one line'),
  question: ruleSentence,
  version: z.int(),
  factsVersion: z.int(),
  hidden: z.boolean(),
  flagged: z.boolean(),
  challenge: z.object({ decision: z.int(), note: z.string() }).nullable(),
  disputed: z.boolean(),
  label: cell,
  answers: z.array(
    z.object({
      member: cell,
      answer: z.string(),
      note: cell,
      reasons: z.array(wordedReason),
      guidelines: z
        .int()
        .nullable()
        .describe('The version of the guidelines that it was given under'),
      isBulk: z.boolean().describe('It was given to many cases at once'),
      notBlind: z.boolean().describe('The member had been shown what the rules make of the case'),
      source: z.string().optional().describe('The file that an imported answer came from'),
    }),
  ),
  setAside: z
    .array(
      z.object({
        kind: z.enum(['answer', 'import', 'adjudication']),
        by: cell,
        answer: z.string(),
        split: z.string(),
      }),
    )
    .describe(
      'What was said about the case before the class `split` was split, and counts no more',
    ),
  imported: z.object({ label: z.string(), source: z.string() }).nullable(),
  adjudication: z.object({ by: cell, note: cell, gold: z.boolean() }).nullable(),
});

const figure = z.number().nullable();

export const standing = z.object({
  progress: z.object({
    cases: z.int(),
    labelled: z.int(),
    labels: z.array(z.object({ label: z.string(), count: z.int() })),
    disputed: z.int(),
    flagged: z.int(),
    adjudicated: z.int(),
    imported: z.int(),
    gold: z.int(),
  }),
  agreement: z.object({
    instances: z.int(),
    answers: z.int(),
    rawAgreement: figure,
    krippendorffAlpha: figure,
    fleissKappa: figure,
    pairs: z
      .array(
        z.object({
          annotators: z.array(z.string()).readonly(),
          instances: z.int(),
          rawAgreement: z.number(),
          cohenKappa: figure,
        }),
      )
      .readonly(),
    confusion: z.object({
      values: z.array(z.string()).readonly(),
      counts: z.array(z.array(z.number())),
    }),
  }),
  members: z.array(
    z.object({
      member: z.string(),
      classifies: z.boolean(),
      answers: z.int(),
      unsure: z.int(),
      overruled: z.int(),
      gold: z.int(),
      goldRight: z.int(),
      assigned: z.int(),
    }),
  ),
});
