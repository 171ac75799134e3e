/** Databases as operators really set them up. Each test has a server or a database of its own. */
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmodSync, chownSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { authenticate } from '@/server/auth/authenticate';
import { openEmbeddedPostgres } from '@/server/cli/postgres/embedded';
import { settleDatabaseUrl, skipsCertificateCheck } from '@/server/store/connection';
import { openDatabase } from '@/server/store/database';
import { migrate } from '@/server/store/migrate';
import { createApiCaller } from '../support/caller';
import { createFolder } from '../support/command';
import { queryOnce } from '../support/create-database';
import { temporaryDatabaseUrl } from '../support/database';
import { addPerson, addWorkspace, newToken } from '../support/people';

/** Opens a database as `precedent serve` does. */
async function start(given) {
  const url = await settleDatabaseUrl(given);
  await migrate(url);
  const database = openDatabase(url);
  onTestFinished(() => database.close());
  return database;
}

const findCaller = (database, token) =>
  authenticate(new Headers({ authorization: `Bearer ${token}` }), database);

/** An empty database, and its address for a new role that has only the rights given. */
async function createRole(grant) {
  const role = `role_${randomBytes(6).toString('hex')}`;
  const { serverUrl } = inject('postgres');
  await queryOnce(serverUrl, `CREATE ROLE ${role} LOGIN PASSWORD 'secret'`);
  onTestFinished(async () => void (await queryOnce(serverUrl, `DROP ROLE ${role}`)));
  const url = await temporaryDatabaseUrl({ migrated: false });
  await queryOnce(url, grant(role, new URL(url).pathname.slice(1)));
  return { role, url: Object.assign(new URL(url), { username: role, password: 'secret' }).href };
}

test('a schema named like the role, as the SQL export makes, hides no account', async () => {
  const url = await temporaryDatabaseUrl();
  const person = await addPerson(await start(url), 'Before');
  const [{ role }] = await queryOnce(url, 'SELECT current_user AS role');
  await queryOnce(url, `CREATE SCHEMA ${role}; CREATE TABLE ${role}.users (name text)`);
  expect(await findCaller(await start(url), person.token)).toMatchObject({ name: 'Before' });

  // Earlier versions then made a second, empty set of tables in that schema.
  await queryOnce(url, `DROP TABLE ${role}.users`);
  await migrate(`${url}?schema=${role}`);
  expect(await findCaller(await start(url), person.token)).toMatchObject({ name: 'Before' });
});

test('a role that may create tables only in its own schema works there', async () => {
  const { role, url } = await createRole(
    (role, name) =>
      `GRANT CREATE ON DATABASE ${name} TO ${role}; CREATE SCHEMA AUTHORIZATION ${role}`,
  );
  const database = await start(url);
  const owner = await addPerson(database, 'Owner');
  await addWorkspace(database, owner, 'Loans');
  const api = await createApiCaller(await start(url), owner);
  expect(await api.workspaces.list()).toMatchObject([{ name: 'Loans' }]);
  expect(await queryOnce(url, `SELECT name FROM ${role}.users`)).toEqual([{ name: 'Owner' }]);
});

test('a role that may create nothing is told what to grant', async () => {
  const { url } = await createRole(() => 'SELECT 1');
  await expect(start(url)).rejects.toThrow(/may not create tables in any schema.*GRANT CREATE/);
});

test("the database's time zone and date style change no date and no token's life", async () => {
  const url = await temporaryDatabaseUrl();
  const name = new URL(url).pathname.slice(1);
  await queryOnce(url, `ALTER DATABASE ${name} SET TimeZone = 'Asia/Tokyo'`);
  await queryOnce(url, `ALTER DATABASE ${name} SET DateStyle = 'German'`);
  const database = await start(url);
  const owner = await addPerson(database, 'Owner');
  const workspace = await addWorkspace(database, owner);
  await newToken(database, owner.id, { name: 'One day', days: 1 });
  const [{ hours }] = await queryOnce(
    url,
    `SELECT round(extract(epoch FROM expires_at - now()) / 3600)::int AS hours
     FROM api_tokens WHERE name = 'One day'`,
  );
  expect(hours).toBe(24);

  const api = await createApiCaller(database, owner);
  const [from, to] = [-60_000, 60_000].map((ms) => new Date(Date.now() + ms).toISOString());
  expect((await api.history.list({ workspace, from, to })).items).not.toEqual([]);
  expect((await api.history.list({ workspace, from: to })).items).toEqual([]);
});

function makeCertificate(folder, name) {
  const [key, certificate] = [join(folder, `${name}.key`), join(folder, `${name}.crt`)];
  const { status } = spawnSync('openssl', [
    ...['req', '-x509', '-nodes', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1'],
    ...['-subj', `/CN=${name}`, '-addext', 'subjectAltName=IP:127.0.0.1'],
    ...['-keyout', key, '-out', certificate],
  ]);
  if (status !== 0) return undefined;
  const { uid, gid } = statSync(folder);
  for (const file of [key, certificate]) chownSync(file, uid, gid);
  chmodSync(key, 0o600);
  return certificate;
}

test('sslmode means what it means to psql, with a private certificate authority', async ({
  skip,
}) => {
  const folder = createFolder();
  const { url, release } = await openEmbeddedPostgres(folder, { durable: false });
  onTestFinished(release);
  async function isEncrypted(query) {
    const settled = await settleDatabaseUrl(`${url}?${query}`);
    const sql = 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';
    return (await queryOnce(settled, sql))[0].ssl;
  }
  expect(await isEncrypted('sslmode=prefer')).toBe(false);
  await expect(isEncrypted('sslmode=require')).rejects.toThrow(/does not support SSL/);

  const [own, other] = ['server', 'other'].map((name) =>
    makeCertificate(join(folder, 'postgres'), name),
  );
  skip(!own, 'OpenSSL is not installed');
  await queryOnce(url, 'ALTER SYSTEM SET ssl = on');
  await queryOnce(url, 'SELECT pg_reload_conf()');
  await expect.poll(() => isEncrypted('sslmode=require'), { timeout: 20_000 }).toBe(true);
  expect(await isEncrypted(`sslmode=verify-full&sslrootcert=${own}`)).toBe(true);
  for (const query of [
    'sslmode=verify-full',
    'sslmode=verify-ca',
    'sslrootcert=system',
    `sslmode=require&sslrootcert=${other}`,
  ]) {
    await expect(isEncrypted(query)).rejects.toThrow(/certificate .* was refused.*sslrootcert=/);
  }
  expect(skipsCertificateCheck(`${url}?sslmode=require`)).toBe(true);
  expect(skipsCertificateCheck(`${url}?sslmode=require&sslrootcert=${own}`)).toBe(false);
});
