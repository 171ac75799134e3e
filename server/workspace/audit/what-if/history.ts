/** The part of the log that decides the labels of one concept's cases, or of one inquiry's questions. */
import { BulkAnswered, BulkAnswerUndone } from '@/server/workspace/cases/bulk-answers';
import type { Catalogue } from '@/server/workspace/core/catalogue';
import type { RecordedEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { ClassRenamed, ClassSplit } from '@/server/workspace/data/concepts/class-events';
import { WorkflowSet } from '@/server/workspace/data/concepts/events';
import { ImportCompleted } from '@/server/workspace/data/tables/events';
import type { Scope } from '@/server/workspace/labelling/labels/instance';
import { instances } from '@/server/workspace/labelling/labels/instances';

/** The commands that record these act on whichever cases they find, so a replay must decide them again. */
const REDECIDED = [
  WorkflowSet,
  ImportCompleted,
  BulkAnswered,
  BulkAnswerUndone,
  ClassRenamed,
  ClassSplit,
];

export async function loadHistory(catalogue: Catalogue, view: View, { concept, inquiry }: Scope) {
  const types = new Set([...instances.folds, ...REDECIDED].map(({ type }) => type));
  const wanted = { concept, limit: view.position };
  const found = await Promise.all(
    [...types].map((type) => view.latest(catalogue.events.get(type)!, wanted)),
  );
  const isInScope = ({ data }: RecordedEvent) => {
    const named = (data as Partial<Scope>).inquiry;
    return named === undefined || named === inquiry;
  };
  return found
    .flat()
    .filter(isInScope)
    .sort((a, b) => a.position - b.position);
}

export function groupByCommand(history: readonly RecordedEvent[]): RecordedEvent[][] {
  const commands: RecordedEvent[][] = [];
  for (const event of history) {
    const last = commands.at(-1);
    if (last?.[0]!.cause.id === event.cause.id) last.push(event);
    else commands.push([event]);
  }
  return commands;
}

/** Undefined for an event that is about several cases, or none. */
export const getCaseId = ({ data }: RecordedEvent) => (data as { instance?: string }).instance;

/** An event that only the replay has stands this far after the one that it follows. */
export const JUST_AFTER = 1 / 2 ** 20;

/** A command may have recorded events before this one that the history leaves out, such as a saved table. */
export async function findStartOfCommand(view: View, { position, cause }: RecordedEvent) {
  let start = position;
  while ((await view.events([start - 1]))[0]?.cause.id === cause.id) start--;
  return start;
}
