import { z } from 'zod';
import { ERASED_FACTS, ERASED_TEXT } from '@/server/workspace/core/erasable';
import { defineEvent, type Narrator, type RecordedEvent } from '@/server/workspace/core/event';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { maySeeCase, maySeeOutcome } from '@/server/workspace/labelling/labels/blindness';
import { answerInWords, quoteCase } from '@/server/workspace/labelling/labels/wording';

export const caseFields = { concept: z.string(), case: z.string(), facts: z.string() };

interface About {
  readonly concept: string;
  readonly case: string;
  readonly queued?: { readonly why: string; readonly case: string };
}

/** The text under which the team is asked about a decision's case. */
export const getAskedCase = (decided: About): string => decided.queued?.case ?? decided.case;

export const quoted = ({ concept, case: text }: About, say: Narrator) =>
  quoteCase({ concept, inquiry: null, text }, say);

/** A referral says nothing of the answer, and whoever sent a case to the team has seen its outcome. */
export const isOpenTo = (viewer: Viewer, { queued, by }: About & { by?: string | null }): boolean =>
  queued !== undefined && (queued.why === 'referral' || by === viewer.id);

/** An outcome is a prediction, so it is kept from whoever may still be asked that case blind. */
export const maySeeDecision = async (view: View, viewer: Viewer, decided: About) =>
  isOpenTo(viewer, decided) ||
  maySeeCase(
    view,
    viewer,
    { concept: decided.concept, inquiry: null },
    getAskedCase(decided),
    maySeeOutcome,
  );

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

const groups = z.record(z.string(), z.string());

/** What tallies need to know of a decision. A later event about it carries this, since folds read no other event. */
export const decisionSummary = z.object({
  decision: z.int(),
  /** The day of the decision, in UTC. */
  day: z.string(),
  release: z.int(),
  rule: z.int().nullable(),
  outcome: z.string(),
  groups: groups.optional(),
});
export type DecisionSummary = z.infer<typeof decisionSummary>;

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
    /** The case's value in each protected column, by header. */
    groups: groups.optional(),
    /** Present if the case went to the team. */
    queued: z
      .object({
        why: z.enum(['referral', 'spot-check']),
        /** The case as the team has it. Its id is marked if another case had that id already. */
        case: z.string(),
        /** The team had answered it before, so nobody was asked again. */
        wasLabelled: z.literal(true).optional(),
      })
      .optional(),
  }),
  routine: true,
  erasable: (data) => [
    {
      case: data.case,
      blanks: {
        facts: ERASED_FACTS,
        reasons: [ERASED_TEXT],
        cautions: undefined,
        groups: undefined,
      },
    },
  ],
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
    /** The decision, and its case as the team has it. Early challenges lack this. */
    about: decisionSummary.extend({ case: z.string() }).optional(),
    incomplete: z.object({ case: z.string(), unasked: z.array(z.string()) }).optional(),
  }),
  erasable: ({ decision, about }) => [
    { case: about?.case, decision, blanks: { note: ERASED_TEXT } },
    { at: ['about'], decision, blanks: { groups: undefined } },
  ],
  describe: ({ decision }) => `said that decision ${decision} is wrong`,
  link: ({ data }) => `/decide/${data.decision}`,
  secret: {
    from: async (view, viewer, { data: { concept, about }, actor }) =>
      about !== undefined &&
      actor !== viewer.id &&
      !(await maySeeDecision(view, viewer, { concept, case: about.case })),
    describe: ({ concept }, say) => `challenged a decision on ${say.concept(concept)}`,
  },
});
