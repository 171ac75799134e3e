import { z } from 'zod';
import type { Database } from '../store/database';

/**
 * A name for each id. An id with no account (an erased one, or one in an imported log) gets a
 * stand-in that still tells one such person from another.
 */
export async function loadNames(
  { prisma }: Database,
  userIds: Iterable<string>,
): Promise<Map<string, string>> {
  const names = new Map([...userIds].map((id) => [id, `Former member ${id.slice(0, 4)}`]));
  const ids = [...names.keys()].filter((id) => z.regexes.guid.test(id));
  if (ids.length === 0) return names;
  const users = await prisma.user.findMany({
    where: { id: { in: ids } },
    select: { id: true, name: true },
  });
  for (const { id, name } of users) names.set(id, name);
  return names;
}
