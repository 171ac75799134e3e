/** Decides who is told of what. */
import { FlagLifted, RuleConfirmed, RuleFlagged } from '@/server/workspace/audit/provenance/flags';
import type { EventType, RecordedEvent } from '@/server/workspace/core/event';
import { may, type Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import { InstancesAssigned, InstancesUnassigned } from '@/server/workspace/labelling/labels/events';
import * as review from '@/server/workspace/review/proposals/events';
import { loadProposal } from '@/server/workspace/review/proposals/proposals';
import { ReviewersAsked } from '@/server/workspace/review/proposals/reviewer-events';
import { listAskedReviewers } from '@/server/workspace/review/proposals/reviewers';
import { MemberRemoved, RoleChanged } from '@/server/workspace/team/members/events';
import { classifyGroup } from '@/server/workspace/labelling/groups/commands';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { DISPUTE_EVENT_TYPES, groupDisputeChanges, planDisputeNotices } from './disputes';
import { findMentions, type Mentionable } from './mentions';
import { findNote, NOTE_EVENT_TYPES } from './notes';
import type { NoticeKind, NoticeStep, Settle, Tell } from './notice';

/** A present member who has an account, and so can be told. */
export type Recipient = Viewer & Mentionable & { readonly joined: number };

interface Planning {
  readonly view: View;
  readonly everyone: readonly string[];
  readonly reviewers: readonly string[];
  /** Leaves out whoever caused the event, and anyone who cannot be told. */
  readonly tell: (kind: NoticeKind, topic: string, members: readonly string[]) => Tell;
}

type Plan<Data = unknown> = (
  event: RecordedEvent<Data>,
  planning: Planning,
) => NoticeStep[] | Promise<NoticeStep[]>;

const on = <Data>(type: EventType<Data>, plan: Plan<Data>) => [type.type, plan as Plan] as const;

const settle = (kinds: NoticeKind[], topic?: string, members?: readonly string[]): Settle => ({
  step: 'settle',
  ...{ kinds, topic, members },
});

const nameProposal = (id: number) => `proposal ${id}`;
const nameRule = (id: number) => `rule ${id}`;
const nameAssignment = (concept: string) => `assignment ${concept}`;

const closeProposal = (id: number) =>
  settle(['review-requested', 'changes-requested'], nameProposal(id));

async function tellAuthor(
  kind: NoticeKind,
  { data: { proposal }, actor }: RecordedEvent<{ proposal: number }>,
  { view, tell }: Planning,
): Promise<NoticeStep[]> {
  const { author } = await loadProposal(view, proposal);
  const topic = nameProposal(proposal);
  return [settle(['review-requested'], topic, [actor ?? '']), tell(kind, topic, [author])];
}

const PLANS = new Map([
  // A proposal that names reviewers tells only them, through the event that names them.
  on(review.ProposalOpened, async ({ position }, { view, tell, reviewers }) =>
    (await listAskedReviewers(view, position)).length > 0
      ? []
      : [tell('review-requested', nameProposal(position), reviewers)],
  ),
  on(ReviewersAsked, ({ data: { proposal, reviewers, added } }, { tell, everyone }) => {
    const topic = nameProposal(proposal);
    const stillAsked = reviewers.filter((id) => !added.includes(id));
    const others = everyone.filter((id) => !stillAsked.includes(id));
    return [settle(['review-requested'], topic, others), tell('review-requested', topic, added)];
  }),
  on(review.ProposalRevised, async ({ data, position }, { view, tell, reviewers }) => {
    const [{ author, reviews }, asked] = await Promise.all([
      loadProposal(view, data.proposal),
      listAskedReviewers(view, data.proposal),
    ]);
    const earlier = reviews.filter((one) => one.position < position).map(({ by }) => by);
    const involved = reviewers.filter((id) => asked.includes(id) || earlier.includes(id));
    const topic = nameProposal(data.proposal);
    // An edit voids every review. The author is told too, if the edit is someone else's.
    const told = tell('review-requested', topic, [...involved, author]);
    return [
      settle(['changes-requested'], topic),
      settle(['review-requested'], topic, told.members),
      told,
    ];
  }),
  on(review.ChangesRequested, (...given) => tellAuthor('changes-requested', ...given)),
  on(review.ProposalApproved, (...given) => tellAuthor('review-given', ...given)),
  on(review.ProposalRejected, async (event, planning) => [
    closeProposal(event.data.proposal),
    ...(await tellAuthor('review-given', event, planning)),
  ]),
  on(review.ProposalWithdrawn, ({ data }) => [closeProposal(data.proposal)]),
  on(ReleaseMade, ({ data }, { tell, everyone }) => [
    closeProposal(data.proposal),
    ...data.retired.map((rule) => settle(['rule-flagged'], nameRule(rule))),
    tell('release-made', `release ${data.release}`, everyone),
  ]),
  on(RuleFlagged, ({ data }, { tell, reviewers }) => [
    { ...tell('rule-flagged', nameRule(data.rule), reviewers), isRecurring: true },
  ]),
  on(FlagLifted, ({ data }) => [settle(['rule-flagged'], nameRule(data.rule))]),
  on(RuleConfirmed, ({ data }) => [settle(['rule-flagged'], nameRule(data.rule))]),
  on(InstancesAssigned, ({ data }, { tell }) => [
    tell('cases-assigned', nameAssignment(data.concept), [data.member]),
  ]),
  on(InstancesUnassigned, ({ data }) => [
    settle(['cases-assigned'], nameAssignment(data.concept), [data.member]),
  ]),
  on(RoleChanged, ({ data }) =>
    may(data.role, 'review')
      ? []
      : [settle(['review-requested', 'dispute', 'rule-flagged'], undefined, [data.member])],
  ),
  on(MemberRemoved, ({ data }) => [{ step: 'forget', member: data.member }]),
]);

/** No other event can give or settle a notice. */
export const NOTICE_EVENT_TYPES = [
  ...new Set([...PLANS.keys(), ...NOTE_EVENT_TYPES, ...DISPUTE_EVENT_TYPES]),
];

/** `told` are those who get another notice of the same event, and so need no second one. */
async function planMentions(
  view: View,
  event: RecordedEvent,
  team: readonly Recipient[],
  told: readonly string[],
): Promise<Tell[]> {
  const note = findNote(event);
  const ids = note ? findMentions(note.text, team) : [];
  const mentioned = team.filter(({ id }) => ids.includes(id) && !told.includes(id));
  if (!note || mentioned.length === 0) return [];
  const { about, concept } = note;
  // An answer with tick boxes records its note for every box, and the first speaks for them all.
  const isTicked = event.cause.command === classifyGroup.name;
  if (isTicked && (await view.get(concepts, concept))?.group !== concept) return [];
  return Promise.all(
    mentioned.map(async (viewer) => ({
      ...{ step: 'tell', kind: 'mention', position: event.position, count: 1 },
      members: [viewer.id],
      topic: `note by ${event.actor} on ${concept} ${about.kind} ${about.id}`,
      // Changing an answer records its note again.
      isRecurring: about.kind === 'case',
      isHeld: !(await note.mayBeReadBy(view, viewer)),
    })),
  );
}

async function planEvent(view: View, event: RecordedEvent, all: readonly Recipient[]) {
  const { position, actor } = event;
  const team = all.filter(({ joined }) => joined < position);
  const everyone = team.map(({ id }) => id);
  const steps = await PLANS.get(event.type)?.(event, {
    view,
    everyone,
    reviewers: team.filter(({ role }) => may(role, 'review')).map(({ id }) => id),
    tell: (kind, topic, members) => ({
      ...{ step: 'tell', kind, topic, position, count: 1 },
      members: everyone.filter((id) => id !== actor && members.includes(id)),
    }),
  });
  const told = steps?.flatMap((step) => (step.step === 'tell' ? step.members : [])) ?? [];
  return [...(steps ?? []), ...(await planMentions(view, event, team, [...told, actor ?? '']))];
}

/**
 * Plans the notices of some events, in order. The view and the team are those of the present, so
 * that nobody is told what they may no longer see.
 */
export async function planNotices(
  view: View,
  events: readonly RecordedEvent[],
  team: readonly Recipient[],
): Promise<NoticeStep[]> {
  const steps = await Promise.all([
    ...events.map((event) => planEvent(view, event, team)),
    ...groupDisputeChanges(events).map((changes) => planDisputeNotices(view, changes, team)),
  ]);
  return steps.flat().filter((step) => step.step !== 'tell' || step.members.length > 0);
}
