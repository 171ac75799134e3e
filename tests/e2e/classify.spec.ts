import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import iconv from 'iconv-lite';
import { expect, test } from './support/fixtures';
import { navigate } from './support/navigate';

const CITIES = ['Köln', 'Besançon', 'Malmö'];
const CASES = 18;

/** A loan is approved if it is secured. */
function loans(amountOfFirst = '100,50') {
  const rows = Array.from({ length: CASES }, (_, n) => {
    const secured = n % 2 ? 'No' : n % 6 ? 'Yes' : 'YES ';
    return `00${140 + n};${CITIES[n % 3]};${n ? `${100 * (1 + (n % 5))},50` : amountOfFirst};${secured};`;
  });
  const text = ['Number;City;Amount;Secured;Approved', ...rows].join('\r\n');
  return { name: 'loans.csv', mimeType: 'text/csv', buffer: iconv.encode(text, 'windows-1252') };
}

const caseOn = (page: Page) => page.getByRole('region', { name: 'Case' });
const idOn = async (page: Page) => /00\d{3}/.exec(await caseOn(page).innerText())![0];

/** Answers by the keys, rightly unless told otherwise, and gives the case's id. */
async function answer(page: Page, wrongly = false) {
  const id = await idOn(page);
  await page.keyboard.press((Number(id) % 2 === 0) !== wrongly ? 'y' : 'n');
  await expect(caseOn(page).filter({ hasText: id })).toHaveCount(0);
  return id;
}

test('three people go from a spreadsheet to a proposed rule, one of them offline for a while', async ({
  newWorkspace,
}) => {
  const workspace = await newWorkspace();
  const { page: owner } = workspace.owner;
  const { page: first } = await workspace.join('annotator', 'First annotator');
  const { page: second } = await workspace.join('annotator', 'Second annotator');

  await test.step('import', async () => {
    await owner.goto(workspace.path('/classify'));
    await owner.getByRole('link', { name: 'Import a spreadsheet' }).click();
    await owner.getByLabel('Choose files').setInputFiles(loans());
    await expect(owner.getByLabel('Encoding')).toHaveValue('windows-1252');
    await expect(owner.getByLabel('Separator')).toHaveValue(';');
    await expect(owner.getByLabel('Id column')).toHaveValue('Number');
    await expect(owner.getByRole('row', { name: /^Secured .*YES → Yes/ })).toBeVisible();
    await owner.getByRole('button', { name: `Import ${CASES} cases` }).click();
    await owner.getByRole('link', { name: 'Set up the team’s work' }).click();
    await owner.getByLabel('Answers to each case').fill('2');
    await owner.getByRole('button', { name: 'Save the workflow' }).click();
    await owner.getByRole('textbox', { name: 'Guidelines' }).fill('Approve what is secured.');
    await owner.getByRole('button', { name: 'Save the guidelines' }).click();
    await expect(owner.getByText('The guidelines are saved.')).toBeVisible();
  });

  await test.step('the first annotator undoes a slip, and answers everything', async () => {
    await first.goto(workspace.path('/classify'));
    await expect(first.getByText('Approve what is secured.')).toBeVisible();
    await expect(caseOn(first)).toContainText(new RegExp(CITIES.join('|')));
    const slip = await answer(first, true);
    await first.keyboard.press('z');
    await expect(caseOn(first)).toContainText(slip);
    for (let n = 0; n < CASES; n++) await answer(first);
    await expect(first.getByText('All answers saved')).toBeVisible();
    await expect(first.getByText("wait for your colleagues' answers")).toBeVisible();
  });

  const disputed = await test.step('the second disagrees while offline, and reloads', async () => {
    await second.setViewportSize({ width: 390, height: 800 });
    await second.goto(workspace.path('/history'));
    await expect(second.getByText('answered a case of').first()).toBeVisible();
    await expect(second.getByText(/answered (yes|no)/)).toHaveCount(0);

    await second.goto(workspace.path('/classify'));
    await expect(caseOn(second)).toBeVisible();
    await second.context().setOffline(true);
    await second.keyboard.press('m');
    await second.getByLabel('Note').fill('The city worries me.');
    await second.keyboard.press('Enter');
    const id = await answer(second, true);
    await answer(second);
    await answer(second);
    await expect(second.getByText('3 answers kept on this device')).toBeVisible();

    // The answers now reach the server, but its replies are lost, so they are sent repeatedly.
    await second.route('**/labels.answer', (route) => route.fetch().then(() => route.abort()));
    await second.context().setOffline(false);
    await second.reload();
    await expect(second.getByText('3 answers kept on this device')).toBeVisible();
    await second.unrouteAll({ behavior: 'wait' });
    await expect(second.getByText('All answers saved')).toBeVisible();
    for (let n = 3; n < CASES; n++) await answer(second);
    await expect(second.getByText('A reviewer has 1 case to decide.')).toBeVisible();
    await expect(second.getByText('All answers saved')).toBeVisible();
    return id;
  });

  await test.step('adjudication', async () => {
    const { items } = await workspace.owner.api.history.list.query({
      workspace: workspace.id,
      type: 'Classified',
      limit: 200,
    });
    expect(items).toHaveLength(2 * CASES + 1);

    await owner.getByRole('link', { name: 'Adjudicate (1)' }).click();
    const given = owner.getByRole('list', { name: 'Answers given' });
    await expect(given).toContainText(
      /Second annotator(Yes|No)Under guidelines version 1The city worries me\./,
    );
    await owner.getByLabel('Hide names').check();
    await expect(given).not.toContainText('Second annotator');
    await owner.getByLabel('Reason').fill('Only the security counts.');
    await owner
      .getByRole('button', { name: Number(disputed) % 2 ? 'Decide No' : 'Decide Yes' })
      .click();
    await expect(owner.getByText('Nothing waits for a decision')).toBeVisible();

    await second.getByRole('link', { name: 'My answers (1 overruled)' }).click();
    await second.getByLabel('Find a case by its id').fill(disputed);
    const mine = second.getByRole('list', { name: 'My answers' }).getByRole('listitem');
    await expect(mine).toHaveText([/Only the security counts\..*Overruled/]);
  });

  await test.step('agreement, export and a proposal', async () => {
    await owner.getByRole('link', { name: 'Agreement' }).click();
    await expect(
      owner.getByRole('row', { name: /annotator and .* 18 94\.4% 0\.889/ }),
    ).toBeVisible();
    await navigate(owner, 'Approved');
    const download = owner.waitForEvent('download');
    await owner.getByRole('link', { name: 'Cases (CSV)' }).click();
    expect(await readFile(await (await download).path(), 'utf8')).toContain(
      '00141,Besançon,200.5,No,no',
    );

    await owner.getByRole('link', { name: 'Learn rules from the labels' }).click();
    await owner.getByRole('button', { name: 'Learn rules' }).click();
    await owner.getByRole('button', { name: 'Propose this rule' }).click();
    await owner.waitForURL(/\/review\/\d+/);
    await expect(owner.getByText(/Secured is Yes/).first()).toBeVisible();
  });

  await test.step('a changed row is shown before it is applied, and then flagged', async () => {
    await owner.goto(workspace.path('/knowledge/import'));
    await owner.getByLabel('Choose files').setInputFiles(loans('999,00'));
    await expect(owner.getByRole('row', { name: '00140 Amount 100.5 999' })).toBeVisible();
    await owner.getByRole('button', { name: 'Apply the changes' }).click();
    await owner.getByRole('link', { name: 'Look at the changed cases' }).click();
    await expect(caseOn(owner)).toContainText('Its row changed after it was classified.');
  });
});
