import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger, run, type Runner, type RunnerOptions, type WorkerEvents } from 'graphile-worker';
import pg from 'pg';
import { readEnvironment } from '@/server/environment';
import { logger } from '@/server/logger';
import type { Database } from '@/server/store/database';
import { openPool } from '@/server/store/pool';
import { type JobPayload, type Queue, QUEUES } from '@/server/store/log/enqueue';
import { scheduleDeliveries } from './deliveries/scheduler';
import { describeDeliveryLane } from './deliveries/tasks';
import { LANES } from './lanes';
import { freeOrphanedJobs, holdLifeline, LostJobs } from './orphans';
import { keepRetention } from './retention';
import { runJob } from './run-job';

const SWEEP_MS = 2000;
const RESTART_MS = 1000;
/** How long a running job may go on after a shutdown begins, before it is put back. */
const GRACE_MS = 3000;

/** How many jobs of each kind a worker takes at once. */
const SLOTS: Record<Queue, number> = {
  quick: LANES.quick.threads,
  // A large import keeps its slot while it waits for a thread, so small ones need slots to spare.
  files: 2 * LANES.files.threads,
  long: LANES.long.threads,
  background: LANES.long.threads - 1,
};

interface Worker {
  stop(): Promise<void>;
}

const report = (err: unknown) => logger.error({ err }, 'job worker');

/** Takes jobs from the queue until it is stopped, and starts over whenever the database is lost. */
export function startWorker(database: Database): Worker {
  const stopping = new AbortController();
  const stopped = (async () => {
    while (!stopping.signal.aborted) {
      await work(database, stopping.signal).catch(report);
      await pause(RESTART_MS, stopping.signal);
    }
  })();
  const retaining = keepRetention(database, stopping.signal);
  return {
    async stop() {
      stopping.abort();
      await Promise.all([stopped, retaining]);
    },
  };
}

async function work(database: Database, stopping: AbortSignal): Promise<void> {
  const lost = new AbortController();
  const over = AbortSignal.any([stopping, lost.signal]);
  const lifeline = new pg.Client({ connectionString: database.url });
  lifeline.on('error', () => lost.abort());
  // Each runner keeps one of these connections to listen on.
  const queuePool = openPool(database.url, QUEUES.length + 5);
  const runners: Runner[] = [];
  const workerIds: string[] = [];
  const lostJobs = new LostJobs();
  let scheduling: Promise<void> | undefined;
  try {
    const environment = readEnvironment();
    const lanes = QUEUES.map((queue) => describeLane(database, queue));
    await lifeline.connect();
    for (const lane of [...lanes, describeDeliveryLane(database, environment)]) {
      const { runner, id } = await startRunner(queuePool, lane, lostJobs.inHand);
      runners.push(runner);
      workerIds.push(id);
      void runner.promise.catch(report).finally(() => lost.abort());
      await holdLifeline(lifeline, id);
    }
    scheduling = scheduleDeliveries(database, environment, runners[0]!.addJob, over);
    while (!over.aborted) {
      await freeOrphanedJobs(lifeline);
      await lostJobs.sweep(lifeline, workerIds);
      await pause(SWEEP_MS, over);
    }
  } finally {
    lost.abort();
    await scheduling;
    await Promise.allSettled(runners.map((runner) => runner.stop()));
    await Promise.allSettled([lifeline.end(), queuePool.end()]);
  }
}

const describeLane = (database: Database, queue: Queue): RunnerOptions => ({
  concurrency: SLOTS[queue],
  taskList: {
    [queue]: (payload, { job, abortSignal }) =>
      runJob(database, payload as JobPayload, { number: job.attempts, signal: abortSignal }),
  },
});

async function startRunner(pgPool: pg.Pool, lane: RunnerOptions, inHand: Set<string>) {
  const events = new EventEmitter() as WorkerEvents;
  let id = '';
  events.on('pool:create', ({ workerPool }) => (id = workerPool.id));
  events.on('job:start', ({ job }) => inHand.add(job.id));
  events.on('job:complete', ({ job }) => inHand.delete(job.id));
  const runner = await run({
    pgPool,
    events,
    ...lane,
    noHandleSignals: true,
    pollInterval: 1000,
    gracefulShutdownAbortTimeout: GRACE_MS,
    parsedCronItems: [],
    logger: new Logger(() => (level, message) => {
      if (String(level) === 'error') report(new Error(message));
    }),
  });
  return { runner, id };
}

function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return sleep(milliseconds, undefined, { signal }).catch(() => {});
}
