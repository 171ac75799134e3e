/** A proposal can ask reviewers by name. That decides who is told of it, not who may approve it. */
import { PrecedentError } from '@/server/errors';
import { defineCommand } from '@/server/workspace/core/command';
import { on, type Projection, put } from '@/server/workspace/core/projection';
import { may } from '@/server/workspace/core/roles';
import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { list, type View } from '@/server/workspace/core/view';
import { findRole, members } from '@/server/workspace/team/members/members';
import { loadProposal, requireOpen } from './proposals';
import { ReviewersAsked } from './reviewer-events';

const askedReviewers: Projection<readonly string[]> = {
  name: 'asked-reviewers',
  folds: [on(ReviewersAsked, ({ data }) => put(data.proposal, data.reviewers))],
};

/** The ids of the members who may review now. */
async function listReviewers(view: View): Promise<string[]> {
  const active = await list(view, members, { indexed: true });
  return active.filter(({ role }) => may(role, 'review')).map(({ id }) => id);
}

/** Those whom a proposal asks by name, without any who may no longer review. */
export async function listAskedReviewers(view: View, proposal: number): Promise<string[]> {
  const [asked = [], reviewers] = await Promise.all([
    view.get(askedReviewers, proposal),
    listReviewers(view),
  ]);
  return asked.filter((id) => reviewers.includes(id));
}

/** Refuses a list that names the author or someone who may not review, and drops repeats from it. */
export async function checkReviewers(
  view: View,
  named: readonly string[],
  author: string | null,
): Promise<string[]> {
  if (author !== null && named.includes(author)) {
    throw new PrecedentError('bad-input', 'The author of a proposal cannot be asked to review it.');
  }
  const roles = await Promise.all(named.map((id) => findRole(view, id)));
  if (roles.every((role) => role && may(role, 'review'))) return [...new Set(named)];
  throw new PrecedentError(
    'bad-input',
    'Only the owners and reviewers of this workspace can be asked for a review.',
  );
}

/** Replaces the list of those who are asked. */
export const askReviewers = defineCommand({
  name: 'AskReviewers',
  permission: 'contribute',
  async load(view, input: { proposal: number; reviewers: readonly string[] }, actor) {
    const [proposal, role, before] = await Promise.all([
      loadProposal(view, input.proposal),
      findRole(view, actor),
      listAskedReviewers(view, input.proposal),
    ]);
    if (proposal.author !== actor && !(role && may(role, 'review'))) {
      throw new PrecedentError('forbidden', 'Only its author or a reviewer may ask for a review.');
    }
    const reviewers = await checkReviewers(view, input.reviewers, proposal.author);
    return { proposal, before, reviewers };
  },
  decide(_input, { proposal, before, reviewers }) {
    requireOpen(proposal);
    const added = reviewers.filter((id) => !before.includes(id));
    if (added.length === 0 && reviewers.length === before.length) return [];
    const { concept, id } = proposal;
    return [ReviewersAsked.with({ concept, proposal: id, reviewers, added })];
  },
});

export const reviewersSubject: WorkspaceSubject = {
  events: [ReviewersAsked],
  projections: [askedReviewers],
};
