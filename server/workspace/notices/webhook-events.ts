/** What webhooks say. They name things by their ids, and hold nothing of any one case. */
import { RuleFlagged } from '@/server/workspace/audit/provenance/flags';
import type { EventType, RecordedEvent } from '@/server/workspace/core/event';
import type { Viewer } from '@/server/workspace/core/roles';
import { requireFound, type View } from '@/server/workspace/core/view';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import { InstancesAssigned } from '@/server/workspace/labelling/labels/events';
import type { Scope } from '@/server/workspace/labelling/labels/instance';
import * as review from '@/server/workspace/review/proposals/events';
import { loadProposal } from '@/server/workspace/review/proposals/proposals';
import { ReviewersAsked } from '@/server/workspace/review/proposals/reviewer-events';
import { summariseRelease } from '@/server/workspace/review/releases/summary';
import {
  addressDisputes,
  DISPUTE_EVENT_TYPES,
  type DisputeChanges,
  groupDisputeChanges,
  loadDisputeCounter,
} from './disputes';
import type { WebhookTopic } from './webhook-topics';

/** What is kept of a message. Its body is made from the log when it is sent. */
export interface WebhookEvent {
  readonly topic: WebhookTopic;
  readonly position: number;
  /** For disputes, the number of cases. */
  readonly count: number;
}

type Describe<Data = unknown> = (
  event: RecordedEvent<Data>,
  view: View,
) => object | Promise<object>;

const announce = <Data>(type: EventType<Data>, topic: WebhookTopic, describe: Describe<Data>) =>
  [type.type, { type: type as EventType, topic, describe: describe as Describe }] as const;

async function describeProposal(
  { data: { concept, proposal } }: RecordedEvent<{ concept: string; proposal: number }>,
  view: View,
) {
  return { concept, proposal, title: (await loadProposal(view, proposal)).title };
}

const ANNOUNCEMENTS = new Map([
  announce(review.ProposalOpened, 'proposal.opened', ({ data: { concept, title }, position }) => ({
    concept,
    proposal: position,
    title,
  })),
  announce(ReviewersAsked, 'proposal.review_requested', async (event, view) => ({
    ...(await describeProposal(event, view)),
    reviewers: event.data.reviewers,
  })),
  announce(review.ProposalRevised, 'proposal.revised', describeProposal),
  announce(review.ChangesRequested, 'proposal.changes_requested', describeProposal),
  announce(review.ProposalApproved, 'proposal.approved', describeProposal),
  announce(review.ProposalRejected, 'proposal.rejected', describeProposal),
  announce(review.ProposalWithdrawn, 'proposal.withdrawn', describeProposal),
  announce(ReleaseMade, 'release.made', async ({ data, hash }, view) => ({
    ...(await summariseRelease(view, data.release)),
    hash,
  })),
  announce(RuleFlagged, 'rule.flagged', ({ data: { concept, rule } }) => ({ concept, rule })),
  announce(InstancesAssigned, 'cases.assigned', ({ data: { concept, member, instances } }) => ({
    concept,
    member,
    cases: instances.length,
  })),
]);

export const WEBHOOK_EVENT_TYPES = [...ANNOUNCEMENTS.keys(), ...DISPUTE_EVENT_TYPES];

/** Any owner can read the log of deliveries, so a dispute counts only if every owner may know of it. */
async function announceDisputes(
  view: View,
  changes: DisputeChanges,
  team: readonly Viewer[],
): Promise<WebhookEvent[]> {
  if (!changes.last) return [];
  const countDisputes = await loadDisputeCounter(view, changes);
  const count = countDisputes(team.filter(({ role }) => role === 'owner'));
  return count > 0 ? [{ topic: 'cases.disputed', position: changes.last.position, count }] : [];
}

/** Lists what webhooks are to be told of some events, in the order of the log. */
export async function listWebhookEvents(
  view: View,
  events: readonly RecordedEvent[],
  team: readonly Viewer[],
): Promise<WebhookEvent[]> {
  const single = events.flatMap(({ type, position }) => {
    const topic = ANNOUNCEMENTS.get(type)?.topic;
    return topic ? [{ topic, position, count: 1 }] : [];
  });
  const disputes = await Promise.all(
    groupDisputeChanges(events).map((changes) => announceDisputes(view, changes, team)),
  );
  return [...single, ...disputes.flat()].sort((a, b) => a.position - b.position);
}

/** Returns the time of the event, the page of the workspace that shows more, and the fields of the message. */
export async function describeWebhookEvent(
  view: View,
  { position, count }: Omit<WebhookEvent, 'topic'>,
): Promise<{ time: string; link: string; data: object }> {
  const event = requireFound((await view.events([position]))[0], `event ${position}`);
  const { time, actor } = event;
  const announcement = ANNOUNCEMENTS.get(event.type);
  if (!announcement) {
    // The actor of a dispute is left out, because that would say whose answer differed.
    const { concept, inquiry } = event.data as Scope;
    const link = addressDisputes({ concept, inquiry });
    return { time, link, data: { concept, inquiry, cases: count } };
  }
  const link = announcement.type.link?.(event) ?? '/classify';
  return { time, link, data: { actor, ...(await announcement.describe(event, view)) } };
}
