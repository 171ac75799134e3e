/** Every measure of a release's quality that the log supports. Each stands alone, with what it can and cannot show. */
import { z } from 'zod';
import { qualityReportSchema } from '@/server/learn/evaluate/quality';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { formatCount } from '@/server/counts';
import { UNWATCHED } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { loadRuleBase } from '@/server/workspace/data/knowledge/load';
import type { Release } from '@/server/workspace/data/rule-base/releases';
import { Judge } from '@/server/workspace/decisions/deciding/judge';
import { loadMonitor, monitorSchema } from '@/server/workspace/decisions/monitoring/monitor';
import { loadPricedConcept, measureDecisions } from '@/server/workspace/decisions/outcomes/quality';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import type { RuleVersion } from '../provenance/ancestry';
import { readMeaning, saySame } from '../provenance/meaning';
import { decideInstances } from '../provenance/outcomes';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import type { EvidenceAtRelease } from './evidence';

export const measureSchema = z.object({
  kind: z.enum(['spot-checks', 'reported', 'cross-validated', 'labelled-later', 'fit']),
  title: z.string(),
  meaning: z.string().describe('How it was measured, and what it cannot show.'),
  isOfTheseRules: z.boolean().describe('False if the rules were changed after it was measured.'),
  report: qualityReportSchema,
});
type Measure = z.infer<typeof measureSchema>;

export const useSchema = z.object({
  decisions: z.int().describe('Logged decisions under this release.'),
  referred: z.int(),
  spotCheckShare: z.number(),
  spotChecksWaiting: z.int(),
  challenges: z.int(),
  challengesUpheld: z.int(),
  declines: monitorSchema.shape.declines,
  groups: monitorSchema.shape.groups,
});
type Use = z.infer<typeof useSchema>;

async function measureOnLabels(
  view: View,
  release: Release,
  cases: readonly Instance[],
  heldOut: boolean,
) {
  const judge = new Judge(await loadRuleBase(view, release.release), [release.concept]);
  const concept = await loadPricedConcept(view, release.concept);
  const compared = decideInstances([judge], cases).map(({ instance, outcomes }) => ({
    outcome: resolveClass(concept, outcomes[0]!, release.position),
    answer: instance.label!,
    count: 1,
  }));
  const report = measureDecisions(concept, compared, heldOut);
  const untried = cases.length - compared.length;
  const caution =
    untried > 0
      ? ` The rules kept giving up, so ${formatCount(untried, 'case')} went untried.`
      : '';
  return { report, caution };
}

/** The latest cross-validation behind the rules. It was of the learner's rules, which may have been edited since. */
function findCrossValidation(
  phrasebook: Phrasebook,
  release: Release,
  versions: readonly RuleVersion[],
): Measure[] {
  const learned = versions
    .filter(({ how }) => how === 'learned')
    .sort((a, b) => b.proposal.id - a.proposal.id)[0];
  const origin = learned?.proposal.origin;
  const { quality, folds } = (origin?.kind === 'induced' && origin.heldOut) || {};
  const change =
    learned && ProposalOpened.is(learned.event) ? learned.event.data.change : undefined;
  if (!quality || change?.kind !== 'edit') return [];
  const read = (clauses: readonly string[]) => clauses.map((text) => readMeaning(phrasebook, text));
  const isOfTheseRules = saySame(read(change.add), read(release.rules.map(({ clause }) => clause)));
  const method = `The labelled cases were split into ${folds} parts, and each part was decided by rules learned from the others. This estimates how the way of learning does on new cases like these.`;
  return [
    {
      kind: 'cross-validated',
      title: isOfTheseRules ? 'Cross-validation' : 'Cross-validation of earlier rules',
      meaning: isOfTheseRules
        ? method
        : `${method} The released rules are not the ones that were learned then, so this is no measure of them.`,
      isOfTheseRules,
      report: quality,
    },
  ];
}

async function measureUse(view: View, release: Release) {
  const monitor = await loadMonitor(
    view,
    (task, input) => task.run(view, input, UNWATCHED),
    release,
  );
  const own = monitor.releases.find((one) => one.release === release.release)!;
  const { spotChecks, reports, challenges, declines, groups, spotCheckShare } = monitor;
  const use: Use = {
    decisions: own.decisions,
    referred: own.referred,
    spotCheckShare,
    spotChecksWaiting: spotChecks.waiting,
    challenges: challenges.waiting + challenges.quality.cases,
    challengesUpheld: own.challenges ? own.challenges.cases - own.challenges.right : 0,
    declines,
    groups,
  };
  const measures: Measure[] = [
    {
      kind: 'spot-checks',
      title: 'Spot checks of real decisions',
      meaning:
        'A random share of this release’s decisions was answered by the team. This is the fairest measure here, but it takes the team’s answer to be right.',
      isOfTheseRules: true,
      report: spotChecks.quality,
    },
    {
      kind: 'reported',
      title: 'Reported outcomes of real decisions',
      meaning:
        'Decisions are compared with what was later reported to have happened. This is fair only if outcomes were reported whether or not the rules were right.',
      isOfTheseRules: true,
      report: reports.quality,
    },
  ];
  return { use, measures };
}

/** With fewer cases, the 95% interval of a share can be wider than 15 points either way. */
export const FEW_CASES = 40;

/** The most trustworthy measure on new cases that has enough of them or, if none has, the largest. */
export function chooseBestMeasure(measures: readonly Measure[]): Measure['kind'] | null {
  const fair = measures.filter(
    (one) => one.isOfTheseRules && one.kind !== 'fit' && one.report.accuracy,
  );
  const largest = fair.toSorted((a, b) => b.report.cases - a.report.cases)[0];
  return (fair.find(({ report }) => report.cases >= FEW_CASES) ?? largest)?.kind ?? null;
}

/** The measures come with the most trustworthy first. One with no cases is left out. */
export async function measureQuality(
  view: View,
  phrasebook: Phrasebook,
  { then, cases, erased }: EvidenceAtRelease,
  release: Release,
  versions: readonly RuleVersion[],
): Promise<{ measures: Measure[]; use: Use | null }> {
  if (release.rules.length === 0) return { measures: [], use: null };
  const isLabelled = ({ label }: Instance) => label !== null;
  const today = await loadInstances(view, { concept: release.concept, inquiry: null });
  // A case that had a label at any earlier time may have shaped the rules.
  const seen = new Set(cases.filter(({ settled }) => settled !== null).map(({ id }) => id));
  const unseen = today.filter((one) => isLabelled(one) && !seen.has(one.id));
  const fit = await measureOnLabels(
    then,
    release,
    cases.filter((one) => isLabelled(one) && !erased.has(one.id)),
    false,
  );
  const later = await measureOnLabels(view, release, unseen, true);
  const { use, measures: inUse } = await measureUse(view, release);
  const measures: Measure[] = [
    ...inUse,
    ...findCrossValidation(phrasebook, release, versions),
    {
      kind: 'labelled-later',
      title: 'Cases labelled since the release',
      meaning: `These labels came after the rules were fixed, so they cannot have shaped them. The cases are no random sample, though: the queue favours hard ones, and people challenge the decisions that look wrong.${later.caution}`,
      isOfTheseRules: true,
      report: later.report,
    },
    {
      kind: 'fit',
      title: 'Fit to the cases labelled before the release',
      meaning: `Whoever made the rules had these labels before them, so this figure flatters the rules. It is no estimate of how they do on new cases.${fit.caution}`,
      isOfTheseRules: true,
      report: fit.report,
    },
  ];
  return { use, measures: measures.filter(({ report }) => report.cases > 0) };
}
