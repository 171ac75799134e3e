/** Writes the planned notices to the inboxes. */
import { randomUUID } from 'node:crypto';
import type { Database, PrismaTables } from '@/server/store/database';
import { sha256 } from '@/server/workspace/core/content';
import type { View } from '@/server/workspace/core/view';
import { findNote } from '@/server/workspace/notices/notes';
import type { NoticeStep, Tell } from '@/server/workspace/notices/notice';
import type { Recipient } from '@/server/workspace/notices/plan';

/** For this long, a recurring notice that is still unread takes in the next ones on its topic. */
const GATHERING_MS = 24 * 60 * 60 * 1000;
const HELD_NOTICES_CHECKED = 500;

export interface GivenNotice {
  readonly id: string;
  readonly userId: string;
  /** It was in the inbox already, and has only been brought up to date. */
  readonly isRepeat: boolean;
}

const hashTopic = (topic: string) => sha256(topic).slice(0, 32);

async function tell(tables: PrismaTables, workspaceId: string, step: Tell, now: Date) {
  const { kind, position, count, isHeld = false } = step;
  const about = { workspaceId, kind, isHeld, topic: hashTopic(step.topic) };
  const repeats = step.isRecurring
    ? await tables.notice.findMany({
        where: {
          ...about,
          userId: { in: [...step.members] },
          readAt: null,
          createdAt: { gt: new Date(now.getTime() - GATHERING_MS) },
        },
        select: { id: true, userId: true },
      })
    : [];
  if (repeats.length > 0) {
    await tables.notice.updateMany({
      where: { id: { in: repeats.map(({ id }) => id) } },
      data: { position, count: { increment: count } },
    });
  }
  const fresh = step.members
    .filter((member) => !repeats.some(({ userId }) => userId === member))
    .map((userId) => ({ id: randomUUID(), userId }));
  if (fresh.length > 0) {
    await tables.notice.createMany({
      data: fresh.map((own) => ({ ...about, ...own, position, count, createdAt: now })),
    });
  }
  if (isHeld) return [];
  return [
    ...repeats.map((notice) => ({ ...notice, isRepeat: true })),
    ...fresh.map((notice) => ({ ...notice, isRepeat: false })),
  ];
}

/** Carries out the steps in order, and returns the notices that their recipients can now see. */
export async function recordNotices(
  tables: PrismaTables,
  workspaceId: string,
  steps: readonly NoticeStep[],
): Promise<GivenNotice[]> {
  const now = new Date();
  const given: GivenNotice[] = [];
  for (const step of steps) {
    if (step.step === 'tell') given.push(...(await tell(tables, workspaceId, step, now)));
    else if (step.step === 'forget')
      await tables.notice.deleteMany({ where: { workspaceId, userId: step.member } });
    else {
      await tables.notice.updateMany({
        where: {
          ...{ workspaceId, isHeld: false, readAt: null },
          kind: { in: [...step.kinds] },
          topic: step.topic && hashTopic(step.topic),
          userId: step.members && { in: [...step.members] },
        },
        data: { readAt: now },
      });
    }
  }
  return given;
}

export function listHeldNotices({ prisma }: Database, workspaceId: string) {
  return prisma.notice.findMany({
    where: { workspaceId, isHeld: true },
    select: { id: true, userId: true, position: true },
    orderBy: { position: 'desc' },
    take: HELD_NOTICES_CHECKED,
  });
}

/** Picks the held mentions whose recipients may now see the case, usually because they have answered it. */
export async function selectReadable(
  view: View,
  held: Awaited<ReturnType<typeof listHeldNotices>>,
  team: readonly Recipient[],
): Promise<GivenNotice[]> {
  const events = await view.events(held.map(({ position }) => position));
  const notes = new Map(events.map((event) => [event.position, findNote(event)]));
  const readable = await Promise.all(
    held.map(async ({ userId, position }) => {
      const viewer = team.find(({ id }) => id === userId);
      return viewer && notes.get(position)?.mayBeReadBy(view, viewer);
    }),
  );
  return held
    .filter((_, at) => readable[at])
    .map(({ id, userId }) => ({ id, userId, isRepeat: false }));
}

export async function releaseNotices(tables: PrismaTables, notices: readonly GivenNotice[]) {
  if (notices.length === 0) return;
  await tables.notice.updateMany({
    where: { id: { in: notices.map(({ id }) => id) } },
    data: { isHeld: false, createdAt: new Date() },
  });
}
