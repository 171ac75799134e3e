import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { RuleSentence } from '@/server/model/wording/sentence';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { ruleInWords } from '@/server/workspace/data/rule-base/diff';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import * as events from './events';
import { ReviewersAsked } from './reviewer-events';

interface TimelineStep {
  readonly position: number;
  readonly by: string | null;
  readonly time: string;
  /** What follows the member's name. */
  readonly did: string;
  readonly tone: 'neutral' | 'good' | 'bad' | 'warn';
  readonly text: string;
  /** For a revision: the rules that it took out of the proposal, and put in. */
  readonly edit?: { readonly removed: RuleSentence[]; readonly added: RuleSentence[] };
  /** For a request for a review: the members who are asked. Their names follow `did`. */
  readonly asked?: string[];
  /** For a step that starts a thread. */
  thread?: {
    resolved: boolean;
    readonly replies: Pick<TimelineStep, 'position' | 'by' | 'time' | 'text'>[];
  };
}

const addedBy = (change: events.RuleChange) => (change.kind === 'edit' ? change.add : []);

/** A proposal's own events in order, with each reply under the start of its thread. */
export function buildTimeline(
  recorded: readonly RecordedEvent[],
  phrasebook: Phrasebook,
): TimelineStep[] {
  const steps = new Map<number, TimelineStep>();
  let clauses: readonly string[] = [];
  const onlyIn = (these: readonly string[], others: readonly string[]) =>
    these
      .filter((clause) => !others.includes(clause))
      .map((clause) => ruleInWords(phrasebook, clause));

  for (const event of recorded) {
    const { position, actor: by, time } = event;
    const add = (
      did: string,
      tone: TimelineStep['tone'],
      text = '',
      more: Partial<TimelineStep> = {},
    ) => steps.set(position, { position, by, time, did, tone, text, ...more });
    const thread = { thread: { resolved: false, replies: [] } };

    if (events.ProposalOpened.is(event)) {
      clauses = addedBy(event.data.change);
      add('proposed this', 'neutral', event.data.description);
    } else if (events.ProposalRevised.is(event)) {
      const [was, now] = [clauses, (clauses = addedBy(event.data.change))];
      add(`made revision ${event.data.revision}`, 'neutral', event.data.reason, {
        edit: { removed: onlyIn(was, now), added: onlyIn(now, was) },
      });
    } else if (events.ProposalCommented.is(event)) {
      const { thread: start, text } = event.data;
      if (start === null) add('commented', 'neutral', text, thread);
      else steps.get(start)?.thread?.replies.push({ position, by, time, text });
    } else if (ReviewersAsked.is(event)) {
      const { reviewers: asked } = event.data;
      const did = asked.length > 0 ? 'asked for a review by' : 'stopped asking anyone by name';
      add(did, 'neutral', '', { asked });
    } else if (events.ThreadResolved.is(event)) {
      const started = steps.get(event.data.thread)?.thread;
      if (started) started.resolved = event.data.resolved;
    } else if (events.ProposalApproved.is(event)) {
      const { revision, release, own, text } = event.data;
      add(
        `approved revision ${revision} against release ${release}${own ? ', their own work, as this workspace allows' : ''}`,
        'good',
        text,
      );
    } else if (events.RevisionAccepted.is(event))
      add(`accepted revision ${event.data.revision}`, 'neutral');
    else if (events.ChangesRequested.is(event))
      add('asked for changes', 'warn', event.data.text, thread);
    else if (events.ProposalRejected.is(event)) add('rejected this', 'bad', event.data.text);
    else if (events.ProposalWithdrawn.is(event)) add('withdrew this', 'bad');
    else if (ReleaseMade.is(event))
      add(`promoted this, which made release ${event.data.release}`, 'good');
  }
  return [...steps.values()];
}
