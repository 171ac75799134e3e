import { isPrecedentError } from '@/server/errors';
import { encodeKey } from '@/server/workspace/core/key';
import type { Role } from '@/server/workspace/core/roles';
import { type Member, members } from '@/server/workspace/team/members/members';
import { isArchived } from '@/server/workspace/team/settings/archive';
import { loadSettings } from '@/server/workspace/team/settings/settings';
import type { Database } from './database';
import { presentView } from './views';

export interface WorkspaceSummary {
  readonly id: string;
  readonly name: string;
  readonly example: string | null;
  readonly archived: boolean;
  readonly events: number;
  readonly changed: string;
  /** The account's role there, if it is a member. */
  readonly role: Role | null;
}

/**
 * Lists an account's workspaces, the last changed first. With `everyWorkspace`, it lists all the
 * others as well.
 */
export async function listWorkspaces(
  { pool, prisma }: Database,
  { userId, everyWorkspace = false }: { userId?: string; everyWorkspace?: boolean },
): Promise<WorkspaceSummary[]> {
  const heads = await prisma.workspace.findMany({
    select: { id: true, position: true, time: true },
    orderBy: { time: 'desc' },
  });
  // Naming every workspace lets PostgreSQL use the primary key of the states, which starts with it.
  const entries = await prisma.state.findMany({
    where: {
      workspaceId: { in: heads.map(({ id }) => id) },
      projection: members.name,
      key: encodeKey(userId ?? ''),
    },
  });
  const memberships = new Map(
    entries.map(({ workspaceId, state }) => [workspaceId, JSON.parse(state) as Member]),
  );
  const listed = heads.filter(({ id }) => everyWorkspace || memberships.has(id));
  const summaries = listed.map(async ({ id, position, time }) => {
    const member = memberships.get(id);
    const described = await describe(pool, id);
    if (!described) return [];
    const role = member?.active ? member.role : null;
    return [{ id, ...described, events: position, changed: time.toISOString(), role }];
  });
  return (await Promise.all(summaries))
    .flat()
    .filter(({ role }) => role !== null || everyWorkspace);
}

/** Undefined for a workspace that has been deleted since it was listed. */
async function describe(pool: Database['pool'], id: string) {
  try {
    const view = await presentView(pool, id);
    const [{ name, example }, archived] = await Promise.all([loadSettings(view), isArchived(view)]);
    return { name, example, archived };
  } catch (error) {
    if (isPrecedentError(error) && error.code === 'not-found') return undefined;
    throw error;
  }
}
