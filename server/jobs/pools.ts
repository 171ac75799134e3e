/** The threads of each lane. The pages and the command are bundled apart, and share them. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { MessagePort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { LIMITS } from '@/server/limits';
import { packageRoot } from '@/server/package-root';
import type { Lane } from '@/server/workspace/core/task';
import { Admission } from './admission';
import { LANES } from './lanes';
import type { ThreadReply, ThreadRequest } from './protocol';

type Threads = Piscina<ThreadRequest, ThreadReply>;

class Pool {
  readonly admission: Admission;
  private current?: { readonly threads: Threads; readonly built: number };
  /** How many tasks the current threads, and any that have been retired, are running. */
  private readonly inHand = new Map<Threads, number>();

  constructor(private readonly lane: Lane) {
    this.admission = new Admission(LANES[lane].threads);
  }

  get threadCount(): number {
    return [...this.inHand.keys()].reduce((sum, { threads }) => sum + threads.length, 0);
  }

  /** When `signal` fires, the thread is ended, and what it had compiled is lost. */
  async run(request: ThreadRequest, signal: AbortSignal, ports: MessagePort[]) {
    const threads = this.open();
    this.count(threads, 1);
    try {
      return await threads.run(request, { signal, transferList: ports as never });
    } finally {
      this.count(threads, -1);
    }
  }

  /** Later tasks get new threads. The present ones end when they have finished their tasks. */
  private retire(): void {
    const threads = this.current?.threads;
    this.current = undefined;
    if (threads) this.count(threads, 0);
  }

  async stop(): Promise<void> {
    const all = [...this.inHand.keys()];
    this.current = undefined;
    this.inHand.clear();
    await Promise.all(all.map((threads) => threads.destroy()));
  }

  private count(threads: Threads, change: number): void {
    if (!this.inHand.has(threads)) return;
    const tasks = this.inHand.get(threads)! + change;
    this.inHand.set(threads, tasks);
    if (tasks > 0 || threads === this.current?.threads) return;
    this.inHand.delete(threads);
    void threads.destroy();
  }

  private open(): Threads {
    const filename = process.env.PRECEDENT_THREAD_FILE ?? join(packageRoot(), 'dist', 'thread.js');
    // `npm run dev` bundles the file again on every change.
    const built = process.env.NODE_ENV === 'production' ? 0 : statSync(filename).mtimeMs;
    if (this.current?.built === built) return this.current.threads;
    this.retire();

    const { threads: maxThreads, niceness, idleMinutes } = LANES[this.lane];
    const threads: Threads = new Piscina({
      filename,
      minThreads: 0,
      maxThreads,
      idleTimeout: idleMinutes * 60_000,
      // An idle thread's event loop must go on running, because it tends database connections.
      atomics: 'disabled',
      // Only Linux gives each thread a priority. Elsewhere this would slow the whole process.
      niceIncrement: process.platform === 'linux' ? niceness : 0,
      resourceLimits: { maxOldGenerationSizeMb: LIMITS.threadMegabytes, stackSizeMb: 16 },
    });
    // A thread that dies also fails the task that it was running, which is where it is reported.
    threads.on('error', () => {});
    this.inHand.set(threads, 0);
    this.current = { threads, built };
    return threads;
  }
}

const shared = globalThis as { precedentThreads?: Map<Lane, Pool> };
const pools = (shared.precedentThreads ??= new Map<Lane, Pool>());

export function getPool(lane: Lane): Pool {
  if (!pools.has(lane)) pools.set(lane, new Pool(lane));
  return pools.get(lane)!;
}

export async function stopThreads(): Promise<void> {
  await Promise.all([...pools.values()].map((pool) => pool.stop()));
}
