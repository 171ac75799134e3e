import { randomUUID } from 'node:crypto';
import { PrecedentError } from '../errors';
import { append } from '../store/append';
import type { Database } from '../store/database';
import { type Connection, inTransaction } from '../store/transaction';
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
async function keepAnAdministrator(client: Connection, leaving: string): Promise<void> {
  const { rows } = await client.query<{ id: string }>(
    'SELECT id FROM users WHERE is_administrator ORDER BY id FOR NO KEY UPDATE',
  );
  if (rows.length === 1 && rows[0]?.id === leaving) {
    throw new PrecedentError('conflict', 'That is the only administrator. Appoint another first.');
  }
}

export function setAdministrator({ pool }: Database, userId: string, isAdministrator: boolean) {
  return inTransaction(pool, async (client) => {
    if (!isAdministrator) await keepAnAdministrator(client, userId);
    const { rowCount } = await client.query(
      'UPDATE users SET is_administrator = $2 WHERE id = $1',
      [userId, isAdministrator],
    );
    if (!rowCount) throw noSuchAccount();
  });
}

/**
 * Deletes all that says who someone is. Their events stay, under an id that now leads nowhere, so
 * every chain still verifies. The account goes last: an erasure that is cut short can be repeated.
 */
export async function eraseAccount(database: Database, userId: string): Promise<void> {
  await keepAnAdministrator(database.pool, userId);
  for (const { id } of await listWorkspaces(database, { userId })) {
    const input = { member: userId };
    await append(database, id, {
      command: removeErasedMember,
      input,
      actor: null,
      id: randomUUID(),
    });
  }
  await inTransaction(database.pool, async (client) => {
    await keepAnAdministrator(client, userId);
    const { rowCount } = await client.query('DELETE FROM users WHERE id = $1', [userId]);
    if (!rowCount) throw noSuchAccount();
  });
}
