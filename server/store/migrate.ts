import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Logger, runMigrations as migrateJobQueue } from 'graphile-worker';
import pg from 'pg';
import { PrecedentError } from '../errors';
import { packageRoot } from '../package-root';
import { getErrorMessage } from '../system-error';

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
function checksumOf({ sql }: Migration): string {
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

async function pendingOf(client: pg.Client, migrations: readonly Migration[]) {
  const { rows } = await client.query<{ migration_name: string; checksum: string }>(
    'SELECT migration_name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL',
  );
  const pending = new Map(migrations.map((migration) => [migration.name, migration]));
  for (const { migration_name: name, checksum } of rows) {
    const known = pending.get(name);
    if (!known) {
      throw new PrecedentError(
        'unavailable',
        `The database has migration ${name}, which this version of Precedent does not know. ` +
          'Use the newer version that last opened it.',
      );
    }
    if (checksumOf(known) !== checksum) {
      throw new PrecedentError(
        'unavailable',
        `Migration ${name} was edited after it was applied. Restore it, and add a new one.`,
      );
    }
    pending.delete(name);
  }
  return [...pending.values()];
}

async function apply(client: pg.Client, migration: Migration): Promise<void> {
  await client.query('BEGIN');
  await client.query(migration.sql).catch((error: unknown) => {
    throw new PrecedentError(
      'unavailable',
      `Migration ${migration.name} failed and changed nothing: ${getErrorMessage(error)}`,
    );
  });
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, now(), 1)`,
    [randomUUID(), checksumOf(migration), migration.name],
  );
  await client.query('COMMIT');
}

/**
 * Brings the database up to date, and returns the names of the migrations that it applied.
 * Any number of processes may call this at once.
 */
export async function migrate(url: string, migrations = readMigrations()): Promise<string[]> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 30_000 });
  // A lost connection also rejects the query in flight, which is where it is reported.
  client.on('error', () => {});
  await client.connect();
  try {
    await refuseUnsuitable(client);
    await client.query('SELECT pg_advisory_lock($1)', [PRISMA_LOCK]);
    await client.query(CREATE_HISTORY);
    const pending = await pendingOf(client, migrations);
    await migrateJobQueue({ connectionString: url, logger: new Logger(() => () => {}) });
    for (const migration of pending) await apply(client, migration);
    return pending.map((migration) => migration.name);
  } finally {
    // Ending the session frees the lock and rolls back a migration that failed.
    await client.end();
  }
}
