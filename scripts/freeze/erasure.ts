import { applyRetention } from '@/server/jobs/retention';
import type { Database } from '@/server/store/database';
import type { Api } from '@/tests/support/caller';

const DAY_MS = 86_400_000;

/** Erases a case that has a row and a note, and lets the decisions so far pass a retention period. */
export async function eraseContent(database: Database, workspace: string, owner: Api) {
  await owner.erasures.erase({
    workspace,
    concept: 'payable/1',
    ids: ['c12'],
    reason: 'Request 1',
  });
  await owner.erasures.setRetention({ workspace, days: 30 });
  await applyRetention(database, new Date(Date.now() + 32 * DAY_MS));
  // The sample must read the same on any later day.
  await owner.erasures.setRetention({ workspace, days: null });
}
