import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Database } from '../database';
import { WAKE_UP } from './write-events';

/** Pages also poll at this interval, so that a lost notification delays them only briefly. */
const POLL_MS = 2000;
/**
 * A page pauses between wake-ups, so that a burst of appends wakes it once. The pause is random and
 * grows with the number of pages that follow the workspace, so that they do not all read at once.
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

  /** A failure to connect is ignored, because pages keep polling and the next poll tries again. */
  connect(): void {
    if (this.client) return;
    const client = (this.client = new pg.Client({ connectionString: this.url }));
    client.on('notification', ({ payload }) => this.emit(`grown ${payload}`));
    client.on('error', () => this.drop(client));
    client
      .connect()
      .then(() => client.query(`LISTEN ${WAKE_UP}`))
      // Appends made while connecting sent us no notification, so every page is woken once.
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
