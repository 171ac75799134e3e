import type pg from 'pg';
import { isPrecedentError } from '@/server/errors';
import { appendFromThread } from '@/server/store/append';
import { forgetDeletedAfter } from '@/server/store/deletions';
import type { Snapshot } from '@/server/store/log/snapshot';
import { diagnoseOutage } from '@/server/store/outage';
import { openPool } from '@/server/store/pool';
import { openSnapshot, pastView, presentView } from '@/server/store/views';
import { watchForAbandonment } from '@/server/workspace/core/abandonment';
import type { StandaloneTask } from '@/server/workspace/core/task';
import { catalogue } from '@/server/workspace/registry';
import { standaloneTasks, tasksOnTheCatalogue } from '@/server/workspace/standalone';
import type { ThreadMessage, ThreadReply, ThreadRequest } from './protocol';
import { verifyStored } from './verify';

const PROGRESS_MS = 200;
const pools = new Map<string, pg.Pool>();

/** The entry of a pool thread. It is bundled by itself, as dist/thread.js. */
export default async function runInThread(request: ThreadRequest): Promise<ThreadReply> {
  const { abandoned, port } = request;
  watchForAbandonment(abandoned && (() => Atomics.load(abandoned, 0) === 1));
  try {
    return { output: await forgetDeletedAfter(() => run(request)) };
  } catch (thrown) {
    // The driver's error would lose its code on the way out of the thread, so it is read here.
    const error = diagnoseOutage(thrown) ?? thrown;
    if (!isPrecedentError(error)) throw error;
    return { refusal: { code: error.code, message: error.message, problems: error.problems } };
  } finally {
    port?.close();
  }
}

async function run(request: ThreadRequest) {
  const { url, task: name, input, workspace, at, record } = request;
  if (workspace === undefined)
    return findByName<StandaloneTask>([...standaloneTasks, verifyStored], name).run(input);
  const task = catalogue.tasks.get(name) ?? findByName(tasksOnTheCatalogue, name);
  const remembered = at === undefined ? task.runFromMemory?.(workspace, input) : undefined;
  if (remembered !== undefined) return remembered;
  const pool = pools.get(url) ?? openPool(url, 2);
  pools.set(url, pool);
  const snapshot = await open(pool, workspace, at);
  let output;
  try {
    output = await task.run(snapshot.view, input, createControl(request, snapshot));
  } finally {
    await snapshot.close();
  }
  if (!record || output === undefined) return output;
  const command = catalogue.jobs.get(name)!.record;
  return appendFromThread(pool, workspace, { command, input: output, actor: null, ...record });
}

function createControl({ port, sendsBytes }: ThreadRequest, snapshot: Snapshot) {
  const send = (message: ThreadMessage) => port?.postMessage(message);
  let reported = -Infinity;
  return {
    doneReading: () => snapshot.close(),
    sendBytes: sendsBytes ? send : undefined,
    progress(fraction: number, message: string) {
      if (performance.now() - reported < PROGRESS_MS) return;
      reported = performance.now();
      send({ fraction, message });
    },
  };
}

async function open(pool: pg.Pool, workspace: string, at?: number): Promise<Snapshot> {
  if (at === undefined) return openSnapshot(pool, workspace);
  return { view: pastView(pool, await presentView(pool, workspace), at), close: async () => {} };
}

function findByName<Item extends { name: string }>(items: readonly Item[], name: string): Item {
  const item = items.find((one) => one.name === name);
  if (!item) throw new Error(`No subject lists the task ${name}`);
  return item;
}
