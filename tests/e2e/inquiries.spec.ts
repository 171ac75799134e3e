import { violations } from './support/axe';
import { expect, test } from './support/fixtures';

test('an inquiry says that its knowledge has changed, is proposed once, and is closed after a question', async ({
  newWorkspace,
}) => {
  const { id: workspace, owner, path, join } = await newWorkspace({ example: 'loan' });
  const { page, api } = owner;
  const { id } = await api.learning.start.mutate({
    workspace,
    concept: 'no_payment_due/1',
    method: 'foil',
    folds: 0,
  });
  const address = path(`/inquiries/${id}`);
  const propose = page.getByRole('button', { name: /^Propose th/ });
  await page.goto(address);
  await expect(page.getByText('Ready to propose')).toBeVisible({ timeout: 60_000 });

  await api.knowledge.save.mutate({ workspace, name: 'more.pl', text: 'holiday(august).' });
  await expect(page.getByText('The knowledge has changed since these rules')).toBeVisible();
  expect(await violations(page)).toEqual([]);
  await propose.click();
  await expect(page.getByText('Found by “Quick search”')).toBeVisible();
  await expect(page.getByText('The knowledge has changed since.')).toBeVisible();
  const proposal = page.url();

  await page.goto(address);
  await expect(page.getByText('from this inquiry is under review')).toBeVisible();
  await propose.click();
  await expect(page).toHaveURL(proposal);

  const colleague = await join('annotator');
  await colleague.page.goto(address);
  await expect(colleague.page.getByRole('button', { name: /^Propose th/ })).toBeVisible();
  await expect(colleague.page.getByRole('button', { name: 'Close inquiry' })).toHaveCount(0);

  await page.goto(address);
  await page.getByRole('button', { name: 'Close inquiry' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  await expect(propose).toBeVisible();
  await page.getByRole('button', { name: 'Close inquiry' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Close inquiry' }).click();
  await expect(page.getByText('Closed', { exact: true })).toBeVisible();
  await expect(propose).toHaveCount(0);
});
