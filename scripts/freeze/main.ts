// `npm run freeze -- NAME`: adds a sample of today's stored format to tests/fixtures/frozen/.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { openEmbeddedPostgres } from '@/server/cli/postgres/embedded';
import { stopThreads } from '@/server/jobs/threads';
import { readCheckpoint, exportLog } from '@/server/store/audit';
import { type Database, openDatabase } from '@/server/store/database';
import { migrate } from '@/server/store/migrate';
import { createApiCaller } from '@/tests/support/caller';
import { FROZEN, readWorkspaceContents } from '@/tests/support/frozen';
import { PASSWORD } from '@/tests/support/people';
import { liveThrough } from './scenario';

/** Each table after those that it refers to. */
async function dump({ pool }: Database): Promise<string> {
  const { rows: tables } = await pool.query<{ name: string }>(
    `SELECT relname AS name FROM pg_class c
     WHERE relnamespace = 'public'::regnamespace AND relkind = 'r'
     ORDER BY EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype = 'f'), name`,
  );
  const lines = [];
  for (const { name } of tables) {
    const { rows } = await pool.query<object>(
      `SELECT $1::text AS table, to_json(t) AS row FROM ${name} t`,
      [name],
    );
    lines.push(...rows);
  }
  const { rows: jobs } = await pool.query<object>(
    `SELECT 'job' AS table, json_build_object('task', task_identifier, 'payload', payload) AS row
     FROM graphile_worker.jobs JOIN graphile_worker._private_jobs USING (id)`,
  );
  return [...lines, ...jobs].map((line) => `${JSON.stringify(line)}\n`).join('');
}

async function freeze(database: Database, folder: string): Promise<void> {
  const { owner, workspaces, waiting } = await liveThrough(database);
  const described = [];
  for (const [name, workspace] of Object.entries(workspaces)) {
    const checkpoint = await readCheckpoint(database.pool, workspace);
    writeFileSync(
      join(folder, `${name}.audit.jsonl`),
      await text(exportLog(database.pool, checkpoint)),
    );
    described.push({
      name,
      checkpoint,
      readings: await readWorkspaceContents(createApiCaller(database, owner), workspace),
    });
  }
  writeFileSync(join(folder, 'database.jsonl'), await dump(database));
  const account = { id: owner.id, email: owner.email, password: PASSWORD, token: owner.token };
  const sample = { account, waiting, workspaces: described };
  writeFileSync(join(folder, 'sample.json'), `${JSON.stringify(sample, null, 1)}\n`);
}

const name = process.argv[2];
if (!name) throw new Error('Name the sample, as in `npm run freeze -- 2`.');
// It fails if the folder exists: a sample is never made again.
mkdirSync(join(FROZEN, name));
const data = mkdtempSync(join(tmpdir(), 'precedent-freeze-'));
const postgres = await openEmbeddedPostgres(data, { durable: false });
const database = openDatabase(postgres.url);
try {
  await migrate(postgres.url);
  await freeze(database, join(FROZEN, name));
} finally {
  await stopThreads();
  await database.close();
  await postgres.release();
  rmSync(data, { recursive: true });
}
