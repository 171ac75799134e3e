import { PrismaPg } from '@prisma/adapter-pg';
import type pg from 'pg';
import { PrecedentError } from '@/server/errors';
import { readSchemaName } from './connection';
import { type Prisma, PrismaClient } from './generated/client';
import { openPool } from './pool';

/** Prisma's models, either on their own or inside a transaction. */
export type PrismaTables = Prisma.TransactionClient;

/** Prisma's own limits are a few seconds, which a wait for a busy workspace's lock can exceed. */
const TRANSACTION_LIMITS_MS = { maxWait: 30_000, timeout: 600_000 };

/** Prisma serves the ordinary tables, and the pool serves the log. They share their connections. */
export interface Database {
  readonly url: string;
  readonly pool: pg.Pool;
  readonly prisma: PrismaClient;
  close(): Promise<void>;
}

export function openDatabase(url: string, connections = 12): Database {
  const pool = openPool(url, connections);
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool, { schema: readSchemaName(url) }),
    transactionOptions: TRANSACTION_LIMITS_MS,
  });
  return {
    url,
    pool,
    prisma,
    async close() {
      await prisma.$disconnect();
      await pool.end();
    },
  };
}

const shared = globalThis as { precedentDatabase?: Database };

/**
 * Returns the process's one database, which all bundles share. It is opened on first use, so that a
 * build needs none.
 */
export function getSharedDatabase(): Database {
  const url = process.env.DATABASE_URL;
  if (!url) {
    throw new PrecedentError('unavailable', 'There is no database. Start with `precedent serve`.');
  }
  return (shared.precedentDatabase ??= openDatabase(url));
}
