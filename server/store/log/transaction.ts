import type pg from 'pg';
import type { PrismaTables } from '../database';
import type { PrismaClient } from '../generated/client';

/** A statement with a name is prepared once on each connection. */
export interface Statement {
  readonly name?: string;
  readonly text: string;
  readonly values?: unknown[];
}

/** Whatever can run the log's SQL: a pool, or one connection in a transaction. */
export interface Connection {
  query<Row extends pg.QueryResultRow>(
    statement: string | Statement,
    values?: unknown[],
  ): Promise<{ rows: Row[] }>;
}

/** Takes a query whose result nobody needs, so that the commit can be sent right behind it. */
export type Unawaited = (query: Promise<unknown>) => void;

export async function inTransaction<Result>(
  pool: pg.Pool,
  work: (client: Connection, unawaited: Unawaited) => Promise<Result>,
): Promise<Result> {
  const client = await pool.connect();
  let broken = false;
  const sent: Promise<unknown>[] = [];
  try {
    const unawaited: Unawaited = (query) => void sent.push(deferRejection(query));
    unawaited(client.query('BEGIN'));
    const result = await work(client, unawaited);
    // After a query that has failed, PostgreSQL takes COMMIT as ROLLBACK.
    await Promise.all([...sent, client.query('COMMIT')]);
    return result;
  } catch (error) {
    await client.query('ROLLBACK').catch(() => (broken = true));
    // If an unawaited query failed, its error is the real cause, so it is thrown in preference.
    await Promise.all(sent);
    throw error;
  } finally {
    client.release(broken);
  }
}

/**
 * Runs one transaction over both the ordinary tables and the log. The log's statements then go
 * through Prisma, unprepared and one at a time, so `inTransaction` is faster for the log alone.
 */
export function inMixedTransaction<Result>(
  prisma: PrismaClient,
  work: (tables: PrismaTables, client: Connection) => Promise<Result>,
): Promise<Result> {
  return prisma.$transaction(async (tables) => {
    let previous: Promise<unknown> = Promise.resolve();
    function query<Row>(statement: string | Statement, given: unknown[] = []) {
      const { text, values = given }: Statement =
        typeof statement === 'string' ? { text: statement } : statement;
      const rows = previous.then(() => tables.$queryRawUnsafe<Row[]>(text, ...values));
      previous = rows;
      return rows.then((rows) => ({ rows }));
    }
    const result = await work(tables, { query });
    // The commit must wait for statements that the work did not await, and fail if they do.
    await previous;
    return result;
  });
}

/** Marks a query that is awaited later, so that its failure is not reported as unhandled. */
export function deferRejection<Result>(query: Promise<Result>): Promise<Result> {
  query.catch(() => {});
  return query;
}
