import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { ROOT } from '../support/paths';
import { expect, test } from './support/fixtures';

const TUTORIAL = readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8');

/** Presses controls in turn, each of which the tutorial has to name. */
async function press(within: Page | Locator, ...names: string[]) {
  for (const name of names) {
    expect(TUTORIAL).toContain(`**${name}**`);
    const named = { name, exact: true };
    await within.getByRole('button', named).or(within.getByRole('link', named)).click();
  }
}

test('the tutorial’s first walk ends at a traced rule that answers the next query', async ({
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

  await press(page, 'Ask');
  await page.getByLabel('Person', { exact: true }).fill('george');
  await page.getByLabel('Relative', { exact: true }).fill('jessica');
  await press(page.getByRole('main'), 'Ask');
  await expect(page.getByText(/\d+ steps saved/)).toBeVisible();
});

test('the tutorial’s spreadsheet leads to a rule, which decides, with no clause in sight', async ({
  newPerson,
}) => {
  const { page } = await newPerson('Test newcomer');
  const main = page.getByRole('main');
  async function expectSentences(text: string | RegExp) {
    await expect(main).toContainText(text);
    expect(await main.innerText()).not.toMatch(/:-|\w\(/);
  }

  await page.goto('/');

  await press(page, 'New workspace');
  await page.getByLabel('Name', { exact: true }).fill('Claims');
  await press(page, 'Create', 'Settings');
  await page.getByLabel('Authors may approve their own proposals').check();
  await press(page, 'Save review settings', 'Home', 'Import a spreadsheet');

  const buffer = Buffer.from(/```csv\n(.*?)```/s.exec(TUTORIAL)![1]);
  await page.getByLabel('Choose files').setInputFiles({ name: 'claims.csv', mimeType: '', buffer });
  await expect(page.getByLabel('Column of existing labels')).toHaveValue('Approved');
  await press(page, 'Import 15 cases', 'Start classifying');

  const card = page.getByRole('region', { name: 'Case' });
  for (let left = 2; left > 0; left--) {
    const [id] = /C1[45]/.exec(await card.innerText())!;
    await page.keyboard.press(id === 'C14' ? 'y' : 'n');
    await expect(card.filter({ hasText: id })).toHaveCount(0);
  }
  await expectSentences('Every case has its label.');

  await press(page, 'Learn rules from the labels', 'Learn rules', 'The shortest of the broadest');
  await expect(page.getByRole('region', { name: 'The rule so far' })).toContainText(
    'Amount is at most 539',
  );
  await expectSentences('Receipt is Yes');
  await press(page, 'Propose this rule', 'Edit or repair');
  await page.getByRole('gridcell', { name: /^Amount is at most/ }).click();
  await page.getByRole('textbox', { name: 'Amount' }).fill('<= 500');
  await page.keyboard.press('Enter');
  await expectSentences('Amount is at most 500');
  await press(page, 'Save revision');
  await expectSentences('made revision 2');
  await press(page, 'Approve', 'Promote');
  await expectSentences('Promoted as release 1');

  await press(page, 'Decide');
  await page.getByLabel('Amount').fill('480');
  await page.getByLabel('Receipt').selectOption('Yes');
  await press(main, 'Decide');
  await expectSentences(/Amount is 480, which is at most 500.*By rule 1, under release 1/);
});
