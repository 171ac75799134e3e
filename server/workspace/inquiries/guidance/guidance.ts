import { planRound } from '@/server/learn/active/rounds';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { on, type Projection, upsert } from '@/server/workspace/core/projection';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { caseInWords } from '@/server/workspace/decisions/deciding/wording';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { loadLearnableProgress } from '@/server/workspace/labelling/labels/tallies';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import {
  ClassRenamed,
  ClassRetired,
  ClassSplit,
} from '@/server/workspace/data/concepts/class-events';
import type { DataOf, EventType } from '@/server/workspace/core/event';
import { GuidanceSet, LearnerConsulted } from './events';

export type Consultation = DataOf<typeof LearnerConsulted>;

export interface Guidance {
  readonly on: boolean;
  /** The position at which someone last asked for a fresh look. */
  readonly asked: number;
  readonly latest: (Consultation & { readonly time: string }) | null;
}

const AT_FIRST: Guidance = { on: true, asked: 0, latest: null };

/** After any of these, what the learner last found is about other classes than today's. */
export const CLASS_CHANGES: EventType<{ concept: string }>[] = [
  ClassRenamed,
  ClassRetired,
  ClassSplit,
];

export const guidance: Projection<Guidance> = {
  name: 'guidance',
  folds: [
    on(GuidanceSet, ({ data, position }) =>
      upsert<Guidance>(data.concept, (was = AT_FIRST) => ({
        ...was,
        on: data.on,
        asked: position,
      })),
    ),
    ...CLASS_CHANGES.map((type) =>
      on(type, ({ data, position }) =>
        upsert<Guidance>(data.concept, (was = AT_FIRST) => ({ ...was, asked: position })),
      ),
    ),
    on(LearnerConsulted, ({ data, time }) =>
      upsert<Guidance>(data.concept, (was = AT_FIRST) => ({ ...was, latest: { ...data, time } })),
    ),
  ],
};

export async function loadGuidance(view: View, concept: string): Promise<Guidance> {
  return (await view.get(guidance, concept)) ?? AT_FIRST;
}

/**
 * Whether enough labels have changed to make learning again worthwhile. The check reads only two
 * entries.
 */
export async function isDue(view: View, concept: string): Promise<boolean> {
  const [{ on, asked, latest }, { cases, labelled, labels }] = await Promise.all([
    loadGuidance(view, concept),
    loadLearnableProgress(view, concept),
  ]);
  if (!on || labelled < planRound(labelled, cases).leastLabels || labels.length < 2) return false;
  if (!latest || asked > latest.basis) return true;
  const moved = Math.abs(labelled - latest.labels);
  const { newLabels } = planRound(latest.labels, cases);
  // In a large concept the ranked cases run out long before the labels have grown by a tenth.
  const round = Math.min(newLabels, latest.ranked.length || Infinity);
  return moved >= round || (moved > 0 && labelled === cases);
}

/** A doubt lapses once its label has changed, or a reviewer has ruled on the case. */
export async function describeGuidance(view: View, viewer: Viewer, id: string) {
  const [concept, { on, latest }, phrasebook] = await Promise.all([
    loadConcept(view, id),
    loadGuidance(view, id),
    loadPhrasebook(view),
  ]);
  const rename = (name: string) => resolveClass(concept, name, latest?.basis);
  const doubted = (latest?.doubted ?? [])
    .map((doubt) => ({ ...doubt, label: rename(doubt.label), suggested: rename(doubt.suggested) }))
    .filter(({ label, suggested }) => label !== suggested);
  const instances = await instancesNamed(
    view,
    { concept: id, inquiry: null },
    doubted.map(({ instance }) => instance),
  );
  const standing = doubted.flatMap((doubt) => {
    const instance = instances.find((one) => one.id === doubt.instance);
    const shown =
      instance?.label === doubt.label &&
      !instance.adjudication &&
      maySeeLabel(viewer, concept, instance);
    return shown ? [{ ...doubt, sentence: caseInWords(phrasebook, id, instance.text) }] : [];
  });
  return {
    on,
    latest: latest && {
      time: latest.time,
      labels: latest.labels,
      heldOut: latest.heldOut,
      curve: latest.curve,
      doubted: standing,
    },
  };
}
