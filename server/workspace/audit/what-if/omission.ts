/** Which answers a what-if question leaves out, and what remains of each event without them. */
import {
  BulkAnswered,
  BulkAnswerUndone,
  undoBulkAnswer,
} from '@/server/workspace/cases/bulk-answers';
import type { RecordedEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { SolutionJudged } from '@/server/workspace/data/queries/events';
import { AnswersSetAside } from '@/server/workspace/labelling/labels/class-events';
import {
  Adjudicated,
  AnswersImported,
  Classified,
  InstancesAdded,
  LabelsImported,
  ReasonsGiven,
} from '@/server/workspace/labelling/labels/events';
import { identifyImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';

/**
 * Every answer, decision and verdict of a member; those that one event records; or the labels and
 * answers of one upload, which is named by the position of its request.
 */
export type Omission =
  { readonly member: string } | { readonly event: number } | { readonly upload: number };

interface StrippedEvent {
  /** The event without the omitted answers, unless nothing remains of it. */
  readonly rest: RecordedEvent | undefined;
  /** For each omitted answer, the id of its case. */
  readonly omitted: readonly string[];
}

export const isRestoredAnswer = ({ cause }: RecordedEvent) => cause.command === undoBulkAnswer.name;

/**
 * Undoing a bulk answer records the member's earlier answer once more. Both events are the same
 * answer, so leaving out the second means leaving out the first.
 */
export async function resolveOmission(view: View, omission: Omission): Promise<Omission> {
  if (!('event' in omission)) return omission;
  const [event] = await view.events([omission.event]);
  if (!event || !Classified.is(event) || !isRestoredAnswer(event)) return omission;
  const [undone] = await view.latest(BulkAnswerUndone, { before: event.position, limit: 1 });
  const bulk = (await view.events([undone!.data.bulk])).find((one) => BulkAnswered.is(one))!;
  const original = (await view.events(bulk.data.replaced))
    .filter((one) => Classified.is(one))
    .find(({ data }) => data.instance === event.data.instance)!;
  return resolveOmission(view, { event: original.position });
}

function omits(omission: Omission, event: RecordedEvent, by = event.actor): boolean {
  if ('member' in omission) return by === omission.member;
  if ('upload' in omission) return event.cause.event === omission.upload;
  const isPartOfIt = Classified.is(event) && event.data.bulk === omission.event;
  return event.position === omission.event || isPartOfIt;
}

export const omitsVerdict = (omission: Omission, event: RecordedEvent): boolean =>
  SolutionJudged.is(event) && omits(omission, event);

export function stripEvent(omission: Omission, event: RecordedEvent): StrippedEvent {
  const keep = (fields: object) => ({ ...event, data: { ...(event.data as object), ...fields } });
  const listIds = (items: readonly { id: string }[]) => items.map(({ id }) => id);

  if ((Classified.is(event) || Adjudicated.is(event)) && omits(omission, event))
    return { rest: undefined, omitted: [event.data.instance] };
  // An imported label is nobody's answer, whoever uploaded its file or reported the outcome.
  if (LabelsImported.is(event) && omits(omission, event, null))
    return { rest: undefined, omitted: listIds(event.data.labels) };
  if (InstancesAdded.is(event) && omits(omission, event, null)) {
    const { instances } = event.data;
    return {
      rest: keep({ instances: instances.map(({ label: _label, ...named }) => named) }),
      omitted: listIds(instances.filter(({ label }) => label !== undefined)),
    };
  }
  if (AnswersImported.is(event)) {
    const { answers } = event.data;
    const isOmitted = ({ annotator }: { annotator: string }) =>
      omits(omission, event, identifyImportedAnnotator(annotator));
    return {
      rest: keep({ answers: answers.filter((one) => !isOmitted(one)) }),
      omitted: listIds(answers.filter(isOmitted)),
    };
  }
  return { rest: event, omitted: [] };
}

/** Tells which events only add to an omitted answer, such as its reasons. They are left out with it. */
export class OmittedAnswers {
  /** Each member and case for which the answer that really stands is an omitted one. */
  private readonly standing = new Set<string>();
  /** The same as it was before each bulk answer, since an undo brings that back. */
  private readonly beforeBulk = new Set<string>();
  private undoing: number | undefined;

  /** It must be given every real event in order, with whether the omission takes that event out. */
  addsToOne(event: RecordedEvent, isOmitted: boolean): boolean {
    if (ReasonsGiven.is(event)) return this.standing.has(`${event.actor} ${event.data.instance}`);
    if (AnswersSetAside.is(event))
      return this.standing.has(`${event.data.member} ${event.data.instances[0]}`);
    if (BulkAnswerUndone.is(event)) this.undoing = event.data.bulk;
    if (!Classified.is(event)) return false;
    const own = `${event.actor} ${event.data.instance}`;
    const isRestored = isRestoredAnswer(event);
    if (!isRestored && event.data.bulk !== undefined && this.standing.has(own))
      this.beforeBulk.add(`${event.data.bulk} ${own}`);
    if (isOmitted || (isRestored && this.beforeBulk.has(`${this.undoing} ${own}`)))
      this.standing.add(own);
    else this.standing.delete(own);
    return false;
  }
}
