import type { Page } from '@playwright/test';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { generateTenants } from '../support/tenants-data';
import { violations } from './support/axe';
import { type BrowserWorkspace, expect, test } from './support/fixtures';
import { expectNoJargon } from './support/jargon';

const PROLOG = /:-|precedent_|findall|throw\(|\w\(\w+, \w+\)/;

async function expectNoProlog(page: Page) {
  expect(await page.getByRole('main').innerText()).not.toMatch(PROLOG);
  await expectNoJargon(page);
}

async function importFiles(
  { id: workspace, owner, path }: BrowserWorkspace,
  files: Record<string, string>,
  label: string,
) {
  const { page, api } = owner;
  await page.goto(path('/knowledge/import'));
  await page.getByLabel('Choose files').setInputFiles(
    Object.entries(files).map(([name, text]) => ({
      name,
      mimeType: '',
      buffer: Buffer.from(text),
    })),
  );
  await page.getByLabel('Column of existing labels').selectOption(label);
  await page.getByRole('button', { name: /^Import/ }).click();
  await expect.poll(async () => (await api.concepts.list.query({ workspace })).length).toBe(1);
  await page.goto(path('/inquiries/new'));
}

async function learn(page: Page) {
  await page.getByRole('button', { name: 'Learn rules' }).click();
  const rules = page.getByRole('region', { name: /learned rule/ });
  await expect(rules).toBeVisible({ timeout: 60_000 });
  return rules;
}

/** Proposes the rules on the owner's page, has a reviewer release them, and opens the rules page. */
async function release({ owner: { page }, join, path }: BrowserWorkspace) {
  await page.getByRole('button', { name: /^Propose th/ }).click();
  await page.waitForURL(/\/review\/\d+$/);
  const { page: reviewing } = await join('reviewer');
  await reviewing.goto(page.url());
  const quality = reviewing.getByRole('region', { name: 'Quality of the rules' });
  await expect(quality).toContainText('The rules do better than always answering');
  await expect(reviewing.getByRole('region', { name: 'The change' })).toContainText(
    'right on unseen cases',
  );
  await expectNoProlog(reviewing);
  expect(await violations(reviewing)).toEqual([]);
  await reviewing.getByRole('button', { name: 'Approve', exact: true }).click();
  await reviewing.getByRole('button', { name: /^Promote/ }).click();
  await expect(reviewing.getByText('Promoted as release 1')).toBeVisible();
  await page.goto(path('/rules'));
}

test('a count of linked rows is learned, kept as a column and released', async ({
  newWorkspace,
}) => {
  const team = await newWorkspace();
  const { page } = team.owner;
  await importFiles(team, generateTenants(), 'Risky');
  await page.getByLabel('Cost of getting a “yes” case wrong').fill('5');
  expect(await violations(page)).toEqual([]);

  const rules = await learn(page);
  const condition = /the number of bills where State is late is (at least 3|more than 2)/;
  await expect(rules).toContainText(condition);
  await expect(rules).toContainText('getting a “yes” case wrong costs 5');
  await expect(page.getByRole('table', { name: 'Quality', exact: true })).toContainText(
    'Cost per case',
  );
  await rules.getByRole('button', { name: 'Keep as a column' }).click();
  await expect(rules.getByRole('link', { name: /^Kept as “Number of bills/ })).toBeVisible();
  await expectNoProlog(page);
  expect(await violations(page)).toEqual([]);

  await release(team);
  await expect(page.getByRole('main')).toContainText(condition);
  await expectNoProlog(page);
});

function generateMessages() {
  const random = seededRandom(5);
  const words =
    'my order came today and the box was late small broken fine thanks please call me about it'.split(
      ' ',
    );
  const say = () =>
    Array.from(
      { length: 3 + randomBelow(random, 6) },
      () => words[randomBelow(random, words.length)],
    ).join(' ');
  const rows = Array.from({ length: 150 }, (_, at) =>
    at % 3 === 0 ? `M${at},${say()} refund ${say()},yes` : `M${at},${say()} ${say()},no`,
  );
  return { 'messages.csv': ['Id,Message,Urgent', ...rows].join('\n') };
}

test('a word is learned, released, and highlighted in a decision', async ({ newWorkspace }) => {
  const team = await newWorkspace();
  const { page } = team.owner;
  await importFiles(team, generateMessages(), 'Urgent');
  await expect(await learn(page)).toContainText('Message mentions refund');
  await expectNoProlog(page);

  await release(team);
  await expect(page.getByRole('main')).toContainText('Message mentions refund');
  await expectNoProlog(page);

  await page.goto(team.path('/decide'));
  await page.getByLabel('Message', { exact: true }).fill('Could I have a REFUND for this?');
  await page.getByRole('button', { name: 'Decide', exact: true }).click();
  await expect(page.getByRole('list', { name: 'Reasons' }).locator('mark')).toHaveText('REFUND');
  await expectNoProlog(page);
});

test('a calculated column is picked, typed, changed and removed', async ({ newWorkspace }) => {
  const team = await newWorkspace();
  const { page } = team.owner;
  await importFiles(team, generateTenants(30), 'Risky');
  await page.getByRole('link', { name: 'Add it as a calculated column' }).click();
  const columns = page.getByRole('region', { name: 'Calculated columns of tenants' });
  const dialog = page.getByRole('dialog');
  const formula = dialog.getByLabel('Formula', { exact: true });
  const preview = dialog.getByRole('region', { name: 'Preview' });

  await columns.getByRole('button', { name: 'Add a calculated column' }).click();
  await dialog.getByLabel('Name').fill('Late bills');
  await dialog.getByLabel('Calculate').selectOption('Count or summarise linked rows');
  await dialog.getByLabel('Only where').selectOption('State');
  await dialog.getByLabel('Value').selectOption('late');
  await expect(formula).toHaveValue('COUNT(bills, State = "late")');
  await expect(preview).toContainText('This is the number of bills where State is late.');
  expect(await violations(page)).toEqual([]);
  await dialog.getByRole('button', { name: 'Add the column' }).click();

  await columns.getByRole('button', { name: 'Change Late bills' }).click();
  await dialog.getByLabel('Name').fill('Rent share');
  await formula.fill('Rent / Incme');
  await expect(preview).toContainText('Did you mean Income?');
  await expect(preview.locator('mark')).toHaveText('Incme');
  await formula.fill('=rent / income');
  await expect(preview.getByRole('row', { name: /^T1 / })).toContainText('0.35');
  await expect(preview.getByRole('row', { name: /^T2 / })).toContainText('missing');
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(dialog).toBeHidden();
  await page.reload();
  await expect(columns.getByRole('listitem')).toContainText(['Rent share= Rent / Income']);

  const address = page.url();
  await page.goto(team.path('/review/new?concept=risky/1'));
  await page.getByRole('button', { name: 'Add a rule' }).click();
  await page.getByRole('button', { name: 'Add a column' }).click();
  await dialog.getByLabel('What to test').selectOption('Rent share');
  await dialog.getByRole('button', { name: 'Add the column' }).click();
  await page.locator('[data-column="Rent share"]').click();
  await dialog.getByRole('textbox').fill('<= 30%');
  await expect(dialog).toContainText('Rent share is at most 0.3');

  await page.goto(address);
  await columns.getByRole('button', { name: 'Remove Rent share' }).click();
  await dialog.getByRole('button', { name: 'Remove' }).click();
  await expect(columns.getByRole('listitem')).toHaveCount(0);
});
