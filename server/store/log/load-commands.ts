/** The first half of an append: taking the lock, and reading what each command needs. */
import type { RecordedEvent } from '@/server/workspace/core/event';
import { type CommandRequest, prepareCommand } from '@/server/workspace/execute';
import { ReadTrackingView } from './conflicts';
import { lockAndUpgrade } from './replay';
import { StoredLog } from './stored-log';
import { StoredView } from './stored-view';
import type { Connection } from './transaction';

/**
 * An error in loading is thrown only when the command's turn comes to decide, because an earlier
 * command of the batch may remove its cause.
 */
async function loadCommand(view: StoredView, request: CommandRequest, earlier: RecordedEvent[]) {
  const reads = new ReadTrackingView(view);
  if (earlier.length > 0) return { request, earlier, reads, decide: () => [] };
  const decide = await prepareCommand(reads, request).catch((reason: unknown) => () => {
    throw reason;
  });
  return { request, earlier, reads, decide };
}

/** `whenLocked` runs before anything is loaded, unless the requests are retries. */
export async function lockAndLoad(
  client: Connection,
  workspace: string,
  requests: readonly CommandRequest[],
  whenLocked?: () => Promise<unknown>,
) {
  const [head, recorded] = await Promise.all([
    lockAndUpgrade(client, workspace),
    new StoredLog(client, workspace).eventsOfCommands(requests.map(({ id }) => id)),
  ]);
  if (whenLocked && recorded.length === 0) await whenLocked();
  const view = new StoredView(client, workspace, head.position);
  const commands = await Promise.all(
    requests.map((request) => {
      const earlier = recorded.filter(({ cause }) => cause.id === request.id);
      return loadCommand(view, request, earlier);
    }),
  );
  return { head, states: view.states, commands };
}
