import { authenticate } from '@/server/auth/authenticate';
import { isPrecedentError } from '@/server/errors';
import { wakeUps } from '@/server/store/log/notifications';
import type { Context } from './context';
import { enter } from './procedures';

/**
 * Yields the log's position each time it grows. The session and the membership are checked every
 * time. Once either is gone, the stream yields null and ends.
 */
export async function* follow(context: Context, workspace: string, signal?: AbortSignal) {
  const wakeUp = wakeUps(context.database, workspace, signal);
  let sent = 0;
  try {
    while (!(await wakeUp.next()).done) {
      const position = await positionFor(context, workspace);
      if (position !== sent) yield { position };
      if (position === null) return;
      sent = position;
    }
  } finally {
    await wakeUp.return(undefined);
  }
}

async function positionFor({ database, headers }: Context, workspace: string) {
  try {
    const caller = await authenticate(headers);
    return caller && (await enter(database, workspace, caller, 'read')).view.position;
  } catch (error) {
    if (isPrecedentError(error)) return null;
    throw error;
  }
}
