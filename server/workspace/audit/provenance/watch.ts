import { PrecedentError } from '@/server/errors';
import { defineCommand } from '@/server/workspace/core/command';
import { sha256 } from '@/server/workspace/core/content';
import { defineJob, when } from '@/server/workspace/core/task';
import { requireFound, list, type View } from '@/server/workspace/core/view';
import { createNarrator } from '../history/narrate';
import { CALCULATED_COLUMN_EVENTS } from '@/server/workspace/data/sources/calculated-columns';
import { SourceRemoved, SourceSaved } from '@/server/workspace/data/sources/events';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { LabelChanged } from '@/server/workspace/labelling/labels/events';
import { SolutionJudged, VerdictWithdrawn } from '@/server/workspace/data/queries/events';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import {
  inForce,
  type RuleRecord,
  listConceptReleases,
  rules,
} from '@/server/workspace/data/rule-base/releases';
import { type Doubt, doubtsAbout } from './doubts';
import { FlagLifted, flags, RuleConfirmed, RuleFlagged } from './flags';
import { loadGrounds } from './grounds';

const REASONS_KEPT = 10;

/** The rules in force, by the proposal that brought them in. */
export async function rulesByProposal(view: View): Promise<Map<number, RuleRecord[]>> {
  const ids = (await listConceptReleases(view)).flatMap((release) =>
    release.rules.map(({ id }) => id),
  );
  const groups = new Map<number, RuleRecord[]>();
  for (const rule of await Promise.all(ids.map((id) => view.get(rules, id)))) {
    if (rule) groups.set(rule.proposal, [...(groups.get(rule.proposal) ?? []), rule]);
  }
  return groups;
}

interface Finding {
  readonly rule: number;
  readonly reasons: readonly string[];
}

const recordFindings = defineCommand({
  name: 'RecordFlags',
  permission: 'system',
  load: (view, findings: readonly Finding[]) =>
    Promise.all(
      findings.map(({ rule }) => Promise.all([view.get(rules, rule), view.get(flags, rule)])),
    ),
  decide: (findings, states) =>
    findings.flatMap(({ reasons }, at) => {
      const [rule, flag] = states[at]!;
      if (!rule?.changes.at(-1)?.inForce) return [];
      const about = { concept: rule.concept, rule: rule.id };
      if (reasons.length === 0) return flag?.open ? [FlagLifted.with(about)] : [];
      const digest = sha256(reasons.join('\n'));
      if (digest === flag?.digest) return [];
      return [
        RuleFlagged.with({
          ...about,
          reasons: reasons.slice(0, REASONS_KEPT),
          count: reasons.length,
          digest,
        }),
      ];
    }),
});

const always = () => null;

/** Compares each rule's evidence with how it stands today, so it needs no account of what happened. */
export const watchEvidence = defineJob({
  name: 'watch-evidence',
  lane: 'long',
  triggers: [
    // A first label disturbs nothing, and it is by far the commonest event.
    when(LabelChanged, ({ data }) => (data.previous === null && !data.again ? undefined : null)),
    when(SolutionJudged, always),
    when(VerdictWithdrawn, always),
    when(SourceSaved, always),
    when(SourceRemoved, always),
    ...CALCULATED_COLUMN_EVENTS.map((type) => when(type, always)),
    when(ReleaseMade, always),
  ],
  key: () => 'all',
  wanted: async (view) => (await list(view, inForce, { limit: 1 })).length > 0,
  async run(view): Promise<Finding[]> {
    const say = createNarrator(await loadPhrasebook(view), new Map());
    const findings: Finding[] = [];
    for (const [proposal, promoted] of await rulesByProposal(view)) {
      const doubts: Doubt[] = await doubtsAbout(
        view,
        await loadGrounds(view, proposal),
        promoted,
        say,
      );
      for (const { id } of promoted) {
        findings.push({
          rule: id,
          reasons: doubts.filter(({ rule }) => rule === id).map(({ reason }) => reason),
        });
      }
    }
    return findings;
  },
  record: recordFindings,
});

export const confirmRule = defineCommand({
  name: 'ConfirmRule',
  permission: 'review',
  load: (view, input: { rule: number; digest: string; note: string }) =>
    view.get(flags, input.rule),
  decide(input, known) {
    const flag = requireFound(known, `flag on rule ${input.rule}`);
    if (flag.digest !== input.digest) {
      throw new PrecedentError(
        'conflict',
        'More of its evidence has changed. Look at it again first.',
      );
    }
    return flag.open ? [RuleConfirmed.with({ ...input, concept: flag.concept })] : [];
  },
});
