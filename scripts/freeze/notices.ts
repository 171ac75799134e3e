import type { Api } from '@/tests/support/caller';

/** A webhook is added and removed with no event between, so nothing is ever sent to its address. */
async function addAndRemoveWebhook(workspace: string, owner: Api): Promise<void> {
  const { id } = await owner.webhooks.add({ workspace, url: 'https://receiver.invalid/' });
  await owner.webhooks.remove({ workspace, webhook: id });
}

/** Asks a reviewer by name, and then withdraws the proposal. */
async function askForReview(workspace: string, author: Api, reviewer: Api): Promise<void> {
  const { id: proposal } = await author.review.propose({
    workspace,
    concept: 'payable/1',
    title: 'Tiny claims',
    change: { kind: 'edit', add: ['payable(C) :- amount(C, A), A =< 10.'], retire: [] },
  });
  const reviewers = [(await reviewer.account.get()).id];
  await author.reviewers.ask({ workspace, proposal, reviewers });
  await author.review.withdraw({ workspace, proposal });
}

export async function tellOthers(workspace: string, author: Api, owner: Api): Promise<void> {
  await askForReview(workspace, author, owner);
  await addAndRemoveWebhook(workspace, owner);
}
