import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { defineCommand } from '@/server/workspace/core/command';
import { list, type View } from '@/server/workspace/core/view';
import { findRole } from '@/server/workspace/team/members/members';
import { classifies } from './blindness';
import { InstancesAssigned, InstancesUnassigned } from './events';
import { type Instance, scopeKey, listTakers } from './instance';
import { instances, queuePrefix } from './instances';
import { ownCases } from './listings';
import { listTakersWithRoom } from './tallies';

interface Assignment {
  readonly concept: string;
  readonly members: readonly string[];
  /** How many cases to share out. */
  readonly count: number;
}

async function casesWithRoom(view: View, concept: Concept, { members, count }: Assignment) {
  const scope = { concept: concept.id, inquiry: null };
  const found: Instance[][] = [];
  let wanted = count;
  for (const { takers } of await listTakersWithRoom(view, scope, concept.workflow.overlap)) {
    if (wanted === 0 || members.every((member) => takers.includes(member))) continue;
    const prefix = queuePrefix(scope, takers);
    found.push(await list(view, instances, { indexed: true, prefix, limit: wanted }));
    wanted -= found.at(-1)!.length;
  }
  return found.flat();
}

/**
 * Fills the free places of each case from the members, so that the work is even and every two
 * members share some cases.
 */
function shareOut(cases: readonly Instance[], members: readonly string[], overlap: number) {
  const shares = new Map(members.map((member) => [member, [] as string[]]));
  const together = new Map<string, number>();
  const met = (member: string, others: readonly string[]) =>
    others.reduce((sum, other) => sum + (together.get(`${member} ${other}`) ?? 0), 0);
  for (const instance of cases) {
    const takers = listTakers(instance);
    while (takers.length < overlap) {
      const [next] = members
        .filter((member) => !takers.includes(member))
        .sort(
          (a, b) =>
            shares.get(a)!.length - shares.get(b)!.length || met(a, takers) - met(b, takers),
        );
      if (next === undefined) break;
      for (const pair of takers.flatMap((other) => [`${next} ${other}`, `${other} ${next}`])) {
        together.set(pair, (together.get(pair) ?? 0) + 1);
      }
      takers.push(next);
      shares.get(next)!.push(instance.id);
    }
  }
  return shares;
}

export const assignCases = defineCommand({
  name: 'AssignCases',
  permission: 'curate',
  async load(view, input: Assignment) {
    const concept = await loadConcept(view, input.concept);
    const roles = await Promise.all(input.members.map((member) => findRole(view, member)));
    return { concept, roles, cases: await casesWithRoom(view, concept, input) };
  },
  decide({ members }, { concept, roles, cases }) {
    // With a shared queue, members may already have reserved the places that would be assigned.
    if (concept.workflow.queue !== 'assigned') {
      throw new PrecedentError('conflict', 'Change the queue from shared to assigned first.');
    }
    if (!roles.every((role, at) => role && classifies({ id: members[at]!, role }, concept))) {
      throw new PrecedentError('bad-input', 'Assign cases only to members who may classify them.');
    }
    return [...shareOut(cases, [...new Set(members)], concept.workflow.overlap)]
      .filter(([, ids]) => ids.length > 0)
      .map(([member, ids]) =>
        InstancesAssigned.with({ concept: concept.id, inquiry: null, member, instances: ids }),
      );
  },
});

/** Frees the places that a member has not answered yet. */
export const unassignCases = defineCommand({
  name: 'UnassignCases',
  permission: 'curate',
  load: (view, { concept, member }: { concept: string; member: string }) =>
    list(view, ownCases, {
      prefix: [...scopeKey({ concept, inquiry: null }), member, 'assigned'],
      limit: LIMITS.casesAtOnce,
    }),
  decide: (input, assigned) =>
    assigned.length > 0
      ? [
          InstancesUnassigned.with({
            ...input,
            inquiry: null,
            instances: assigned.map(({ id }) => id),
          }),
        ]
      : [],
});
