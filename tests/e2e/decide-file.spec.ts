import { readFileSync } from 'node:fs';
import { expect, test } from './support/fixtures';
import { expectPlainAndAccessible } from './support/jargon';

const fixture = (name) => `tests/fixtures/decide/${name}`;

test('a file is previewed before its decisions are logged', async ({ newWorkspace }) => {
  const { id: workspace, owner, path } = await newWorkspace();
  const { page, api } = owner;
  const main = page.getByRole('main');
  const choose = (file) => main.locator('input[type=file]').setInputFiles(file);
  const logged = async () => (await api.decisions.list.query({ workspace })).items;

  await page.goto(path('/knowledge/import'));
  await choose(fixture('claims.csv'));
  await page.getByRole('button', { name: /^Import/ }).click();
  await expect.poll(async () => (await api.concepts.list.query({ workspace })).length).toBe(1);
  const add = ["decision(C, 'Reject') :- amount(C, A), A > 1000.", "decision(_, 'Approve')."];
  const change = { kind: 'edit', add };
  const { id: proposal } = await api.review.propose.mutate({
    workspace,
    concept: 'decision/2',
    title: 'Large claims',
    change,
  });
  await api.settings.setReviewPolicy.mutate({
    workspace,
    requiredApprovals: 1,
    selfApproval: true,
  });
  const seen = { workspace, proposal, revision: 1, release: 0 };
  await api.review.approve.mutate(seen);
  await api.review.promote.mutate(seen);

  await page.goto(path('/decide'));
  await main.getByText('A batch').click();
  const preview = page.getByRole('region', { name: 'Preview' });

  await test.step('a value that cannot be read refuses the file', async () => {
    await choose(fixture('unreadable-amount.csv'));
    await expect(main).toContainText(/unreadable-amount.csv:5.*Amount is a number.*15OO/);
    await expect(preview).toBeHidden();
  });

  await test.step('a preview can be cancelled', async () => {
    await choose(fixture('one-blank-id.csv'));
    await expect(preview).toContainText('Line 32 has no id');
    await preview.getByRole('button', { name: 'Cancel' }).click();
    await expect(preview).toBeHidden();
  });

  await choose(fixture('another-id-first.csv'));
  await expect(preview).toContainText('The cases are named by the column “Claim”');
  await expect(preview).toContainText(/Amount\s*Numbers, such as 50/);
  await expect(preview).toContainText('Ignored: “Employee ID”');
  await expect(preview.getByRole('list', { name: 'Outcomes' })).toContainText(
    /Approve 2 cases.*Reject 1 case/,
  );
  await expectPlainAndAccessible(page);
  expect(await logged()).toEqual([]);

  await preview.getByRole('button', { name: 'Log 3 decisions' }).click();
  await expect(main).toContainText('3 cases decided');
  await expect(preview).toBeHidden();
  expect(await logged()).toHaveLength(3);
  const downloading = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Download as CSV' }).click();
  expect(readFileSync(await (await downloading).path(), 'utf8')).toMatch(
    /\nEMP1,G2,Meals,1200,Yes,3,Reject,Reject,1,1,/,
  );
});
