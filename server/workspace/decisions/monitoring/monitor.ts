/** What the monitor shows of a concept, and what a rule's page shows of its record. */
import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { qualityReportSchema } from '@/server/learn/evaluate/quality';
import { conceptName } from '@/server/workspace/core/concept-name';
import type { Compute } from '@/server/workspace/core/task';
import { requireFound, type View } from '@/server/workspace/core/view';
import { inForce, type Release, releases, rules } from '@/server/workspace/data/rule-base/releases';
import { loadPricedConcept, measureDecisions, type PricedConcept } from '../outcomes/quality';
import { loadSpotCheckShare } from '../referrals/spot-checks';
import { loadBaseline, sumScores } from './baseline';
import { computeFigures, figuresSchema, groupBy, selectKind, sumCounts } from './figures';
import {
  type Count,
  type CountKind,
  type DayCount,
  loadDayCounts,
  loadReleaseCounts,
  NO_RULE_FIRED,
  type ReleaseCounts,
} from './tallies';
import { declineSchema, findSilentRules, listDeclines } from './warnings';

const score = z.object({ cases: z.int(), right: z.int() });
const evidence = z.object({ waiting: z.int(), quality: qualityReportSchema });
const timeline = z.object({
  unit: z.enum(['day', 'week', 'month']),
  periods: z.array(figuresSchema.extend({ start: z.string(), releases: z.array(z.int()) })),
});

export const monitorSchema = z.object({
  spotCheckShare: z.number(),
  releases: z
    .array(figuresSchema.extend({ release: z.int(), time: z.string() }))
    .describe('The releases that changed the concept, newest first.'),
  timeline,
  release: z.int().describe('The release that all the remaining fields are about.'),
  atRelease: score.describe('How it did on the labelled cases when it was made.'),
  declines: z.array(declineSchema),
  rules: z.array(
    figuresSchema.extend({
      rule: z.int().describe('0 stands for the cases on which no rule fired.'),
      atRelease: score,
      silentFor: z.int().nullable().describe('If it has stopped firing: the decisions made since.'),
    }),
  ),
  referrals: z.object({ waiting: z.int(), answered: z.int() }),
  spotChecks: evidence,
  reports: evidence,
  challenges: evidence,
  otherAnswers: evidence,
  groups: z.array(
    z.object({ column: z.string(), groups: z.array(figuresSchema.extend({ group: z.string() })) }),
  ),
});
export type Monitor = z.infer<typeof monitorSchema>;

async function listOwnReleases(view: View, concept: string): Promise<Release[]> {
  const all: Release[] = [];
  for (
    let one = await view.get(inForce, concept);
    one;
    one = await view.get(releases, one.replaces)
  )
    all.push(one);
  return all;
}

/** A decision names the workspace's latest release, which may have changed another concept. */
const findOwnRelease = (own: readonly Release[], { release }: { release: number }) =>
  own.find((one) => one.release <= release)?.release ?? 0;

function selectRelease(
  own: readonly Release[],
  counts: ReleaseCounts,
  release: number,
): ReleaseCounts {
  const isWanted = (one: { release: number }) => findOwnRelease(own, one) === release;
  return {
    byRule: counts.byRule.filter(isWanted),
    byGroup: counts.byGroup.filter(isWanted),
    firings: counts.firings.filter(isWanted),
  };
}

const DAY_MS = 86_400_000;
const START_OF = {
  day: (day: string) => day,
  week: (day: string) =>
    new Date(Date.parse(day) - ((new Date(day).getUTCDay() + 6) % 7) * DAY_MS)
      .toISOString()
      .slice(0, 10),
  month: (day: string) => `${day.slice(0, 7)}-01`,
};

function buildTimeline(
  concept: PricedConcept,
  own: readonly Release[],
  days: readonly DayCount[],
): Monitor['timeline'] {
  const span =
    days.length > 0 ? (Date.parse(days.at(-1)!.day) - Date.parse(days[0]!.day)) / DAY_MS : 0;
  const unit = span <= 21 ? 'day' : span <= 150 ? 'week' : 'month';
  const periods = groupBy(days, ({ day }) => START_OF[unit](day)).map(([start, counts]) => ({
    ...computeFigures(concept, counts),
    start,
    releases: [...new Set(counts.map((one) => findOwnRelease(own, one)))].sort((a, b) => a - b),
  }));
  return { unit, periods };
}

const countWaiting = (counts: readonly Count[], kind: CountKind) =>
  sumCounts(selectKind(counts, kind).filter(({ answer }) => answer === ''));

/** Only a sample that was not picked for looking wrong or hard gets intervals. */
function weighEvidence(concept: PricedConcept, counts: readonly Count[], kind: CountKind) {
  const answered = selectKind(counts, kind).filter(({ answer }) => answer !== '');
  const quality = measureDecisions(concept, answered, kind === 'spot-check' || kind === 'report');
  return { waiting: countWaiting(counts, kind), quality };
}

const byNumberThenName = new Intl.Collator('en', { numeric: true });
const orderGroups = (a: string, b: string) =>
  Number(b.startsWith('under ')) - Number(a.startsWith('under ')) ||
  Number(a.startsWith('(')) - Number(b.startsWith('(')) ||
  byNumberThenName.compare(a, b);

async function openRecord(view: View, id: string) {
  const [concept, own, all, days] = await Promise.all([
    loadPricedConcept(view, id),
    listOwnReleases(view, id),
    loadReleaseCounts(view, id),
    loadDayCounts(view, id),
  ]);
  return { concept, own, all, days };
}

async function assessRelease(
  { own, all, days }: Awaited<ReturnType<typeof openRecord>>,
  release: Release,
  compute: Compute,
) {
  const counts = selectRelease(own, all, release.release);
  const baseline = await loadBaseline(compute, release);
  const ownDays = days.filter((one) => findOwnRelease(own, one) === release.release);
  return {
    counts,
    baseline,
    silent: findSilentRules(counts),
    declines: listDeclines(release, baseline, ownDays),
  };
}

export async function loadMonitor(
  view: View,
  compute: Compute,
  input: { concept: string; release?: number },
): Promise<Monitor> {
  const [record, spotCheckShare] = await Promise.all([
    openRecord(view, input.concept),
    loadSpotCheckShare(view, input.concept),
  ]);
  const { concept, own, all, days } = record;
  const release = own.find((one) => one.release <= (input.release ?? Infinity));
  if (!release)
    throw new PrecedentError(
      'not-found',
      `No such release has rules for “${conceptName(concept.id)}”.`,
    );
  const { counts, baseline, silent, declines } = await assessRelease(record, release, compute);
  const { byRule, byGroup } = counts;
  const hasUnruled = byRule.some(({ rule }) => rule === NO_RULE_FIRED);
  const waiting = countWaiting(byRule, 'referral');
  return {
    spotCheckShare,
    releases: own.map(({ release: number, time }) => ({
      ...computeFigures(concept, selectRelease(own, all, number).byRule),
      release: number,
      time,
    })),
    timeline: buildTimeline(concept, own, days),
    release: release.release,
    atRelease: sumScores(baseline),
    declines,
    rules: [...release.rules.map(({ id }) => id), ...(hasUnruled ? [NO_RULE_FIRED] : [])].map(
      (rule) => ({
        ...computeFigures(
          concept,
          byRule.filter((one) => one.rule === rule),
        ),
        rule,
        atRelease: sumScores(baseline.filter((one) => one.rule === rule)),
        silentFor: (rule !== NO_RULE_FIRED && silent.get(rule)) || null,
      }),
    ),
    referrals: { waiting, answered: sumCounts(selectKind(byRule, 'referral')) - waiting },
    spotChecks: weighEvidence(concept, byRule, 'spot-check'),
    reports: weighEvidence(concept, byRule, 'report'),
    challenges: weighEvidence(concept, byRule, 'challenge'),
    otherAnswers: weighEvidence(concept, byRule, 'answer'),
    groups: groupBy(byGroup, ({ column }) => column).map(([column, some]) => ({
      column,
      groups: groupBy(some, ({ group }) => group)
        .sort(([a], [b]) => orderGroups(a, b))
        .map(([group, members]) => ({ ...computeFigures(concept, members), group })),
    })),
  };
}

export const ruleRecordSchema = figuresSchema.extend({
  concept: z.string(),
  timeline,
  declines: z.array(declineSchema).describe('Under the release in force.'),
  silentFor: z.int().nullable(),
});

/** A rule's record under every release that has had it. */
export async function loadRuleRecord(
  view: View,
  compute: Compute,
  rule: number,
): Promise<z.infer<typeof ruleRecordSchema>> {
  const record = await openRecord(
    view,
    requireFound(await view.get(rules, rule), `rule ${rule}`).concept,
  );
  const { concept, own, all, days } = record;
  const isOwn = (one: { rule: number | null }) => one.rule === rule;
  const figures = computeFigures(concept, all.byRule.filter(isOwn));
  const isWatched = figures.decisions > 0 && own[0]!.rules.some(({ id }) => id === rule);
  const now = isWatched ? await assessRelease(record, own[0]!, compute) : undefined;
  return {
    ...figures,
    concept: concept.id,
    timeline: buildTimeline(concept, own, days.filter(isOwn)),
    declines: now?.declines.filter(isOwn) ?? [],
    silentFor: now?.silent.get(rule) ?? null,
  };
}
