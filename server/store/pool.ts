import type { Duplex } from 'node:stream';
import pg from 'pg';

/** Sends all that is written in one tick at once. Each send wakes PostgreSQL, which is costly. */
function gatherWrites(socket: Duplex): void {
  const write = socket.write.bind(socket) as (...args: unknown[]) => boolean;
  socket.write = (...args: unknown[]) => {
    socket.cork();
    process.nextTick(() => socket.uncork());
    return write(...args);
  };
}

/** Lets the queries that have been given so far go out. */
export const sent = () => new Promise<void>((resolve) => process.nextTick(resolve));

/** Pipelined: queries that are sent together on one connection run in order, in one round trip. */
export function openPool(url: string, max: number): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    max,
    connectionTimeoutMillis: 30_000,
    pipeline: true,
  });
  // A lost connection also fails the query in hand, which is where it is handled. Without these
  // listeners it would end the process as well.
  pool.on('error', () => {});
  pool.on('connect', (client) => {
    client.on('error', () => {});
    gatherWrites(client.connection.stream);
  });
  return pool;
}
