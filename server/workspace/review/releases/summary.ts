/** A release in plain words: what changed, why, and for how many cases. Pages, mail and webhooks share it. */
import { z } from 'zod';
import { formatCount, formatNumber } from '@/server/counts';
import { plainRule } from '@/server/model/wording/sentence';
import type { View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { ruleInWords } from '@/server/workspace/data/rule-base/diff';
import { type ReleaseImpact, releaseImpact } from '@/server/workspace/data/rule-base/impact';
import { loadRelease, releases } from '@/server/workspace/data/rule-base/releases';
import { listTableRows, saysNo, type TableRow } from '@/server/workspace/data/rule-base/table-rows';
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
type ReleaseSummary = z.infer<typeof releaseSummarySchema>;

const LIST = new Intl.ListFormat('en-GB');
const ANSWER_IS_NO = [{ kind: 'words', text: 'The answer is no' }] as const;

/** Compares the rows of the decision table, since those are the rules as people wrote them. */
function compareRows(before: readonly TableRow[], after: readonly TableRow[]) {
  const identify = (row: TableRow) => `${saysNo(row)} ${row.clause}`;
  const [was, now] = [new Set(before.map(identify)), new Set(after.map(identify))];
  const added = after.filter((row) => !was.has(identify(row)));
  const retired = before.filter((row) => !now.has(identify(row)));
  const isEdit = ({ replaces }: TableRow) =>
    replaces !== undefined && retired.some(({ rule }) => rule === replaces);
  const stayed = [...now].filter((row) => was.has(row));
  const isReordered = [...was].filter((row) => now.has(row)).some((row, at) => row !== stayed[at]);
  return { added, retired, edited: added.filter(isEdit).length, isReordered };
}

function describeChange(change: RuleChange, compared: ReturnType<typeof compareRows>): string {
  if (change.kind === 'refresh')
    return 'It keeps the same rules, and takes in changes to the definitions and reference data that they use.';
  const { added, retired, edited, isReordered } = compared;
  const countRules = (verb: string, count: number) =>
    count > 0 ? [`${verb} ${formatCount(count, 'rule')}`] : [];
  const parts = [
    ...countRules('adds', added.length - edited),
    ...countRules('edits', edited),
    ...countRules('retires', retired.length - edited),
    ...(isReordered ? ['changes the order in which the rules are tried'] : []),
  ];
  const done = parts.length > 0 ? LIST.format(parts) : 'keeps the conditions of every rule';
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
  const total = `The outcome changed for ${formatNumber(changed)} of ${all}.`;
  if (fixed + broken === 0) return total;
  return `${total} Measured against the team’s labels, it put ${formatCount(fixed, 'case')} right and made ${broken === 0 ? 'none' : formatNumber(broken)} wrong.`;
}

export async function summariseRelease(view: View, number: number): Promise<ReleaseSummary> {
  const made = await loadRelease(view, number);
  const { release, concept, proposal, impact } = made;
  const [{ title, description, change }, replaced, phrasebook] = await Promise.all([
    loadProposal(view, proposal),
    view.get(releases, made.replaces),
    loadPhrasebook(view),
  ]);
  const compared = compareRows(listTableRows(replaced), listTableRows(made));
  function describeRow(row: TableRow): string {
    const rule = ruleInWords(phrasebook, row.clause);
    const conclusion = saysNo(row) ? ANSWER_IS_NO : rule.conclusion;
    const isDefault = made.ordered && rule.conditions.length === 0;
    return plainRule({ ...rule, conclusion }) + (isDefault ? ' if no other rule fits' : '');
  }
  return {
    ...{ release, concept, proposal, title },
    what: describeChange(change, compared),
    added: compared.added.map(describeRow),
    retired: compared.retired.map(describeRow),
    why: description,
    cases: describeImpact(impact),
    impact: impact ?? null,
  };
}
