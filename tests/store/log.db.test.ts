import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { StoredLog } from '@/server/store/log/stored-log';
import { restoreLog } from '@/server/store/restore';
import { EMPTY_LOG, seal } from '@/server/workspace/core/chain';
import { GuidanceSet } from '@/server/workspace/inquiries/guidance/events';
import { ProposalWithdrawn } from '@/server/workspace/review/proposals/events';
import { WorkspaceRenamed } from '@/server/workspace/team/settings/events';
import { freshDatabase } from '../support/database';

const database = await freshDatabase();
const workspace = randomUUID();
const kinds = [
  WorkspaceRenamed.with({ name: 'Tests' }),
  GuidanceSet.with({ concept: 'p/1', on: true }),
  ProposalWithdrawn.with({ concept: 'p/1', proposal: 1 }),
];
// Longer than all the batches that are read ahead.
const events = Array.from({ length: 10_001 }, (_, at) => kinds[at % kinds.length]);
const cause = { command: 'Test', id: 'test' };
await restoreLog(database, workspace, [
  seal(EMPTY_LOG, events, { workspace, actor: null, time: EMPTY_LOG.time, cause }),
]);
const log = new StoredLog(database.pool, workspace);

async function positionsIn(batches) {
  const positions = [];
  for await (const batch of batches) positions.push(...batch.map(({ position }) => position));
  return positions;
}

const upTo = (end) => Array.from({ length: end }, (_, at) => at + 1);

it.each([0, 1, 5000, 10_000, 10_001])('reads the log up to event %i', async (end) => {
  expect(await positionsIn(log.stored(end))).toEqual(upTo(end));
});

it('leaves out the types that are not wanted', async () => {
  expect(await positionsIn(log.stored(7500, ['GuidanceSet']))).toEqual(
    upTo(7500).filter((position) => position % 3 !== 2),
  );
});

it.each([
  [0, 2],
  [7000, 7500],
  [9000, 9000],
])('reads the events of some types after event %i and up to %i', async (after, end) => {
  const types = ['ProposalWithdrawn', 'WorkspaceRenamed', 'ProposalWithdrawn'];
  expect(await positionsIn([await log.eventsOfTypes(types, after, end)])).toEqual(
    upTo(end).filter((position) => position > after && position % 3 !== 2),
  );
});
