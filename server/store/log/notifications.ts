import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Database } from '../database';
import { announceDeletion } from '../deletions';
import { DELETED } from './delete-log';
import { Pacer } from './pacer';
import { WAKE_UP } from './write-events';

/** Pages also poll at this interval, so that a lost notification delays them only briefly. */
const POLL_MS = 2000;
/** A stream rests between wake-ups, so that a burst of appends wakes it only once more. */
const REST_MS = 200;

/** One LISTEN connection for the process, open while anyone is waiting. */
class Listener extends EventEmitter {
  readonly pacer = new Pacer();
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
    client.on('notification', ({ payload = '' }) =>
      payload.startsWith(DELETED)
        ? announceDeletion(payload.slice(DELETED.length))
        : this.emit(`grown ${payload}`),
    );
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

function getListener(database: Database): Listener {
  if (!listeners.has(database)) listeners.set(database, new Listener(database.url));
  return listeners.get(database)!;
}

/** Keeps this process listening, so that it empties its caches when another deletes a workspace. */
export function listenForDeletions(database: Database): { stop(): Promise<void> } {
  const listener = getListener(database);
  listener.retain();
  listener.connect();
  const reconnecting = setInterval(() => listener.connect(), POLL_MS);
  return {
    stop() {
      clearInterval(reconnecting);
      return Promise.resolve(listener.release());
    },
  };
}

/** Yields at once, then whenever one of the logs may have grown. The caller reads how far. */
export async function* wakeUps(
  database: Database,
  workspaces: readonly string[],
  signal?: AbortSignal,
): AsyncGenerator<void> {
  const listener = getListener(database);
  let wake = () => {};
  let hasGrown = false;
  const onWake = () => wake();
  function onGrown() {
    hasGrown = true;
    wake();
  }
  listener.retain();
  listener.on('listening', onWake);
  for (const workspace of workspaces) listener.on(`grown ${workspace}`, onGrown);
  signal?.addEventListener('abort', onWake);
  const poll = setInterval(onWake, POLL_MS);
  try {
    while (!signal?.aborted) {
      listener.connect();
      const woken = new Promise<void>((resolve) => (wake = resolve));
      hasGrown = false;
      yield;
      await Promise.all([woken, sleep(REST_MS)]);
      if (hasGrown) await listener.pacer.waitForTurn();
    }
  } finally {
    clearInterval(poll);
    signal?.removeEventListener('abort', onWake);
    listener.off('listening', onWake);
    for (const workspace of workspaces) listener.off(`grown ${workspace}`, onGrown);
    listener.release();
  }
}
