/** How a release passed review, and what it changed. */
import { z } from 'zod';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { View } from '@/server/workspace/core/view';
import type { Release } from '@/server/workspace/data/rule-base/releases';
import { ProposalApproved } from '@/server/workspace/review/proposals/events';
import type { Proposal } from '@/server/workspace/review/proposals/proposals';
import { buildTimeline } from '@/server/workspace/review/proposals/timeline';
import { loadSettings } from '@/server/workspace/team/settings/settings';

const said = z.object({ by: z.string().nullable(), time: z.string(), text: z.string() });

export const reviewSchema = z.object({
  proposal: z.int(),
  title: z.string(),
  author: z.string(),
  requiredApprovals: z.int(),
  allowsSelfApproval: z.boolean(),
  approvals: z
    .array(
      said.extend({
        event: z.int(),
        isInvolved: z
          .boolean()
          .describe('The reviewer also proposed it, or wrote its last revision.'),
      }),
    )
    .describe('The approvals that counted.'),
  steps: z.array(said.extend({ event: z.int(), did: z.string(), replies: z.array(said) })),
});

export async function describeReview(
  then: View,
  phrasebook: Phrasebook,
  release: Release,
  { id, title, author, revisedBy, steps }: Proposal,
): Promise<z.infer<typeof reviewSchema>> {
  const [events, { requiredApprovals, selfApproval }] = await Promise.all([
    then.events(steps),
    loadSettings(then),
  ]);
  return {
    proposal: id,
    title,
    author,
    requiredApprovals,
    allowsSelfApproval: selfApproval,
    approvals: events
      .filter((event) => ProposalApproved.is(event))
      .filter(({ position }) => release.approvals.includes(position))
      .map(({ actor: by, time, position: event, data }) => ({
        ...{ by, time, event, text: data.text },
        isInvolved: by === author || by === revisedBy,
      })),
    steps: buildTimeline(events, phrasebook).map(({ position, by, time, did, text, thread }) => ({
      ...{ event: position, by, time, did, text },
      replies: thread?.replies ?? [],
    })),
  };
}
