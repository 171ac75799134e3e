/** The rule base and its releases, as pages and scripts read them. */
import { PrecedentError } from '@/server/errors';
import { requireFound, page, type View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { loadProposal } from '../proposals/proposals';
import { ruleInWords } from '@/server/workspace/data/rule-base/diff';
import { listLockedRules } from '@/server/workspace/data/rule-base/locks';
import {
  currentRelease,
  findConceptRelease,
  listLaterReleases,
  type Release,
  loadRelease,
  releases,
  listConceptReleases,
  rules,
} from '@/server/workspace/data/rule-base/releases';
import { findRuleNotes } from '@/server/workspace/data/rule-base/table-rows';

/** The release that was asked for, or else the latest. */
export async function releaseNumber(view: View, asked?: number): Promise<number> {
  const latest = await currentRelease(view);
  if (asked === undefined || asked <= latest) return asked ?? latest;
  throw new PrecedentError('not-found', `There is no release ${asked}. The latest is ${latest}.`);
}

export async function describeRuleBase(view: View, asked?: number) {
  const release = await releaseNumber(view, asked);
  const [ruleBase, phrasebook, locked] = await Promise.all([
    listConceptReleases(view, release),
    loadPhrasebook(view),
    listLockedRules(view),
  ]);
  return {
    release,
    concepts: ruleBase.map(
      ({ concept, kind, ordered, rules, table, helpers, release: changedIn }) => ({
        concept,
        kind,
        ordered,
        changedIn,
        rules: rules.map(({ id, clause }) => ({
          id,
          ...findRuleNotes({ rules, table }, id),
          rule: ruleInWords(phrasebook, clause),
          locked: locked.includes(id),
        })),
        helpers: helpers.map((clause) => ruleInWords(phrasebook, clause)),
      }),
    ),
  };
}

export async function describeRule(view: View, id: number) {
  const { concept, clause, proposal, changes } = requireFound(
    await view.get(rules, id),
    `rule ${id}`,
  );
  const [phrasebook, first] = await Promise.all([
    loadPhrasebook(view),
    loadRelease(view, changes[0]!.release),
  ]);
  const { inForce, release } = changes.at(-1)!;
  const latest = await findConceptRelease(view, concept, inForce ? Infinity : release - 1);
  return {
    id,
    ...findRuleNotes(latest, id),
    concept,
    kind: first.kind,
    rule: ruleInWords(phrasebook, clause),
    proposal,
    changes,
    inForce,
    locked: (await listLockedRules(view, concept)).includes(id),
  };
}

async function summarise(
  view: View,
  { release, concept, added, retired, proposal, by, time, position, hash, replaces }: Release,
) {
  const { title, change } = await loadProposal(view, proposal);
  return {
    release,
    concept,
    title,
    change: change.kind,
    added: added.length,
    retired: retired.length,
    replaces,
    proposal,
    by,
    time,
    position,
    hash,
  };
}

export async function listReleases(
  view: View,
  { cursor, limit }: { cursor?: string | null; limit: number },
) {
  const { items, nextCursor } = await page(view, releases, {
    descending: true,
    after: cursor,
    limit,
  });
  return { items: await Promise.all(items.map((release) => summarise(view, release))), nextCursor };
}

export async function describeRelease(view: View, number: number) {
  const release = await loadRelease(view, number);
  const approvals = await view.events(release.approvals);
  return {
    ...(await summarise(view, release)),
    approvedBy: approvals.map(({ actor }) => actor),
    later: await listLaterReleases(view, release.concept, number),
  };
}
