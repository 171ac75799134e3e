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
  await page.getByRole('button', { name: /Begin a rule/ }).click();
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
