import { z } from 'zod';
import { defineEvent, type Narrator } from '@/server/workspace/core/event';
import { may } from '@/server/workspace/core/roles';

const link = ({ data }: { data: { concept: string } }) =>
  `/classify/learner?concept=${encodeURIComponent(data.concept)}`;

/** Turning guidance on when it is already on asks the learner to look again now. */
export const GuidanceSet = defineEvent({
  type: 'GuidanceSet',
  schema: z.object({ concept: z.string(), on: z.boolean() }),
  describe: ({ concept, on }, say) =>
    `${on ? 'asked the learner to order' : 'stopped the learner from ordering'} the queue of ${say.concept(concept)}`,
  link,
});

const describe = ({ concept, labels }: { concept: string; labels: number }, say: Narrator) =>
  `learned from the ${labels.toLocaleString('en-GB')} labels of ${say.concept(concept)}, to choose what to ask next`;

export const LearnerConsulted = defineEvent({
  type: 'LearnerConsulted',
  schema: z.object({
    concept: z.string(),
    /**
     * The position of the log that the learner read, and the number of labels there, held-out ones
     * included.
     */
    basis: z.int(),
    labels: z.int(),
    method: z.string(),
    methodVersion: z.int(),
    /**
     * Each point of the curve says how many of the `heldOut` cases are right by rules learned from
     * that many other labels.
     */
    heldOut: z.int(),
    curve: z.array(z.object({ labels: z.int(), correct: z.int() })),
    /** The cases that the learner moved to the front of the queue. */
    ranked: z.array(z.string()),
    doubted: z.array(
      z.object({
        instance: z.string(),
        label: z.string(),
        suggested: z.string(),
        votes: z.int(),
        of: z.int(),
      }),
    ),
  }),
  describe,
  link,
  secret: {
    from: (_view, { role }, { data }) =>
      Promise.resolve(!may(role, 'audit') && data.doubted.length > 0),
    describe,
  },
});
