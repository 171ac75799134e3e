import { violations } from './support/axe';
import { expect, test } from './support/fixtures';

test('a flawed policy is mended from labels and proposed', async ({ newWorkspace }) => {
  const { owner, path } = await newWorkspace({ example: 'loan' });
  const { page } = owner;
  await page.goto(path('/inquiries/new'));
  await expect(page.getByRole('radio', { name: /Fix the basic rules.*Recommended/ })).toBeChecked();
  await expect(page.getByText(/right on \d+% of your 250 labelled cases/)).toBeVisible();
  await page.getByText('Settings for').click();
  await page.getByLabel('Deletion').selectOption('optimal');
  expect(await violations(page)).toEqual([]);
  await page.getByRole('button', { name: 'Learn rules' }).click();

  const rules = page.getByRole('region', { name: '7 learned rules' });
  await expect(rules).toContainText('Student is unemployed', { timeout: 60_000 });
  await expect(page.getByRole('table', { name: 'Figures' })).toContainText('Basic rules');
  const findings = page.getByRole('region', { name: 'What it found about the basic rules' });
  await expect(findings).toContainText(/Student is male\s*dropped/);
  await page.getByText('How it was learned').click();
  await expect(page.getByRole('definition').filter({ hasText: 'optimal' })).toBeVisible();
  expect(await violations(page)).toEqual([]);

  await findings.getByRole('link', { name: /See \d+ cases/ }).click();
  await expect(page.getByRole('list', { name: 'Filters' })).toContainText('Named in finding');
  await expect(
    page.getByRole('grid').getByRole('row').nth(1).getByRole('gridcell').nth(2),
  ).toHaveText('no');
  await page.goBack();

  await rules.getByRole('button', { name: 'Propose these rules' }).click();
  await expect(page).toHaveURL(/\/review\/\d+$/);
  await expect(
    page.getByRole('heading', { name: 'Learned rules for no payment due' }),
  ).toBeVisible();
});

test('a job is cancelled, and run again', async ({ newWorkspace }) => {
  const { id: workspace, owner, path } = await newWorkspace({ example: 'chess' });
  const { page, api } = owner;
  const start = (method, folds) =>
    api.learning.start.mutate({ workspace, concept: 'illegal/6', method, folds });
  // Jobs take turns, so the last is still waiting when its page opens.
  const ahead = [];
  for (let job = 0; job < 15; job++) ahead.push(await start('auto', 20));
  const { id } = await start('foil', 0);
  await page.goto(path(`/inquiries/${id}`));
  await expect(page.getByRole('progressbar', { name: 'Learning' })).toBeVisible();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText('Learning was cancelled')).toBeVisible();

  for (const job of ahead.toReversed())
    await api.learning.cancel.mutate({ workspace, inquiry: job.id });
  await page.getByRole('button', { name: 'Learn again' }).click();
  await expect(page.getByRole('region', { name: /learned rules/ })).toBeVisible({
    timeout: 60_000,
  });
  await expect(page.getByText('not checked on unseen cases')).toBeVisible();
});
