/** A release in plain words: what changed, why, and for how many cases. Pages, mail and webhooks share it. */
import { z } from 'zod';
import { plainRule } from '@/server/model/wording/sentence';
import { formatCount } from '@/server/workspace/core/counted';
import type { View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { type DiffRow, diffRules } from '@/server/workspace/data/rule-base/diff';
import { type ReleaseImpact, releaseImpact } from '@/server/workspace/data/rule-base/impact';
import { loadRelease, type Release, releases } from '@/server/workspace/data/rule-base/releases';
import type { RuleChange } from '../proposals/events';
import { loadProposal } from '../proposals/proposals';

export const releaseSummarySchema = z.object({
  release: z.int(),
  concept: z.string(),
  proposal: z.int(),
  title: z.string(),
  what: z.string().describe('What changed, in one sentence.'),
  added: z.array(z.string()).describe('The new rules, in words.'),
  retired: z.array(z.string()).describe('The rules that no longer apply, in words.'),
  why: z.string().describe('The description of the proposal. It may be empty.'),
  cases: z.string().describe('For how many cases the outcome changed, in words.'),
  impact: releaseImpact.nullable().describe('Null for a release that recorded no figures.'),
});
export type ReleaseSummary = z.infer<typeof releaseSummarySchema>;

const LIST = new Intl.ListFormat('en-GB');

function describeChange(change: RuleChange, rows: readonly DiffRow[]): string {
  if (change.kind === 'refresh')
    return 'It keeps the same rules, and takes in changes to the definitions and reference data that they use.';
  const count = (status: DiffRow['status']) => rows.filter((row) => row.status === status).length;
  const parts = [
    count('added') > 0 && `adds ${formatCount(count('added'), 'rule')}`,
    count('retired') > 0 && `retires ${formatCount(count('retired'), 'rule')}`,
    count('moved') > 0 && 'changes the order in which the rules are tried',
  ].filter((part) => part !== false);
  const done = parts.length > 0 ? LIST.format(parts) : 'keeps the same rules';
  if (change.kind !== 'rollback') return `It ${done}.`;
  const target = change.release === 0 ? 'having no rules' : `release ${change.release}`;
  return `It goes back to ${target}, and so ${done}.`;
}

function describeImpact(impact: ReleaseImpact | undefined): string {
  if (!impact) return 'This release did not record for how many cases the outcome changed.';
  const { cases, changed, fixed, broken } = impact;
  if (cases === 0) return 'There were no cases to try it on.';
  const all = formatCount(cases, 'case');
  if (changed === 0) return `It was tried on ${all}, and no outcome changed.`;
  const total = `The outcome changed for ${changed.toLocaleString('en-GB')} of ${all}.`;
  if (fixed + broken === 0) return total;
  return `${total} Measured against the team’s labels, it put ${formatCount(fixed, 'case')} right and made ${broken === 0 ? 'none' : broken.toLocaleString('en-GB')} wrong.`;
}

export async function summariseRelease(view: View, number: number): Promise<ReleaseSummary> {
  const {
    release,
    concept,
    proposal,
    rules,
    replaces,
    impact,
  }: Release & { impact?: ReleaseImpact } = await loadRelease(view, number);
  const [{ title, description, change }, replaced, phrasebook] = await Promise.all([
    loadProposal(view, proposal),
    view.get(releases, replaces),
    loadPhrasebook(view),
  ]);
  const rows = diffRules(phrasebook, replaced?.rules ?? [], rules);
  const listRules = (status: DiffRow['status']) =>
    rows.filter((row) => row.status === status).map(({ rule }) => plainRule(rule));
  return {
    ...{ release, concept, proposal, title },
    what: describeChange(change, rows),
    added: listRules('added'),
    retired: listRules('retired'),
    why: description,
    cases: describeImpact(impact),
    impact: impact ?? null,
  };
}
