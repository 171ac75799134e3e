import { setImmediate as nextTurn } from 'node:timers/promises';
import type pg from 'pg';
import type { Connection, Statement } from './transaction';

interface SharedClient {
  readonly client: Promise<pg.PoolClient>;
  unanswered: number;
}

/** The client that each pool is about to hand out. Reads can join it until it arrives. */
const joinable = new WeakMap<pg.Pool, SharedClient>();

function joinSharedClient(pool: pg.Pool): SharedClient {
  let shared = joinable.get(pool);
  if (!shared) {
    const client = nextTurn()
      .then(() => pool.connect())
      .finally(() => joinable.delete(pool));
    joinable.set(pool, (shared = { client, unanswered: 0 }));
  }
  return shared;
}

/**
 * Wraps the pool for the small reads that pages make by the dozen. All the reads of one turn of the
 * event loop are pipelined on one connection, so the busier the process is, the less each costs.
 */
export function shareConnection(pool: pg.Pool): Connection {
  return {
    async query<Row extends pg.QueryResultRow>(statement: string | Statement, values?: unknown[]) {
      const shared = joinSharedClient(pool);
      shared.unanswered++;
      const client = await shared.client;
      try {
        return await client.query<Row>(statement, values);
      } finally {
        if (--shared.unanswered === 0) client.release();
      }
    },
  };
}
