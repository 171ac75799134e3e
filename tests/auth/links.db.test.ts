import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { invite, openInvitations, withdrawInvitation } from '@/server/auth/invitations';
import { acceptInvitation, choosePassword, describeLink, register } from '@/server/auth/join';
import { offerSetup } from '@/server/auth/links';
import { resetPassword } from '@/server/auth/passwords';
import { append } from '@/server/store/append';
import { presentView } from '@/server/store/views';
import { changeRole } from '@/server/workspace/team/members/commands';
import { findRole } from '@/server/workspace/team/members/members';
import { freshDatabase } from '../support/database';
import { addMember, addPerson, addWorkspace, PASSWORD } from '../support/people';

const database = await freshDatabase();
const owner = await addPerson(database, 'Test owner');
const workspace = await addWorkspace(database, owner, 'Loans');

const DEAD = /has been used, has expired or was withdrawn/;
const secretOf = (path) => path.split('/').at(-1);
const newcomer = () => ({
  name: 'Newcomer',
  email: `${randomUUID()}@example.org`,
  password: PASSWORD,
});
const roleIn = async (id) => findRole(await presentView(database.pool, workspace), id);
const successes = async (attempts) =>
  (await Promise.allSettled(attempts)).filter(({ status }) => status === 'fulfilled');

async function invitation(inviter = owner) {
  const link = await invite(database, workspace, {
    inviter: inviter.id,
    role: 'reviewer',
    note: '',
  });
  return { ...link, secret: secretOf(link.path) };
}

test('of the set-up links of several starts, one makes an administrator', async () => {
  const secrets = [secretOf(await offerSetup(database)), secretOf(await offerSetup(database))];
  const attempts = [...secrets, ...secrets].map((secret) => register(database, secret, newcomer()));
  expect(await successes(attempts)).toHaveLength(1);
  expect(await database.prisma.user.count({ where: { isAdministrator: true } })).toBe(1);
  expect(await offerSetup(database)).toBeUndefined();
});

test('an invitation can be looked at, and then admits one of those who use it together', async () => {
  const { secret } = await invitation();
  expect(await describeLink(database, secret)).toEqual({
    kind: 'invitation',
    workspace: 'Loans',
    role: 'reviewer',
    inviter: 'Test owner',
  });
  const before = await database.prisma.user.count();
  const admitted = await successes([1, 2, 3].map(() => register(database, secret, newcomer())));
  expect(admitted).toHaveLength(1);
  expect(await roleIn(admitted[0].value.userId)).toBe('reviewer');
  expect(await database.prisma.user.count()).toBe(before + 1);
  await expect(describeLink(database, secret)).rejects.toThrow(DEAD);
});

test('an address that is taken leaves the invitation unused', async () => {
  const { secret } = await invitation();
  const known = await addPerson(database, 'Known');
  await expect(register(database, secret, { ...newcomer(), email: known.email })).rejects.toThrow(
    /has an account already/,
  );
  await acceptInvitation(database, secret, known.id);
  expect(await roleIn(known.id)).toBe('reviewer');
});

test('an owner who opens their own link keeps both role and link', async () => {
  const { id, secret } = await invitation();
  await acceptInvitation(database, secret, owner.id);
  expect(await roleIn(owner.id)).toBe('owner');
  expect((await openInvitations(database, workspace)).map((open) => open.id)).toContain(id);
});

test('a member takes the invited role unless theirs covers it, and is told which', async () => {
  const annotator = await addMember(database, workspace, 'annotator');
  const { secret } = await invitation();
  const describeMembership = async ({ id }) =>
    (await describeLink(database, secret, id)).membership;
  expect(await describeMembership(owner)).toEqual({ role: 'owner', isKept: true });
  expect(await describeMembership(annotator)).toEqual({ role: 'annotator', isKept: false });
  await acceptInvitation(database, secret, annotator.id);
  expect(await roleIn(annotator.id)).toBe('reviewer');
  await expect(describeLink(database, secret)).rejects.toThrow(DEAD);
});

test("a demoted owner's invitation stays dead when they are promoted again", async () => {
  const second = await addMember(database, workspace, 'owner');
  const { secret } = await invitation(second);
  for (const role of ['annotator', 'owner']) {
    const input = { member: second.id, role };
    await append(database, workspace, {
      command: changeRole,
      input,
      actor: owner.id,
      id: randomUUID(),
    });
  }
  await expect(register(database, secret, newcomer())).rejects.toThrow(DEAD);
  await register(database, (await invitation(second)).secret, newcomer());
});

test('an invitation dies when it expires, is withdrawn, or its maker may no longer invite', async () => {
  const second = await addMember(database, workspace, 'owner');
  const [expired, withdrawn, orphaned] = [
    await invitation(),
    await invitation(),
    await invitation(second),
  ];
  await database.prisma.link.update({
    where: { id: expired.id },
    data: { expiresAt: new Date(0) },
  });
  await withdrawInvitation(database, workspace, withdrawn.id);
  const input = { member: second.id, role: 'auditor' };
  await append(database, workspace, {
    command: changeRole,
    input,
    actor: owner.id,
    id: randomUUID(),
  });
  for (const { secret } of [expired, withdrawn, orphaned]) {
    await expect(register(database, secret, newcomer())).rejects.toThrow(DEAD);
  }
  expect((await openInvitations(database, workspace)).map((open) => open.id)).not.toContain(
    orphaned.id,
  );
});

test('a reset link works once, only for a reset, and only until the next one', async () => {
  const { id } = await addPerson(database, 'Forgetful');
  const older = secretOf((await resetPassword(database, id)).path);
  const secret = secretOf((await resetPassword(database, id)).path);
  await expect(choosePassword(database, older, PASSWORD)).rejects.toThrow(DEAD);
  await expect(register(database, secret, newcomer())).rejects.toThrow(DEAD);
  await choosePassword(database, secret, PASSWORD);
  await expect(choosePassword(database, secret, PASSWORD)).rejects.toThrow(DEAD);
});

test("an invitation cannot set its maker's password", async () => {
  await expect(choosePassword(database, (await invitation()).secret, PASSWORD)).rejects.toThrow(
    DEAD,
  );
});
