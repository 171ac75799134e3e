/** What earlier releases stored. A sample is never changed: a new format gets a new one. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { authenticate } from '@/server/auth/authenticate';
import { signInWithPassword } from '@/server/auth/passwords';
import { findSessionCaller } from '@/server/auth/sessions';
import { openAuditFile } from '@/server/cli/audit-file';
import { stopThreads } from '@/server/jobs/threads';
import { startWorker } from '@/server/jobs/worker';
import { asAuditFile, readCheckpoint, exportLog } from '@/server/store/audit';
import { openDatabase } from '@/server/store/database';
import { importLog } from '@/server/store/import';
import { migrate, readMigrations } from '@/server/store/migrate';
import { rebuildProjections } from '@/server/store/rebuild';
import { verify } from '@/server/workspace/verification/verify';
import { catalogue } from '@/server/workspace/registry';
import { createApiCaller } from '../support/caller';
import { temporaryDatabaseUrl } from '../support/database';
import { FROZEN, readWorkspaceContents } from '../support/frozen';

const samples = readdirSync(FROZEN);
const read = (...path) => readFileSync(join(FROZEN, ...path), 'utf8');
const records = (...path) =>
  read(...path)
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

afterAll(stopThreads);

function opened(url) {
  const database = openDatabase(url);
  onTestFinished(() => database.close());
  return database;
}

/** The database as its release left it, and then as today's start leaves it. */
async function upgraded(sample) {
  const rows = records(sample, 'database.jsonl');
  const applied = rows.map(({ row }) => row.migration_name);
  const url = await temporaryDatabaseUrl({ migrated: false });
  await migrate(
    url,
    readMigrations().filter(({ name }) => applied.includes(name)),
  );
  const database = opened(url);
  await database.pool.query('DELETE FROM _prisma_migrations');
  for (const { table, row } of rows) {
    await database.pool.query(
      table === 'job'
        ? `SELECT graphile_worker.add_job($1::json->>'task', $1::json->'payload')`
        : `INSERT INTO ${table} SELECT * FROM json_populate_record(NULL::${table}, $1)`,
      [row],
    );
  }
  await migrate(url);
  return database;
}

it('has a sample of every kind of event, in its latest version', () => {
  const stored = samples
    .flatMap((sample) => records(sample, 'database.jsonl'))
    .filter(({ table }) => table === 'events')
    .map(({ row }) => JSON.parse(row.body))
    .map(({ type, version }) => `${type} ${version}`);
  const known = [...catalogue.events.values()].map(({ type, version }) => `${type} ${version}`);
  expect(known.filter((kind) => !stored.includes(kind))).toEqual([]);
});

describe.each(samples)('sample %s', (sample) => {
  const { account, waiting, workspaces } = JSON.parse(read(sample, 'sample.json'));

  it('keeps its passwords and tokens, and finishes its waiting job', async () => {
    const database = await upgraded(sample);
    const session = await signInWithPassword(database, { ...account, address: '127.0.0.1' });
    expect(await findSessionCaller(database, session)).toMatchObject({ userId: account.id });
    const headers = new Headers({ authorization: `Bearer ${account.token}` });
    expect(await authenticate(headers, database)).toMatchObject({ userId: account.id });

    const worker = startWorker(database);
    const rules = async () =>
      (await createApiCaller(database, account).learning.get(waiting)).result?.rules;
    await expect.poll(rules, { timeout: 50_000 }).toBeDefined();
    await worker.stop();
  });

  describe.each(workspaces)('$name', ({ name, checkpoint, readings }) => {
    const { workspace } = checkpoint;
    const file = openAuditFile(join(FROZEN, sample, `${name}.audit.jsonl`));

    it('opens whole from the database, and can be added to', async () => {
      const database = await upgraded(sample);
      const api = createApiCaller(database, account);
      expect(await readWorkspaceContents(api, workspace)).toEqual(readings);
      await rebuildProjections(database, workspace);
      expect(await readWorkspaceContents(api, workspace)).toEqual(readings);
      const { items } = await api.history.list({ workspace, limit: 200 });
      expect(items.filter((event) => event.text !== '')).toHaveLength(checkpoint.position);
      for (const { id } of (await api.review.list({ workspace, status: 'closed' })).items) {
        expect((await api.review.get({ workspace, proposal: id })).timeline).not.toEqual([]);
      }
      expect((await api.provenance.trace({ workspace, rule: 1 })).nodes).not.toEqual([]);

      await api.settings.rename({ workspace, name: 'Later' });
      const grown = asAuditFile(database.pool, await readCheckpoint(database.pool, workspace));
      expect(await verify(grown, { checkpoints: [checkpoint], relearn: false })).toMatchObject({
        firstBad: null,
        events: checkpoint.position + 1,
      });
    });

    it('verifies from its audit file, and imports to the same log and state', async () => {
      expect((await verify(file, { checkpoints: [checkpoint] })).firstBad).toBeNull();
      const database = opened(await temporaryDatabaseUrl());
      await importLog(database, file);
      const events = (audit) => audit.split('\n').filter((line) => line.startsWith('{"hash"'));
      expect(events(await text(exportLog(database.pool, checkpoint)))).toEqual(
        events(read(sample, `${name}.audit.jsonl`)),
      );
      expect(await readWorkspaceContents(createApiCaller(database, account), workspace)).toEqual(
        readings,
      );
    });
  });
});
