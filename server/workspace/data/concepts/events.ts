import { z } from 'zod';
import { defineEvent } from '@/server/workspace/core/event';
import { listClassNames } from './classes';

export const conceptKind = z.enum(['shortcut', 'definition']);
export type ConceptKind = z.infer<typeof conceptKind>;

export const POLICIES = ['unanimous', 'majority', 'adjudicated'] as const;
export type Policy = (typeof POLICIES)[number];

/** How a team classifies the cases of one concept. */
export const workflow = z.object({
  /** How many people answer each case, independently. */
  overlap: z.int().min(1),
  policy: z.enum(POLICIES),
  queue: z.enum(['shared', 'assigned']),
  /** An annotator gets about one gold case in this many. 0 for none. */
  goldEvery: z.int().min(0),
  /** Whether adjudicators see answers without the names of those who gave them. */
  hideNames: z.boolean(),
});
export type Workflow = z.infer<typeof workflow>;

export const ConceptDeclared = defineEvent({
  type: 'ConceptDeclared',
  schema: z.object({
    /** The predicate that its rules conclude, as in `related/2`. */
    concept: z.string(),
    kind: conceptKind,
    /** As Prolog constants, one of which is a rule's last argument. Null for yes or no. */
    classes: z.array(z.string()).nullable(),
  }),
  describe: ({ concept, kind }, say) => `declared ${say.concept(concept)} a ${kind} concept`,
});

export const ClassesAdded = defineEvent({
  type: 'ClassesAdded',
  schema: z.object({ concept: z.string(), classes: z.array(z.string()) }),
  describe: ({ concept, classes }, say) =>
    `added ${listClassNames(classes)} to the classes of ${say.concept(concept)}`,
});

const SETTLED_BY: Record<Policy, string> = {
  unanimous: 'when all agree',
  majority: 'by majority',
  adjudicated: 'by a reviewer',
};

export const WorkflowSet = defineEvent({
  type: 'WorkflowSet',
  schema: workflow.extend({ concept: z.string() }),
  describe: ({ concept, overlap, policy, queue }, say) =>
    `asked for ${overlap} answer${overlap === 1 ? '' : 's'} to each case of ` +
    `${say.concept(concept)}, ${queue === 'shared' ? 'from a shared queue' : 'by assignment'}, ` +
    `settled ${SETTLED_BY[policy]}`,
  link: ({ data }) => `/classify/settings?concept=${encodeURIComponent(data.concept)}`,
});

export const GuidelinesSet = defineEvent({
  type: 'GuidelinesSet',
  schema: z.object({ concept: z.string(), guidelines: z.string() }),
  describe: ({ concept }, say) => `changed the guidelines for ${say.concept(concept)}`,
  link: ({ data }) => `/classify/classes?concept=${encodeURIComponent(data.concept)}`,
});

export const SupervisionStarted = defineEvent({
  type: 'SupervisionStarted',
  schema: z.object({ concept: z.string(), member: z.string() }),
  describe: ({ concept }, say) =>
    `stopped classifying ${say.concept(concept)}, and may now see all answers`,
});

export const BlindnessSet = defineEvent({
  type: 'BlindnessSet',
  schema: z.object({ concept: z.string(), blind: z.boolean() }),
  describe: ({ concept, blind }, say) =>
    blind
      ? `turned blind answering on for ${say.concept(concept)}`
      : `turned blind answering off for ${say.concept(concept)}, so everyone sees its labels and outcomes`,
  link: ({ data }) => `/classify/settings?concept=${encodeURIComponent(data.concept)}`,
});
