/** The first half of an append: taking the lock, and reading what each command needs. */
import type { RecordedEvent } from '@/server/workspace/core/event';
import { encodeKey } from '@/server/workspace/core/key';
import { type CommandRequest, prepareCommand } from '@/server/workspace/execute';
import { catalogue } from '@/server/workspace/registry';
import { members } from '@/server/workspace/team/members/members';
import { ARCHIVED, archiving } from '@/server/workspace/team/settings/archive';
import { ReadTrackingView } from './conflicts';
import { StateReader } from './read-states';
import { lockAndUpgrade } from './replay';
import { StoredLog } from './stored-log';
import { StoredView } from './stored-view';
import type { Connection } from './transaction';

const READ_AHEAD = catalogue.subjects.flatMap(({ readAhead = [] }) => readAhead);

/** Fetches the entries that the commands are known to need, and keeps them in a reader. */
async function readKnownNeeds(
  client: Connection,
  workspace: string,
  requests: readonly CommandRequest[],
) {
  const states = new StateReader(client, workspace);
  const entries = requests.flatMap(({ command, input, actor }) => {
    const known = READ_AHEAD.filter((one) => one.command === command);
    if (known.length === 0) return [];
    const ofEveryCommand = [
      [members, actor ?? ''],
      [archiving, ARCHIVED],
    ] as const;
    return [...ofEveryCommand, ...known.flatMap((one) => one.entries(input))];
  });
  await Promise.all(
    entries.map(([projection, key]) => states.getEncoded<unknown>(projection, encodeKey(key))),
  );
  return states;
}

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
  // A connection runs its statements in order, so all that follow the first run under the lock.
  const [head, recorded, readAhead] = await Promise.all([
    lockAndUpgrade(client, workspace),
    new StoredLog(client, workspace).eventsOfCommands(requests.map(({ id }) => id)),
    readKnownNeeds(client, workspace, requests),
  ]);
  if (whenLocked && recorded.length === 0) await whenLocked();
  const wasRebuilt = head.projections !== catalogue.fingerprint;
  const view = new StoredView(client, workspace, head.position, wasRebuilt ? undefined : readAhead);
  const commands = await Promise.all(
    requests.map((request) => {
      const earlier = recorded.filter(({ cause }) => cause.id === request.id);
      return loadCommand(view, request, earlier);
    }),
  );
  return { head, states: view.states, commands };
}
