import { type Concept, concepts } from '@/server/workspace/data/concepts/concepts';
import { sha256 } from '@/server/workspace/core/content';
import { may, type Viewer } from '@/server/workspace/core/roles';
import { type Entry, list, type KeyRange, type View } from '@/server/workspace/core/view';
import { isRetired } from '@/server/workspace/data/concepts/class-changes';
import { classifies } from './blindness';
import { findAnswer, type Instance, isQueued, type Scope, scopeKey, listTakers } from './instance';
import { goldPrefix, instances, instancesNamed, queuePrefix } from './instances';
import { ownCases } from './listings';
import { listTakersWithRoom, loadProgress, loadMemberWork } from './tallies';

const BATCH = 32;

/** An inquiry's questions come one by one, and cannot wait to be assigned. */
const isShared = ({ inquiry }: Scope, { workflow }: Concept) =>
  inquiry !== null || workflow.queue === 'shared';

/** Reviewers know the gold cases, so these measure annotators only. */
const getsGold = ({ role }: Viewer, { workflow }: Concept) =>
  workflow.goldEvery > 0 && !may(role, 'audit');

async function* inBatches<State>(
  read: (range: KeyRange) => Promise<Entry<State>[]>,
  limit: number,
) {
  let entries: Entry<State>[] = [];
  do {
    entries = await read({ after: entries.at(-1)?.cursor, limit });
    yield entries.map(({ state }) => state);
  } while (entries.length === limit);
}

/**
 * The instances that a member could answer, in the order of the queue and read as they are needed:
 * those assigned to them, those that lack the fewest answers, and within those by priority.
 * `reserved` says how many of the first may have to be passed over.
 */
export async function* candidates(
  view: View,
  scope: Scope,
  concept: Concept,
  { member, assigned, reserved }: { member: string; assigned: number; reserved: number },
) {
  const own = [...scopeKey(scope), member, 'assigned'];
  const ofOwn = (range: KeyRange) => view.entries(ownCases, { ...range, prefix: own });
  for await (const batch of assigned > 0 ? inBatches(ofOwn, BATCH) : []) {
    yield await instancesNamed(
      view,
      scope,
      batch.map(({ id }) => id),
    );
  }
  if (!isShared(scope, concept)) return;
  for (const { takers } of await listTakersWithRoom(view, scope, concept.workflow.overlap)) {
    if (takers.includes(member)) continue;
    const prefix = queuePrefix(scope, takers);
    const ofLineup = (range: KeyRange) =>
      view.entries(instances, { ...range, indexed: true, prefix });
    yield* inBatches(ofLineup, BATCH + reserved);
  }
}

/** Whether there is a place for the member, given who else has the instance reserved. */
export function hasPlace(
  instance: Instance,
  concept: Concept,
  member: string,
  holders: readonly string[],
) {
  if (findAnswer(instance, member) || instance.removed) return false;
  if (instance.adjudication?.gold) return true;
  if (!isQueued(instance)) return false;
  if (instance.assignees?.includes(member)) return true;
  const others = new Set([
    ...listTakers(instance),
    ...holders.filter((holder) => holder !== member),
  ]);
  return isShared(instance, concept) && others.size < concept.workflow.overlap;
}

/**
 * The gold cases that the member has yet to answer. There are few, by `LIMITS.goldCases`. One of a
 * retired class is left out, since nobody could get it right.
 */
export async function listUnansweredGold(
  view: View,
  scope: Scope,
  concept: Concept,
  viewer: Viewer,
) {
  if (!getsGold(viewer, concept)) return [];
  const gold = await list(view, instances, { indexed: true, prefix: goldPrefix(scope) });
  return gold.filter(
    (instance) => !findAnswer(instance, viewer.id) && !isRetired(concept, instance.label),
  );
}

/** Whether a member's nth case is a gold one: one in each run of `every`, at no guessable place. */
export function isGoldTurn(member: string, turn: number, every: number): boolean {
  const run = Math.floor(turn / every);
  return every > 0 && parseInt(sha256(`${member} ${run}`).slice(0, 8), 16) % every === turn % every;
}

export interface Queue extends Scope {
  readonly cases: number;
  readonly labelled: number;
  /** Cases that wait for a reviewer. */
  readonly toReview: number;
  /** Cases that the viewer could answer, some of which colleagues may have reserved. */
  readonly open: number;
  readonly answered: number;
  readonly overruled: number;
}

export async function loadQueue(
  view: View,
  scope: Scope,
  concept: Concept,
  viewer: Viewer,
): Promise<Queue> {
  const [progress, work] = await Promise.all([
    loadProgress(view, scope),
    loadMemberWork(view, scope, viewer.id),
  ]);
  const asked = progress.cases > 0 && classifies(viewer, concept);
  const lineups =
    asked && isShared(scope, concept)
      ? await listTakersWithRoom(view, scope, concept.workflow.overlap)
      : [];
  const shared = lineups.reduce(
    (sum, { takers, count }) => sum + (takers.includes(viewer.id) ? 0 : count),
    0,
  );
  const gold =
    asked && progress.gold > work.gold
      ? await listUnansweredGold(view, scope, concept, viewer)
      : [];
  return {
    ...scope,
    cases: progress.cases,
    labelled: progress.labelled,
    toReview: progress.disputed + progress.flagged,
    open: asked ? shared + work.assigned + gold.length : 0,
    answered: work.answers,
    overruled: work.overruled,
  };
}

/** The queue of each concept's own cases. An inquiry's questions have a queue apart from these. */
export async function listQueues(view: View, viewer: Viewer): Promise<Queue[]> {
  const all = await list(view, concepts);
  const queues = await Promise.all(
    all.map((one) => loadQueue(view, { concept: one.id, inquiry: null }, one, viewer)),
  );
  // One card answers all the boxes of a group, so the first box counts the cases that they share.
  return queues.map((queue, at) => {
    const first = queues.find(({ concept }) => concept === all[at]!.group);
    if (!first || first === queue) return queue;
    return { ...queue, open: Math.max(0, queue.open - first.open) };
  });
}
