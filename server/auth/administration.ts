import { randomUUID } from 'node:crypto';
import { PrecedentError } from '../errors';
import { append } from '../store/append';
import type { Database, PrismaTables } from '../store/database';
import { lockAdministrators } from '../store/log/locks';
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

/**
 * Refuses to remove the last administrator. The lock stops two administrators from removing each
 * other at once.
 */
async function keepAnAdministrator(tables: PrismaTables, leaving: string): Promise<void> {
  await lockAdministrators(tables);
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
 * Deletes everything that identifies a person. Their events stay, under an id that no longer has an
 * account, so every chain still verifies. The account is deleted last, so that an interrupted
 * erasure can be repeated.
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
