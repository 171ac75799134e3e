import type { RecordedEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { catalogue } from '@/server/workspace/registry';
import type { Database } from './database';
import { StoredLog } from './log/stored-log';

export interface HistoryFilter {
  readonly member?: string;
  readonly type?: string;
  readonly concept?: string;
  /** False leaves out the events that come with every decision, unless `type` names one. */
  readonly routine?: boolean;
  /** Types to leave out, unless `type` names one. */
  readonly except?: readonly string[];
  /** Instants, as ISO 8601 text. `from` is included and `until` is not. */
  readonly from?: string;
  readonly until?: string;
  /** Only events after this position. */
  readonly since?: number;
  /** Only events before this position. */
  readonly cursor?: number | null;
  readonly limit: number;
}

function listTypes({ routine = true, except = [] }: HistoryFilter): string[] | undefined {
  if (routine && except.length === 0) return undefined;
  return [...catalogue.events.values()]
    .filter((known) => (routine || !known.routine) && !except.includes(known.type))
    .map(({ type }) => type);
}

/** The latest events that pass a filter, newest first. */
export async function readHistory(
  database: Database,
  view: View,
  filter: HistoryFilter,
): Promise<{ events: RecordedEvent[]; nextCursor: number | null }> {
  const { member, type, concept, from, until, since = 0, cursor, limit } = filter;
  const end = view.position + 1;
  const [first, beyond] = await Promise.all([
    from === undefined ? 1 : firstAtOrAfter(database, view, new Date(from)),
    until === undefined ? end : firstAtOrAfter(database, view, new Date(until)),
  ]);
  const events = await new StoredLog(database.pool, view.workspace).find({
    ...{ member, type, concept },
    types: listTypes(filter),
    from: Math.min(Math.max(first, since + 1), end),
    before: Math.min(beyond, cursor ?? end),
    limit: limit + 1,
  });
  const nextCursor = events.length > limit ? events[limit - 1]!.position : null;
  return { events: events.slice(0, limit), nextCursor };
}

/**
 * Finds the first position at or after an instant. Time never runs backwards in a log, so a binary
 * search needs no index.
 */
async function firstAtOrAfter({ prisma }: Database, view: View, instant: Date): Promise<number> {
  let [low, high] = [1, view.position + 1];
  while (low < high) {
    const position = Math.floor((low + high) / 2);
    const { time } = await prisma.event.findUniqueOrThrow({
      where: { workspaceId_position: { workspaceId: view.workspace, position } },
      select: { time: true },
    });
    if (time < instant) low = position + 1;
    else high = position;
  }
  return low;
}

/** The last position that a member has seen in History, or null before their first visit. */
export async function lastSeen({ prisma }: Database, workspaceId: string, userId: string) {
  const visit = await prisma.visit.findUnique({
    where: { workspaceId_userId: { workspaceId, userId } },
  });
  return visit?.position ?? null;
}

/** Records a visit. The position only moves forward, in whatever order two tabs report theirs. */
export async function markSeen(
  { prisma }: Database,
  workspaceId: string,
  userId: string,
  position: number,
) {
  await prisma.visit.createMany({ data: { workspaceId, userId, position }, skipDuplicates: true });
  await prisma.visit.updateMany({
    where: { workspaceId, userId, position: { lt: position } },
    data: { position },
  });
}
