import type pg from 'pg';
import { isPrecedentError } from '@/server/errors';
import type { Snapshot } from '@/server/store/log/snapshot';
import { openPool } from '@/server/store/pool';
import { openSnapshot, pastView, presentView } from '@/server/store/views';
import type { StandaloneTask } from '@/server/workspace/core/task';
import { catalogue } from '@/server/workspace/registry';
import { standaloneTasks, tasksOnTheCatalogue } from '@/server/workspace/standalone';
import type { JobProgress, ThreadReply, ThreadRequest } from './protocol';
import { verifyStored } from './verify';

const PROGRESS_MS = 200;
const pools = new Map<string, pg.Pool>();

/** The entry of a pool thread. It is bundled by itself, as dist/thread.js. */
export default async function runInThread(request: ThreadRequest): Promise<ThreadReply> {
  try {
    return { output: await run(request) };
  } catch (error) {
    if (!isPrecedentError(error)) throw error;
    return { refusal: { code: error.code, message: error.message, problems: error.problems } };
  } finally {
    request.progress?.close();
  }
}

async function run({ url, task: name, input, workspace, at, progress }: ThreadRequest) {
  if (workspace === undefined)
    return named<StandaloneTask>([...standaloneTasks, verifyStored], name).run(input);
  const task = catalogue.tasks.get(name) ?? named(tasksOnTheCatalogue, name);
  const remembered = at === undefined ? task.runFromMemory?.(workspace, input) : undefined;
  if (remembered !== undefined) return remembered;
  const pool = pools.get(url) ?? openPool(url, 2);
  pools.set(url, pool);
  const snapshot = await open(pool, workspace, at);
  let reported = -Infinity;
  try {
    return await task.run(snapshot.view, input, {
      doneReading: () => snapshot.close(),
      progress(fraction, message) {
        if (performance.now() - reported < PROGRESS_MS) return;
        reported = performance.now();
        progress?.postMessage({ fraction, message } satisfies JobProgress);
      },
    });
  } finally {
    await snapshot.close();
  }
}

async function open(pool: pg.Pool, workspace: string, at?: number): Promise<Snapshot> {
  if (at === undefined) return openSnapshot(pool, workspace);
  return { view: pastView(pool, await presentView(pool, workspace), at), close: async () => {} };
}

function named<Item extends { name: string }>(items: readonly Item[], name: string): Item {
  const item = items.find((one) => one.name === name);
  if (!item) throw new Error(`No subject lists the task ${name}`);
  return item;
}
