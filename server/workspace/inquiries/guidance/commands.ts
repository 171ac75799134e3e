import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { defineCommand } from '@/server/workspace/core/command';
import type { DataOf, NewEvent } from '@/server/workspace/core/event';
import { QueueRanked } from '@/server/workspace/labelling/labels/events';
import { GuidanceSet, LearnerConsulted } from './events';
import { type Consultation, type Guidance, loadGuidance } from './guidance';

export type Ranks = DataOf<typeof QueueRanked>['ranks'];

/**
 * New ranks replace the previous ones. A case that is no longer ranked goes back to the ordinary
 * queue.
 */
function reranked(concept: string, { latest }: Guidance, ranks: Ranks): NewEvent[] {
  const kept = new Set(ranks.map(({ id }) => id));
  const dropped = (latest?.ranked ?? [])
    .filter((id) => !kept.has(id))
    .map((id) => ({ id, priority: 0 }));
  const all = [...ranks, ...dropped];
  return all.length > 0 ? [QueueRanked.with({ concept, inquiry: null, ranks: all })] : [];
}

export const setGuidance = defineCommand({
  name: 'SetGuidance',
  permission: 'curate',
  load: (view, { concept }: DataOf<typeof GuidanceSet>) =>
    Promise.all([loadGuidance(view, concept), loadConcept(view, concept)]),
  decide(input, [was]) {
    if (input.on) return [GuidanceSet.with(input)];
    return was.on ? [GuidanceSet.with(input), ...reranked(input.concept, was, [])] : [];
  },
});

export const recordConsultation = defineCommand({
  name: 'RecordConsultation',
  permission: 'system',
  load: (view, { concept }: Omit<Consultation, 'ranked'> & { ranks: Ranks }) =>
    loadGuidance(view, concept),
  decide: ({ ranks, ...consultation }, was) =>
    was.on
      ? [
          LearnerConsulted.with({ ...consultation, ranked: ranks.map(({ id }) => id) }),
          ...reranked(consultation.concept, was, ranks),
        ]
      : [],
});
