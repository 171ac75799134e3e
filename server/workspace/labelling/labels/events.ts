import { z } from 'zod';
import { type ErasablePart, ERASED_GOAL, ERASED_TEXT } from '@/server/workspace/core/erasable';
import { formatCount } from '@/server/counts';
import { defineEvent } from '@/server/workspace/core/event';
import { answerInWords, cases, quoteCase } from './wording';

/**
 * Which question the answers are to. With no inquiry it is "does the concept hold for this case?".
 * With one it is "should this inquiry's rule cover it?", which says nothing about the concept.
 */
const scope = { concept: z.string(), inquiry: z.int().nullable() };
const instance = { ...scope, instance: z.string(), text: z.string() };
const ids = z.array(z.string());

/** The text of a case is only its id, which stays. An inquiry's question states values, and goes too. */
function listErasable({ inquiry, text }: { inquiry: number | null; text: string }): ErasablePart[] {
  if (inquiry === null) return [{ case: text, blanks: { note: ERASED_TEXT } }];
  return [{ blanks: { text: ERASED_GOAL, note: ERASED_TEXT } }];
}

export const InstancesAdded = defineEvent({
  type: 'InstancesAdded',
  schema: z.object({
    ...scope,
    /** The file that the instances came from. */
    source: z.string().optional(),
    instances: z.array(
      z.object({
        id: z.string(),
        /**
         * A ground goal or, for an inquiry, a ground clause. For a concept with classes, the class
         * argument is left out.
         */
        text: z.string(),
        /** Why the instance is asked about, in words. */
        reason: z.string().optional(),
        /**
         * The label in the imported file. It becomes a new instance's label without a
         * `LabelChanged` event.
         */
        label: z.string().optional(),
      }),
    ),
  }),
  erasable: ({ inquiry, instances }) =>
    inquiry === null
      ? []
      : instances.map((_, at) => ({
          at: ['instances', at],
          blanks: { text: ERASED_GOAL, reason: undefined },
        })),
  describe({ instances, source, ...scope }, say) {
    if (instances.length === 1 && !source) {
      return `asked about ${quoteCase({ ...scope, ...instances[0]! }, say)}`;
    }
    const from = source ? ` from “${source}”` : '';
    return `added ${cases(instances.length)} of ${say.concept(scope.concept)}${from}`;
  },
  link: () => '/classify',
});

/**
 * Cases from live decisions go to the front of the queue. Referrals and spot checks look alike
 * there, so that nobody can tell whether the rules gave an answer.
 */
export const InstancesExpedited = defineEvent({
  type: 'InstancesExpedited',
  schema: z.object({
    ...scope,
    instances: z.array(z.object({ id: z.string(), text: z.string() })),
  }),
  routine: true,
  describe: ({ concept, instances }, say) =>
    `sent ${cases(instances.length)} of ${say.concept(concept)} from decisions to the queue`,
  link: ({ data }) => `/classify?concept=${encodeURIComponent(data.concept)}`,
});

/** These questions no longer need an answer. An answer that is already on its way still counts. */
export const InstancesWithdrawn = defineEvent({
  type: 'InstancesWithdrawn',
  schema: z.object({ ...scope, instances: ids }),
  describe: ({ concept, instances }, say) =>
    `withdrew ${instances.length} of the questions on ${say.concept(concept)}`,
});

/**
 * The rows of these instances left the table. They keep their answers, and have no label until the
 * rows return.
 */
export const InstancesRemoved = defineEvent({
  type: 'InstancesRemoved',
  schema: z.object({ ...scope, instances: ids }),
  describe: ({ concept, instances }, say) =>
    `removed ${cases(instances.length)} of ${say.concept(concept)} whose rows are gone`,
});

/**
 * The facts of these instances changed after they were answered, so a reviewer should look at them
 * again.
 */
export const InstancesFlagged = defineEvent({
  type: 'InstancesFlagged',
  schema: z.object({
    ...scope,
    instances: ids,
    /** For an answer that arrived after the change: the version of the case that it was given on. */
    seen: z.int().optional(),
    /** Present if nothing changed, but someone said that this decision on the case is wrong. */
    challenge: z.object({ decision: z.int(), note: z.string() }).optional(),
  }),
  erasable: ({ challenge }) =>
    challenge
      ? [{ at: ['challenge'], decision: challenge.decision, blanks: { note: ERASED_TEXT } }]
      : [],
  describe: ({ concept, instances, challenge }, say) =>
    challenge
      ? `sent the case of decision ${challenge.decision} to a reviewer`
      : `flagged ${cases(instances.length)} of ${say.concept(concept)} as changed since classified`,
  link: ({ data }) => `/classify/disputes?concept=${encodeURIComponent(data.concept)}`,
});

/** The facts of these instances changed, answered or not. This position is their new version. */
export const InstancesRevised = defineEvent({
  type: 'InstancesRevised',
  schema: z.object({ ...scope, instances: ids }),
  describe: ({ concept, instances }, say) =>
    `changed the values of ${cases(instances.length)} of ${say.concept(concept)}`,
});

/** Answers that people gave outside Precedent. Each replaces that annotator's earlier answer. */
export const AnswersImported = defineEvent({
  type: 'AnswersImported',
  schema: z.object({
    ...scope,
    source: z.string(),
    /** An annotator is named as the file names them, and is no member. */
    answers: z.array(z.object({ id: z.string(), annotator: z.string(), answer: z.string() })),
  }),
  describe: ({ answers, source }) =>
    `took ${formatCount(answers.length, 'answer')} of annotators from “${source}”`,
});

/** Imports labels for existing instances. A null label takes the imported one back. */
export const LabelsImported = defineEvent({
  type: 'LabelsImported',
  schema: z.object({
    ...scope,
    source: z.string(),
    labels: z.array(z.object({ id: z.string(), label: z.string().nullable() })),
  }),
  describe: ({ labels, source }) => `took the labels of ${cases(labels.length)} from “${source}”`,
});

/** A higher priority is offered sooner. A reason must not give away what any rule predicts. */
export const QueueRanked = defineEvent({
  type: 'QueueRanked',
  schema: z.object({
    ...scope,
    ranks: z.array(
      z.object({ id: z.string(), priority: z.int().min(0), reason: z.string().optional() }),
    ),
  }),
  describe: ({ concept }, say) => `reordered the queue of ${say.concept(concept)}`,
});

/** A member has put these cases at the front of the queue. Those with an imported label are asked too. */
export const InstancesRequested = defineEvent({
  type: 'InstancesRequested',
  schema: z.object({ ...scope, instances: ids }),
  describe: ({ concept, instances }, say) =>
    `sent ${cases(instances.length)} of ${say.concept(concept)} to the front of the queue`,
  link: ({ data }) => `/classify?concept=${encodeURIComponent(data.concept)}`,
});

export const InstancesAssigned = defineEvent({
  type: 'InstancesAssigned',
  schema: z.object({ ...scope, member: z.string(), instances: ids }),
  describe: ({ concept, member, instances }, say) =>
    `assigned ${cases(instances.length)} of ${say.concept(concept)} to ${say.member(member)}`,
});

export const InstancesUnassigned = defineEvent({
  type: 'InstancesUnassigned',
  schema: z.object({ ...scope, member: z.string(), instances: ids }),
  describe: ({ concept, member, instances }, say) =>
    `took ${cases(instances.length)} of ${say.concept(concept)} back from ${say.member(member)}`,
});

/** The member has seen what the rules make of these cases, so a later answer of theirs is not blind. */
export const OutcomesShown = defineEvent({
  type: 'OutcomesShown',
  routine: true,
  schema: z.object({ ...scope, member: z.string(), instances: ids }),
  describe: ({ concept, member, instances }, say) =>
    `caused ${say.member(member)} to see what the rules make of ${cases(instances.length)} of ${say.concept(concept)}`,
});

export const Classified = defineEvent({
  type: 'Classified',
  /**
   * The answer is `yes`, `no`, one of the concept's classes, or `?` for unsure. It replaces the
   * member's previous answer.
   */
  schema: z.object({
    ...instance,
    answer: z.string(),
    note: z.string().optional(),
    /** The member had been shown what the rules make of the case. */
    notBlind: z.literal(true).optional(),
    /** The id of the bulk answer that it is a part of. */
    bulk: z.int().optional(),
    /** The version of the case that the member saw, if their client named it. */
    seen: z.int().optional(),
    /** The version of the guidelines that the member had before them, if there was one. */
    guidelines: z.int().optional(),
  }),
  erasable: listErasable,
  describe: (data, say) =>
    `answered ${answerInWords(data.answer)}${data.bulk ? ' in bulk' : ''} to ${quoteCase(data, say)}${data.notBlind ? ', having seen what the rules make of it' : ''}`,
});

/**
 * The columns or words that decided the member's present answer, in place of any given before. A word
 * is named by its index in its cell, so that the log holds nothing of the case's text.
 */
export const ReasonsGiven = defineEvent({
  type: 'ReasonsGiven',
  schema: z.object({
    ...scope,
    instance: z.string(),
    reasons: z.array(z.object({ column: z.string(), wordIndex: z.int().optional() })),
  }),
  describe: ({ concept, reasons }, say) =>
    reasons.length === 0
      ? `took back the reasons for an answer on ${say.concept(concept)}`
      : `gave ${formatCount(reasons.length, 'reason')} for an answer on ${say.concept(concept)}`,
  link: ({ data: { concept, inquiry, instance } }) =>
    inquiry === null
      ? `/cases/${instance}?concept=${encodeURIComponent(concept)}`
      : `/inquiries/${inquiry}`,
});

export const ClassificationRetracted = defineEvent({
  type: 'ClassificationRetracted',
  schema: z.object({ ...instance, member: z.string() }),
  erasable: listErasable,
  describe: (data, say) => `took back the answer to ${quoteCase(data, say)}`,
});

/** A reviewer's decision, which is no annotator's answer. A null label takes it back. */
export const Adjudicated = defineEvent({
  type: 'Adjudicated',
  schema: z.object({
    ...instance,
    label: z.string().nullable(),
    note: z.string().optional(),
    /** Whether the case is put to every annotator, to measure their accuracy. */
    gold: z.boolean(),
  }),
  erasable: listErasable,
  describe(data, say) {
    if (data.label === null) return `took back the decision on ${quoteCase(data, say)}`;
    const gold = data.gold ? ', a gold case' : '';
    return `decided ${quoteCase(data, say)} as ${answerInWords(data.label)}${gold}`;
  },
});

export const DisputeChanged = defineEvent({
  type: 'DisputeChanged',
  schema: z.object({ ...instance, disputed: z.boolean() }),
  erasable: listErasable,
  describe: (data, say) =>
    data.disputed
      ? `caused ${quoteCase(data, say)} to go to adjudication`
      : `caused the dispute over ${quoteCase(data, say)} to end`,
  link: ({ data }) => `/classify/disputes?concept=${encodeURIComponent(data.concept)}`,
});

/** Learners follow this event, never single classifications. */
export const LabelChanged = defineEvent({
  type: 'LabelChanged',
  schema: z.object({
    ...instance,
    label: z.string().nullable(),
    previous: z.string().nullable(),
    /** Set if the instance had a label before and lost it. */
    again: z.literal(true).optional(),
  }),
  erasable: listErasable,
  describe: (data, say) =>
    data.label === null
      ? `caused ${quoteCase(data, say)} to lose its label`
      : `caused ${quoteCase(data, say)} to settle as ${answerInWords(data.label)}`,
});
