import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { freePort } from '@/server/cli/free-port';
import { openEmbeddedPostgres } from '@/server/cli/postgres/embedded';
import { openDatabase } from '@/server/store/database';
import { createApiClient } from '../support/client';
import { createFolder, precedent } from '../support/command';
import { queryOnce } from '../support/create-database';
import { COMMAND } from '../support/paths';
import { addPerson, addWorkspace, PASSWORD } from '../support/people';
import { startApp } from '../support/processes';

// The tests follow one installation through its life, in order.
const folder = mkdtempSync(join(tmpdir(), 'precedent-test-'));
const env = { PRECEDENT_DATA: folder, DATABASE_URL: '' };
const postgresRuns = () => existsSync(join(folder, 'postgres/postmaster.pid'));
const email = 'first@example.org';
let owner, workspace;
afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function start() {
  const app = await startApp(env);
  onTestFinished(() => app.stop());
  return app;
}

async function withDatabase(work) {
  const postgres = await openEmbeddedPostgres(folder);
  const database = openDatabase(postgres.url);
  await work(database).finally(() => database.close().then(postgres.release));
}

test('the first start prints a link that makes the administrator, and Ctrl-C stops everything', async () => {
  const app = await start();
  const secret = app.setupLink.split('/').at(-1);
  expect((await fetch(app.setupLink)).status).toBe(200);
  await createApiClient(app.url, { cookie: '' }).links.register.mutate({
    secret,
    name: 'First',
    email,
    password: PASSWORD,
  });
  await withDatabase(async (database) => {
    owner = await addPerson(database, 'Owner');
    workspace = await addWorkspace(database, owner, 'Before');
  });
  await createApiClient(app.url, owner).workspaces.list.query();
  await fetch(`${app.url}/api/v1/me?token=${owner.token}`, {
    headers: { authorization: `Bearer ${owner.token}` },
  });

  expect(await app.stop('SIGINT')).toBe(0);
  expect(postgresRuns()).toBe(false);
  const lines = app.output.stderr
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines).toContainEqual(
    expect.objectContaining({ level: 'info', path: '/join/[secret]', status: 200 }),
  );
  for (const hidden of [secret, PASSWORD, email, owner.token, owner.cookie.split('=')[1]]) {
    expect(app.output.stderr).not.toContain(hidden);
  }
});

test('a shutdown lets a request in hand finish, and ends the live streams', async () => {
  const app = await start();
  expect(app.setupLink).toBeUndefined();
  const input = new URLSearchParams({ input: JSON.stringify({ workspace }) });
  const stream = await fetch(`${app.url}/api/trpc/workspaces.live?${input}`, {
    headers: { cookie: owner.cookie },
  });
  const streamEnded = stream.text().catch(() => {});

  const body = JSON.stringify({ name: 'During' });
  const slow = request(`${app.url}/api/v1/workspaces/${workspace}/settings/name`, {
    method: 'POST',
    headers: { cookie: owner.cookie, 'content-length': body.length, expect: '100-continue' },
  });
  await once(slow, 'continue');
  const stopped = app.stop();
  await streamEnded;
  await expect(fetch(`${app.url}/api/health`)).rejects.toThrow();
  const [response] = await once(slow.end(body), 'response');
  expect([response.statusCode, await stopped]).toEqual([200, 0]);
});

test('a command starts and stops the database by itself, and rebuilds dropped projections', async () => {
  await withDatabase(({ url }) => queryOnce(url, 'DELETE FROM states'));
  expect(precedent(['rebuild'], { env })).toMatchObject({ status: 0, lines: [`${workspace} 3`] });
  expect(postgresRuns()).toBe(false);
  const app = await start();
  expect(await createApiClient(app.url, owner).workspaces.list.query()).toMatchObject([
    { name: 'During' },
  ]);
});

test('a command whose reader has left still stops the database', async () => {
  const command = spawn(process.execPath, [...COMMAND, 'export', workspace], {
    env: { ...process.env, ...env },
  });
  command.stdout.destroy();
  expect(await once(command, 'exit')).toEqual([0, null]);
  expect(postgresRuns()).toBe(false);
});

test("a command shares the running app's database, and lets a locked-out administrator in", async () => {
  const app = await start();
  const { lines } = precedent(['reset-password', email], { env });
  const secret = lines[0].split('/').at(-1);
  expect(await createApiClient(app.url, { cookie: '' }).links.describe.query({ secret })).toEqual({
    kind: 'reset',
    email,
  });
  expect(precedent(['reset-password', 'nobody@example.org'], { env }).status).toBe(2);
});

test('a port in use is explained, and the first app is unharmed', async () => {
  const app = await start();
  const second = precedent(['serve'], { env: { ...env, PORT: new URL(app.url).port } });
  expect(second).toMatchObject({
    status: 4,
    stderr: expect.stringContaining('the port is in use'),
  });
  expect((await fetch(`${app.url}/api/health/ready`)).status).toBe(200);
  // There are no metrics unless their token is set.
  expect((await fetch(`${app.url}/metrics`)).status).toBe(404);
});

test('a database or a data folder that cannot be used is explained, without the password', async () => {
  const DATABASE_URL = `postgresql://someone:hunter2@127.0.0.1:${await freePort()}/precedent`;
  const unreachable = precedent(['serve'], { env: { DATABASE_URL } });
  expect(unreachable).toMatchObject({
    status: 4,
    stderr: expect.stringMatching(/^Cannot use the database at DATABASE_URL: .*\n$/),
  });
  expect(unreachable.stderr).not.toContain('hunter2');

  const file = join(createFolder({ taken: '' }), 'taken');
  expect(precedent(['serve'], { env: { ...env, PRECEDENT_DATA: file } }).stderr).toMatch(
    /^Cannot use the data folder/,
  );
});
