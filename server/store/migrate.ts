import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Logger, runMigrations as migrateJobQueue } from 'graphile-worker';
import type pg from 'pg';
import { PrecedentError } from '../errors';
import { packageRoot } from '../package-root';
import { getErrorMessage } from '../system-error';
import { pinSession, withClient } from './connection';

// Prisma's own migration engine is a download, which set-up must not need. So the migrations are
// applied here, under Prisma's lock and into its table, and `prisma migrate status` agrees.
const PRISMA_LOCK = 72707369;
const CREATE_HISTORY = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

const OLDEST_POSTGRESQL = 15;

export interface Migration {
  readonly name: string;
  readonly sql: string;
}

export function readMigrations(): Migration[] {
  const folder = join(packageRoot(), 'prisma/migrations');
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort()
    .map((name) => ({ name, sql: readFileSync(join(folder, name, 'migration.sql'), 'utf8') }));
}

/** Ignores CRLF, so that a checkout on Windows is not taken for an edited migration. */
function computeChecksum({ sql }: Migration): string {
  return createHash('sha256').update(sql.replaceAll('\r\n', '\n')).digest('hex');
}

async function refuseUnsuitable(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ version: number; encoding: string }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS version,
            current_setting('server_encoding') AS encoding`,
  );
  const { version, encoding } = rows[0]!;
  if (version >= OLDEST_POSTGRESQL && encoding === 'UTF8') return;
  throw new PrecedentError(
    'unavailable',
    `Precedent needs PostgreSQL ${OLDEST_POSTGRESQL} or later, and a database created with ` +
      `ENCODING 'UTF8'. This is PostgreSQL ${version}, in ${encoding}.`,
  );
}

/** Lists the migrations that a database has had. It refuses one that this version cannot vouch for. */
export async function listApplied(client: pg.Client, migrations: readonly Migration[]) {
  const history = await client.query<{ found: boolean }>(
    "SELECT to_regclass('_prisma_migrations') IS NOT NULL AS found",
  );
  if (!history.rows[0]?.found) return [];
  const { rows } = await client.query<{ migration_name: string; checksum: string }>(
    'SELECT migration_name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1',
  );
  return rows.map(({ migration_name: name, checksum }) => {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw new PrecedentError(
        'unavailable',
        `The database has migration ${name}, which this version of Precedent does not know. ` +
          'Use the newer version that last opened it.',
      );
    }
    if (computeChecksum(known) !== checksum) {
      throw new PrecedentError(
        'unavailable',
        `Migration ${name} was edited after it was applied. Restore it, and add a new one.`,
      );
    }
    return known;
  });
}

/** Applies one migration and records it, in the caller's transaction. */
export async function applyMigration(client: pg.Client, migration: Migration): Promise<void> {
  await client.query(migration.sql).catch((error: unknown) => {
    throw new PrecedentError(
      'unavailable',
      `Migration ${migration.name} failed and changed nothing: ${getErrorMessage(error)}`,
    );
  });
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, now(), 1)`,
    [randomUUID(), computeChecksum(migration), migration.name],
  );
}

/** Checks the database, sets up the job queue, and does some work while no other process migrates. */
export function withMigrationLock<Result>(
  url: string,
  work: (client: pg.Client, applied: readonly Migration[]) => Promise<Result>,
  migrations = readMigrations(),
): Promise<Result> {
  return withClient(url, async (client) => {
    await refuseUnsuitable(client);
    await pinSession(client, url);
    await client.query('SELECT pg_advisory_lock($1)', [PRISMA_LOCK]);
    await client.query(CREATE_HISTORY);
    const applied = await listApplied(client, migrations);
    await migrateJobQueue({ connectionString: url, logger: new Logger(() => () => {}) });
    return work(client, applied);
  });
}

/**
 * Brings the database up to date, and returns the names of the migrations that it applied.
 * Any number of processes may call this at once.
 */
export function migrate(url: string, migrations = readMigrations()): Promise<string[]> {
  async function applyPending(client: pg.Client, applied: readonly Migration[]) {
    const pending = migrations.filter((migration) => !applied.includes(migration));
    for (const migration of pending) {
      await client.query('BEGIN');
      await applyMigration(client, migration);
      await client.query('COMMIT');
    }
    return pending.map(({ name }) => name);
  }
  return withMigrationLock(url, applyPending, migrations);
}
