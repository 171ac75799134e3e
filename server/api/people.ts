import { listPeople } from '@/server/auth/people';
import type { Database } from '@/server/store/database';
import type { RecordedEvent } from '@/server/workspace/core/event';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { narrate, type NarratedEvent } from '@/server/workspace/audit/history/narrate';
import { catalogue } from '@/server/workspace/registry';

/** Puts events into sentences for the member who asks. */
export async function narrateEvents(
  { database, view, viewer }: { database: Database; view: View; viewer: Viewer },
  events: readonly RecordedEvent[],
): Promise<NarratedEvent[]> {
  const names = new Map((await listPeople(database, view)).map(({ id, name }) => [id, name]));
  return narrate(catalogue, { view, viewer, names }, events);
}
