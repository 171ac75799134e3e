import type pg from 'pg';

/** A pool, or one of its connections in a transaction. */
export type Connection = Pick<pg.PoolClient, 'query'>;

/** Takes a query whose result nobody needs, so that the commit can go out right behind it. */
export type Unawaited = (query: Promise<unknown>) => void;

export async function inTransaction<Result>(
  pool: pg.Pool,
  work: (client: Connection, unawaited: Unawaited) => Promise<Result>,
): Promise<Result> {
  const client = await pool.connect();
  let broken = false;
  const sent: Promise<unknown>[] = [];
  try {
    const unawaited: Unawaited = (query) => void sent.push(started(query));
    unawaited(client.query('BEGIN'));
    const result = await work(client, unawaited);
    // After a query that has failed, PostgreSQL takes COMMIT as ROLLBACK.
    await Promise.all([...sent, client.query('COMMIT')]);
    return result;
  } catch (error) {
    await client.query('ROLLBACK').catch(() => (broken = true));
    // If one of these failed, all that PostgreSQL said afterwards is that it had.
    await Promise.all(sent);
    throw error;
  } finally {
    client.release(broken);
  }
}

/** For a query that is awaited later, or never if something else fails first. */
export function started<Result>(query: Promise<Result>): Promise<Result> {
  query.catch(() => {});
  return query;
}
