import { encodeKey } from '@/server/workspace/core/key';
import type { Role } from '@/server/workspace/core/roles';
import { type Member, members } from '@/server/workspace/team/members/members';
import { settingsOf } from '@/server/workspace/team/settings/settings';
import type { Database } from './database';
import { presentView } from './views';

export interface WorkspaceSummary {
  readonly id: string;
  readonly name: string;
  readonly example: string | null;
  readonly events: number;
  readonly changed: string;
  /** The account's role there, if it is a member. */
  readonly role: Role | null;
}

interface Row {
  readonly id: string;
  readonly position: number;
  readonly time: Date;
  readonly state: string | null;
}

/** Last changed first. With `everyWorkspace`, those of which the account is no member as well. */
export async function listWorkspaces(
  { pool }: Database,
  { userId, everyWorkspace = false }: { userId?: string; everyWorkspace?: boolean },
): Promise<WorkspaceSummary[]> {
  const { rows } = await pool.query<Row>(
    `SELECT id, position, time, state FROM workspaces
     LEFT JOIN states ON workspace_id = id AND projection = $1 AND key = $2
     WHERE $3 OR state IS NOT NULL ORDER BY time DESC`,
    [members.name, encodeKey(userId ?? ''), everyWorkspace],
  );
  const summaries = rows.map(async ({ id, position, time, state }) => {
    const member = state === null ? undefined : (JSON.parse(state) as Member);
    const { name, example } = await settingsOf(await presentView(pool, id));
    const role = member?.active ? member.role : null;
    return { id, name, example, events: position, changed: time.toISOString(), role };
  });
  return (await Promise.all(summaries)).filter(({ role }) => role !== null || everyWorkspace);
}
