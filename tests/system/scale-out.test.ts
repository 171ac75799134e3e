import { afterAll, expect, onTestFinished, test } from 'vitest';
import { LANES } from '@/server/jobs/lanes';
import { createApiClient, collectCookies, signIn } from '../support/client';
import { freshDatabase } from '../support/database';
import { addMember, addPerson, addWorkspace, PASSWORD } from '../support/people';
import { startApp, startWorker } from '../support/processes';
import { verifiedLog } from '../support/verified-log';

const database = await freshDatabase();
const env = { DATABASE_URL: database.url };
const webs = await Promise.all([1, 2].map(() => startApp(env, ['--no-worker'])));
afterAll(() => Promise.all(webs.map((web) => web.stop('SIGKILL'))));
const owner = await addPerson(database, 'Owner');
const [one, other] = webs.map(({ url }) => createApiClient(url, owner));

const PATIENTLY = { timeout: 120_000 };
const QUICK_LEARNING = { concept: 'no_payment_due/1', method: 'foil', folds: 0 };
const newLoans = async () =>
  (await one.workspaces.createExample.mutate({ example: 'loan', withHistory: false })).id;
const statusOf = async (workspace, { id }) =>
  (await other.learning.get.query({ workspace, inquiry: id })).status;

async function worker() {
  const started = await startWorker(env);
  onTestFinished(() => started.stop());
  return started;
}

/** The positions that a live stream has announced. It ends with null once access is gone. */
async function watch(web, { cookie }, workspace) {
  const input = new URLSearchParams({ input: JSON.stringify({ workspace }) });
  const { body } = await fetch(`${web.url}/api/trpc/workspaces.live?${input}`, {
    headers: { cookie },
  });
  let text = '';
  const sink = new WritableStream({ write: (part) => void (text += part) });
  const ended = body
    .pipeThrough(new TextDecoderStream())
    .pipeTo(sink)
    .catch(() => {});
  const latest = () =>
    [...text.matchAll(/"position":(\w+)/g)].map(([, value]) => JSON.parse(value)).at(-1);
  await expect.poll(latest, PATIENTLY).toBeGreaterThan(0);
  return { latest, ended };
}

/** While this is held, a job of the workspace can be worked on but not recorded. */
async function holdLog(workspace) {
  const holder = await database.pool.connect();
  await holder.query('BEGIN');
  await holder.query('SELECT FROM workspaces WHERE id = $1 FOR NO KEY UPDATE', [workspace]);
  let released;
  const release = () => (released ??= holder.query('ROLLBACK').then(() => holder.release()));
  onTestFinished(release);
  return release;
}

async function jobsWaitingToRecord() {
  const waiting =
    "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  return (await database.pool.query(waiting)).rowCount;
}

test('a sign-in at one web process holds at the other, and so do live updates', async () => {
  const workspace = await addWorkspace(database, owner);
  const cookie = collectCookies(await signIn(webs[0].url, owner.email, PASSWORD));
  const stream = await watch(webs[1], { cookie }, workspace);
  const { position } = await one.settings.rename.mutate({ workspace, name: 'Renamed' });
  await expect.poll(stream.latest, PATIENTLY).toBe(position);
});

test('removal and a password change at one web process end the streams at the other', async () => {
  const workspace = await addWorkspace(database, owner);
  const [removed, changing] = [
    await addMember(database, workspace, 'reviewer'),
    await addMember(database, workspace, 'reviewer'),
  ];
  const elsewhere = { cookie: collectCookies(await signIn(webs[0].url, changing.email, PASSWORD)) };
  const streams = [
    await watch(webs[1], removed, workspace),
    await watch(webs[1], elsewhere, workspace),
  ];
  await one.settings.removeMember.mutate({ workspace, member: removed.id });
  await createApiClient(webs[0].url, changing).account.changePassword.mutate({
    current: PASSWORD,
    next: 'another password',
  });
  await Promise.all(streams.map(({ ended }) => ended));
  expect(streams.map(({ latest }) => latest())).toEqual([null, null]);
});

test("a killed worker's job is finished by the other, once", async () => {
  const workspace = await newLoans();
  const inquiry = await one.learning.start.mutate({ workspace, ...QUICK_LEARNING });
  const stream = await watch(webs[0], owner, workspace);
  const release = await holdLog(workspace);
  const doomed = await worker();
  await expect.poll(jobsWaitingToRecord, PATIENTLY).toBe(1);
  await worker();
  await doomed.stop('SIGKILL');
  await release();

  await expect.poll(() => statusOf(workspace, inquiry), PATIENTLY).toBe('finished');
  await expect
    .poll(async () => (await database.pool.query('TABLE graphile_worker.jobs')).rows, PATIENTLY)
    .toEqual([]);
  const events = await verifiedLog(database.url, workspace);
  expect(events.filter(({ type }) => type === 'LearningFinished')).toHaveLength(1);
  await expect.poll(stream.latest, PATIENTLY).toBe(events.length);
});

test("one workspace's jobs, however many and however long, leave room for another's", async () => {
  const [busy, calm] = [await newLoans(), await newLoans()];
  const stuck = [];
  for (let seed = 0; seed <= LANES.long.threads; seed++) {
    stuck.push(await one.learning.start.mutate({ workspace: busy, ...QUICK_LEARNING, seed }));
  }
  const release = await holdLog(busy);
  await worker();
  await expect.poll(jobsWaitingToRecord, PATIENTLY).toBeGreaterThan(0);

  const inquiry = await other.learning.start.mutate({ workspace: calm, ...QUICK_LEARNING });
  await expect.poll(() => statusOf(calm, inquiry), PATIENTLY).toBe('finished');
  expect(await statusOf(busy, stuck[0])).toBe('pending');
  await release();
});

// Last, because the queries go on until the web process is killed.
test("one workspace's runaway queries do not hold up another's query", async () => {
  const [busy, calm] = [await addWorkspace(database, owner), await addWorkspace(database, owner)];
  for (const workspace of [busy, calm]) {
    await one.knowledge.save.mutate({
      workspace,
      name: 'p.pl',
      text: 'p(1). never :- between(1, inf, X), X < 0.',
    });
  }
  const outcomes = [];
  const runaways = Array.from({ length: 20 * LANES.quick.threads }, () =>
    one.queries.ask.mutate({ workspace: busy, goal: 'never' }).then(
      () => outcomes.push('gave up'),
      (error) => outcomes.push(error.message),
    ),
  );
  await Promise.race(runaways);
  await one.queries.ask.mutate({ workspace: calm, goal: 'p(X)' });
  // In order of arrival, nearly all of them would have gone first.
  expect(new Set(outcomes)).toEqual(new Set(['gave up']));
  expect(outcomes.length).toBeLessThan(runaways.length / 2);
});
