/** Puts notices into words, for the inbox and for mail. */
import { createNarrator, shortened } from '@/server/workspace/audit/history/narrate';
import { RuleFlagged } from '@/server/workspace/audit/provenance/flags';
import { formatCount } from '@/server/counts';
import type { Narrator, RecordedEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import { InstancesAssigned } from '@/server/workspace/labelling/labels/events';
import type { Scope } from '@/server/workspace/labelling/labels/instance';
import * as review from '@/server/workspace/review/proposals/events';
import { loadProposal } from '@/server/workspace/review/proposals/proposals';
import { ReviewersAsked } from '@/server/workspace/review/proposals/reviewer-events';
import { summariseRelease } from '@/server/workspace/review/releases/summary';
import { addressDisputes } from './disputes';
import { findNote, type Note } from './notes';
import type { NoticeSource } from './notice';

interface NoticeWords {
  readonly title: string;
  /** Short paragraphs that say more. */
  readonly details: string[];
  /** The page of the workspace to go to, as in `/review/12`. */
  readonly link: string;
}

interface Reading {
  readonly view: View;
  readonly say: Narrator;
}

const LONGEST_QUOTE = 400;
const RULES_SHOWN = 5;

const quote = (text = '') => (text === '' ? [] : [`“${shortened(text, LONGEST_QUOTE)}”`]);

const PROPOSAL_TITLES: Record<string, (title: string) => string> = {
  [review.ProposalOpened.type]: (title) => `proposed ${title}, which needs a review`,
  [ReviewersAsked.type]: (title) => `asked you to review ${title}`,
  [review.ProposalRevised.type]: (title) => `edited ${title}, which needs another look`,
  [review.ChangesRequested.type]: (title) => `asked for changes to ${title}`,
  [review.ProposalApproved.type]: (title) => `approved ${title}`,
  [review.ProposalRejected.type]: (title) => `rejected ${title}`,
};

async function describeReview({ view, say }: Reading, event: RecordedEvent): Promise<NoticeWords> {
  const { proposal: id = event.position } = event.data as { proposal?: number };
  const { title, description } = await loadProposal(view, id);
  return {
    title: `${say.member(event.actor)} ${PROPOSAL_TITLES[event.type]!(`“${title}”`)}`,
    details: quote(findNote(event)?.text ?? description),
    link: `/review/${id}`,
  };
}

async function describeMention(
  { view, say }: Reading,
  { actor }: RecordedEvent,
  { about, concept, text, link }: Note,
): Promise<NoticeWords> {
  if (about.kind === 'case') {
    const isNameHidden = about.isAnswer && (await loadConcept(view, concept)).workflow.hideNames;
    const author = isNameHidden ? 'Someone' : say.member(actor);
    const title = `${author} mentioned you in a note on a case of ${say.concept(concept)}`;
    return { title, details: [], link };
  }
  const place =
    about.kind === 'rule' ? `rule ${about.id}` : `“${(await loadProposal(view, about.id)).title}”`;
  return { title: `${say.member(actor)} mentioned you on ${place}`, details: quote(text), link };
}

function listRules(label: string, rules: readonly string[]): string[] {
  const shown = rules
    .slice(0, RULES_SHOWN)
    .map((rule) => `${label}: ${shortened(rule, LONGEST_QUOTE)}.`);
  const more = rules.length - shown.length;
  return more > 0 ? [...shown, `${label}: ${formatCount(more, 'more rule')}.`] : shown;
}

async function describeRelease({ view, say }: Reading, release: number): Promise<NoticeWords> {
  const { concept, title, what, added, retired, why, cases } = await summariseRelease(
    view,
    release,
  );
  return {
    title: `Release ${release} of ${say.concept(concept)} is in force: “${title}”`,
    details: [
      `${what} ${cases}`,
      ...quote(why).map((reason) => `Why: ${reason}`),
      ...listRules('Added', added),
      ...listRules('Retired', retired),
    ],
    link: `/rules/releases/${release}`,
  };
}

async function describeNotice(
  reading: Reading,
  { kind, count }: NoticeSource,
  event: RecordedEvent,
): Promise<NoticeWords> {
  const { say } = reading;
  if (kind === 'mention') return describeMention(reading, event, findNote(event)!);
  if (kind === 'dispute') {
    // The actor is not named, because that would say whose answer differed.
    const scope = event.data as Scope;
    return {
      title: `${formatCount(count, 'case')} of ${say.concept(scope.concept)} went to a reviewer to decide`,
      details: [],
      link: addressDisputes(scope),
    };
  }
  if (ReleaseMade.is(event)) return describeRelease(reading, event.data.release);
  if (InstancesAssigned.is(event)) {
    const { concept, instances } = event.data;
    return {
      title: `${say.member(event.actor)} assigned you ${formatCount(instances.length, 'case')} of ${say.concept(concept)}`,
      details: [],
      link: `/classify?concept=${encodeURIComponent(concept)}`,
    };
  }
  if (RuleFlagged.is(event)) {
    // The flag's own reasons name cases and their labels, so they stay on the rule's page.
    const { rule, concept } = event.data;
    return {
      title: `Rule ${rule} of ${say.concept(concept)} needs another look`,
      details: ['Some of the evidence behind it has changed since it was released.'],
      link: `/rules/${rule}`,
    };
  }
  return describeReview(reading, event);
}

/** Returns the words of each notice, in the same order. `names` are the members' names by their ids. */
export async function describeNotices(
  view: View,
  names: ReadonlyMap<string, string>,
  notices: readonly NoticeSource[],
): Promise<NoticeWords[]> {
  const [phrasebook, events] = await Promise.all([
    loadPhrasebook(view),
    view.events(notices.map(({ position }) => position)),
  ]);
  const reading = { view, say: createNarrator(phrasebook, names) };
  const byPosition = new Map(events.map((event) => [event.position, event]));
  return Promise.all(
    notices.map((notice) => describeNotice(reading, notice, byPosition.get(notice.position)!)),
  );
}
