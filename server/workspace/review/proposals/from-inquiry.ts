/** The one way from an inquiry of any mode to a proposal. */
import { isDeepStrictEqual } from 'node:util';
import { PrecedentError } from '@/server/errors';
import { countFates } from '@/server/learn/revision/wording';
import { describeMethod } from '@/server/learn/registry';
import { readClause } from '@/server/logic/syntax/read';
import { variantClauses } from '@/server/logic/terms';
import { defineCommand } from '@/server/workspace/core/command';
import { formatCount } from '@/server/counts';
import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { listLockedRules } from '@/server/workspace/data/rule-base/locks';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import type { ProposalNotice } from '@/server/workspace/inquiries/induction/proposed';
import { findChanges } from '@/server/workspace/inquiries/inquiry/changes';
import { loadOpenInquiry } from '@/server/workspace/inquiries/inquiry/inquiries';
import type { InquiryResult, ResultChoice } from '@/server/workspace/inquiries/inquiry/mode';
import {
  describeChanges,
  suggestProposalTitle,
} from '@/server/workspace/inquiries/inquiry/wording';
import { type NewProposal, openProposal } from './authoring';
import {
  inquiryProposals,
  listInquiryProposals,
  listWaitingInquiries,
  MODES,
} from './inquiry-standing';
import { loadProposal } from './proposals';

export interface InquiryProposalRequest extends ResultChoice {
  readonly inquiry: number;
  readonly title?: string;
  readonly description?: string;
  readonly reviewers?: readonly string[];
  /** The clauses that the member was looking at. They are only compared, never taken. */
  readonly seen?: readonly string[];
}

interface InquiryProposal {
  readonly inquiry: number;
  readonly proposal: NewProposal;
}

/** Works out what would be proposed. It may run a learner, and records nothing. */
export const prepareInquiryProposal = defineTask({
  name: 'prepare-inquiry-proposal',
  async run(view, request: InquiryProposalRequest): Promise<InquiryProposal> {
    const inquiry = await loadOpenInquiry(view, request.inquiry);
    const { id, concept, method, seed } = inquiry;
    const { title: methodTitle, mode } = await describeMethod(method);
    const result = requireSeenRules(await MODES[mode].loadResult(view, inquiry, request), request);
    const { rules, helpers, methodVersion, settings, position, labels, evidence, heldOut } = result;

    const changes = describeChanges(
      await findChanges(view, concept, await MODES[mode].loadProgress(view, inquiry)),
    );
    const learnedFrom = formatCount(
      result.cases,
      labels === 'concept' ? 'labelled case' : 'answer',
    );
    const { revision } = result;
    const fates = revision ? ` Of the rules, ${countFates(revision.rules)}.` : '';
    const retire = await listReplacedRules(view, concept, result);
    const rows = placeRevisedRules(result, retire);
    const proposal: InquiryProposal['proposal'] = {
      concept,
      reviewers: request.reviewers,
      title: request.title ?? suggestProposalTitle(concept, rules.length),
      description:
        request.description ??
        `Learned by “${methodTitle}” from ${learnedFrom}.${fates}${changes ? ` ${changes} since.` : ''}`,
      change: {
        kind: 'edit',
        add: [...rules],
        retire,
        ...(rows && { rows }),
        ...(helpers.length > 0 && { helpers: [...helpers] }),
      },
      origin: {
        kind: 'induced',
        run: { inquiry: id, method, methodVersion, settings, seed, position },
        labels,
        evidence,
        ...(revision && { revision }),
        ...(heldOut && { heldOut }),
      },
    };
    return { inquiry: id, proposal: proposal satisfies ProposalNotice };
  },
});

function requireSeenRules(
  result: InquiryResult | undefined,
  { seen }: InquiryProposalRequest,
): InquiryResult {
  if (!result?.rules.length) {
    throw new PrecedentError('conflict', 'This inquiry has no rules to propose. Look at it again.');
  }
  if (seen && !isDeepStrictEqual(seen, result.rules)) {
    throw new PrecedentError(
      'conflict',
      'A new answer has changed the rules. Read them again before you propose them.',
    );
  }
  return result;
}

/**
 * Rules that were learned for the whole of a definition replace those in force. A shortcut, or a
 * rule for one kind of case, is added beside them. A locked rule stays. Where the result has it too, it
 * is retired and added again, which keeps its number and gives it its place in the order.
 */
async function listReplacedRules(
  view: View,
  concept: string,
  { labels, rules }: InquiryResult,
): Promise<number[]> {
  const [{ kind }, release, locked] = await Promise.all([
    loadConcept(view, concept),
    view.get(inForce, concept),
    listLockedRules(view, concept),
  ]);
  const replaces = kind === 'definition' && labels === 'concept';
  const isLearned = (text: string) =>
    rules.some((rule) => variantClauses(readClause(rule), readClause(text)));
  return (replaces && release ? release.rules : [])
    .filter(({ id, clause }) => !locked.includes(id) || isLearned(clause))
    .map(({ id }) => id);
}

/** Says which rule in force each revised rule came from, so that it keeps its name and rationale. */
function placeRevisedRules({ rules, revision }: InquiryResult, retired: readonly number[]) {
  const sources = (revision?.rules ?? []).filter(({ id }) => id !== null && retired.includes(id));
  if (!sources.some(({ fate }) => fate === 'changed')) return undefined;
  const used = new Set<number>();
  return rules.map((_, add) => {
    const rule = sources.find(({ id, after }) => after === add && !used.has(id!))?.id ?? undefined;
    if (rule === undefined) return { add };
    used.add(rule);
    return { rule, add };
  });
}

/** The inquiry's open proposal that makes the very same change, if it has one. */
export async function findSameProposal(
  view: View,
  { inquiry, proposal }: InquiryProposal,
): Promise<number | undefined> {
  const ids = await listInquiryProposals(view, inquiry);
  const earlier = await Promise.all(ids.map((id) => loadProposal(view, id)));
  return earlier.find(
    ({ status, change }) => status === 'open' && isDeepStrictEqual(change, proposal.change),
  )?.id;
}

/**
 * Opens the proposal, unless the same one is under review already. The inquiry is checked again
 * here, under the lock, because it may have been closed while its rules were being worked out.
 */
export const proposeFromInquiry = defineCommand({
  // One name for both, so that a retried request is known whichever route first took it.
  name: openProposal.name,
  permission: openProposal.permission,
  load: (view, prepared: InquiryProposal, actor) =>
    Promise.all([
      findSameProposal(view, prepared),
      openProposal.load(view, prepared.proposal, actor),
      loadOpenInquiry(view, prepared.inquiry),
    ]),
  decide: ({ proposal }, [same, ground], moment) =>
    same === undefined ? openProposal.decide(proposal, ground, moment) : [],
});

export const inquiryProposalsSubject: WorkspaceSubject = {
  projections: [inquiryProposals],
  tasks: [prepareInquiryProposal],
  waiting: listWaitingInquiries,
};
