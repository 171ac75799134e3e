/** Prometheus metrics. They name no workspace, member or case, and every label has few values. */
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { LANES } from '@/server/jobs/lanes';
import { getPool } from '@/server/jobs/pools';
import { isUndecided } from '@/server/runtime/outcome';
import { type Appended, appended } from '@/server/store/appended';
import type { Database } from '@/server/store/database';
import { QUEUES } from '@/server/store/log/enqueue';
import { measureQueues } from '@/server/store/log/queue-state';
import type { Lane } from '@/server/workspace/core/task';
import { DecisionMade } from '@/server/workspace/decisions/deciding/events';

const PATH = '/metrics';
const BUCKETS = [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60];
/** A scrape must not hang with the database, since that is when it is most needed. */
const DATABASE_PATIENCE_MS = 2000;

/** The first pattern that fits a request's path names its kind. Anything else is a page. */
const KINDS = [
  ['stream', /^\/api\/trpc\/workspaces\.(live|follow)$/],
  ['decision', /^\/api\/(v1\/workspaces\/[^/]+\/decisions|trpc\/decisions\.decide)$/],
  ['file', /^\/api\/(workspaces\/|v1\/workspaces\/[^/]+\/files\/)/],
  ['rest', /^\/api\/v1\//],
  ['trpc', /^\/api\/trpc\//],
  ['other', /^\/(api|_next)\//],
] as const;

function classifyRequest(path: string, method = 'GET'): string {
  const kind = KINDS.find(([, pattern]) => pattern.test(path))?.[0] ?? 'page';
  return kind === 'decision' && method !== 'POST' ? 'rest' : kind;
}

const digest = (text: string) => createHash('sha256').update(text).digest();

export class Metrics {
  private readonly registry = new Registry();
  private readonly requests = new Histogram({
    ...this.define('request_seconds', 'How long requests took.', 'kind', 'status'),
    buckets: BUCKETS,
  });
  private readonly appends = new Histogram({
    ...this.define('append_seconds', 'How long commands took to be appended and committed.'),
    buckets: BUCKETS,
  });
  private readonly events = new Counter(this.define('events_total', 'Events appended.'));
  private readonly decisions = new Counter(
    this.define('decisions_total', 'Decisions logged.', 'result'),
  );
  private readonly gauges = {
    streams: this.gauge('live_streams', 'Open live streams.'),
    threads: this.gauge('threads', 'Threads that have been started.', 'lane'),
    threadLimit: this.gauge('thread_limit', 'The most threads that a lane starts.', 'lane'),
    tasks: this.gauge('tasks', 'Tasks that run in a thread or wait for one.', 'lane', 'state'),
    connections: this.gauge('pool_connections', 'Database connections for requests.', 'state'),
    connectionWaits: this.gauge('pool_waiting', 'Queries that wait for a connection.'),
    databaseUp: this.gauge('database_up', 'Whether the database answered this scrape.'),
    workerUp: this.gauge('worker_up', 'Whether any worker, in any process, takes jobs.'),
    jobs: this.gauge('jobs', 'Jobs of all processes that run or are due.', 'queue', 'state'),
    jobWait: this.gauge('job_wait_seconds', 'How long the oldest due job has waited.', 'queue'),
  };

  constructor(
    private readonly database: Database,
    private readonly token: string,
  ) {
    collectDefaultMetrics({ register: this.registry });
    appended.subscribe((message) => this.countAppend(message as Appended));
  }

  /** Answers a request for the metrics, and says whether it was one. Any other request is measured. */
  async handle(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
    const path = request.url?.split('?', 1)[0] ?? '';
    if (path !== PATH) {
      this.measure(classifyRequest(path, request.method), response);
      return false;
    }
    const given = /^bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
    if (!timingSafeEqual(digest(given), digest(this.token))) {
      response.writeHead(401, { 'Content-Type': 'text/plain', 'WWW-Authenticate': 'Bearer' });
      response.end('Send PRECEDENT_METRICS_TOKEN as a bearer token.\n');
      return true;
    }
    this.readProcess();
    await this.readQueues();
    const text = await this.registry.metrics();
    response.writeHead(200, { 'Content-Type': this.registry.contentType }).end(text);
    return true;
  }

  private measure(kind: string, response: ServerResponse): void {
    if (kind === 'stream') {
      this.gauges.streams.inc();
      response.once('close', () => this.gauges.streams.dec());
      return;
    }
    const end = this.requests.startTimer({ kind });
    // 499 is the usual mark for a request whose caller left before the answer was complete.
    response.once('close', () =>
      end({ status: response.writableEnded ? response.statusCode : 499 }),
    );
  }

  private countAppend({ events, seconds }: Appended): void {
    this.appends.observe(seconds);
    this.events.inc(events.length);
    for (const event of events) {
      if (!DecisionMade.is(event)) continue;
      const { outcome } = event.data;
      this.decisions.inc({ result: isUndecided(outcome) ? outcome.slice(1, -1) : 'decided' });
    }
  }

  private readProcess(): void {
    const { threads, threadLimit, tasks, connections, connectionWaits } = this.gauges;
    for (const lane of Object.keys(LANES) as Lane[]) {
      const { threadCount, admission } = getPool(lane);
      threads.set({ lane }, threadCount);
      threadLimit.set({ lane }, LANES[lane].threads);
      for (const [state, count] of Object.entries(admission.load))
        tasks.set({ lane, state }, count);
    }
    const { totalCount, idleCount, waitingCount } = this.database.pool;
    connections.set({ state: 'busy' }, totalCount - idleCount);
    connections.set({ state: 'idle' }, idleCount);
    connectionWaits.set(waitingCount);
  }

  private async readQueues(): Promise<void> {
    const { databaseUp, workerUp, jobs, jobWait } = this.gauges;
    const measured = await new Promise<Awaited<ReturnType<typeof measureQueues>> | undefined>(
      (resolve) => {
        setTimeout(resolve, DATABASE_PATIENCE_MS, undefined).unref();
        measureQueues(this.database.pool).then(resolve, () => resolve(undefined));
      },
    );
    databaseUp.set(Number(measured !== undefined));
    workerUp.set(Number(measured?.hasWorker ?? false));
    jobs.reset();
    jobWait.reset();
    if (!measured) return;
    const empty = QUEUES.map((queue) => ({ queue, running: 0, waiting: 0, oldestSeconds: 0 }));
    for (const { queue, running, waiting, oldestSeconds } of [...empty, ...measured.queues]) {
      jobs.set({ queue, state: 'running' }, running);
      jobs.set({ queue, state: 'waiting' }, waiting);
      jobWait.set({ queue }, oldestSeconds);
    }
  }

  private define(name: string, help: string, ...labelNames: string[]) {
    return { name: `precedent_${name}`, help, labelNames, registers: [this.registry] };
  }

  private gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge(this.define(name, help, ...labelNames));
  }
}
