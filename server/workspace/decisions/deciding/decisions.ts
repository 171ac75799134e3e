import { PrecedentError } from '@/server/errors';
import type { DataOf, RecordedEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, withFields } from '@/server/workspace/core/projection';
import type { Viewer } from '@/server/workspace/core/roles';
import { requireFound, type View } from '@/server/workspace/core/view';
import {
  DecisionChallenged,
  DecisionMade,
  type DecisionSummary,
  maySeeAnswer,
  maySeeDecision,
} from './events';
import { refuseHiddenDecision } from './visibility';

export type Decided = DataOf<typeof DecisionMade>;

interface Challenge {
  readonly by: string | null;
  readonly note: string;
}

export interface RecordedDecision extends Decided {
  readonly id: number;
  readonly by: string | null;
  readonly time: string;
  readonly challenge: Challenge | null;
  /** Present once its values and reasons have been erased, with its case or by the retention period. */
  readonly isErased?: true;
}

export function decisionFrom({
  data,
  position,
  actor,
  time,
  erased,
}: RecordedEvent<Decided>): RecordedDecision {
  const decision = withFields(data, { id: position, by: actor, time, challenge: null });
  return erased ? { ...decision, isErased: true } : decision;
}

/** `done` completes the sentence "it cannot be …". */
export function refuseErased({ id, isErased }: RecordedDecision, done: string): void {
  if (!isErased) return;
  throw new PrecedentError(
    'conflict',
    `The values of decision ${id} were erased, so it cannot be ${done}.`,
  );
}

export function summariseDecision(made: Decided, decision: number, time: string): DecisionSummary {
  const { release, rule, outcome, groups } = made;
  return { decision, day: time.slice(0, 10), release, rule, outcome, ...(groups && { groups }) };
}

/** By the decision that is challenged. The decisions themselves are read from the log. */
export const challenges: Projection<Challenge> = {
  name: 'challenge',
  folds: [
    on(DecisionChallenged, ({ data: { decision, note }, actor }) =>
      put(decision, { by: actor, note }),
    ),
  ],
};

/** The decisions among some events, each with its challenge if it has one. */
export function collectDecisions(
  view: View,
  events: readonly RecordedEvent[],
): Promise<RecordedDecision[]> {
  return Promise.all(
    events
      .filter((event) => DecisionMade.is(event))
      .map(async (event) => ({
        ...decisionFrom(event),
        challenge: (await view.get(challenges, event.position)) ?? null,
      })),
  );
}

export async function loadDecision(view: View, id: number): Promise<RecordedDecision> {
  const [decision] = await collectDecisions(view, await view.events([id]));
  return requireFound(decision, `decision ${id}`);
}

export function stillToBeAnswered(): PrecedentError {
  return new PrecedentError(
    'forbidden',
    'What the rules make of that case stays hidden from you until you have answered it.',
  );
}

export async function loadVisibleDecision(
  view: View,
  viewer: Viewer,
  id: number,
): Promise<RecordedDecision> {
  const decision = await loadDecision(view, id);
  await refuseHiddenDecision(view, viewer, decision);
  return decision;
}

/** Those of some cases, such as saved tests, whose answers a member may see. */
export async function visibleTo<Item extends { concept: string; case: string }>(
  view: View,
  viewer: Viewer,
  items: readonly Item[],
  maySee = maySeeAnswer,
): Promise<Item[]> {
  const visible = await Promise.all(items.map((item) => maySee(view, viewer, item)));
  return items.filter((_, index) => visible[index]);
}

/** The decisions among some events that a member may read. */
export async function listVisibleDecisions(
  view: View,
  viewer: Viewer,
  events: readonly RecordedEvent[],
) {
  return visibleTo(view, viewer, await collectDecisions(view, events), maySeeDecision);
}
