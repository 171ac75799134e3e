import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { eraseAccount, listAccounts, setAdministrator } from '@/server/auth/administration';
import { authenticate } from '@/server/auth/authenticate';
import { invite } from '@/server/auth/invitations';
import { loadNames } from '@/server/auth/names';
import { append } from '@/server/store/append';
import { presentView } from '@/server/store/views';
import { findRole } from '@/server/workspace/team/members/members';
import { renameWorkspace } from '@/server/workspace/team/settings/commands';
import { freshDatabase } from '../support/database';
import { addPerson, addWorkspace } from '../support/people';
import { verifiedLog } from '../support/verified-log';

const database = await freshDatabase();

async function everyRow() {
  const { rows } = await database.pool.query(
    "SELECT tablename FROM pg_tables WHERE schemaname = 'public'",
  );
  const tables = await Promise.all(
    rows.map(({ tablename }) => database.pool.query(`TABLE ${tablename}`)),
  );
  return JSON.stringify(tables.map((table) => table.rows));
}

test('erasing an account leaves no name or address anywhere, and the log whole', async () => {
  const person = await addPerson(database, 'Soon Forgotten');
  const workspace = await addWorkspace(database, person);
  const order = {
    command: renameWorkspace,
    input: { name: 'Theirs' },
    actor: person.id,
    id: randomUUID(),
  };
  await append(database, workspace, order);
  await invite(database, workspace, { inviter: person.id, role: 'owner', note: '' });
  const before = await verifiedLog(database.url, workspace);
  expect(await everyRow()).toContain(person.email);

  await eraseAccount(database, person.id);
  expect(await everyRow()).not.toMatch(new RegExp(`Soon Forgotten|${person.email}`));
  expect(await database.prisma.link.count()).toBe(0);
  expect(await authenticate(new Headers({ cookie: person.cookie }), database)).toBeNull();
  expect(await verifiedLog(database.url, workspace)).toEqual([
    ...before,
    expect.objectContaining({ type: 'MemberRemoved' }),
  ]);
  expect(await findRole(await presentView(database.pool, workspace), person.id)).toBeUndefined();
  expect((await loadNames(database, [person.id])).get(person.id)).toBe(
    `Former member ${person.id.slice(0, 4)}`,
  );
});

test('the last administrator stays, even when two remove each other at once', async () => {
  const both = [await addPerson(database, 'One', true), await addPerson(database, 'Other', true)];
  await Promise.allSettled(both.map(({ id }) => setAdministrator(database, id, false)));
  const left = await database.prisma.user.findMany({ where: { isAdministrator: true } });
  expect(left).toHaveLength(1);
  await expect(eraseAccount(database, left[0].id)).rejects.toThrow('the only administrator');
});

test('a search takes its text literally, and pages', async () => {
  for (const name of ['100% sure', '100 % unsure', 'Also 100% SURE'])
    await addPerson(database, name);
  const first = await listAccounts(database, { search: '0% sure', limit: 1 });
  const second = await listAccounts(database, {
    search: '0% sure',
    limit: 1,
    cursor: first.nextCursor,
  });
  expect([...first.items, ...second.items].map(({ name }) => name)).toEqual([
    '100% sure',
    'Also 100% SURE',
  ]);
  expect(second.nextCursor).toBeNull();
  expect((await listAccounts(database, { search: '100%sure', limit: 5 })).items).toEqual([]);
});
