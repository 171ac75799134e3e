import { expect, test } from './support/fixtures';
import { expectPlainAndAccessible } from './support/jargon';

test('the rules in force are revised, and a locked rule stays', async ({ newWorkspace }) => {
  const { owner, path } = await newWorkspace({ example: 'late-bills' });
  const { page } = owner;
  const report = page.getByRole('region', { name: 'What learning did to your rules' });
  const learn = async () => {
    await page.goto(path('/inquiries/new'));
    await expect(page.getByLabel('Start from', { exact: true })).toContainText(
      'The 3 rules in force',
    );
    await expectPlainAndAccessible(page);
    await page.getByRole('button', { name: 'Learn rules' }).click();
    await expect(report).toBeVisible({ timeout: 90_000 });
  };

  await test.step('a rule is locked on the rules page, and unlocked in the editor', async () => {
    await page.goto(path('/rules'));
    await page.getByRole('button', { name: 'Lock rule 2', exact: true }).click();
    await expect(page.getByRole('row', { name: /Rule 2.*Locked/ })).toBeVisible();
    await expectPlainAndAccessible(page);
    await page.getByRole('link', { name: 'Edit the table' }).click();
    const outcome = page.locator('[data-column="@outcome"]').nth(1);
    await outcome.click();
    await expect(page.getByText('Rule 2 is locked.')).toBeVisible();
    await page.getByRole('button', { name: 'Actions for row 2' }).click();
    await page.getByRole('menuitem', { name: 'Unlock rule 2' }).click();
    await expect(page.getByRole('row', { name: /Rule 2.*Locked/ })).toHaveCount(0);
    await outcome.click();
    await expect(page.getByRole('dialog', { name: 'Edit the outcome' })).toBeVisible();
  });

  await learn();
  await expect(report).toContainText('2 kept, 1 changed, 0 dropped, 1 added');
  await expect(report.getByRole('listitem').first()).toContainText(/Kept\s*Locked\s*Rule 1/);
  await expect(report).toContainText(/at least 5” becomes “.*at least 3”/);
  await expectPlainAndAccessible(page);

  await page.getByRole('button', { name: 'Propose these rules' }).click();
  await expect(page).toHaveURL(/\/review\/\d+$/);
  await expect(report).toContainText(/Changed\s*Was rule 2/);
  await expect(page.getByRole('region', { name: 'The change' })).toContainText(
    /1Rule 1.*Changed was rule 2/,
  );

  await test.step('the open proposal is a draft to start from, and is left alone', async () => {
    await page.goto(path('/inquiries/new'));
    await page.getByLabel('Start from', { exact: true }).selectOption({ index: 1 });
    await page.getByRole('button', { name: 'Learn rules' }).click();
    await expect(
      page.getByRole('region', { name: /What learning did to the draft/ }),
    ).toContainText('The rules agree with every labelled case', { timeout: 90_000 });
  });
});
