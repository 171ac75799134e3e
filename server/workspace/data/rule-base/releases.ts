import type { DataOf, RecordedEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, update, upsert } from '@/server/workspace/core/projection';
import { requireFound, list, type View } from '@/server/workspace/core/view';
import { ReleaseMade } from './events';

export interface Release extends DataOf<typeof ReleaseMade> {
  readonly position: number;
  readonly hash: string;
  readonly by: string | null;
  readonly time: string;
}

export type ReleasedRule = Release['rules'][number];

function releaseFrom(event: RecordedEvent<DataOf<typeof ReleaseMade>>): Release {
  const { data, position, hash, actor, time } = event;
  return { ...data, position, hash, by: actor, time };
}

export const releases: Projection<Release> = {
  name: 'release',
  version: 2,
  folds: [on(ReleaseMade, (event) => put(event.data.release, releaseFrom(event)))],
};

/** For each concept, the release that last changed it. Together these are the rule base. */
export const inForce: Projection<Release> = {
  name: 'in-force',
  version: 2,
  folds: [on(ReleaseMade, (event) => put(event.data.concept, releaseFrom(event)))],
};

/** The rule base as it stood before releases fixed a foundation. */
export const inForceBeforeUpgrade: Projection<Release> = {
  name: 'in-force-before-upgrade',
  folds: [
    on(ReleaseMade, (event) =>
      event.data.foundation ? [] : put(event.data.concept, releaseFrom(event)),
    ),
  ],
};

/** A rule never changes: an edit retires it and adds another. A rollback brings it back. */
export interface RuleRecord extends ReleasedRule {
  readonly concept: string;
  /** The proposal that first brought it in. */
  readonly proposal: number;
  readonly changes: readonly { readonly release: number; readonly inForce: boolean }[];
}

export const rules: Projection<RuleRecord> = {
  name: 'rule',
  folds: [
    on(ReleaseMade, ({ data: { concept, proposal, release, added, retired, rules } }) => [
      ...rules
        .filter((rule) => added.includes(rule.id))
        .map((rule) =>
          upsert<RuleRecord>(rule.id, (was = { ...rule, concept, proposal, changes: [] }) => ({
            ...was,
            changes: [...was.changes, { release, inForce: true }],
          })),
        ),
      ...retired.map((id) =>
        update<RuleRecord>(id, (was) => ({
          ...was,
          changes: [...was.changes, { release, inForce: false }],
        })),
      ),
    ]),
  ],
};

/** The number of the latest release. Before the first it is 0. */
export async function currentRelease(view: View): Promise<number> {
  const [latest] = await list(view, releases, { descending: true, limit: 1 });
  return latest?.release ?? 0;
}

export async function loadRelease(view: View, release: number): Promise<Release> {
  return requireFound(await view.get(releases, release), `release ${release}`);
}

/** The release that had last changed a concept, as of some release. */
export async function findConceptRelease(
  view: View,
  concept: string,
  asOf: number,
): Promise<Release | undefined> {
  let release = await view.get(inForce, concept);
  while (release && release.release > asOf) release = await view.get(releases, release.replaces);
  return release;
}

/** The releases of a concept that came after one release, and no later than another, oldest first. */
export async function listLaterReleases(
  view: View,
  concept: string,
  after: number,
  upTo = Infinity,
): Promise<number[]> {
  const later: number[] = [];
  let release = await findConceptRelease(view, concept, upTo);
  for (; release && release.release > after; release = await view.get(releases, release.replaces))
    later.unshift(release.release);
  return later;
}

/** The rule base, now or as of a release: one entry for each concept that has promoted rules. */
export async function listConceptReleases(view: View, asOf = Infinity): Promise<Release[]> {
  const latest = await list(view, inForce);
  const then = await Promise.all(
    latest.map(async (one) =>
      one.release <= asOf ? one : findConceptRelease(view, one.concept, asOf),
    ),
  );
  return then.filter((one): one is Release => one !== undefined && one.rules.length > 0);
}
