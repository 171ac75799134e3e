import { violations } from './support/axe';
import { expect, test } from './support/fixtures';
import { CLAIMS, CLAIMS_PROGRAM } from '../support/claims-data';

const concept = 'payable/1';

test('an expert writes a rule by picking its conditions', async ({ newWorkspace }) => {
  const { id: workspace, owner, path } = await newWorkspace();
  const { page, api } = owner;
  await api.knowledge.save.mutate({ workspace, name: 'claims', text: CLAIMS_PROGRAM });
  await api.concepts.declare.mutate({ workspace, concept, kind: 'definition' });
  for (const { id, payable } of CLAIMS) {
    const answer = payable ? 'yes' : 'no';
    await api.drafts.markCase.mutate({ workspace, concept, case: `payable(${id})`, answer });
  }
  const opener = page.getByRole('button', { name: 'Add a condition' });
  const dialog = page.getByRole('dialog', { name: 'Add a condition' });
  const value = dialog.getByLabel('Value');
  const preview = dialog.getByRole('status', { name: 'The rule with it' });

  await page.goto(path(`/review/new?concept=${concept}`));
  await page.getByRole('button', { name: 'Add a rule' }).click();
  await opener.click();
  await expect(dialog).toContainText('Known values run from 20 to 400.');

  await test.step('a slip is explained, and stays in the box', async () => {
    await value.fill('1oo');
    await value.press('Enter');
    await expect(dialog.getByRole('alert')).toContainText('not “1oo”');
    await expect(value).toHaveValue('1oo');
  });

  await value.fill('100');
  await expect(preview).toContainText(/Amount is at most 100.*5 right · 2 wrong/);
  expect(await violations(page)).toEqual([]);
  await value.press('Enter');
  await expect(opener).toBeFocused();

  await opener.press('Enter');
  await dialog.getByLabel('What').selectOption({ label: 'Claim has a receipt' });
  await expect(preview).toContainText('5 right · 0 wrong');
  await dialog.getByRole('button', { name: 'Add this condition' }).click();
  await expect(page.getByRole('list', { name: 'Conditions' }).getByRole('listitem')).toHaveCount(3);

  await page.getByLabel('Title').fill('Small claims');
  await page.getByRole('button', { name: 'Propose', exact: true }).click();
  await expect(page.getByRole('region', { name: 'The change' })).toContainText('5 right · 0 wrong');
});

test('a rule about a table is picked and changed in the table’s own words', async ({
  newWorkspace,
}) => {
  const { id: workspace, owner, path } = await newWorkspace();
  const { page, api } = owner;
  const rows = [
    'Claim id,Submitted,Region,Paid',
    'a,2025-08-30 09:00,North,Yes',
    'b,2025-08-31 10:00,East,Yes',
    'c,2025-08-31 11:00,South,No',
    'd,2025-09-01 08:00,North,No',
  ];
  const buffer = Buffer.from(rows.join('\n'));
  await page.goto(path('/knowledge/import'));
  await page.getByLabel('Choose files').setInputFiles({ name: 'claims.csv', mimeType: '', buffer });
  await page.getByLabel('Column of existing labels').selectOption('Paid');
  await page.getByRole('button', { name: /^Import/ }).click();
  await expect.poll(async () => (await api.concepts.list.query({ workspace })).length).toBe(1);

  const row = page.getByRole('grid').locator('tbody tr').first();
  const editor = page.getByRole('dialog');
  async function pick(column, testName) {
    await row.locator(`[data-column="${column}"]`).click();
    await editor.getByLabel('Test').selectOption({ label: testName });
  }
  const set = () => editor.getByRole('button', { name: 'Set' }).click();
  await page.goto(path('/review/new?concept=paid/1'));
  await page.getByRole('button', { name: 'Add a rule' }).click();
  await pick('Submitted', 'is before');
  await editor.getByRole('textbox').fill('before 2025-08-31');
  await set();
  await pick('Region', 'is one of');
  await editor.getByLabel('North').check();
  await editor.getByLabel('East').check();
  // The figures are dimmed until those of the ticked values arrive, so axe waits for them.
  await expect.poll(() => violations(page)).toEqual([]);
  await set();
  await expect(row).toContainText(/Submitted is before 2025-08-31.*Region is one of East, North/);

  await test.step('“on or before” takes in that day’s cases', async () => {
    await pick('Submitted', 'is on or before');
    await set();
    await expect(row).toContainText(/Submitted is on or before 2025-08-31.*2 right · 0 wrong/);
  });

  await page.getByRole('button', { name: 'Actions for row 1' }).click();
  await page.getByRole('menuitem', { name: 'Examine and repair' }).click();
  const conditions = page.getByRole('list', { name: 'Conditions' }).getByRole('listitem');
  await expect(conditions.last()).toContainText('Without it: 2 right · 1 wrong');
  await page.getByRole('button', { name: /^Drop the condition: Submitted/ }).click();
  await expect(conditions).toHaveText([/Region is one of/]);
});
