import { z } from 'zod';
import { defineEvent, type Narrator, type RecordedEvent } from '@/server/workspace/core/event';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { maySeeCase, maySeeOutcome } from '@/server/workspace/labelling/labels/blindness';
import { answerInWords, quoteCase } from '@/server/workspace/labelling/labels/wording';

export const caseFields = { concept: z.string(), case: z.string(), facts: z.string() };

interface About {
  readonly concept: string;
  readonly case: string;
}

export const quoted = ({ concept, case: text }: About, say: Narrator) =>
  quoteCase({ concept, inquiry: null, text }, say);

/** An outcome is a prediction, so it is kept from whoever may still be asked that case blind. */
export const maySeeDecision = (view: View, viewer: Viewer, { concept, case: text }: About) =>
  maySeeCase(view, viewer, { concept, inquiry: null }, text, maySeeOutcome);

/** A saved test tells what someone holds to be right, so it is kept as secret as a label. */
export const maySeeAnswer = (view: View, viewer: Viewer, { concept, case: text }: About) =>
  maySeeCase(view, viewer, { concept, inquiry: null }, text);

export function secretOutcome(did: string, maySee = maySeeAnswer) {
  return {
    from: async (view: View, viewer: Viewer, { data }: RecordedEvent<About>) =>
      !(await maySee(view, viewer, data)),
    describe: ({ concept }: About, say: Narrator) => `${did} a case of ${say.concept(concept)}`,
  };
}

export const DecisionMade = defineEvent({
  type: 'DecisionMade',
  schema: z.object({
    ...caseFields,
    /** The position of the log whose knowledge and rules decided, and the release there. */
    basis: z.int(),
    release: z.int(),
    outcome: z.string(),
    /** The promoted rule that fired. Null where the basic rules decided, or no rule did. */
    rule: z.int().nullable(),
    /** As they were shown. */
    conclusion: z.string(),
    reasons: z.array(z.string()),
    /** What suggested that the case was mistyped, if anything did. */
    cautions: z.array(z.string()).optional(),
  }),
  describe: (data, say) =>
    `had ${quoted(data, say)} decided under release ${data.release}: ${answerInWords(data.outcome)}`,
  link: ({ position }) => `/decide/${position}`,
  secret: secretOutcome('asked for a decision on', maySeeDecision),
});

export const DecisionChallenged = defineEvent({
  type: 'DecisionChallenged',
  schema: z.object({
    concept: z.string(),
    decision: z.int(),
    note: z.string(),
    /** Present if the case was never asked for some columns, which are named by their predicates. */
    incomplete: z.object({ case: z.string(), unasked: z.array(z.string()) }).optional(),
  }),
  describe: ({ decision }) => `said that decision ${decision} is wrong`,
  link: ({ data }) => `/decide/${data.decision}`,
});
