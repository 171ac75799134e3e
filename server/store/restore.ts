import { PrecedentError } from '@/server/errors';
import type { SealedEvent } from '@/server/workspace/core/chain';
import type { Content } from '@/server/workspace/core/content';
import type { Database } from './database';
import { enqueueJobs } from './log/enqueue';
import { skipBacklog } from './log/notice-cursors';
import { StateBuilder } from './log/state-builder';
import { inTransaction } from './log/transaction';
import { createLog, writeContent, writeEvents } from './log/write-events';
import { UnfinishedJobs } from './unfinished-jobs';

export type LogPart = Content | readonly SealedEvent[];

/**
 * Stores a whole log that was made elsewhere, such as an example or an audit file, as a new
 * workspace with the same id and hashes. The caller has checked the chain, or checks it as the
 * parts are read: if that throws, nothing is stored. With `resumeJobs`, the jobs that had not
 * finished when the log was copied are queued again. Otherwise no job is started. Nobody is
 * told of the log's events.
 */
export function restoreLog(
  { pool }: Database,
  workspace: string,
  parts: AsyncIterable<LogPart> | Iterable<LogPart>,
  { resumeJobs = false } = {},
): Promise<void> {
  return inTransaction(pool, async (client) => {
    if (!(await createLog(client, workspace))) {
      throw new PrecedentError('conflict', `This database has the workspace ${workspace} already.`);
    }
    const states = new StateBuilder(client, workspace);
    const unfinished = resumeJobs ? new UnfinishedJobs() : undefined;
    for await (const part of parts) {
      if ('hash' in part) await writeContent(client, workspace, part);
      else if (part.length > 0) {
        const events = part.map(({ event }) => event);
        unfinished?.add(events);
        await Promise.all([writeEvents(client, workspace, part), states.add(events)]);
      }
    }
    await states.finish();
    await skipBacklog(client, workspace);
    if (unfinished) await enqueueJobs(client, workspace, unfinished.requests);
  });
}
