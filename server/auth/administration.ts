import { randomUUID } from 'node:crypto';
import { PrecedentError } from '../errors';
import { append } from '../store/append';
import type { Database, Tables } from '../store/database';
import { lockUntilCommit } from '../store/log/locks';
import { listWorkspaces } from '../store/workspaces';
import { removeErasedMember } from '@/server/workspace/team/members/leaving';
import { noSuchAccount } from './accounts';

interface Search {
  readonly search: string;
  readonly cursor?: string | null;
  readonly limit: number;
}

export async function listAccounts({ prisma }: Database, { search, cursor, limit }: Search) {
  // Prisma passes `%` and `_` on to LIKE as they are.
  const matching = { contains: search.replace(/[\\%_]/g, '\\$&'), mode: 'insensitive' } as const;
  const users = await prisma.user.findMany({
    where: { OR: [{ name: matching }, { email: matching }] },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
    ...(cursor ? { cursor: { id: cursor }, skip: 1 } : {}),
    take: limit + 1,
  });
  const items = users.slice(0, limit).map(({ id, name, email, isAdministrator, createdAt }) => ({
    id,
    name,
    email,
    isAdministrator,
    createdAt: createdAt.toISOString(),
  }));
  return { items, nextCursor: users.length > limit ? items.at(-1)!.id : null };
}

/** Locks the administrators, so that two of them cannot each remove the other. */
async function keepAnAdministrator(tables: Tables, leaving: string): Promise<void> {
  await lockUntilCommit(tables, 'administrators');
  const administrators = await tables.user.findMany({ where: { isAdministrator: true }, take: 2 });
  if (administrators.length === 1 && administrators[0]?.id === leaving) {
    throw new PrecedentError('conflict', 'That is the only administrator. Appoint another first.');
  }
}

export function setAdministrator({ prisma }: Database, userId: string, isAdministrator: boolean) {
  return prisma.$transaction(async (tables) => {
    if (!isAdministrator) await keepAnAdministrator(tables, userId);
    const { count } = await tables.user.updateMany({
      where: { id: userId },
      data: { isAdministrator },
    });
    if (count === 0) throw noSuchAccount();
  });
}

/**
 * Deletes all that says who someone is. Their events stay, under an id that now leads nowhere, so
 * every chain still verifies. The account goes last: an erasure that is cut short can be repeated.
 */
export async function eraseAccount(database: Database, userId: string): Promise<void> {
  await keepAnAdministrator(database.prisma, userId);
  for (const { id } of await listWorkspaces(database, { userId })) {
    const input = { member: userId };
    await append(database, id, {
      command: removeErasedMember,
      input,
      actor: null,
      id: randomUUID(),
    });
  }
  await database.prisma.$transaction(async (tables) => {
    await keepAnAdministrator(tables, userId);
    const { count } = await tables.user.deleteMany({ where: { id: userId } });
    if (count === 0) throw noSuchAccount();
  });
}
