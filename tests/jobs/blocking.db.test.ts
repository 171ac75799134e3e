// Work that used to hold up other work, and jobs that used to be stuck.
import { randomUUID } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { LANES } from '@/server/jobs/lanes';
import { getPool } from '@/server/jobs/pools';
import { compute } from '@/server/jobs/threads';
import { startWorker } from '@/server/jobs/worker';
import { asAuditFile, readCheckpoint } from '@/server/store/audit';
import { openDatabase } from '@/server/store/database';
import { importLog } from '@/server/store/import';
import { saveUpload } from '@/server/store/uploads';
import { createContent } from '@/server/workspace/core/content';
import { exportLabels } from '@/server/workspace/labelling/labels/export';
import { runningApi } from '../support/api';
import { createApiCaller } from '../support/caller';
import { temporaryDatabaseUrl } from '../support/database';

const { database, team, jobsDone } = await runningApi();
const PATIENTLY = { timeout: 50_000 };
const concept = 'approved/1';
const LEARNING = { concept, method: 'foil', folds: 0 };

async function startImport({ workspace, owner: { api } }) {
  const rows = Array.from({ length: 20 }, (_, n) => `c${n},${n},${n < 10 ? 'yes' : 'no'}`);
  const content = createContent(['id,amount,approved', ...rows].join('\n'));
  await saveUpload(database, workspace, content);
  const choices = { files: [{ name: 'loans.csv', hash: content.hash }], label: 'approved' };
  const { id } = await api.imports.start({ workspace, choices });
  return () => api.imports.get({ workspace, id });
}

async function withCases() {
  const members = await team();
  const read = await startImport(members);
  await expect.poll(async () => (await read()).result?.added, PATIENTLY).toBe(20);
  return members;
}

/** Takes every thread of a lane, as long work of other workspaces would. */
function occupy(lane) {
  let release;
  const released = new Promise((done) => (release = done));
  for (let thread = 0; thread < LANES[lane].threads; thread++)
    void getPool(lane).admission.admit(randomUUID(), {}, () => released);
  onTestFinished(release);
  return release;
}

test('learning holds up no import or export, and whoever has to wait is told why', async () => {
  const release = occupy('long');
  const { workspace, owner } = await withCases();
  const parts = [];
  const request = { concept, viewer: { id: owner.id, role: 'owner' }, people: [], part: 'cases' };
  await compute(database, workspace, exportLabels, request, { onBytes: (one) => parts.push(one) });
  expect(Buffer.concat(parts).toString()).toContain('c19,19,no');

  const start = async (seed) => {
    const { id } = await owner.api.learning.start({ workspace, ...LEARNING, seed });
    return () => owner.api.learning.get({ workspace, inquiry: id });
  };
  const [first, second] = [await start(1), await start(2)];
  await expect
    .poll(async () => (await first()).progress?.message, PATIENTLY)
    .toMatch(/^Waiting for other large work/);
  expect(await second()).toMatchObject({ waiting: 'Waiting for 1 earlier job of this workspace' });
  release();
  await expect.poll(second, PATIENTLY).toMatchObject({ status: 'finished', waiting: null });
});

test('a decision needs none of the threads that other work can take', async () => {
  const { workspace, owner } = await team();
  await owner.api.knowledge.save({ workspace, name: 'a.pl', text: 'n(a, 1). ok(X) :- n(X, 1).' });
  await owner.api.concepts.declare({ workspace, concept: 'ok/1', kind: 'shortcut' });
  for (const lane of Object.keys(LANES)) if (lane !== 'deciding') occupy(lane);
  const request = { workspace, concept: 'ok/1', cases: [{ id: 'a' }] };
  expect((await owner.api.decisions.decide(request)).decisions[0].outcome).toBe('yes');
});

test('a connection that drops as a job completes does not leave its queue locked', async () => {
  await jobsDone();
  await database.pool.query(`
    CREATE SEQUENCE completions;
    CREATE FUNCTION drop_once() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF nextval('completions') = 1 THEN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(5); END IF;
      RETURN OLD;
    END $$;
    CREATE TRIGGER drop_once BEFORE DELETE ON graphile_worker._private_jobs
      FOR EACH ROW EXECUTE FUNCTION drop_once()`);
  // graphile-worker leaves the failure unhandled. `precedent serve` logs such failures and goes on.
  const [listeners, unhandled] = [process.listeners('unhandledRejection'), []];
  process.removeAllListeners('unhandledRejection');
  process.on('unhandledRejection', (error) => unhandled.push(error));
  onTestFinished(() => {
    process.removeAllListeners('unhandledRejection');
    for (const listener of listeners) process.on('unhandledRejection', listener);
  });

  const { workspace } = await withCases();
  await expect.poll(() => unhandled.length, PATIENTLY).toBeGreaterThan(0);
  await jobsDone();
  const locked = 'SELECT FROM graphile_worker._private_job_queues WHERE locked_at IS NOT NULL';
  expect((await database.pool.query(locked)).rowCount).toBe(0);
  const completed = { workspaceId: workspace, type: 'ImportCompleted' };
  expect(await database.prisma.event.count({ where: completed })).toBe(1);
});

test('an imported audit file finishes the jobs that were running, and repeats no other', async () => {
  const { workspace, owner } = await withCases();
  const release = occupy('long');
  const { id: inquiry } = await owner.api.learning.start({ workspace, ...LEARNING });
  const file = asAuditFile(database.pool, await readCheckpoint(database.pool, workspace));
  release();

  const copy = openDatabase(await temporaryDatabaseUrl());
  onTestFinished(() => copy.close());
  await importLog(copy, file);
  const { rows } = await copy.pool.query('SELECT key FROM graphile_worker.jobs');
  expect(rows.filter(({ key }) => key.includes(':import:'))).toEqual([]);
  const read = () => createApiCaller(copy, owner).learning.get({ workspace, inquiry });
  expect((await read()).waiting).toMatch(/^Waiting for a worker, because none is running/);
  const worker = startWorker(copy);
  onTestFinished(() => worker.stop());
  await expect.poll(read, PATIENTLY).toMatchObject({ status: 'finished' });
});
