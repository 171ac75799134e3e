import pg from 'pg';

/**
 * Sends all the queries of one tick in one write to the socket. `pg` would write each by itself,
 * and every write wakes PostgreSQL. docs/performance.md gives the effect on appending.
 */
class CorkingClient extends pg.Client {
  // `query` has many overloads, and this passes on whichever was called.
  override query(...args: unknown[]): never {
    const { stream } = this.connection;
    stream.cork();
    process.nextTick(() => stream.uncork());
    return super.query(...(args as Parameters<pg.Client['query']>)) as never;
  }
}

/** Resolves once the queries that have been made so far are written to their sockets. */
export const flushQueries = () => new Promise<void>((resolve) => process.nextTick(resolve));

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
    Client: CorkingClient,
  });
  // A lost connection also fails the query in hand, which is where it is handled. Without these
  // listeners it would end the process as well.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return pool;
}
