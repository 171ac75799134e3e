/** Whether what an inquiry learned from has changed since it was read. */
import type { EventType } from '@/server/workspace/core/event';
import { list, type View } from '@/server/workspace/core/view';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { CALCULATED_COLUMN_EVENTS } from '@/server/workspace/data/sources/calculated-columns';
import { SourceRemoved, SourceSaved } from '@/server/workspace/data/sources/events';
import { LabelChanged, LabelsImported } from '@/server/workspace/labelling/labels/events';
import { loadLearnableProgress } from '@/server/workspace/labelling/labels/tallies';
import { AnswersRenamed } from '@/server/workspace/labelling/labels/class-events';
import type { InquiryProgress } from './mode';

/** Answers to inquiries' own questions are events of the same type, and have to be looked past. */
const LABEL_EVENTS_READ = 200;

export interface InquiryChanges {
  readonly knowledge: boolean;
  readonly labels: boolean;
}

export async function findChanges(
  view: View,
  concept: string,
  { knowledgeRead, labelsRead }: InquiryProgress,
): Promise<InquiryChanges> {
  const [knowledge, labels] = await Promise.all([
    knowledgeRead !== undefined && hasKnowledgeChanged(view, concept, knowledgeRead),
    labelsRead !== undefined && haveLabelsChanged(view, concept, labelsRead),
  ]);
  return { knowledge, labels };
}

/** A release of the concept itself does not count: it is usually this inquiry's own outcome. */
async function hasKnowledgeChanged(view: View, concept: string, read: number): Promise<boolean> {
  const types: EventType<object>[] = [SourceSaved, SourceRemoved, ...CALCULATED_COLUMN_EVENTS];
  const [released, ...latest] = await Promise.all([
    list(view, inForce),
    ...types.map((type) => view.latest(type, { limit: 1 })),
  ]);
  const ofOthers = released.filter((release) => release.concept !== concept);
  return [...latest.flat(), ...ofOthers].some(({ position }) => position > read);
}

/** The count shows cases that were added or removed, and the events show labels that were corrected. */
async function haveLabelsChanged(
  view: View,
  concept: string,
  read: NonNullable<InquiryProgress['labelsRead']>,
): Promise<boolean> {
  const { labelled } = await loadLearnableProgress(view, concept);
  if (labelled !== read.count) return true;
  const [changed, imported, renamed] = await Promise.all([
    view.latest(LabelChanged, { concept, limit: LABEL_EVENTS_READ }),
    view.latest(LabelsImported, { concept, limit: 1 }),
    view.latest(AnswersRenamed, { concept, limit: 1 }),
  ]);
  return [...changed, ...imported, ...renamed].some(
    ({ position, data }) => position > read.position && data.inquiry === null,
  );
}
