import { expect, test } from './support/fixtures';
import { expectPlainAndAccessible } from './support/jargon';

const HEADER = 'Ticket id,Type of repair,Days w/o heating';
const row = (n) => `HR-${n},${n % 2 ? 'Gas leak' : 'Door'},${n % 5}`;
const file = (name, lines) => ({
  name,
  mimeType: 'text/csv',
  buffer: Buffer.from(lines.join('\n')),
});

test('next month’s rows are added to a table, and a mistyped case is pointed out', async ({
  newWorkspace,
}) => {
  const { id: workspace, owner, path } = await newWorkspace();
  const { page, api } = owner;
  const main = page.getByRole('main');
  const labelled = Array.from(
    { length: 12 },
    (_, n) => `${row(n)},${n % 2 ? 'Urgent' : 'Routine'}`,
  );
  await page.goto(path('/knowledge/import'));
  await main
    .locator('input[type=file]')
    .setInputFiles(file('april.csv', [`${HEADER},Outcome`, ...labelled]));
  await page.getByRole('button', { name: /^Import/ }).click();
  await expect(page).toHaveURL(/import=/);
  await expect.poll(async () => (await api.concepts.list.query({ workspace })).length).toBe(1);

  await test.step('an update would withdraw the labels, and more rows keep them', async () => {
    await page.goto(path('/knowledge/import'));
    await main
      .locator('input[type=file]')
      .setInputFiles(file('may.csv', [HEADER, row(20), row(21)]));
    await page.getByLabel('Import as').selectOption({ label: 'As an update of april.csv' });
    await expect(main).toContainText('12 labels will be withdrawn');
    await page.getByLabel('Import as').selectOption({ label: 'As more rows of april.csv' });
    await expect(main).toContainText(/Rows removed\s*0/);
    await page.getByRole('button', { name: 'Apply the changes' }).click();
    await expect
      .poll(() => api.labels.queues.query({ workspace }))
      .toMatchObject([{ cases: 14, labelled: 12 }]);
  });

  const add = [
    "outcome(T, 'Urgent') :- type_of_repair(T, 'Gas leak').",
    "outcome(T, 'Urgent') :- days_w_o_heating(T, D), D > 3.",
    "outcome(T, 'Routine').",
  ];
  const { id: proposal } = await api.review.propose.mutate({
    workspace,
    concept: 'outcome/2',
    title: 'Gas first',
    change: { kind: 'edit', add },
  });
  await page.goto(path(`/review/${proposal}`));
  await expect(main).toContainText(/3Added.*All other casesRoutine/);
  await api.settings.setReviewPolicy.mutate({
    workspace,
    requiredApprovals: 1,
    selfApproval: true,
  });
  const seen = { workspace, proposal, revision: 1, release: 0 };
  await api.review.approve.mutate(seen);
  await api.review.promote.mutate(seen);

  await page.goto(path('/decide'));
  await page.getByLabel('Type of repair').selectOption('Another value…');
  await page.getByLabel('Type of repair: another value').fill('Gas leek');
  await page.getByRole('button', { name: 'Decide', exact: true }).click();
  const decision = page.getByRole('status', { name: 'Decision' });
  await expect(decision).toContainText('Did you mean “Gas leak”?');
  await expect(decision).toContainText('Rule 2 does not apply: Days w/o heating is missing');
  await expectPlainAndAccessible(page);

  await test.step('the decision is saved as a test, which is shown in words', async () => {
    await page.getByRole('button', { name: 'Save as a test' }).click();
    await page.getByLabel('It must come out as').selectOption('Urgent');
    await page.getByRole('button', { name: 'Save test' }).click();
    await expect(page.getByText('Saved as a test.')).toBeVisible();
    await page.goto(path('/rules/tests'));
    await expect(main).toContainText(/must come out as Urgent.*Fails: Routine/);
    await expect(page.getByRole('list', { name: 'Its values' })).toContainText(
      /Type of repair.*Gas leek/,
    );
    expect(await main.innerText()).not.toContain('type_of_repair');
    await expectPlainAndAccessible(page);
  });
});
