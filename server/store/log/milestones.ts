/**
 * A milestone is a position at which the store keeps every entry as it was, so that a view of the
 * past has few events to replay.
 */
import type { RecordedEvent } from '@/server/workspace/core/event';
import { MILESTONE_SPACING } from './sizes';

export const lastMilestone = (position: number): number =>
  position - (position % MILESTONE_SPACING);

/** Returns the first milestone at or after a position. */
const nextMilestone = (position: number): number =>
  Math.ceil(position / MILESTONE_SPACING) * MILESTONE_SPACING;

/** A run of events with no milestone between them, and the first milestone that includes them. */
export interface Segment {
  readonly events: readonly RecordedEvent[];
  readonly milestone: number;
}

/** Cuts some events, in the order of the log, at the milestones between them. */
export function splitAtMilestones(events: readonly RecordedEvent[]): Segment[] {
  const segments: { events: RecordedEvent[]; milestone: number }[] = [];
  for (const event of events) {
    const milestone = nextMilestone(event.position);
    const last = segments.at(-1);
    if (last?.milestone === milestone) last.events.push(event);
    else segments.push({ events: [event], milestone });
  }
  return segments;
}
