/** Finds the rules that have got worse or have stopped firing, and tells reviewers of the first kind. */
import { z } from 'zod';
import { formatNumber } from '@/server/counts';
import { conceptName } from '@/server/workspace/core/concept-name';
import { may, type Viewer } from '@/server/workspace/core/roles';
import type { Waiting } from '@/server/workspace/core/subject';
import type { Compute } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { listConceptReleases, type Release } from '@/server/workspace/data/rule-base/releases';
import { type Baseline, loadBaseline, sumScores } from './baseline';
import { findDecline, findToleratedAccuracy } from './decline-test';
import { groupBy, selectCompared, selectKind, sumCounts } from './figures';
import { type DayCount, loadDayCounts, NO_RULE_FIRED, type ReleaseCounts } from './tallies';

/** Challenges are left out, because people challenge the decisions that look wrong. */
const FAIR_KINDS = ['spot-check', 'report'] as const;

const score = z.object({ cases: z.int(), right: z.int() });

export const declineSchema = score.extend({
  rule: z
    .int()
    .nullable()
    .describe('Null for the release as a whole, and 0 for the cases on which no rule fires.'),
  kind: z.enum(FAIR_KINDS),
  since: z.string().describe('The day from which the cases are counted.'),
  atRelease: score.describe('On the labelled cases when the release was made.'),
});
export type Decline = z.infer<typeof declineSchema>;

const isRight = ({ outcome, answer }: DayCount) => outcome === answer;

/** `counts` are those of the release's own decisions. */
export function listDeclines(
  release: Release,
  baseline: Baseline,
  counts: readonly DayCount[],
): Decline[] {
  const parts = [null, ...release.rules.map(({ id }) => id), NO_RULE_FIRED];
  return parts.flatMap((rule) => {
    const isOwn = (one: { rule: number }) => rule === null || one.rule === rule;
    const atRelease = sumScores(baseline.filter(isOwn));
    return FAIR_KINDS.flatMap((kind) => {
      const days = groupBy(selectCompared(counts, kind).filter(isOwn), ({ day }) => day).map(
        ([day, some]) => ({
          day,
          cases: sumCounts(some),
          right: sumCounts(some.filter(isRight)),
        }),
      );
      const found = findDecline(
        days,
        findToleratedAccuracy(atRelease),
        parts.length * FAIR_KINDS.length,
      );
      return found ? [{ ...found, rule, kind, atRelease }] : [];
    });
  });
}

/** A rule has stopped firing if, at its earlier rate, so long a silence had a smaller chance than this. */
const SILENCE_CHANCE = 1e-4;

/** For each rule that has stopped firing, how many decisions have been made without it. */
export function findSilentRules({ byRule, firings }: ReleaseCounts): Map<number, number> {
  const decided = selectKind(byRule, 'decided');
  const total = sumCounts(decided);
  const silent = new Map<number, number>();
  for (const [rule, own] of groupBy(firings, (one) => one.rule)) {
    const last = own.reduce((a, b) => (a.release > b.release ? a : b));
    const before = sumCounts(decided.filter(({ release }) => release < last.release)) + last.after;
    const fired = sumCounts(decided.filter((one) => one.rule === rule));
    // The earlier rate is only estimated, so the chance is averaged over it, from a uniform prior.
    let chance = 1;
    for (let n = 0; n < Math.min(total - before, 1e5) && chance >= SILENCE_CHANCE; n++)
      chance *= (before - fired + 1 + n) / (before + 2 + n);
    if (chance < SILENCE_CHANCE) silent.set(rule, total - before);
  }
  return silent;
}

/** A warning for reviewers, if a concept's rules in force have got worse since their release. */
export async function warnOfDecline(
  view: View,
  release: Release,
  compute: Compute,
): Promise<Waiting | undefined> {
  const { concept, release: number } = release;
  const counts = (await loadDayCounts(view, concept)).filter((one) => one.release >= number);
  if (FAIR_KINDS.every((kind) => selectCompared(counts, kind).every(isRight))) return undefined;
  const declines = listDeclines(release, await loadBaseline(compute, release), counts);
  const first = declines.find(({ rule }) => rule) ?? declines[0];
  if (!first) return undefined;
  const what = first.rule ? `Rule ${first.rule} of “` : 'The rules for “';
  const evidence = first.kind === 'report' ? 'reported outcomes' : 'spot checks';
  const name = conceptName(concept);
  return {
    title: `Release ${number} has got worse`,
    detail: `${what}${name}” got ${formatNumber(first.cases - first.right)} of ${formatNumber(first.cases)} ${evidence} wrong. Look into it, and learn again.`,
    link: `/decide/monitor?concept=${encodeURIComponent(concept)}`,
    count: 1,
  };
}

export async function listWorseReleases(
  view: View,
  viewer: Viewer,
  compute: Compute,
): Promise<Waiting[]> {
  if (!may(viewer.role, 'review')) return [];
  const releases = await listConceptReleases(view);
  const warnings = await Promise.all(releases.map((one) => warnOfDecline(view, one, compute)));
  return warnings.flatMap((warning) => warning ?? []);
}
