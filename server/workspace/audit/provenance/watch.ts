/** The job that flags rules whose evidence has changed, and the command by which a reviewer keeps one. */
import { LRUCache } from 'lru-cache';
import { PrecedentError } from '@/server/errors';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { defineCommand } from '@/server/workspace/core/command';
import { sha256 } from '@/server/workspace/core/content';
import { CasesErased } from '@/server/workspace/core/erasure-events';
import type { DataOf, NewEvent } from '@/server/workspace/core/event';
import { defineJob, when } from '@/server/workspace/core/task';
import { requireFound, list, type View } from '@/server/workspace/core/view';
import { SolutionJudged, VerdictWithdrawn } from '@/server/workspace/data/queries/events';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import {
  inForce,
  type RuleRecord,
  listConceptReleases,
  rules,
} from '@/server/workspace/data/rule-base/releases';
import { CALCULATED_COLUMN_EVENTS } from '@/server/workspace/data/sources/calculated-columns';
import { SourceRemoved, SourceSaved } from '@/server/workspace/data/sources/events';
import { splitForEvents } from '@/server/workspace/labelling/labels/commands';
import { DisputeChanged, LabelChanged } from '@/server/workspace/labelling/labels/events';
import { type Doubt, listDoubts } from './doubts';
import {
  AcceptedChangesEnded,
  FlagLifted,
  flags,
  RuleConfirmed,
  type RuleFlag,
  RuleFlagged,
} from './flags';

const REASONS_KEPT = 10;

export async function listRulesInForce(view: View): Promise<RuleRecord[]> {
  const ids = (await listConceptReleases(view)).flatMap((release) =>
    release.rules.map(({ id }) => id),
  );
  const found = await Promise.all(ids.map((id) => view.get(rules, id)));
  return found.filter((rule) => rule !== undefined);
}

// The past does not change, and the job asks about the same few positions again and again.
const pastKeys = clearedOnErasure(
  new LRUCache<string, readonly Pick<Doubt, 'rule' | 'key'>[]>({ max: 16 }),
);

/** The keys of the changes that stood against a rule at a past position. */
async function listPastKeys(view: View, rule: number, position: number): Promise<Set<string>> {
  const { hash } = requireFound((await view.events([position]))[0], `event ${position}`);
  let doubts = pastKeys.get(hash);
  if (!doubts) {
    const then = view.at(position);
    const found = await listDoubts(then, await listRulesInForce(then));
    pastKeys.set(hash, (doubts = found.map(({ rule, key }) => ({ rule, key }))));
  }
  return new Set(doubts.filter((one) => one.rule === rule).map(({ key }) => key));
}

interface Finding {
  readonly rule: number;
  /** What the finding went by. If a reviewer has kept the rule since, it lists too much. */
  readonly acceptedAsOf: number | undefined;
  readonly flag?: Omit<DataOf<typeof RuleFlagged>, 'concept' | 'rule'>;
  readonly ended: readonly string[];
}

async function assessRule(
  view: View,
  rule: number,
  doubts: readonly Doubt[],
  flag: RuleFlag | undefined,
): Promise<Finding> {
  const accepted = flag?.accepted
    ? await listPastKeys(view, rule, flag.accepted.asOf)
    : new Set<string>();
  for (const { key } of flag?.accepted?.ended ?? []) accepted.delete(key);
  const standing = new Set(doubts.map(({ key }) => key));
  const ended = [...accepted].filter((key) => !standing.has(key));
  const finding = { rule, acceptedAsOf: flag?.accepted?.asOf, ended };
  const open = doubts.filter(({ key }) => !accepted.has(key));
  const digest = sha256(
    open
      .map(({ key }) => key)
      .sort()
      .join(),
  );
  if (open.length === 0) return finding;

  // History names the first reason, so what is new since the last flag comes first.
  const isChanged = flag?.open === true && flag.digest !== digest;
  const listed = isChanged ? await listPastKeys(view, rule, flag.asOf) : new Set<string>();
  const isNew = ({ key }: Doubt) =>
    !listed.has(key) ||
    flag?.accepted?.ended.some((one) => one.key === key && one.position > flag.asOf);
  const latestFirst = open.toSorted((a, b) => (b.since ?? 0) - (a.since ?? 0));
  const [fresh, older] = [latestFirst.filter(isNew), latestFirst.filter((one) => !isNew(one))];
  const reasons = [...fresh, ...older].slice(0, REASONS_KEPT).map(({ reason }) => reason);
  const isNarrowed = (fresh.length === 0 && open.length < (flag?.count ?? 0)) || undefined;
  return {
    ...finding,
    flag: { reasons, count: open.length, digest, asOf: view.position, isNarrowed },
  };
}

function decideFinding(finding: Finding, rule: RuleRecord, flag: RuleFlag | undefined): NewEvent[] {
  // Keeping a rule starts this job again, which then goes by what was accepted.
  if (finding.acceptedAsOf !== flag?.accepted?.asOf) return [];
  const about = { concept: rule.concept, rule: rule.id };
  const events: NewEvent[] = splitForEvents(finding.ended).map((keys) =>
    AcceptedChangesEnded.with({ ...about, keys }),
  );
  if (!finding.flag) return flag?.open ? [...events, FlagLifted.with(about)] : events;
  const isRaised = flag?.open === true && flag.digest === finding.flag.digest;
  return isRaised ? events : [...events, RuleFlagged.with({ ...about, ...finding.flag })];
}

const recordFindings = defineCommand({
  name: 'RecordFlags',
  permission: 'system',
  load: (view, findings: readonly Finding[]) =>
    Promise.all(
      findings.map(({ rule }) => Promise.all([view.get(rules, rule), view.get(flags, rule)])),
    ),
  decide: (findings, states) =>
    findings.flatMap((finding, at) => {
      const [rule, flag] = states[at]!;
      return rule?.changes.at(-1)?.inForce ? decideFinding(finding, rule, flag) : [];
    }),
});

const always = () => null;

/** Compares each rule's evidence with how it stands today, so it needs no account of what happened. */
export const watchEvidence = defineJob({
  name: 'watch-evidence',
  lane: 'long',
  triggers: [
    // A first label is by far the commonest event, and disturbs nothing unless it ends a dispute.
    when(LabelChanged, ({ data }) => (data.previous === null && !data.again ? undefined : null)),
    when(DisputeChanged, ({ data }) => (data.disputed ? undefined : null)),
    when(SolutionJudged, always),
    when(VerdictWithdrawn, always),
    when(SourceSaved, always),
    when(SourceRemoved, always),
    ...CALCULATED_COLUMN_EVENTS.map((type) => when(type, always)),
    when(ReleaseMade, always),
    when(CasesErased, always),
    when(RuleConfirmed, always),
  ],
  key: () => 'all',
  wanted: async (view) => (await list(view, inForce, { limit: 1 })).length > 0,
  async run(view): Promise<Finding[]> {
    const promoted = await listRulesInForce(view);
    const doubts = await listDoubts(view, promoted);
    const findings: Finding[] = [];
    for (const { id } of promoted) {
      const own = doubts.filter(({ rule }) => rule === id);
      findings.push(await assessRule(view, id, own, await view.get(flags, id)));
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
