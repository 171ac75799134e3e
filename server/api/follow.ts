import { authenticate } from '@/server/auth/authenticate';
import type { Caller } from '@/server/auth/caller';
import { isPrecedentError } from '@/server/errors';
import { wakeUps } from '@/server/store/log/notifications';
import type { Context } from './context';
import { enter } from './procedures';

/** How far a workspace's log has grown, or null if the caller may not read it, or no longer. */
interface LogPosition {
  readonly workspace: string;
  readonly position: number | null;
}

/**
 * Yields the position of each workspace's log, at first and each time it grows. The session and the
 * membership are checked every time. The stream ends when the caller may read none of them.
 */
export async function* follow(
  context: Context,
  workspaces: readonly string[],
  signal?: AbortSignal,
): AsyncGenerator<LogPosition> {
  const wakeUp = wakeUps(context.database, workspaces, signal);
  const sent = new Map<string, number | null>();
  try {
    while (!(await wakeUp.next()).done) {
      const caller = await authenticate(context.headers, context.database);
      const positions = await Promise.all(
        workspaces.map(async (workspace) => caller && readPosition(context, caller, workspace)),
      );
      for (const [at, workspace] of workspaces.entries()) {
        const position = positions[at] ?? null;
        if (position !== sent.get(workspace)) yield { workspace, position };
        sent.set(workspace, position);
      }
      if (positions.every((position) => position === null)) return;
    }
  } finally {
    await wakeUp.return(undefined);
  }
}

async function readPosition({ database }: Context, caller: Caller, workspace: string) {
  try {
    return (await enter(database, workspace, caller, 'read')).view.position;
  } catch (error) {
    if (isPrecedentError(error)) return null;
    throw error;
  }
}
