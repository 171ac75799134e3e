import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { signInWithPassword } from '@/server/auth/passwords';
import { createExample } from '@/server/jobs/examples';
import { stopThreads } from '@/server/jobs/threads';
import { startWorker } from '@/server/jobs/worker';
import { restoreBackup } from '@/server/store/backup/restore';
import { writeBackup } from '@/server/store/backup/write';
import { openDatabase } from '@/server/store/database';
import { migrate, readMigrations } from '@/server/store/migrate';
import { createApiCaller } from '../support/caller';
import { createFolder, precedent } from '../support/command';
import { queryOnce } from '../support/create-database';
import { freshDatabase, temporaryDatabaseUrl } from '../support/database';
import { addPerson, addWorkspace, PASSWORD } from '../support/people';
import { verifiedLog } from '../support/verified-log';

const database = await freshDatabase();
afterAll(stopThreads);
const owner = await addPerson(database, 'Zoë\t\\. O’Neill', true);
const workspace = await createExample(database, {
  example: 'expenses',
  withHistory: true,
  owners: [owner.id],
});

const createEmpty = () => temporaryDatabaseUrl({ migrated: false });
const restore = (url, bytes) => restoreBackup(url, Readable.from([bytes]));

async function backUp(url = database.url) {
  const output = new PassThrough();
  return (await Promise.all([buffer(output), writeBackup(url, output)]))[0];
}

function open(url) {
  const opened = openDatabase(url);
  onTestFinished(() => opened.close());
  return opened;
}

/** Every row of every table, found without the backup's own list of tables. */
async function readEverything(url) {
  const tables = await queryOnce(
    url,
    `SELECT tablename FROM pg_tables
     WHERE schemaname = 'public' AND tablename <> '_prisma_migrations' ORDER BY 1`,
  );
  const everything = {};
  for (const { tablename } of tables) {
    everything[tablename] = await queryOnce(url, `SELECT t::text FROM "${tablename}" t ORDER BY 1`);
  }
  return everything;
}

test('the commands restore every row, into a new data folder or an empty database', async () => {
  const folder = createFolder();
  const file = join(folder, 'precedent.backup');
  const here = { env: { DATABASE_URL: database.url } };
  expect(precedent(['backup', file], here).stderr).toMatch(/^Backed up 1 account and 1 workspace/);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(precedent(['backup', file], here).stderr).toContain('exists already');

  const embedded = { env: { DATABASE_URL: '', PRECEDENT_DATA: join(folder, 'data') } };
  const again = join(folder, 'again.backup');
  expect(precedent(['backup', again], embedded).stderr).toContain('There is no database in');
  expect(precedent(['restore', file], embedded).status).toBe(0);
  expect(precedent(['backup', again], embedded).status).toBe(0);

  const url = await createEmpty();
  await restore(url, readFileSync(again));
  expect(await readEverything(url)).toEqual(await readEverything(database.url));
  const attempt = { email: owner.email, password: PASSWORD, address: 'test' };
  await expect(signInWithPassword(open(url), attempt)).resolves.toBeTypeOf('string');
  await expect(queryOnce(url, 'DELETE FROM events')).rejects.toThrow(/append-only/);
});

test('a backup made during writes is of one moment, and its waiting jobs run afterwards', async () => {
  const api = await createApiCaller(database, owner);
  const [{ id: concept }] = await api.concepts.list({ workspace });
  const { id: inquiry } = await api.learning.start({ workspace, concept });
  let isDone = false;
  async function keepWriting() {
    while (!isDone) await addWorkspace(database, owner);
  }
  const [bytes] = await Promise.all([backUp().finally(() => (isDone = true)), keepWriting()]);

  const url = await createEmpty();
  await restore(url, bytes);
  for (const { id } of await queryOnce(url, 'SELECT id FROM workspaces'))
    await verifiedLog(url, id);
  const restored = open(url);
  const there = await createApiCaller(restored, owner);
  const readStatus = async () => (await there.learning.get({ workspace, inquiry })).status;
  expect(await readStatus()).toBe('pending');
  const worker = startWorker(restored);
  onTestFinished(() => worker.stop());
  await expect.poll(readStatus, { timeout: 30_000 }).toBe('finished');
});

test('a backup from before a migration is brought up to date', async () => {
  const old = await createEmpty();
  await migrate(old, readMigrations().slice(0, 5));
  await queryOnce(old, "INSERT INTO users (id, name) VALUES (gen_random_uuid(), 'Early')");
  const url = await createEmpty();
  await restore(url, await backUp(old));
  expect(await migrate(url)).toEqual([]);
  expect(await open(url).prisma.user.findMany()).toMatchObject([{ name: 'Early' }]);
});

test('a wrong, damaged or newer file restores nothing, and nothing is ever replaced', async () => {
  const good = await backUp();
  const wrongChecksum = Buffer.from(good);
  wrongChecksum[good.length - 6] ^= 1;
  const newer = gunzipSync(good).toString('latin1').replace('20261219', '20991219');
  const url = await createEmpty();
  for (const [bytes, cause] of [
    [Buffer.from('{"format":"audit"}\n'), /not a backup/],
    [Buffer.alloc(0), /not a backup/],
    [good.subarray(0, good.length / 2), /damaged or incomplete/],
    [wrongChecksum, /damaged or incomplete/],
    [gzipSync(Buffer.from(newer, 'latin1')), /newer version/],
  ]) {
    await expect(restore(url, bytes)).rejects.toThrow(cause);
    expect(await readEverything(url)).toEqual({});
  }
  await restore(url, good);
  await expect(restore(url, good)).rejects.toThrow(/already been set up.*Nothing was restored/);
});
