/** A retention period erases the values of decisions once they are older than a number of days. */
import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { defineCommand } from '@/server/workspace/core/command';
import { formatCount } from '@/server/counts';
import { listFilledParts } from '@/server/workspace/core/erasable';
import { DecisionsExpired } from '@/server/workspace/core/erasure-events';
import { defineEvent, type EventType } from '@/server/workspace/core/event';
import { on, type Projection, update, upsert } from '@/server/workspace/core/projection';
import { defineJob, when } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { ImportRequested } from '@/server/workspace/data/tables/events';
import { DecisionChallenged, DecisionMade } from '@/server/workspace/decisions/deciding/events';
import { FileDecided, OutcomesReported } from '@/server/workspace/decisions/outcomes/events';
import { InstancesFlagged } from '@/server/workspace/labelling/labels/events';
import { type Destruction, listLostParts, nameDestroyed } from './destruction';
import { type Loss, readEvents } from './sweep';

const DAY_MS = 86_400_000;
/** One step erases from about this many events, so that it holds the workspace's lock only briefly. */
const EVENTS_IN_STEP = 50_000;
const ALL = 2 ** 31 - 1;

/** The events whose erasable parts expire. What a decision sent to the team is a case, and stays. */
const EXPIRING: readonly EventType[] = [
  DecisionMade,
  FileDecided,
  DecisionChallenged,
  InstancesFlagged,
  OutcomesReported,
];

export const RetentionSet = defineEvent({
  type: 'RetentionSet',
  /** Null keeps the values of decisions for ever. */
  schema: z.object({ days: z.int().min(1).nullable() }),
  describe: ({ days }) =>
    days === null
      ? 'stopped erasing the values of old decisions'
      : `had the values of decisions erased once they are ${formatCount(days, 'day')} old`,
  link: () => '/settings/erasure',
});

interface Retention {
  readonly days: number | null;
  /** The position up to which the period has been applied. */
  readonly through: number;
}

const ONLY = 'retention';

export const retention: Projection<Retention> = {
  name: 'retention',
  folds: [
    on(RetentionSet, ({ data }) =>
      upsert<Retention>(ONLY, (was) => ({ through: 0, ...was, days: data.days })),
    ),
    on(DecisionsExpired, ({ data }) => update(ONLY, (was) => ({ ...was, through: data.through }))),
  ],
};

export async function loadRetention(view: View): Promise<Retention> {
  return (await view.get(retention, ONLY)) ?? { days: null, through: 0 };
}

export const setRetention = defineCommand({
  name: 'SetRetention',
  permission: 'manage',
  load: (view, _: { days: number | null }) => loadRetention(view),
  decide: ({ days }, was) => (days === was.days ? [] : [RetentionSet.with({ days })]),
});

/** Decisions expire by whole days in UTC, so that a busy workspace has one erasure a day. */
const findCutoff = (now: string, days: number): string =>
  new Date(Date.parse(now.slice(0, 10)) - days * DAY_MS).toISOString();

interface Expiry extends Destruction {
  readonly days: number;
  readonly after: number;
  readonly through: number;
  readonly decisions: number;
  readonly hidden: number;
}

/** The same file may have been decided again since, or imported. It then stays for that. */
async function listFilesInUse(view: View, through: number): Promise<Set<string>> {
  const [decided, imported] = await Promise.all([
    view.latest(FileDecided, { limit: ALL }),
    view.latest(ImportRequested, { limit: ALL }),
  ]);
  return new Set([
    ...decided.filter(({ position }) => position > through).map(({ data }) => data.content),
    ...imported.flatMap(({ data }) => data.choices.files.map(({ hash }) => hash)),
  ]);
}

async function planExpiry(view: View, now: string): Promise<Expiry | undefined> {
  const { days, through: after } = await loadRetention(view);
  if (days === null) return undefined;
  const cutoff = findCutoff(now, days);
  const losses: Loss[] = [];
  let through = after;
  for await (const events of readEvents(view, after)) {
    const old = events.filter(({ time }) => time < cutoff);
    for (const event of old) {
      const type = EXPIRING.find((one) => one.type === event.type);
      const parts = type ? listFilledParts(type, event.data) : [];
      if (parts.length > 0) losses.push({ event, parts });
    }
    through = old.at(-1)?.position ?? through;
    if (old.length < events.length || losses.length >= EVENTS_IN_STEP) break;
  }
  if (losses.length === 0) return undefined;

  const files = new Set(
    losses.flatMap(({ event }) => (FileDecided.is(event) ? event.data.content : [])),
  );
  const decided = losses.filter(({ event }) => DecisionMade.is(event));
  const inUse = files.size > 0 ? await listFilesInUse(view, through) : new Set();
  return {
    ...{ days, after, through, position: view.position, rows: [], rewritten: [] },
    decisions: decided.length,
    hidden: decided.filter(({ event }) => !event.commitments).length,
    parts: listLostParts(losses),
    destroyed: [...files].filter((hash) => !inUse.has(hash)).map((hash) => ({ hash, bytes: null })),
  };
}

const recordExpiry = defineCommand({
  name: 'ExpireDecisions',
  permission: 'system',
  destroys: ({ destroyed }: Expiry) => destroyed,
  load: (view, { destroyed, through }) =>
    Promise.all([
      loadRetention(view),
      destroyed.length > 0 ? listFilesInUse(view, through) : undefined,
    ]),
  decide(expiry, [{ days, through }, inUse]) {
    // Another worker has done this step, or an owner has changed the period, which starts a new one.
    if (days !== expiry.days || through !== expiry.after) return [];
    if (expiry.destroyed.some(({ hash }) => inUse?.has(hash)))
      throw new PrecedentError('conflict', 'A file that was about to expire has been used again.');
    return [DecisionsExpired.with(expiry), ...nameDestroyed(expiry)];
  },
});

/** Setting the period starts it, and each step starts the next. The worker also runs it every day. */
export const expireDecisions = defineJob<{ now: string }, Expiry>({
  name: 'expire-decisions',
  lane: 'long',
  triggers: [
    when(RetentionSet, ({ time }) => ({ now: time })),
    when(DecisionsExpired, ({ time }) => ({ now: time })),
  ],
  key: () => 'all',
  run: (view, { now }) => planExpiry(view, now),
  record: recordExpiry,
});
