// A stopped database and a full disk, each staged in this file's own database.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, inject, onTestFinished, test } from 'vitest';
import { findWhyNotReady } from '@/server/api/readiness';
import { openDatabase } from '@/server/store/database';
import { diagnoseOutage } from '@/server/store/outage';
import { queryOnce } from '../support/create-database';
import { freshDatabase } from '../support/database';
import { addPerson, addWorkspace } from '../support/people';
import { asBrowser, call, rest, ROUTES, withToken } from './support/routes';

const database = await freshDatabase();
const owner = await addPerson(database, 'Owner');
const workspace = await addWorkspace(database, owner);
const rename = (name) =>
  rest('POST', `/workspaces/${workspace}/settings/name`, withToken(owner.token), { name });

async function readiness() {
  const response = await (await ROUTES.get('/api/health/ready')()).GET();
  return { status: response.status, cause: (await response.json()).cause };
}

test('on a full disk, changes get 503 with the cause, reading goes on, and readiness fails', async () => {
  const refuse = `RAISE 'could not extend file: No space left on device' USING ERRCODE = 'disk_full'`;
  await database.pool.query(`
    CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${refuse}; END $$;
    CREATE FUNCTION no_space_for_tables() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN ${refuse}; END $$;
    CREATE TRIGGER no_space BEFORE INSERT ON events EXECUTE FUNCTION no_space();
    CREATE TRIGGER no_space BEFORE INSERT ON workspaces EXECUTE FUNCTION no_space();
    CREATE EVENT TRIGGER no_space ON ddl_command_start WHEN TAG IN ('CREATE TABLE AS')
      EXECUTE FUNCTION no_space_for_tables()`);
  const full = expect.stringContaining('disk is full');
  const refused = await rename('Refused');
  expect(refused).toMatchObject({ status: 503, body: { message: full } });
  expect(refused.headers.get('retry-after')).toBe('5');
  // This one goes through Prisma, which wraps the driver's error.
  expect(await rest('POST', '/workspaces', withToken(owner.token), { name: 'New' })).toMatchObject({
    status: 503,
    body: { message: full },
  });
  expect((await rest('GET', `/workspaces/${workspace}`, withToken(owner.token))).status).toBe(200);
  expect(await readiness()).toEqual({ status: 503, cause: full });

  await database.pool.query('DROP FUNCTION no_space, no_space_for_tables CASCADE');
  expect((await readiness()).status).toBe(200);
  expect((await rename('Saved')).status).toBe(200);
});

test('while the database takes no connections, every route answers 503 with the cause', async () => {
  const { serverUrl } = inject('postgres');
  const name = new URL(database.url).pathname.slice(1);
  await queryOnce(serverUrl, `ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await queryOnce(
    serverUrl,
    'SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1',
    [name],
  );
  const down = expect.stringContaining('The database cannot be reached');
  expect(await rename('Refused')).toMatchObject({ status: 503, body: { message: down } });
  expect(
    await call({ name: 'workspaces.get', type: 'query' }, { workspace }, asBrowser(owner)),
  ).toEqual({ status: 503, text: down });
  expect(await readiness()).toEqual({ status: 503, cause: down });

  await queryOnce(serverUrl, `ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  expect((await readiness()).status).toBe(200);
  expect((await rename('Saved again')).status).toBe(200);
});

test('a server that has stopped is told apart from a defect, through either driver', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stopped = openDatabase(`postgresql://nobody@127.0.0.1:${server.address().port}/none`);
  onTestFinished(() => stopped.close());
  await once(server.close(), 'close');
  const diagnose = (query) => query.catch((error) => diagnoseOutage(error)?.message);
  const down = expect.stringContaining('cannot be reached');
  expect(await diagnose(stopped.pool.query('SELECT'))).toEqual(down);
  expect(await diagnose(stopped.prisma.user.count())).toEqual(down);
  expect(await findWhyNotReady(stopped)).toEqual(down);
  expect(await diagnose(database.pool.query('SELECT 1 / 0'))).toBeUndefined();
});
