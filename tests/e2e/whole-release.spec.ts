import { CLAIMS, CLAIMS_PROGRAM } from '../support/claims-data';
import { expect, test } from './support/fixtures';

const concept = 'payable/1';
const policy = (limit) => `modest(Claim) :- amount(Claim, Amount), Amount =< ${limit}.`;

test('an edited helper waits for the proposal that the product offers', async ({
  newWorkspace,
}) => {
  const { id: workspace, owner, path, join } = await newWorkspace();
  const [annotator, reviewer] = [await join('annotator'), await join('reviewer')];
  const { api, page } = owner;
  await api.knowledge.save.mutate({ workspace, name: 'claims', text: CLAIMS_PROGRAM });
  const { source } = await api.knowledge.save.mutate({
    workspace,
    name: 'policy',
    text: policy(0),
  });
  await api.concepts.declare.mutate({ workspace, concept, kind: 'definition' });
  for (const { id, payable } of CLAIMS.slice(1)) {
    const answer = payable ? 'yes' : 'no';
    await annotator.api.drafts.markCase.mutate({
      workspace,
      concept,
      case: `payable(${id})`,
      answer,
    });
  }
  const change = { kind: 'edit', add: ['payable(Claim) :- modest(Claim).'] } as const;
  const { id: proposal } = await api.review.propose.mutate({
    workspace,
    concept,
    title: 'Modest claims',
    change,
  });
  await reviewer.api.review.approve.mutate({ workspace, proposal, revision: 1, release: 0 });
  await reviewer.api.review.promote.mutate({ workspace, proposal, revision: 1, release: 0 });

  const offer = page
    .getByRole('status')
    .filter({ hasText: 'A change to “payable” is not released yet' });

  await test.step('the source page, Home and the rules page offer it', async () => {
    await page.goto(path(`/knowledge/sources/${source}`));
    await page.getByLabel('Reference data').click();
    await expect
      .poll(async () => (await api.knowledge.source.query({ workspace, source })).isReference)
      .toBe(true);
    await expect(offer).toHaveCount(0);
    await api.knowledge.save.mutate({ workspace, source, name: 'policy', text: policy(100) });
    await expect(offer).toContainText('changes to “modest”');
    for (const address of ['', '/rules']) {
      await page.goto(path(address));
      await expect(offer).toBeVisible();
    }
    await offer.getByRole('button', { name: 'Propose the update' }).click();
    await expect(
      page.getByRole('heading', { name: 'Update the helpers of “payable”' }),
    ).toBeVisible();
  });

  await test.step('a reviewer sees the diff and the impact, and promotes it', async () => {
    const reviewing = reviewer.page;
    await reviewing.goto(path('/rules'));
    await reviewing.getByRole('link', { name: /See proposal/ }).click();
    await expect(reviewing.getByRole('region', { name: 'The change' })).toContainText(
      /Removed.*at most 0.*Added.*at most 100/,
    );
    await expect(reviewing.getByRole('list', { name: 'Cases that change outcome' })).toBeVisible();
    await reviewing.getByRole('button', { name: 'Approve', exact: true }).click();
    await expect(reviewing.getByText('It is ready to promote.')).toBeVisible();
    await reviewing.getByRole('button', { name: 'Promote', exact: true }).click();
    await expect(reviewing.getByText('which made release 2')).toBeVisible();
  });

  await test.step('the release shows the diff, and nothing is offered any more', async () => {
    await page.goto(path('/rules/releases/2'));
    await expect(page.getByRole('main')).toContainText(/Removed.*at most 0.*Added.*at most 100/);
    await page.goto(path('/rules'));
    await expect(page.getByText('1 helper that these rules use')).toBeVisible();
    await expect(offer).toHaveCount(0);
  });
});
