import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { ROOT } from '../support/paths';
import { expect, test } from './support/fixtures';
import { expectNoJargon } from './support/jargon';

const TUTORIAL = readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8');

/** Presses controls in turn, each of which the tutorial has to name. */
async function press(within: Page | Locator, ...names: string[]) {
  for (const name of names) {
    expect(TUTORIAL).toContain(`**${name}**`);
    const named = { name, exact: true };
    await within.getByRole('button', named).or(within.getByRole('link', named)).click();
  }
}

test('the tutorial’s spreadsheet leads to a rule that decides, with no jargon on the way', async ({
  newPerson,
}) => {
  const { page } = await newPerson('Test newcomer');
  const main = page.getByRole('main');
  const sidebar = page.getByRole('navigation', { name: 'Workspace' });
  async function expectPlainly(text: string | RegExp) {
    await expect(main).toContainText(text);
    await expectNoJargon(page);
    expect(await main.innerText()).not.toMatch(/:-|\w\(/);
  }

  await test.step('bring the cases', async () => {
    await page.goto('/');
    await expectPlainly('Expense claims');
    await press(page, 'Bring a spreadsheet');
    await page.getByLabel('Name', { exact: true }).fill('Claims');
    await press(page, 'Continue');
    const buffer = Buffer.from(/```csv\n(.*?)```/s.exec(TUTORIAL)![1]);
    await page
      .getByLabel('Choose files')
      .setInputFiles({ name: 'claims.csv', mimeType: '', buffer });
    await expect(page.getByLabel('Column of existing labels')).toHaveValue('Approved');
    await expectNoJargon(page);
    await press(page, 'Import 15 cases', 'See the cases');
    await expectPlainly('Equipment');
    await press(page, 'C3');
    await expectPlainly(/Values.*620/);
  });

  await test.step('label the rest', async () => {
    await press(sidebar, 'Approved');
    await expectPlainly(/Labels 13 2 to go/);
    await press(page, 'Classify cases');
    const card = page.getByRole('region', { name: 'Case', exact: true });
    for (let left = 2; left > 0; left--) {
      const [id] = /C1[45]/.exec(await card.innerText())!;
      await expectNoJargon(page);
      await page.keyboard.press(id === 'C14' ? 'y' : 'n');
      await expect(card.filter({ hasText: id })).toHaveCount(0);
    }
    await expectPlainly('Every case has its label.');
  });

  await test.step('learn a rule', async () => {
    await press(page, 'Learn rules from the labels');
    await expectPlainly('Recommended');
    await press(page, 'Learn rules', 'The shortest of the broadest');
    await expect(page.getByRole('region', { name: 'The rule so far' })).toContainText(
      /the claim is approved.*Amount is at most 539.*Receipt is Yes/,
    );
    await expectPlainly('Receipt is Yes');
    await press(page, 'Propose this rule', 'Edit or repair');
    await page.getByRole('gridcell', { name: /^Amount is at most/ }).click();
    await page.getByRole('textbox', { name: 'Amount' }).fill('<= 500');
    await page.keyboard.press('Enter');
    await expectPlainly('Amount is at most 500');
    await press(page, 'Save revision');
    await expectPlainly('made revision 2');
  });

  await test.step('review and release it', async () => {
    await press(sidebar, 'Settings');
    await page.getByLabel('Authors may approve their own proposals').check();
    await press(page, 'Save review settings');
    await press(sidebar, 'Approved');
    await press(page, 'Open the proposal', 'Approve', 'Promote');
    await expectPlainly('Promoted as release 1');
  });

  await test.step('decide a new claim', async () => {
    await press(sidebar, 'Decide');
    await page.getByLabel('Amount').fill('480');
    await page.getByLabel('Receipt').selectOption('Yes');
    await press(main, 'Decide');
    await expectPlainly(/Amount is 480, which is at most 500.*By rule 1, under release 1/);
    await press(sidebar, 'Approved');
    await expectPlainly(/Rules 1 in force.*In use 1 decision/);
    await press(sidebar, 'History');
    await expectPlainly('created the workspace');
  });
});

test('the tutorial’s second walk ends at a traced rule that answers the next query', async ({
  newPerson,
}) => {
  const { page } = await newPerson('Test newcomer');
  const solution = (number: number) =>
    page.getByRole('article', { name: `Solution ${number}`, exact: true });
  await page.goto('/');
  await press(page.getByRole('group', { name: 'Family' }), 'Try it');
  await press(page, 'christopher is related to christine');
  await press(solution(1), 'Reject');
  await expect(solution(1)).toContainText(/Rejected by you.*janice/);
  await press(solution(2), 'Accept', 'Find the rule');
  await expect(page.getByRole('region', { name: 'What matters' })).toContainText('must be ringo');
  await press(page, 'Yes', 'Propose this rule', 'Approve', 'Promote', 'See the rule');

  const without = page.getByLabel('What would we have learned without');
  await without.selectOption(await without.getByText('rejected solution 1').getAttribute('value'));
  await expect(page.getByRole('region', { name: 'What if?' })).toContainText(
    /Would have been learned.*Parent is a parent of Person/,
  );

  await press(page.getByRole('navigation', { name: 'Workspace' }), 'Ask');
  await page.getByLabel('Person', { exact: true }).fill('george');
  await page.getByLabel('Relative', { exact: true }).fill('jessica');
  await press(page.getByRole('main'), 'Ask');
  await expect(page.getByText(/\d+ steps saved/)).toBeVisible();
});
