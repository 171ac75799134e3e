/** How what would have been learned differs from what was: in labels, in rules and in outcomes. */
import { z } from 'zod';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { Viewer } from '@/server/workspace/core/roles';
import type { LearnedRules } from '@/server/workspace/core/subject';
import { list, type View } from '@/server/workspace/core/view';
import { concepts, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { linkRuleBase } from '@/server/workspace/data/knowledge/load';
import { diffRules } from '@/server/workspace/data/rule-base/diff';
import { releases } from '@/server/workspace/data/rule-base/releases';
import { Judge } from '@/server/workspace/decisions/deciding/judge';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import { instancesNamed, loadInstances } from '@/server/workspace/labelling/labels/instances';
import { readCaseId } from '@/server/workspace/labelling/labels/wording';
import { planRuleSets } from '@/server/workspace/review/proposals/foundation';
import type { Proposal } from '@/server/workspace/review/proposals/proposals';
import { findErasedCases } from '../provenance/erased';
import { hasMoved, pairByMeaning, readMeaning } from '../provenance/meaning';
import { decideInstances, differs } from '../provenance/outcomes';
import type { WorkspaceWithout } from './without';

const MOST_LISTED = 50;

export const changedCasesSchema = z.object({
  tried: z.int(),
  changed: z.int(),
  items: z
    .array(
      z.object({
        instance: z.string().nullable().describe('Null for a question of an inquiry.'),
        name: z.string(),
        before: z.string().nullable(),
        after: z.string().nullable(),
      }),
    )
    .describe('The first of the changed cases that the caller may see.'),
});

/** `released` is the number of the rule that says the same in the proposal's release, if one does. */
export async function compareRules(
  view: View,
  phrasebook: Phrasebook,
  proposal: Proposal,
  before: LearnedRules,
  after: LearnedRules,
) {
  const read = (clauses: readonly string[]) => clauses.map((text) => readMeaning(phrasebook, text));
  const release =
    proposal.release === null ? undefined : await view.get(releases, proposal.release);
  const inRelease = release?.rules ?? [];
  const [was, now] = [read(before.rules), read(after.rules)];
  const places = pairByMeaning(was, now);
  const numbers = pairByMeaning(read(inRelease.map(({ clause }) => clause)), was);
  const afterRules = after.rules.map((clause, at) => {
    const place = places[at]!;
    return place < 0
      ? { id: was.length + at, clause }
      : { id: place, clause: before.rules[place]! };
  });
  const beforeRules = before.rules.map((clause, id) => ({ id, clause }));
  return diffRules(phrasebook, beforeRules, afterRules).map((row) => {
    const isPaired = row.status === 'kept' || row.status === 'moved';
    const isMoved = isPaired && hasMoved(now, places, places.indexOf(row.id));
    return {
      ...row,
      status: isPaired ? (isMoved ? ('moved' as const) : ('kept' as const)) : row.status,
      released: inRelease[numbers[row.id] ?? -1]?.id ?? null,
    };
  });
}

interface Comparison {
  readonly proposal: Proposal;
  /** The rules in force that the learned ones were to replace. */
  readonly retire: number[];
  readonly before: LearnedRules;
  readonly after: LearnedRules;
  readonly replayed: WorkspaceWithout['cases'];
}

type Change = { instance: Instance; before: string | null; after: string | null };

/** Both sets of rules decide the cases as they were when the real ones were proposed. */
async function listChangedOutcomes(view: View, { proposal, retire, before, after }: Comparison) {
  const { id, concept } = proposal;
  const then = view.at(id);
  const ids = (await list(then, concepts)).map((one) => one.id);
  const judges: Judge[] = [];
  for (const { rules, helpers = [] } of [before, after]) {
    const change = { kind: 'edit' as const, add: [...rules], retire, helpers: [...helpers] };
    const planned = await planRuleSets(then, concept, change, { isDraft: true });
    judges.push(new Judge(linkRuleBase(planned.basic, planned.after), ids));
  }
  const cases = await loadInstances(then, { concept, inquiry: null });
  const erased = await findErasedCases(view, cases, id);
  const decided = decideInstances(
    judges,
    cases.filter((one) => !erased.has(one.id)),
  );
  const changes = decided
    .filter(differs)
    .map(({ instance, outcomes }) => ({ instance, before: outcomes[0]!, after: outcomes[1]! }));
  return { tried: decided.length, changes };
}

/** `cases` is null if either side has no rules, since nothing would then have been proposed. */
export async function compareCases(view: View, viewer: Viewer | undefined, comparison: Comparison) {
  const { proposal, before, after, replayed } = comparison;
  const concept = await loadConcept(view, proposal.concept);
  async function summarise({ tried, changes }: { tried: number; changes: readonly Change[] }) {
    const ids = changes.map(({ instance }) => instance.id);
    const today = changes[0] ? await instancesNamed(view, changes[0].instance, ids) : [];
    const visible = new Set(
      today.filter((one) => !viewer || maySeeLabel(viewer, concept, one)).map(({ id }) => id),
    );
    const items = changes
      .filter(({ instance }) => visible.has(instance.id))
      .slice(0, MOST_LISTED)
      .map(({ instance: { id, inquiry, text }, ...shift }) => ({
        instance: inquiry === null ? id : null,
        name: readCaseId(text),
        ...shift,
      }));
    return { tried, changed: changes.length, items };
  }
  const relabelled = replayed
    .map(({ real, replayed }) => ({ instance: real, before: real.label, after: replayed.label }))
    .filter((one) => one.before !== one.after);
  const hasRules = before.rules.length > 0 && after.rules.length > 0;
  return {
    concept: concept.id,
    labels: await summarise({ tried: replayed.length, changes: relabelled }),
    cases: hasRules ? await summarise(await listChangedOutcomes(view, comparison)) : null,
  };
}
