import pg from 'pg';
import { pinSession } from './connection';

/**
 * Opens a pipelined pool: queries that are sent together on one connection run in order, in one
 * round trip.
 */
export function openPool(url: string, max: number): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    max,
    connectionTimeoutMillis: 30_000,
    pipeline: true,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg-pool awaits it
    onConnect: (client) => pinSession(client, url),
  });
  // A lost connection also fails the query in hand, which is where it is handled. Without these
  // listeners it would end the process as well.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return pool;
}
