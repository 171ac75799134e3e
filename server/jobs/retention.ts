/** Applies each workspace's retention period every day. No event marks that time has passed, so a clock does. */
import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { logger } from '@/server/logger';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { expireDecisions, RetentionSet } from '@/server/workspace/erasure/retention';
import { compute } from './threads';

const CHECK_MS = 3_600_000;

/** Takes the first step for every workspace that has had a period. Each step queues the next by itself. */
export async function applyRetention(database: Database, now: Date, signal?: AbortSignal) {
  const workspaces = await database.prisma.workspace.findMany({
    where: { events: { some: { type: RetentionSet.type } } },
    select: { id: true },
  });
  let isComplete = true;
  for (const { id: workspace } of workspaces) {
    try {
      const input = await compute(
        database,
        workspace,
        expireDecisions,
        { now: now.toISOString() },
        { signal },
      );
      const request = { command: expireDecisions.record, actor: null, id: randomUUID() };
      if (input) await append(database, workspace, { ...request, input });
    } catch (error) {
      if (signal?.aborted) throw error;
      logger.error({ err: error, workspace }, 'retention failed');
      isComplete = false;
    }
  }
  return isComplete;
}

/** Runs until the signal fires. A day on which something failed is tried again every hour. */
export async function keepRetention(database: Database, signal: AbortSignal): Promise<void> {
  for (
    let done = '';
    !signal.aborted;
    await pause(CHECK_MS, undefined, { signal }).catch(() => {})
  ) {
    const now = new Date();
    const today = now.toISOString().slice(0, 10);
    if (today === done) continue;
    const isComplete = await applyRetention(database, now, signal).catch((error: unknown) => {
      if (!signal.aborted) logger.error({ err: error }, 'retention failed');
    });
    if (isComplete) done = today;
  }
}
