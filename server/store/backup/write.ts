import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { PrecedentError } from '@/server/errors';
import { pinSession, withClient } from '../connection';
import { listApplied, type Migration, readMigrations } from '../migrate';
import { type BackupSummary, type BackupTable, nameColumns, summarise } from './contents';
import { encodeJsonSection, encodeSection, FIRST_LINE } from './file';

/**
 * Lists the tables that the migrations made, each after those that it refers to. The schema may
 * hold other people's tables too.
 */
async function listTables(client: pg.Client, migrations: readonly Migration[]) {
  const names = migrations.flatMap(({ sql }) =>
    Array.from(sql.matchAll(/CREATE (?:UNLOGGED )?TABLE "?(\w+)/g), ([, name]) => name),
  );
  const { rows } = await client.query<BackupTable & { parents: string[] }>(
    `SELECT relname AS name,
            ARRAY(SELECT attname::text FROM pg_attribute
                  WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
                  ORDER BY attnum) AS columns,
            ARRAY(SELECT p.relname::text FROM pg_constraint JOIN pg_class p ON p.oid = confrelid
                  WHERE conrelid = c.oid AND confrelid <> c.oid) AS parents
     FROM pg_class c
     WHERE relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
       AND relkind = 'r' AND relname = ANY ($1) ORDER BY relname`,
    [names],
  );
  const ordered = new Map<string, BackupTable>();
  function add(name: string): void {
    const table = rows.find((one) => one.name === name);
    if (!table || ordered.has(name)) return;
    table.parents.forEach(add);
    ordered.set(name, { name, columns: table.columns });
  }
  for (const { name } of rows) add(name);
  return [...ordered.values()];
}

/** A job that is running at this moment has recorded nothing yet, so it counts as waiting. */
async function listWaitingJobs(client: pg.Client): Promise<unknown[]> {
  const { rows } = await client.query<object>(
    `SELECT task_identifier AS identifier, p.payload, queue_name, j.run_at, j.max_attempts,
            j.key AS job_key, j.priority
     FROM graphile_worker.jobs j JOIN graphile_worker._private_jobs p USING (id)
     WHERE j.attempts < j.max_attempts OR j.locked_at IS NOT NULL ORDER BY id`,
  );
  return rows;
}

async function* encodeBackup(client: pg.Client, applied: readonly Migration[], time: string) {
  const migrations = applied.map(({ name }) => name);
  const tables = await listTables(client, applied);
  yield Buffer.from(FIRST_LINE);
  yield* encodeJsonSection({ time, migrations, tables });
  for (const table of tables) {
    yield* encodeSection(client.query(copyTo(`COPY ${nameColumns(table)} TO STDOUT`)));
  }
  yield* encodeJsonSection(await listWaitingJobs(client));
}

/** Writes the whole installation as it was at one moment. The app can go on working meanwhile. */
export function writeBackup(url: string, output: Writable): Promise<BackupSummary> {
  return withClient(url, async (client) => {
    await pinSession(client, url);
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
    const applied = await listApplied(client, readMigrations());
    if (applied.length === 0) {
      throw new PrecedentError('not-found', 'Precedent has never been set up in this database.');
    }
    const summary = await summarise(client, new Date().toISOString());
    await pipeline(encodeBackup(client, applied, summary.time), createGzip({ level: 3 }), output);
    return summary;
  });
}
