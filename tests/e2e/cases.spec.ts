import { readFile } from 'node:fs/promises';
import { expect, test } from './support/fixtures';
import { expectPlainAndAccessible } from './support/jargon';
import { navigate } from './support/navigate';

const concept = 'paid/1';
const CITIES = ['Zürich', 'Oslo', 'Bern'];

/** Of 600 claims, the last 100 have no label, and the others are paid if the amount is under 300. */
const CSV = ['Claim ID,Amount,City,Paid']
  .concat(
    Array.from({ length: 600 }, (_, n) =>
      [`C${n}`, n, CITIES[n % 3], n >= 500 ? '' : n < 300 ? 'yes' : 'no'].join(),
    ),
  )
  .join('\n');

async function importClaims({ id: workspace, owner: { page, api, token } }) {
  const uploaded = await page.request.post(`/api/workspaces/${workspace}/uploads`, {
    data: Buffer.from(CSV),
    headers: { authorization: `Bearer ${token}` },
  });
  const files = [{ name: 'claims.csv', hash: (await uploaded.json()).hash }];
  await api.imports.start.mutate({ workspace, choices: { files, label: 'Paid' } });
  await expect.poll(() => api.concepts.list.query({ workspace })).toHaveLength(1);
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

test('cases are found, saved as a view, made into a rule, and opened from its counts', async ({
  newWorkspace,
}) => {
  const workspace = await newWorkspace();
  await importClaims(workspace);
  const { page } = workspace.owner;
  const grid = page.getByRole('grid', { name: 'Cases' });
  await page.goto(workspace.path());
  await navigate(page, 'Cases');
  await expect(page.getByText('600 cases', { exact: true })).toBeVisible();
  await expect(page.getByRole('list', { name: 'Labels' })).toContainText('hidden 100');
  await expectPlainAndAccessible(page);

  await test.step('search, filter and sort, all kept in the address', async () => {
    await page.getByLabel('Search the cases').fill('zurich');
    await expect(page.getByText('200 of 600 cases')).toBeVisible();
    await press(page, 'Add a filter');
    await page.getByLabel('What', { exact: true }).selectOption({ label: 'Amount' });
    await page.getByLabel('Value').fill('lots');
    await press(page, 'Apply');
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText('lots');
    await page.getByLabel('Value').fill('305');
    await press(page, 'Apply');
    await expect(page.getByText('102 of 600 cases')).toBeVisible();
    await grid.getByRole('button', { name: 'Amount' }).click();
    await expect(page.getByRole('list', { name: 'Distribution by label' })).toContainText('2 no');
    await expectPlainAndAccessible(page);
    await press(page, 'Sort descending');
    await expect(grid.getByRole('row').nth(1)).toContainText('C303');
    await page.reload();
    await expect(page.getByRole('list', { name: 'Filters' })).toHaveText('Amount is at most 305');
    await expect(grid.getByRole('row').nth(1)).toContainText('C303');
  });

  await test.step('a view is saved, and the cases are exported', async () => {
    await press(page, 'Views');
    await page.getByLabel('Save this view as').fill('Small in Zürich');
    await press(page, 'Save');
    await expect(page.getByRole('dialog')).toBeHidden();
    await page.goto(workspace.path('/cases'));
    await press(page, 'Views');
    await page.getByRole('link', { name: 'Small in Zürich' }).click();
    await expect(page.getByLabel('Search the cases')).toHaveValue('zurich');
    await expect(page.getByText('102 of 600 cases')).toBeVisible();
    await press(page, 'Export');
    const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'CSV')]);
    const lines = (await readFile(await file.path(), 'utf8')).trim().split('\r\n');
    expect([lines.length, lines[1]]).toEqual([103, 'C303,no,,303,Zürich']);
  });

  await test.step('the filter becomes a rule, whose counts lead back here', async () => {
    await press(page, 'Turn into a rule');
    await expect(page.getByRole('dialog')).toContainText('The search for “zurich”');
    await page.getByRole('link', { name: 'Open the draft' }).click();
    await page.getByLabel('Title').fill('Small claims');
    await press(page, 'Propose');
    await page.waitForURL(/review\/\d+/);
    await page.getByRole('link', { name: '6 broken' }).click();
    await expect(page.getByText('6 of 600 cases')).toBeVisible();
    await expect(grid.getByRole('row').nth(1)).toContainText(/C300.*wrong.*broken/);
    await expectPlainAndAccessible(page);
  });
});

test('the table works by keyboard, a bulk answer is undone as one, and blindness can be turned off', async ({
  newWorkspace,
}) => {
  const workspace = await newWorkspace();
  await importClaims(workspace);
  const { page } = workspace.owner;
  const annotator = (await workspace.join('annotator')).page;
  const grid = page.getByRole('grid', { name: 'Cases' });
  await page.goto(workspace.path('/cases'));
  await expect(grid.getByRole('link', { name: 'C0', exact: true })).toBeVisible();

  await grid.press('Control+End');
  await expect(grid.getByRole('link', { name: 'C599' })).toBeVisible();
  expect(await grid.getByRole('row').count()).toBeLessThan(60);
  for (const key of ['Space', 'Shift+ArrowUp', 'Shift+ArrowUp']) await grid.press(key);
  await expect(page.getByText('3 selected')).toBeVisible();
  await page
    .getByRole('region', { name: 'Selected cases' })
    .getByRole('button', { name: 'Label' })
    .click();
  await page.getByRole('dialog').getByLabel('Answer', { exact: true }).selectOption('no');
  await press(page, 'Label 3 cases');
  await expect(grid.getByRole('row').last()).toContainText(/C599.*no.*bulk/);

  await grid.press('Enter');
  await expect(page.getByRole('heading', { name: 'C597' })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Values' })).toContainText('Zürich');
  await expect(page.getByRole('list', { name: 'Answers given' })).toContainText('Given in bulk');
  await expect(page.getByRole('region', { name: 'History' })).toContainText('answered no in bulk');
  await expectPlainAndAccessible(page);

  await page.goBack();
  await press(page, 'Bulk answers');
  await press(page, 'Undo');
  await expect(page.getByRole('dialog')).toContainText('Undone');
  await press(page, 'Close');
  await expect(page.getByRole('list', { name: 'Labels' })).toContainText('hidden 100');

  await annotator.goto(workspace.path(`/cases?concept=${concept}&where=@label:is:no`));
  await expect(annotator.getByText('0 of 600 cases')).toBeVisible();
  await expect(annotator.getByText('outcomes of 600 cases are hidden')).toBeVisible();
  await press(page, 'Turn blind answering off');
  await press(page, 'Turn it off');
  await expect(annotator.getByText('200 of 600 cases')).toBeVisible();

  const address = `/api/v1/workspaces/${workspace.id}/concepts/${encodeURIComponent(concept)}/rows`;
  const answer = await annotator.request.get(`${address}?search=oslo&sort=-amount&limit=1`, {
    headers: { authorization: `Bearer ${workspace.owner.token}` },
  });
  expect(await answer.json()).toMatchObject({
    ...{ total: 200, nextCursor: '1' },
    items: [{ name: 'C598', values: { amount: 598, city: 'Oslo' } }],
  });
});
