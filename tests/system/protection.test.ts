import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, expect, inject, test } from 'vitest';
import { freePort } from '@/server/cli/free-port';
import { LIMITS } from '@/server/limits';
import { createApiClient, signIn } from '../support/client';
import { queryOnce } from '../support/create-database';
import { freshDatabase } from '../support/database';
import { addPerson, addWorkspace, PASSWORD } from '../support/people';
import { startApp } from '../support/processes';

const METRICS_TOKEN = 'a-token-for-the-metrics';
const database = await freshDatabase();
const app = await startApp({ DATABASE_URL: database.url, PRECEDENT_METRICS_TOKEN: METRICS_TOKEN });
afterAll(() => app.stop());
const owner = await addPerson(database, 'Owner');
const rename = `/api/v1/workspaces/${await addWorkspace(database, owner)}/settings/name`;

/** With no body given, only the headers are sent: the answer must not wait for one. */
async function statusOfPost(headers, body) {
  const post = request(app.url + rename, { method: 'POST', headers }).on('error', () => {});
  if (body) post.end(body);
  else post.flushHeaders();
  const [response] = await once(post, 'response');
  post.destroy();
  return response.statusCode;
}

test.each([
  [{ 'sec-fetch-site': 'cross-site' }, 403],
  [{ 'sec-fetch-site': 'same-site', origin: 'http://127.0.0.1:1' }, 403],
  [{ origin: 'https://other.example' }, 403],
  [{ origin: 'null' }, 403],
  [{ 'sec-fetch-site': 'same-origin' }, 200],
  [{ origin: app.url }, 200],
])(
  'a change that carries the cookie, case %#, gets the status that its origin earns',
  async (from, status) => {
    expect(await statusOfPost({ ...from, cookie: owner.cookie }, '{"name":"Changed"}')).toBe(
      status,
    );
  },
);

test('a body past its limit is refused unread', async () => {
  const { cookie } = owner;
  expect(await statusOfPost({ cookie, 'content-length': LIMITS.requestBytes + 1 })).toBe(413);
  expect(await statusOfPost({ cookie, 'transfer-encoding': 'chunked' })).toBe(411);
  expect(await statusOfPost({ 'content-length': LIMITS.signedOutRequestBytes + 1 })).toBe(401);
});

test('only scripts with the nonce of that very answer may run, and no other site may frame a page', async () => {
  const nonces = [];
  for (const path of ['/sign-in', '/no-such-page']) {
    const response = await fetch(app.url + path, {
      headers: { 'content-security-policy': "script-src 'nonce-chosen'" },
    });
    const policy = response.headers.get('content-security-policy');
    const [, nonce] = /script-src 'nonce-([^']+)' 'strict-dynamic';/.exec(policy);
    const scripts = (await response.text()).match(/<script[^>]*>/g);
    expect(scripts.filter((tag) => !tag.includes(`nonce="${nonce}"`))).toEqual([]);
    expect(policy).toContain("frame-ancestors 'none'");
    nonces.push(nonce);
  }
  expect(new Set([...nonces, 'chosen']).size).toBe(3);
});

test('a forwarded address is not believed, so it does not lift the limit on guesses', async () => {
  const { email } = await addPerson(database, 'Guessed at');
  for (let n = 0; n < LIMITS.signInFailures.pair; n++) {
    await signIn(app.url, email, 'a guess', {
      'x-forwarded-for': `client-${n}`,
      'x-precedent-address': `client-${n}`,
    });
  }
  const { url } = await (await signIn(app.url, email, PASSWORD)).json();
  expect(decodeURIComponent(url)).toContain('Too many failed attempts');
});

test('behind an HTTPS proxy the cookie is secure, and each client is counted apart', async ({
  onTestFinished,
}) => {
  const PORT = await freePort();
  const proxied = await startApp({
    DATABASE_URL: database.url,
    PORT,
    PRECEDENT_URL: 'https://localhost',
    PRECEDENT_BEHIND_PROXY: 'true',
  });
  onTestFinished(() => proxied.stop());
  const url = `http://127.0.0.1:${PORT}`;
  const { email } = await addPerson(database, 'Behind a proxy');
  for (let n = 0; n <= LIMITS.signInFailures.pair; n++) {
    await signIn(url, email, 'a guess', { 'x-forwarded-for': `claimed-${n}, guesser` });
  }
  expect((await signIn(url, email, PASSWORD, { 'x-forwarded-for': 'guesser' })).status).toBe(401);
  const { headers } = await signIn(url, email, PASSWORD, { 'x-forwarded-for': 'owner' });
  const session = headers
    .getSetCookie()
    .find((line) => line.startsWith('__Host-precedent.session='));
  expect(session).toMatch(/HttpOnly; Secure; SameSite=Lax/);
  expect(headers.get('strict-transport-security')).toMatch(/max-age/);
  expect(
    (await fetch(`${url}/api/v1/me`, { headers: { cookie: session.split(';')[0] } })).status,
  ).toBe(200);
});

const scrape = (token, { url } = app) =>
  fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${token}` }, redirect: 'manual' });

test('metrics need their own token, and count what the app has done', async () => {
  expect((await scrape(owner.token)).status).toBe(401);
  const api = createApiClient(app.url, owner);
  const workspace = await addWorkspace(database, owner);
  await api.knowledge.save.mutate({ workspace, name: 'a.pl', text: 'n(a, 1). ok(X) :- n(X, 1).' });
  await api.concepts.declare.mutate({ workspace, concept: 'ok/1', kind: 'shortcut' });
  const request = { workspace, concept: 'ok/1', cases: [{ id: 'a' }], commandId: randomUUID() };
  // The second is a retry, which logs nothing.
  await api.decisions.decide.mutate(request);
  await api.decisions.decide.mutate(request);

  const text = await (await scrape(METRICS_TOKEN)).text();
  expect(text.split('\n')).toEqual(
    expect.arrayContaining([
      'precedent_decisions_total{result="decided"} 1',
      'precedent_request_seconds_count{kind="decision",status="200"} 2',
      'precedent_threads{lane="deciding"} 1',
      'precedent_jobs{queue="files",state="waiting"} 0',
      'precedent_worker_up 1',
      expect.stringMatching(/^precedent_append_seconds_count [1-9]/),
      expect.stringMatching(/^precedent_pool_connections{state="idle"} [1-9]/),
      expect.stringMatching(/^process_resident_memory_bytes [1-9]/),
    ]),
  );
  expect(text).not.toContain(workspace);
});

test('without its database the app is alive but not ready, and recovers by itself', async () => {
  const { serverUrl } = inject('postgres');
  const name = new URL(database.url).pathname.slice(1);
  const statuses = () =>
    Promise.all(
      ['', '/ready'].map(async (path) => (await fetch(`${app.url}/api/health${path}`)).status),
    );
  await queryOnce(serverUrl, `ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await queryOnce(
    serverUrl,
    'SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1',
    [name],
  );
  expect(await statuses()).toEqual([200, 503]);
  const page = await fetch(`${app.url}/sign-in`, { headers: { accept: 'text/html' } });
  expect(page.status).toBe(503);
  expect(await page.text()).toContain('The database cannot be reached');
  expect(await (await scrape(METRICS_TOKEN)).text()).toContain('precedent_database_up 0');
  await queryOnce(serverUrl, `ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  expect(await statuses()).toEqual([200, 200]);
  expect((await (await fetch(`${app.url}/api/openapi.json`)).json()).paths).toHaveProperty(['/me']);
});
