/** Disputes come in numbers, so they are told by the concept and not by the case. */
import type { RecordedEvent } from '@/server/workspace/core/event';
import { may, type Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import {
  Adjudicated,
  DisputeChanged,
  InstancesFlagged,
} from '@/server/workspace/labelling/labels/events';
import { type Scope, scopeKey } from '@/server/workspace/labelling/labels/instance';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { loadProgress } from '@/server/workspace/labelling/labels/tallies';
import type { NoticeStep } from './notice';

export const DISPUTE_EVENT_TYPES = [DisputeChanged, InstancesFlagged, Adjudicated].map(
  ({ type }) => type,
);

export interface DisputeChanges {
  readonly scope: Scope;
  /** The cases that went to a reviewer, because of their answers or of a challenged decision. */
  readonly raised: Set<string>;
  /** The last event that raised one. */
  last?: RecordedEvent;
}

export function groupDisputeChanges(events: readonly RecordedEvent[]): DisputeChanges[] {
  const groups = new Map<string, DisputeChanges>();
  function add(event: RecordedEvent<Scope>, raised: readonly string[]) {
    const { concept, inquiry } = event.data;
    const key = scopeKey(event.data).join(' ');
    const group = groups.get(key) ?? { scope: { concept, inquiry }, raised: new Set<string>() };
    groups.set(key, group);
    for (const id of raised) group.raised.add(id);
    if (raised.length > 0) group.last = event;
  }
  for (const event of events) {
    if (DisputeChanged.is(event)) add(event, event.data.disputed ? [event.data.instance] : []);
    if (InstancesFlagged.is(event) && event.data.challenge) add(event, event.data.instances);
    if (Adjudicated.is(event)) add(event, []);
  }
  return [...groups.values()];
}

export const addressDisputes = ({ concept, inquiry }: Scope): string =>
  `/classify/disputes?concept=${encodeURIComponent(concept)}${inquiry === null ? '' : `&inquiry=${inquiry}`}`;

/**
 * Returns a function that counts the raised cases that still wait, for some viewers. A case counts
 * only if all of them may see its answers, since a dispute says that those answers differ.
 */
export async function loadDisputeCounter(view: View, { scope, raised }: DisputeChanges) {
  const [concept, named] = await Promise.all([
    loadConcept(view, scope.concept),
    instancesNamed(view, scope, [...raised]),
  ]);
  const waiting = named.filter(({ disputed, flagged }) => disputed || flagged);
  return (viewers: readonly Viewer[]) =>
    waiting.filter((one) => viewers.every((viewer) => maySeeLabel(viewer, concept, one))).length;
}

export async function planDisputeNotices(
  view: View,
  changes: DisputeChanges,
  team: readonly Viewer[],
): Promise<NoticeStep[]> {
  const topic = `disputes ${scopeKey(changes.scope).join(' ')}`;
  const { disputed, flagged } = await loadProgress(view, changes.scope);
  if (disputed + flagged === 0) return [{ step: 'settle', kinds: ['dispute'], topic }];
  if (!changes.last) return [];
  const { position } = changes.last;
  const countDisputes = await loadDisputeCounter(view, changes);
  return team
    .filter(({ role }) => may(role, 'review'))
    .map((viewer) => ({ members: [viewer.id], count: countDisputes([viewer]) }))
    .filter(({ count }) => count > 0)
    .map((own) => ({ step: 'tell', kind: 'dispute', topic, position, isRecurring: true, ...own }));
}
