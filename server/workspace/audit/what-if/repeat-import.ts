/**
 * An import does not record a label or an answer that its case has already. With an answer left
 * out, the case may lack it, so the log alone does not tell what the import would have done.
 */
import { isPrecedentError } from '@/server/errors';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { UNWATCHED } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import type { Workflow } from '@/server/workspace/data/concepts/events';
import { ImportCompleted } from '@/server/workspace/data/tables/events';
import { runImport } from '@/server/workspace/labelling/imports/job';
import { revisionEvents } from '@/server/workspace/labelling/imports/revision';
import {
  AnswersImported,
  DisputeChanged,
  LabelChanged,
  LabelsImported,
} from '@/server/workspace/labelling/labels/events';
import type { Instance } from '@/server/workspace/labelling/labels/instance';

interface RealImport {
  readonly request: number;
  /** The events that it really recorded. */
  readonly command: readonly RecordedEvent[];
  readonly concept: string;
  readonly workflow: Workflow;
}

/** The order in which an import records these. */
const ORDER = [LabelsImported, AnswersImported, DisputeChanged, LabelChanged, ImportCompleted].map(
  ({ type }) => type,
);

export const isImportedAnswer = ({ type }: { type: string }) =>
  type === LabelsImported.type || type === AnswersImported.type;

/**
 * Gives the labels and answers that an import would have recorded for some cases, or nothing if its
 * files can no longer be read. `view` stands just before the import, and shows those cases as given.
 */
export async function repeatImport(
  view: View,
  { request, command, concept, workflow }: RealImport,
  cases: readonly Instance[],
): Promise<RecordedEvent[] | undefined> {
  const plan = await runImport.run(view, { request }, UNWATCHED).catch((error: unknown) => {
    if (isPrecedentError(error)) return undefined;
    throw error;
  });
  const revision = plan?.revisions.find((one) => one.concept === concept);
  if (!revision) return undefined;
  const ids = new Set(cases.map(({ id }) => id));
  const revised = revision.revised.filter(({ id }) => ids.has(id));
  const { events } = revisionEvents(
    { ...revision, added: [], removed: [], revised },
    cases,
    workflow,
  );
  return events.filter(isImportedAnswer).map((event) => {
    // Learners take cases in the order of these positions, so each event goes where it would have stood.
    const rank = ORDER.indexOf(event.type);
    const next = command.find(({ type }) => ORDER.indexOf(type) >= rank)!;
    const position = next.type === event.type ? next.position : next.position - 0.5 + rank / 4;
    return { ...next, ...event, position };
  });
}
