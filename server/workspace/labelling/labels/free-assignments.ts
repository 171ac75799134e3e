/** Takes back the cases of a member who can no longer answer them, so that others can be given them. */
import { defineCommand } from '@/server/workspace/core/command';
import { defineJob, when } from '@/server/workspace/core/task';
import { list, type View } from '@/server/workspace/core/view';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { SupervisionStarted } from '@/server/workspace/data/concepts/events';
import { MemberRemoved, RoleChanged } from '@/server/workspace/team/members/events';
import { findRole } from '@/server/workspace/team/members/members';
import { classifies } from './blindness';
import { splitForEvents } from './commands';
import { InstancesUnassigned } from './events';
import { scopeKey } from './instance';
import { ownCases } from './listings';

interface Leaver {
  readonly member: string;
}

async function listStrandedCases(view: View, { member }: Leaver, limit?: number) {
  const [role, all] = await Promise.all([findRole(view, member), list(view, concepts)]);
  const left = all.filter((concept) => !role || !classifies({ id: member, role }, concept));
  const each = left.map(async ({ id: concept }) => {
    const prefix = [...scopeKey({ concept, inquiry: null }), member, 'assigned'];
    return { concept, ids: (await list(view, ownCases, { prefix, limit })).map(({ id }) => id) };
  });
  return (await Promise.all(each)).filter(({ ids }) => ids.length > 0);
}

const freeStrandedCases = defineCommand({
  name: 'FreeAssignments',
  permission: 'system',
  load: (view, input: Leaver) => listStrandedCases(view, input),
  decide: ({ member }, stranded) =>
    stranded.flatMap(({ concept, ids }) =>
      splitForEvents(ids).map((instances) =>
        InstancesUnassigned.with({ concept, inquiry: null, member, instances }),
      ),
    ),
});

const nameLeaver = ({ data: { member } }: { data: Leaver }): Leaver => ({ member });

/** Members know nothing of cases, so this follows their events and is no part of their commands. */
export const freeAssignments = defineJob<Leaver, Leaver>({
  name: 'free-assignments',
  lane: 'quick',
  triggers: [
    when(MemberRemoved, nameLeaver),
    when(RoleChanged, nameLeaver),
    when(SupervisionStarted, nameLeaver),
  ],
  key: ({ member }) => member,
  wanted: async (view, input) => (await listStrandedCases(view, input, 1)).length > 0,
  run: (_view, input) => Promise.resolve(input),
  record: freeStrandedCases,
});
