import { z } from 'zod';
import { conceptKind } from '../concepts/events';
import { hashSchema } from '@/server/workspace/core/content';
import { defineEvent } from '@/server/workspace/core/event';
import { tableRowSchema } from './table-rows';
import { releaseImpact } from './impact';

export const ReleaseMade = defineEvent({
  type: 'ReleaseMade',
  schema: z.object({
    release: z.int(),
    /** A release changes one concept. */
    concept: z.string(),
    kind: conceptKind,
    /** With several classes, the first rule that fits decides. */
    ordered: z.boolean(),
    /** All of the concept's rules from now on, in the order in which they are tried. */
    rules: z.array(z.object({ id: z.int(), clause: z.string() })),
    /** The same rules as they were written in the decision table, if that says more. */
    table: z.array(tableRowSchema).optional(),
    /** Clauses of predicates that only these rules need. */
    helpers: z.array(z.string()),
    /**
     * All else that the rules reach, apart from live facts: the content that holds it as JSON, and
     * the digest that the approvals were bound to. Null in version 1, which fixed nothing.
     */
    foundation: z.object({ content: hashSchema, digest: hashSchema }).nullable(),
    /** The last release that changed this concept, or 0, and the rules that come and go. */
    replaces: z.int(),
    added: z.array(z.int()),
    retired: z.array(z.int()),
    proposal: z.int(),
    revision: z.int(),
    /** The positions of the approvals that stood. */
    approvals: z.array(z.int()),
    /** Early releases did not record it. */
    impact: releaseImpact.optional(),
    /** The finding that rules give up on cases, if the reviewer chose to release them all the same. */
    overridden: z.string().optional(),
  }),
  upcasts: [(data) => ({ ...(data as object), foundation: null })],
  contents: ({ foundation }) => (foundation ? [foundation.content] : []),
  describe: ({ proposal, release, concept, overridden }, say) =>
    `promoted proposal ${proposal} on ${say.concept(concept)}, which made release ${release}` +
    (overridden ? `, overriding the check “${overridden}”` : ''),
  link: ({ data }) => `/rules/releases/${data.release}`,
});
