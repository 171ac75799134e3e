import { z } from 'zod';
import { ERASED_TEXT } from '@/server/workspace/core/erasable';
import { hashSchema } from '@/server/workspace/core/content';
import { defineEvent } from '@/server/workspace/core/event';
import { ruleNotesSchema } from '@/server/workspace/data/rule-base/table-rows';
import { methodChoice } from '@/server/workspace/inquiries/inquiry/events';
import { heldOutFigures } from '@/server/workspace/inquiries/inquiry/mode';
import { storedRevision } from '@/server/workspace/inquiries/inquiry/stored-revision';

/** One row of the decision table after an edit. A name or a rationale that is left out stays as it is. */
const editedRow = ruleNotesSchema.extend({
  /** The rule in force that the row keeps or, together with `add`, replaces. */
  rule: z.int().optional(),
  /** The index of the row's rule among those that the edit adds. */
  add: z.int().optional(),
  /** For a row that says no: a clause that fits its cases. */
  no: z.string().optional(),
});

/** What a proposal would do to the rules of its concept. Numbers in lists are ids of rules. */
export const changeSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('edit'),
    add: z.array(z.string()),
    retire: z.array(z.int()),
    /** Clauses of new predicates that the added rules call. */
    helpers: z.array(z.string()).optional(),
    /** The whole table in order. Without it, new rules go where the first retired rule stood. */
    rows: z.array(editedRow).optional(),
  }),
  z.object({ kind: z.literal('reorder'), order: z.array(z.int()) }),
  /** Back to the concept's rules as they stood in that release. Release 0 has none. */
  z.object({ kind: z.literal('rollback'), release: z.int().min(0) }),
  /** The same rules, on the helpers and reference data as the sources state them today. */
  z.object({ kind: z.literal('refresh') }),
]);
export type RuleChange = z.infer<typeof changeSchema>;
export type RuleEdit = Extract<RuleChange, { kind: 'edit' }>;

export const originSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('written') }),
  z.object({
    kind: z.literal('induced'),
    run: z.object({ inquiry: z.int(), ...methodChoice, position: z.int() }),
    /** Whose labels it learned from, as they stood at the run's position. */
    labels: z.enum(['concept', 'inquiry', 'none']),
    /** The positions of its other evidence: queries, verdicts, the learner's own events. */
    evidence: z.array(z.int()),
    /** What became of the rules that it started from. Its places refer to the rules first added. */
    revision: storedRevision.optional(),
    /** The figures that the proposer saw, on cases that the learner had not. */
    heldOut: heldOutFigures.optional(),
  }),
]);
export type ProposalOrigin = z.infer<typeof originSchema>;

const about = { concept: z.string(), proposal: z.int() };
const link = ({ data }: { data: { proposal: number } }) => `/review/${data.proposal}`;
/** What people say about a proposal may name a case. */
const erasable = () => [{ blanks: { text: ERASED_TEXT } }];

export const ProposalOpened = defineEvent({
  type: 'ProposalOpened',
  schema: z.object({
    concept: z.string(),
    title: z.string(),
    description: z.string(),
    change: changeSchema,
    origin: originSchema,
  }),
  describe: ({ title }) => `proposed “${title}”`,
  link: ({ position }) => `/review/${position}`,
});

export const ProposalRevised = defineEvent({
  type: 'ProposalRevised',
  schema: z.object({ ...about, revision: z.int(), change: changeSchema, reason: z.string() }),
  describe: ({ proposal, revision }) => `made revision ${revision} of proposal ${proposal}`,
  link,
});

export const ProposalCommented = defineEvent({
  type: 'ProposalCommented',
  /** A thread's id is the position of its first comment, which has none. */
  schema: z.object({ ...about, thread: z.int().nullable(), text: z.string() }),
  erasable,
  describe: ({ proposal, text }) => `commented on proposal ${proposal}: “${text}”`,
  link,
});

export const ThreadResolved = defineEvent({
  type: 'ThreadResolved',
  schema: z.object({ ...about, thread: z.int(), resolved: z.boolean() }),
  describe: ({ proposal, resolved }) =>
    `${resolved ? 'resolved' : 'reopened'} a thread on proposal ${proposal}`,
  link,
});

export const ProposalApproved = defineEvent({
  type: 'ProposalApproved',
  schema: z.object({
    ...about,
    /** The revision and the release that the reviewer saw. */
    revision: z.int(),
    release: z.int(),
    /** The digest of the helpers that the reviewer saw. Null in version 1, which recorded none. */
    foundation: hashSchema.nullable(),
    /** The reviewer wrote the revision too, which the workspace allowed at the time. */
    own: z.boolean(),
    text: z.string(),
  }),
  upcasts: [(data) => ({ ...(data as object), foundation: null })],
  erasable,
  describe: ({ proposal, revision, own }) =>
    `approved revision ${revision} of proposal ${proposal}` +
    (own ? ', their own, as this workspace allows for someone working alone' : ''),
  link,
});

export const RevisionAccepted = defineEvent({
  type: 'RevisionAccepted',
  /** The author has seen a reviewer's edit and agrees with it. This is not an approval. */
  schema: z.object({ ...about, revision: z.int() }),
  describe: ({ proposal, revision }) =>
    `accepted revision ${revision} of their proposal ${proposal}`,
  link,
});

export const ChangesRequested = defineEvent({
  type: 'ChangesRequested',
  schema: z.object({ ...about, revision: z.int(), text: z.string() }),
  erasable,
  describe: ({ proposal, text }) => `asked for changes to proposal ${proposal}: “${text}”`,
  link,
});

export const ProposalRejected = defineEvent({
  type: 'ProposalRejected',
  schema: z.object({ ...about, text: z.string() }),
  erasable,
  describe: ({ proposal, text }) => `rejected proposal ${proposal}${text && `: “${text}”`}`,
  link,
});

export const ProposalWithdrawn = defineEvent({
  type: 'ProposalWithdrawn',
  schema: z.object(about),
  describe: ({ proposal }) => `withdrew proposal ${proposal}`,
  link,
});
