import { randomUUID } from 'node:crypto';
import { BroadcastChannel } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { invite } from '@/server/auth/invitations';
import { createExample } from '@/server/jobs/examples';
import { LANES } from '@/server/jobs/lanes';
import { getPool } from '@/server/jobs/pools';
import { asAuditFile, readCheckpoint } from '@/server/store/audit';
import { openDatabase } from '@/server/store/database';
import { listenForDeletions } from '@/server/store/log/notifications';
import { saveUpload } from '@/server/store/uploads';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { createContent } from '@/server/workspace/core/content';
import { verify } from '@/server/workspace/verification/verify';
import { runningApi } from '../support/api';
import { createApiCaller } from '../support/caller';
import { addMember, addPerson, newToken } from '../support/people';
import { rest, withToken } from './support/routes';

const { database, team, jobsDone } = await runningApi();
const PATIENTLY = { timeout: 50_000 };

/** The tables, of any schema, that have a row whose text holds this. */
async function findTablesHolding(text) {
  const { rows: tables } = await database.pool.query(
    `SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
     WHERE schemaname NOT IN ('pg_catalog', 'information_schema') AND schemaname NOT LIKE 'pg_temp%'`,
  );
  const found = [];
  for (const { name } of tables) {
    const holding = `SELECT FROM ${name} AS t WHERE strpos(t::text, $1) > 0 LIMIT 1`;
    if ((await database.pool.query(holding, [text])).rowCount) found.push(name.split('.')[1]);
  }
  return found;
}

test('an archived workspace can be read and restored, but not changed', async () => {
  const { workspace, owner, reviewer, annotator } = await team();
  const save = () => owner.api.knowledge.save({ workspace, name: 'a.pl', text: 'p(1).' });
  await expect(reviewer.api.settings.archive({ workspace })).rejects.toMatchObject({
    code: 'FORBIDDEN',
  });
  await owner.api.settings.archive({ workspace });

  const archived = { code: 'CONFLICT', message: expect.stringContaining('is archived') };
  await expect(save()).rejects.toMatchObject(archived);
  await expect(annotator.api.queries.ask({ workspace, goal: 'true' })).rejects.toMatchObject(
    archived,
  );
  await expect(owner.api.settings.rename({ workspace, name: 'New' })).rejects.toMatchObject(
    archived,
  );
  expect(await annotator.api.workspaces.list()).toMatchObject([{ id: workspace, archived: true }]);
  await owner.api.settings.removeMember({ workspace, member: annotator.id });

  await owner.api.settings.restore({ workspace });
  await save();
  expect(await reviewer.api.workspaces.get({ workspace })).toMatchObject({ archived: false });
});

test('deleting leaves no row, job or cache of the workspace, and all of any other', async () => {
  const owner = await addPerson(database, 'Owner');
  const api = createApiCaller(database, owner);
  const example = { example: 'loan', withHistory: false, owners: [owner.id] };
  const [workspace, other] = [
    await createExample(database, example),
    await createExample(database, example),
  ];
  const name = `Doomed ${randomUUID()}`;
  await api.settings.rename({ workspace, name });
  const reviewer = await addMember(database, workspace, 'reviewer');
  await newToken(database, owner.id, { workspaceId: workspace });
  await invite(database, workspace, { inviter: owner.id, role: 'annotator', note: '' });
  await saveUpload(database, workspace, createContent('a,b'));
  await api.history.markSeen({ workspace, position: 2 });
  const row = { workspaceId: workspace };
  await database.prisma.pastState.create({
    data: { ...row, projection: 'settings', key: 'old', state: '{}', since: 1, until: 2 },
  });
  await database.prisma.reservation.create({
    data: {
      ...row,
      scope: '',
      member: owner.id,
      instance: 'a',
      skipped: false,
      expiresAt: new Date(),
    },
  });
  // With every thread for learning taken, one job has started and waits, and another is queued.
  let release;
  const released = new Promise((done) => (release = done));
  onTestFinished(release);
  for (let thread = 0; thread < LANES.long.threads; thread++)
    void getPool('long').admission.admit(randomUUID(), {}, () => released);
  for (const seed of [1, 2])
    await api.learning.start({ workspace, concept: 'no_payment_due/1', method: 'foil', seed });
  await expect
    .poll(() => findTablesHolding(workspace), PATIENTLY)
    .toEqual(
      expect.arrayContaining([
        ...['workspaces', 'events', 'contents', 'states', 'past_states', 'job_progress', 'uploads'],
        ...[
          'visits',
          'reservations',
          'links',
          'api_tokens',
          '_private_jobs',
          '_private_job_queues',
        ],
      ]),
    );

  const remove = ({ token }, name) =>
    rest('POST', `/workspaces/${workspace}/delete`, withToken(token), { name });
  expect((await remove(reviewer, name)).status).toBe(403);
  expect((await remove(owner, 'Another name')).status).toBe(400);
  const cache = clearedOnErasure(new Map([[workspace, 'a value']]));
  expect(await remove(owner, name)).toMatchObject({ status: 200, body: { deleted: true } });

  expect(cache.size).toBe(0);
  // The job that had started ends by itself, though no thread has become free.
  await expect.poll(() => getPool('long').admission.load.waiting, PATIENTLY).toBe(0);
  await jobsDone();
  expect([await findTablesHolding(workspace), await findTablesHolding(name)]).toEqual([[], []]);
  expect((await remove(owner, name)).status).toBe(404);
  expect((await api.workspaces.list()).map(({ id }) => id)).toEqual([other]);
  const file = asAuditFile(database.pool, await readCheckpoint(database.pool, other));
  expect((await verify(file, { relearn: false })).firstBad).toBeNull();
  await expect(database.pool.query('DELETE FROM events')).rejects.toThrow('append-only');
});

test('a process tells its threads of a workspace that another process has deleted', async () => {
  const { workspace, owner } = await team();
  const elsewhere = openDatabase(database.url);
  const [listening, thread, heard] = [
    listenForDeletions(elsewhere),
    new BroadcastChannel('precedent:deleted'),
    [],
  ];
  onTestFinished(() => Promise.all([thread.close(), listening.stop(), elsewhere.close()]));
  thread.onmessage = ({ data }) => heard.push(data);
  const listeners = `SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND query = 'LISTEN precedent_log' AND state = 'idle'`;
  await expect
    .poll(async () => (await database.pool.query(listeners)).rowCount, PATIENTLY)
    .toBeGreaterThan(0);
  await owner.api.settings.delete({ workspace, name: 'Test' });
  // Once from the process that deleted it, and once from the one that listened.
  await expect.poll(() => heard, PATIENTLY).toEqual([workspace, workspace]);
});
