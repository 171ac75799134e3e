import { z } from 'zod';
import { qualityReportSchema } from '@/server/learn/evaluate/quality';
import { INQUIRY_MODES } from '@/server/learn/method';
import { settingField } from '@/server/workspace/inquiries/learning/setting-fields';
import { storedRevision } from '@/server/workspace/inquiries/inquiry/stored-revision';
import { ruleSentence, sentence } from './schemas';

const share = z.number().nullable();

const score = z.object({
  examples: z.int(),
  correct: z.int(),
  undecided: z.int(),
  accuracy: share,
  precision: share,
  recall: share,
  classes: z
    .array(
      z.object({
        labelled: z.int(),
        predicted: z.int(),
        correct: z.int(),
        precision: share,
        recall: share,
      }),
    )
    .readonly(),
});

export const methodAdvice = z.object({
  method: z.string(),
  title: z.string(),
  mode: z.enum(INQUIRY_MODES),
  summary: z.string(),
  fit: z.enum(['recommended', 'possible', 'impossible']),
  reason: z.string().optional(),
  revisesPolicy: z.boolean().describe('Whether it can start from rules in force or a draft.'),
  hasBasicRules: z.boolean().describe('Whether the concept has basic rules to start from.'),
  settings: z.array(settingField),
});

/** What learning did to the rules that it started from. */
export const shownRevision = storedRevision.extend({
  rules: z.array(
    storedRevision.shape.rules.element
      .omit({ before: true, after: true })
      .extend({ rule: ruleSentence, edits: z.array(z.string()) }),
  ),
});

const keepableFormula = z.object({
  source: z.int(),
  table: z.string(),
  formula: z.string(),
  name: z.string(),
  isKept: z.boolean(),
});

const ruleCountPoint = z.object({
  ruleCount: z.int(),
  accuracy: z.number(),
  balancedAccuracy: z.number(),
  cost: z.number().describe('For each case.'),
  heldOut: z.boolean(),
  chosen: z.boolean().describe('Whether it is the method’s own choice.'),
  shown: z.boolean().describe('Whether the result holds its rules.'),
});

const learnedResult = z.object({
  position: z.int(),
  methodVersion: z.int(),
  cases: z.int(),
  classes: z.array(z.string()).nullable(),
  rules: z.array(
    z.object({
      rule: ruleSentence,
      origins: z.array(ruleSentence.nullable()),
      covered: z.int(),
      wrong: z.int(),
      alone: z.int(),
      heldOutPrecision: share.describe('How often it is expected to be right on new cases.'),
      refers: z.boolean().describe('Whether it leaves its cases to a person.'),
      formulas: z
        .array(z.array(keepableFormula))
        .describe('For each condition, the formulas that can be kept as calculated columns.'),
    }),
  ),
  helpers: z.array(ruleSentence),
  findings: z.array(
    z.object({
      kind: z.string(),
      message: z.string(),
      rule: ruleSentence.nullable(),
      conditions: z.array(z.int()).readonly().optional(),
      cases: z.int(),
    }),
  ),
  revision: shownRevision.nullable(),
  missed: z.int(),
  training: score,
  heldOut: z.object({ folds: z.int(), score }).nullable(),
  current: z.object({ rules: z.enum(['promoted', 'basic']), score }).nullable(),
  quality: z
    .object({
      training: qualityReportSchema,
      heldOut: qualityReportSchema.nullable(),
      current: qualityReportSchema.nullable(),
    })
    .nullable(),
  wishes: z.array(z.string()).describe('What the team wanted of the rules, in words.'),
  referBelow: share,
  ruleCountCurve: z.array(ruleCountPoint).readonly(),
  referralCurve: z
    .array(z.object({ referBelow: z.number(), decided: z.number(), accuracy: z.number() }))
    .readonly(),
  stopped: z.boolean(),
  steps: z.number(),
  boundaries: z
    .object({ specific: z.array(ruleSentence), general: z.array(ruleSentence) })
    .nullable(),
});

export const learningRun = z.object({
  run: z.int(),
  status: z.enum(['pending', 'finished', 'failed', 'cancelled']),
  requestedBy: z.string().nullable(),
  folds: z.int(),
  /** Null while the job waits its turn, and once it has ended. */
  progress: z.object({ fraction: z.number(), message: z.string() }).nullable(),
  waiting: z.string().nullable().describe('Why it has not started, if it has not.'),
  message: z.string().nullable(),
  proposal: z.int().nullable(),
  /** How many cases have a label now. */
  labelled: z.int(),
  result: learnedResult.nullable(),
});

export const casePage = z.object({
  items: z.array(z.object({ text: z.string(), label: z.string(), sentence, goal: z.string() })),
  hidden: z.int(),
  nextCursor: z.int().nullable(),
});
