import { z } from 'zod';
import { formatCount } from '@/server/counts';
import { ERASED_TEXT } from '@/server/workspace/core/erasable';
import { hashSchema } from '@/server/workspace/core/content';
import { defineEvent } from '@/server/workspace/core/event';
import { startingPoint } from './starting-point';

const about = { concept: z.string(), inquiry: z.int() };
/** A run's id is the position of the event that asked for it. */
const ofRun = { ...about, run: z.int() };
const link = ({ data }: { data: { inquiry: number } }) => `/inquiries/${data.inquiry}`;

export const LearningRequested = defineEvent({
  type: 'LearningRequested',
  schema: z.object({
    ...about,
    /** With no folds, there is no cross-validation. */
    folds: z.int(),
    start: startingPoint.optional(),
    /** The point of the method's curve to take in place of its own choice. */
    ruleCount: z.int().optional(),
  }),
  describe: ({ concept, ruleCount }, say) =>
    `asked for ${ruleCount === undefined ? 'rules' : formatCount(ruleCount, 'rule')} to be learned from the labels of ${say.concept(concept)}`,
  link,
});

export const LearningFinished = defineEvent({
  type: 'LearningFinished',
  schema: z.object({
    ...ofRun,
    /** The position of the log that it learned from, and the version of the method that ran. */
    position: z.int(),
    methodVersion: z.int(),
    rules: z.int(),
    cases: z.int(),
    /** The rules, figures and findings, and apart from them the cases behind each, as JSON. */
    result: hashSchema,
    caseLists: hashSchema,
  }),
  describe({ concept, rules, cases }, say) {
    const found = rules === 0 ? 'found no rule' : `learned ${rules} rule${rules === 1 ? '' : 's'}`;
    return `${found} for ${say.concept(concept)} from ${formatCount(cases, 'labelled case')}`;
  },
  link,
  contents: ({ result, caseLists }) => [result, caseLists],
});

export const LearningFailed = defineEvent({
  type: 'LearningFailed',
  schema: z.object({ ...ofRun, message: z.string() }),
  erasable: () => [{ blanks: { message: ERASED_TEXT } }],
  describe: ({ concept }, say) => `could not learn rules for ${say.concept(concept)}`,
  link,
});

export const LearningCancelled = defineEvent({
  type: 'LearningCancelled',
  schema: z.object(ofRun),
  describe: ({ concept }, say) => `cancelled the learning of rules for ${say.concept(concept)}`,
  link,
});
