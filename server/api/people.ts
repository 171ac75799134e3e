import { loadNames } from '@/server/auth/names';
import type { Database } from '@/server/store/database';
import type { RecordedEvent } from '@/server/workspace/core/event';
import type { Viewer } from '@/server/workspace/core/roles';
import { list, type View } from '@/server/workspace/core/view';
import { narrate, type NarratedEvent } from '@/server/workspace/audit/history/narrate';
import { type Member, members } from '@/server/workspace/team/members/members';
import { catalogue } from '@/server/workspace/registry';

export interface Person extends Member {
  readonly name: string;
}

/**
 * Lists everyone who is or was a member, in order of joining. Names come from accounts, because the
 * log holds none.
 */
export async function listPeople(database: Database, view: View): Promise<Person[]> {
  const all = (await list(view, members)).sort((a, b) => a.joined - b.joined);
  const names = await loadNames(
    database,
    all.map(({ id }) => id),
  );
  return all.map((member) => {
    if (!member.simulated)
      return { ...member, name: names.get(member.id) ?? 'An erased or absent account' };
    const alike = all.filter(({ simulated, role }) => simulated && role === member.role);
    const number = alike.length > 1 ? ` ${alike.indexOf(member) + 1}` : '';
    return { ...member, name: `Simulated ${member.role}${number}` };
  });
}

/** Puts events into sentences for the member who asks. */
export async function narrateEvents(
  { database, view, viewer }: { database: Database; view: View; viewer: Viewer },
  events: readonly RecordedEvent[],
): Promise<NarratedEvent[]> {
  const names = new Map((await listPeople(database, view)).map(({ id, name }) => [id, name]));
  return narrate(catalogue, { view, viewer, names }, events);
}
