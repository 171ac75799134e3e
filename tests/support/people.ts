import { randomUUID } from 'node:crypto';
import { encode } from 'next-auth/jwt';
import { addAccount } from '@/server/auth/accounts';
import { hashPassword } from '@/server/auth/passwords';
import { cookieKey } from '@/server/auth/secrets';
import { describeCookie } from '@/server/auth/session-cookie';
import { startSession } from '@/server/auth/sessions';
import { createToken, type TokenRequest } from '@/server/auth/tokens';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import type { Role } from '@/server/workspace/core/roles';
import { admitMember } from '@/server/workspace/team/members/commands';
import { createWorkspace } from '@/server/workspace/team/settings/commands';

export const PASSWORD = 'correct horse battery';
let passwordHash: Promise<string> | undefined;

/** An account whose password is PASSWORD, with a session (`cookie`) and a token (`token`). */
export async function addPerson(database: Database, name: string, isAdministrator = false) {
  const id = randomUUID();
  const email = `${id}@example.org`;
  passwordHash ??= hashPassword(PASSWORD);
  const account = { id, name, email, isAdministrator, passwordHash: await passwordHash };
  await addAccount(database.prisma, account);
  const [cookie, token] = [await newCookie(database, id), await newToken(database, id)];
  return { id, name, email, cookie, token };
}

export type TestPerson = Awaited<ReturnType<typeof addPerson>>;

/** The cookie of a browser that has just signed in, as `name=value`. */
export async function newCookie(database: Database, userId: string) {
  const secret = await cookieKey(database);
  process.env.NEXTAUTH_SECRET = secret;
  const value = await encode({ token: { session: await startSession(database, userId) }, secret });
  return `${describeCookie('session').name}=${value}`;
}

export async function newToken(database: Database, userId: string, scope?: Partial<TokenRequest>) {
  const token = { name: 'Tests', canWrite: true, workspaceId: null, days: null, ...scope };
  return (await createToken(database, userId, token)).secret;
}

export async function addWorkspace(database: Database, owner: TestPerson, name = 'Tests') {
  const id = randomUUID();
  await append(database, id, { command: createWorkspace, input: { name }, actor: owner.id, id });
  return id;
}

export async function addMember(database: Database, workspace: string, role: Role, name?: string) {
  const person = await addPerson(database, name ?? `Test ${role}`);
  await admit(database, workspace, person, role);
  return person;
}

export async function admit(database: Database, workspace: string, { id }: TestPerson, role: Role) {
  const input = { member: id, role, by: 'invitation' } as const;
  await append(database, workspace, { command: admitMember, input, actor: id, id: randomUUID() });
}
