import { expect, test } from './support/fixtures';
import { expectPlainAndAccessible } from './support/jargon';

const CSV = ['Claim ID,Amount,Claimant,Paid']
  .concat(
    Array.from({ length: 12 }, (_, n) =>
      [`C${n}`, 10 * n, `Person${n}`, n < 6 ? 'yes' : 'no'].join(),
    ),
  )
  .join('\n');

const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();

test('an owner previews and erases cases, and sets a retention period', async ({
  newWorkspace,
}) => {
  const workspace = await newWorkspace();
  const { page, api, token } = workspace.owner;
  const uploaded = await page.request.post(`/api/workspaces/${workspace.id}/uploads`, {
    data: Buffer.from(CSV),
    headers: { authorization: `Bearer ${token}` },
  });
  const files = [{ name: 'claims.csv', hash: (await uploaded.json()).hash }];
  await api.imports.start.mutate({ workspace: workspace.id, choices: { files, label: 'Paid' } });
  await expect.poll(() => api.concepts.list.query({ workspace: workspace.id })).toHaveLength(1);
  const dialog = page.getByRole('dialog');

  await test.step('from a selection in the case table', async () => {
    await page.goto(workspace.path('/cases?concept=paid/1'));
    await page.getByRole('row').filter({ hasText: 'Person7' }).getByRole('checkbox').check();
    await press(page, 'Erase');
    await expect(dialog.getByRole('list', { name: 'What will be erased' })).toContainText(
      '1 row of the table “claims”',
    );
    await expect(dialog.getByRole('list', { name: 'What will remain' })).toContainText('The ids');
    await expectPlainAndAccessible(page);
    await dialog.getByLabel('Reason').fill('Request 12');
    await press(dialog, 'Erase 1 case for good');
    await expect(page.getByRole('list', { name: 'What was erased' })).toContainText('“claims.csv”');
    await page.goto(workspace.path('/cases?concept=paid/1'));
    await expect(page.getByText('11 cases', { exact: true })).toBeVisible();
    await expect(page.getByRole('grid', { name: 'Cases' })).not.toContainText('Person7');
  });

  await test.step('by id, which must be known', async () => {
    await page.goto(workspace.path('/settings'));
    await page.getByRole('link', { name: 'Erasure and retention' }).click();
    await expect(page.getByRole('link', { name: /Request 12/ })).toBeVisible();
    await page.getByLabel('Ids').fill('C3\nC99');
    await press(page, 'See what would be erased');
    await expect(dialog.getByRole('alert')).toContainText('“C99”');
    await press(dialog, 'Close');
  });

  await page.getByLabel('Days to keep').fill('90');
  await press(page, 'Save the period');
  await press(dialog, 'Erase them');
  await expect(dialog).toBeHidden();
  await page.reload();
  await expect(page.getByLabel('Days to keep')).toHaveValue('90');
});
