import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Database } from '../database';
import { WAKE_UP } from './write-events';

/** A lost notification delays a page by this much at most, beside its rest. */
const POLL_MS = 2000;
/**
 * A burst of appends wakes a page once. The more pages follow a workspace, the longer each rests,
 * and for a random time, so that they read it again at a bounded rate and not all at once.
 */
const SETTLE_MS = { forEachPage: 100, most: 5000 };

/** One LISTEN connection for the process, open while anyone is waiting. */
class Listener extends EventEmitter {
  private client?: pg.Client;
  private users = 0;

  constructor(private readonly url: string) {
    super();
    this.setMaxListeners(0);
  }

  retain(): void {
    this.users++;
  }

  release(): void {
    if (--this.users === 0 && this.client) this.drop(this.client);
  }

  /** Failing to connect is no error: pollers go on, and the next of them tries again. */
  connect(): void {
    if (this.client) return;
    const client = (this.client = new pg.Client({ connectionString: this.url }));
    client.on('notification', ({ payload }) => this.emit(`grown ${payload}`));
    client.on('error', () => this.drop(client));
    client
      .connect()
      .then(() => client.query(`LISTEN ${WAKE_UP}`))
      // Whatever was appended while it connected went unannounced.
      .then(() => this.emit('listening'))
      .catch(() => this.drop(client));
  }

  private drop(client: pg.Client): void {
    if (this.client === client) this.client = undefined;
    client.end().catch(() => {});
  }
}

const listeners = new WeakMap<Database, Listener>();

/** Yields at once, then whenever the workspace's log may have grown. The caller reads how far. */
export async function* wakeUps(
  database: Database,
  workspace: string,
  signal?: AbortSignal,
): AsyncGenerator<void> {
  const listener = listeners.get(database) ?? new Listener(database.url);
  listeners.set(database, listener);
  let wake = () => {};
  const onWake = () => wake();
  listener.retain();
  listener.on(`grown ${workspace}`, onWake).on('listening', onWake);
  signal?.addEventListener('abort', onWake);
  const poll = setInterval(onWake, POLL_MS);
  try {
    while (!signal?.aborted) {
      listener.connect();
      const woken = new Promise<void>((resolve) => (wake = resolve));
      yield;
      const pages = listener.listenerCount(`grown ${workspace}`);
      const rest = Math.min(SETTLE_MS.forEachPage * pages, SETTLE_MS.most);
      await Promise.all([woken, sleep(rest / 2)]);
      await sleep(rest * Math.random());
    }
  } finally {
    clearInterval(poll);
    signal?.removeEventListener('abort', onWake);
    listener.off(`grown ${workspace}`, onWake).off('listening', onWake);
    listener.release();
  }
}
