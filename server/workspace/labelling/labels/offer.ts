import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { classifies } from './blindness';
import type { Instance, Scope } from './instance';
import { instancesNamed } from './instances';
import { candidates, listUnansweredGold, hasPlace, isGoldTurn } from './queue';
import { loadMemberWork } from './tallies';

export interface Reservation {
  readonly member: string;
  readonly instance: string;
  readonly skipped: boolean;
}

export interface CaseRequest extends Scope {
  /** The cases that the page has already, answered or not. */
  readonly holding: readonly string[];
  /** How many more it wants. */
  readonly want: number;
}

export interface OfferedCases {
  /** Those of the held cases in which the member still has a place. */
  readonly kept: readonly string[];
  readonly added: readonly Instance[];
  /** The member's reservations that hold no place any more, mostly because they were answered. */
  readonly spent: readonly string[];
}

/** The next cases for a member, such that answers and reservations never exceed the overlap. */
export async function offer(
  view: View,
  viewer: Viewer,
  request: CaseRequest,
  reservations: readonly Reservation[],
): Promise<OfferedCases> {
  const own = reservations.filter(({ member }) => member === viewer.id);
  const reserved = own.filter((one) => !one.skipped).map(({ instance }) => instance);
  const [concept, held, earlier, work] = await Promise.all([
    loadConcept(view, request.concept),
    instancesNamed(view, request, request.holding),
    instancesNamed(view, request, reserved),
    loadMemberWork(view, request, viewer.id),
  ]);
  if (!classifies(viewer, concept)) return { kept: [], added: [], spent: [] };

  const holders = new Map<string, string[]>();
  for (const { instance, member } of reservations.filter(({ skipped }) => !skipped)) {
    holders.set(instance, [...(holders.get(instance) ?? []), member]);
  }
  const skipped = new Set(own.filter((one) => one.skipped).map(({ instance }) => instance));
  const isFree = (instance: Instance) =>
    !skipped.has(instance.id) &&
    hasPlace(instance, concept, viewer.id, holders.get(instance.id) ?? []);

  const kept = held.filter(isFree).map(({ id }) => id);
  const seen = new Set(request.holding);
  const added: Instance[] = [];
  const take = (instances: readonly Instance[]) => {
    for (const instance of instances) {
      if (added.length === request.want || seen.has(instance.id) || !isFree(instance)) continue;
      seen.add(instance.id);
      added.push(instance);
    }
  };

  // After a reload, the member gets the cases that are still reserved for them.
  const spent = earlier.filter((instance) => !isFree(instance)).map(({ id }) => id);
  take(earlier);
  if (added.length < request.want) {
    const asker = { member: viewer.id, assigned: work.assigned, reserved: holders.size };
    for await (const batch of candidates(view, request, concept, asker)) {
      take(batch);
      if (added.length === request.want) break;
    }
  }

  const first = work.answers + kept.length;
  const { goldEvery } = concept.workflow;
  const turns = added
    .map((_, at) => at)
    .filter((at) => isGoldTurn(viewer.id, first + at, goldEvery));
  const hasRunOut = added.length < request.want;
  const gold =
    turns.length > 0 || hasRunOut ? await listUnansweredGold(view, request, concept, viewer) : [];
  const unseen = gold.filter((instance) => !seen.has(instance.id) && isFree(instance));
  turns.slice(0, unseen.length).forEach((at, index) => added.splice(at, 0, unseen[index]!));
  // A gold turn comes only among other cases, so those that are left are asked when the queue runs out.
  if (hasRunOut) added.push(...unseen.slice(turns.length));
  return { kept, spent, added: added.slice(0, request.want) };
}
