import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { getErrorCode } from '@/server/system-error';
import { applyMigration, readMigrations, withMigrationLock } from '../migrate';
import { backupHeader, type BackupSummary, nameColumns, summarise, waitingJobs } from './contents';
import { damagedBackup, FIRST_LINE, notABackup, refuseBackup, SectionReader } from './file';

const isZipError = (error: unknown) => getErrorCode(error)?.startsWith('Z_') ?? false;

async function readHeader(file: SectionReader) {
  const line = await file.readLine().catch((error: unknown) => {
    if (!isZipError(error)) throw error;
  });
  if (line !== FIRST_LINE) throw notABackup();
  const header = backupHeader.safeParse(await file.readJson()).data;
  if (!header) throw damagedBackup();
  return header;
}

async function addJobs(client: pg.Client, listed: unknown): Promise<void> {
  const jobs = waitingJobs.safeParse(listed).data;
  if (!jobs) throw damagedBackup();
  await client.query(
    `SELECT graphile_worker.add_job(identifier, payload, queue_name, run_at, max_attempts, job_key, priority)
     FROM json_to_recordset($1) AS job (identifier text, payload json, queue_name text,
       run_at timestamptz, max_attempts int, job_key text, priority int)`,
    [JSON.stringify(jobs)],
  );
}

/** Loading rows does not move the counters that number them. */
async function advanceSequences(client: pg.Client, names: readonly string[]): Promise<void> {
  const { rows } = await client.query<{ statement: string }>(
    `SELECT format('SELECT setval(%L, max(%I)) FROM %I', counter, column_name, table_name) AS statement
     FROM information_schema.columns,
          pg_get_serial_sequence(format('%I.%I', table_schema, table_name), column_name) AS counter
     WHERE table_schema = current_schema() AND table_name = ANY ($1) AND counter IS NOT NULL`,
    [names],
  );
  for (const { statement } of rows) await client.query(statement);
}

async function load(client: pg.Client, file: SectionReader): Promise<BackupSummary> {
  const { time, migrations: had, tables } = await readHeader(file);
  const migrations = readMigrations();
  if (had.some((name) => !migrations.some((known) => known.name === name))) {
    throw refuseBackup('The backup was made by a newer version of Precedent. Use that version.');
  }
  await client.query('BEGIN');
  for (const one of migrations) if (had.includes(one.name)) await applyMigration(client, one);
  for (const table of tables) {
    const copying = client.query(copyFrom(`COPY ${nameColumns(table)} FROM STDIN`));
    await pipeline(file.readSection(), copying);
  }
  await advanceSequences(
    client,
    tables.map(({ name }) => name),
  );
  await addJobs(client, await file.readJson());
  await file.readEnd();
  for (const one of migrations) if (!had.includes(one.name)) await applyMigration(client, one);
  await client.query('COMMIT');
  return summarise(client, time);
}

/** Restores a backup into a database that holds no installation. It restores all of it or nothing. */
export async function restoreBackup(url: string, input: Readable): Promise<BackupSummary> {
  // A failure to read or unzip the file is reported where its sections are read.
  const unzipped = createGunzip().on('error', () => {});
  pipeline(input, unzipped).catch(() => {});
  try {
    return await withMigrationLock(url, (client, applied) => {
      if (applied.length === 0) return load(client, new SectionReader(unzipped));
      throw refuseBackup(
        'Precedent has already been set up in this database. Restore into an empty database, ' +
          'or set PRECEDENT_DATA to a new folder.',
      );
    });
  } catch (error) {
    throw isZipError(error) ? damagedBackup() : error;
  } finally {
    unzipped.destroy();
  }
}
