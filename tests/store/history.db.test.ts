import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readHistory } from '@/server/store/history';
import { restoreLog } from '@/server/store/restore';
import { presentView } from '@/server/store/views';
import { EMPTY_LOG, seal } from '@/server/workspace/core/chain';
import { GuidanceSet } from '@/server/workspace/inquiries/guidance/events';
import { ProposalWithdrawn } from '@/server/workspace/review/proposals/events';
import { WorkspaceRenamed } from '@/server/workspace/team/settings/events';
import { freshDatabase } from '../support/database';

const database = await freshDatabase();
const workspace = randomUUID();
const members = [randomUUID(), randomUUID()];
const concepts = ['p/1', 'p/10', 'Über q/2'];
const kinds = [
  WorkspaceRenamed.with({ name: 'Tests' }),
  ...concepts.map((concept) => GuidanceSet.with({ concept, on: true })),
  ProposalWithdrawn.with({ concept: 'p/1', proposal: 1 }),
];
const dayOf = (day) => new Date(Date.UTC(2026, 0, day)).toISOString();

const log = [];
const entries = fc.tuple(fc.constantFrom(...kinds), fc.constantFrom(null, ...members));
for (const [event, actor] of fc.sample(entries, { seed: 1, numRuns: 120 })) {
  const occasion = {
    workspace,
    actor,
    time: dayOf(log.length >> 3),
    cause: { command: 'T', id: 't' },
  };
  log.push(...seal(log.at(-1)?.event ?? EMPTY_LOG, [event], occasion));
}
await restoreLog(database, workspace, [log]);

it('pages through exactly the events that pass any filters, newest first', async () => {
  const view = await presentView(database.pool, workspace);
  const filters = fc.record(
    {
      member: fc.constantFrom(...members),
      type: fc.constantFrom(...kinds.map(({ type }) => type)),
      concept: fc.constantFrom(...concepts),
      from: fc.nat(6).map(dayOf),
      until: fc.integer({ min: 6, max: 17 }).map(dayOf),
      since: fc.nat(60),
      limit: fc.integer({ min: 3, max: 40 }),
    },
    { requiredKeys: ['limit'] },
  );
  await fc.assert(
    fc.asyncProperty(filters, async (filter) => {
      const read = [];
      let cursor;
      do {
        const page = await readHistory(database, view, { ...filter, cursor });
        read.push(...page.events);
        cursor = page.nextCursor;
      } while (cursor !== null);
      const passes = ({ actor, type, data, time, position }) =>
        actor === (filter.member ?? actor) &&
        type === (filter.type ?? type) &&
        data.concept === (filter.concept ?? data.concept) &&
        time >= (filter.from ?? '') &&
        time < (filter.until ?? '3') &&
        position > (filter.since ?? 0);
      expect(read).toEqual(
        log
          .map(({ event }) => event)
          .filter(passes)
          .reverse(),
      );
    }),
    { seed: 1, numRuns: 100 },
  );
});
