/**
 * Running counts of a concept's decisions and of what was said about them. There is one entry for
 * each release and one for each day, so reading them costs the same however many decisions there are.
 */
import {
  type Counter,
  listCounters,
  tally,
  type TallyCounts,
} from '@/server/workspace/core/follower';
import { type Key } from '@/server/workspace/core/key';
import { on, type Projection, upsert } from '@/server/workspace/core/projection';
import type { KeyRange, View } from '@/server/workspace/core/view';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { releases } from '@/server/workspace/data/rule-base/releases';
import { summariseDecision } from '../deciding/decisions';
import { DecisionMade, type DecisionSummary } from '../deciding/events';
import {
  type CheckKind,
  type DecidedCase,
  decidedCases,
  type ReportedOutcome,
  reportedOutcomes,
} from '../outcomes/decided-cases';

/** What a count is of: all decisions, those that the team looked at, or those with a reported outcome. */
export type CountKind = 'decided' | CheckKind | 'report';

/** Rules are numbered from 1. This number stands for decisions that no promoted rule made. */
export const NO_RULE_FIRED = 0;

const DAYS_READ = 400;

type Add = (key: Key, counter: Counter) => void;

/** The counters that one decision adds to. Groups are counted by release only. */
function chooseCounters(kind: CountKind, decided: DecisionSummary, answer: string | null) {
  const { release, rule, outcome, groups = {} } = decided;
  const result = [kind, outcome, answer ?? ''];
  return {
    byRule: ['cases', release, rule ?? NO_RULE_FIRED, ...result],
    byGroup: Object.entries(groups).map(([column, group]) => [
      'group',
      release,
      column,
      group,
      ...result,
    ]),
  };
}

function countDecision(
  add: Add,
  concept: string,
  kind: CountKind,
  decided: DecisionSummary,
  answer: string | null,
) {
  const { byRule, byGroup } = chooseCounters(kind, decided, answer);
  add([concept, 'day', decided.day], byRule);
  for (const counter of [byRule, ...byGroup]) add([concept, 'release', decided.release], counter);
}

function increment(counts: TallyCounts | undefined, names: readonly string[]) {
  const next: Record<string, number> = { ...counts };
  for (const name of names) next[name] = (next[name] ?? 0) + 1;
  return next;
}

/**
 * Besides its counts, a release's entry notes how many decisions it had made when each rule last
 * fired. That shows how long a rule has been silent.
 */
export const decisionCounts: Projection<TallyCounts> = {
  name: 'decision-count',
  folds: [
    on(DecisionMade, ({ data, position, time }) => {
      const decided = summariseDecision(data, position, time);
      const { concept, release, rule } = data;
      const { byRule, byGroup } = chooseCounters('decided', decided, null);
      const names = [byRule, ['total', release], ...byGroup].map((one) => JSON.stringify(one));
      return [
        upsert<TallyCounts>([concept, 'day', decided.day], (counts) =>
          increment(counts, [names[0]!]),
        ),
        upsert<TallyCounts>([concept, 'release', release], (counts) => {
          const next = increment(counts, names);
          next[JSON.stringify(['fired', release, rule ?? NO_RULE_FIRED])] = next[names[1]!]!;
          return next;
        }),
      ];
    }),
  ],
};

export const checkCounts = tally<DecidedCase>({
  name: 'check-count',
  source: decidedCases,
  count({ concept, checks }, add) {
    for (const [kind, { decided, answer }] of Object.entries(checks))
      countDecision(add, concept, kind as CheckKind, decided, answer);
  },
});

export const reportCounts = tally<ReportedOutcome>({
  name: 'report-count',
  source: reportedOutcomes,
  count: ({ concept, decided, outcome }, add) =>
    countDecision(add, concept, 'report', decided, outcome),
});

export interface Count {
  /** The number of the workspace's release that decided. It may have changed another concept. */
  readonly release: number;
  readonly kind: CountKind;
  readonly outcome: string;
  /** Empty where there is none yet. */
  readonly answer: string;
  readonly count: number;
}

type RuleCount = Count & { readonly rule: number };
export type DayCount = RuleCount & { readonly day: string };
type GroupCount = Count & { readonly column: string; readonly group: string };

type Result = [kind: CountKind, outcome: string, answer: string];

async function loadEntries(view: View, range: KeyRange) {
  const each = [decisionCounts, checkCounts, reportCounts].map((counts) =>
    view.entries(counts, range),
  );
  return (await Promise.all(each)).flat();
}

const listRuleCounts = (counts: TallyCounts): RuleCount[] =>
  listCounters<[number, number, ...Result]>(counts, 'cases').map(
    ([[release, rule, kind, outcome, answer], count]) => ({
      release,
      rule,
      kind,
      outcome,
      answer,
      count,
    }),
  );

/**
 * Gives outcomes and reports today's names, since a release goes on saying the names that it was
 * made with. The team's answers need nothing, because they follow each rename.
 */
async function renameCounts<Item extends Count>(view: View, id: string, counts: Item[]) {
  const concept = await view.get(concepts, id);
  if (!concept?.formerNames) return counts;
  const numbers = [...new Set(counts.map(({ release }) => release))];
  const made = await Promise.all(numbers.map((number) => view.get(releases, number)));
  const positions = new Map(made.map((release) => [release?.release, release?.position]));
  return counts.map((count): Item => {
    const rename = (name: string) => resolveClass(concept, name, positions.get(count.release));
    const answer = count.kind === 'report' ? rename(count.answer) : count.answer;
    return { ...count, outcome: rename(count.outcome), answer };
  });
}

export async function loadReleaseCounts(view: View, concept: string) {
  const states = (await loadEntries(view, { prefix: [concept, 'release'] })).map(
    ({ state }) => state,
  );
  return {
    byRule: await renameCounts(view, concept, states.flatMap(listRuleCounts)),
    byGroup: await renameCounts(
      view,
      concept,
      states
        .flatMap((counts) => listCounters<[number, string, string, ...Result]>(counts, 'group'))
        .map(([[release, column, group, kind, outcome, answer], count]): GroupCount => ({
          release,
          column,
          group,
          kind,
          outcome,
          answer,
          count,
        })),
    ),
    firings: states
      .flatMap((counts) => listCounters<[number, number]>(counts, 'fired'))
      .map(([[release, rule], after]) => ({ release, rule, after })),
  };
}

export type ReleaseCounts = Awaited<ReturnType<typeof loadReleaseCounts>>;

/** The latest days on which anything was decided, the earliest first. An answer counts on the day of its decision. */
export async function loadDayCounts(view: View, concept: string): Promise<DayCount[]> {
  const entries = await loadEntries(view, {
    prefix: [concept, 'day'],
    descending: true,
    limit: DAYS_READ,
  });
  const counts = entries.flatMap(({ cursor, state }) =>
    listRuleCounts(state).map((count) => ({ ...count, day: cursor.split('/').at(-2)! })),
  );
  counts.sort((a, b) => a.day.localeCompare(b.day));
  // Answers are rarer than decisions, so their entries may reach further back.
  const first = counts.find(({ kind }) => kind === 'decided')?.day ?? '';
  return renameCounts(
    view,
    concept,
    counts.filter(({ day }) => day >= first),
  );
}
