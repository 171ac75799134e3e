import { expect, test } from './support/fixtures';
import { expectPlainAndAccessible } from './support/jargon';

const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
const claims = (amount) =>
  `id,Amount,Size,Clerk,approved\nc1,${amount},small,Ann,\nc2,20,large,Bob,no\nc3,30,small,Ann,yes\n`;

async function choose({ owner: { page }, path }, name, text) {
  await page.goto(path('/knowledge/import'));
  await page.getByRole('main').locator('input[type=file]').setInputFiles(file(name, text));
}

async function apply(page) {
  await page.getByRole('button', { name: /^(Import \d|Apply the changes)/ }).click();
  await expect(page.getByRole('main')).toContainText('The import is done');
}

test('an update is suggested, lists its labels, and reaches the cards that are open', async ({
  newWorkspace,
}) => {
  const team = await newWorkspace();
  const { page } = team.owner;
  await choose(team, 'claims.csv', claims(10));
  await apply(page);
  const desk = await page.context().newPage();
  await desk.goto(team.path('/classify'));
  const card = desk.getByRole('region', { name: 'Case' });
  await expect(card).toContainText(/Amount\s*10/);

  await choose(team, 'june.csv', claims(15).replace('Bob,no', 'Bob,yes').replace('30', '35'));
  await page.getByRole('button', { name: 'Import as an update' }).click();
  await expect(page.getByRole('table', { name: 'Changed labels' })).toContainText(/c2\s*no\s*yes/);
  await expectPlainAndAccessible(page);
  await apply(page);
  await expect(card).toContainText(/has just been updated.*Amount\s*15/);

  await page.getByRole('link', { name: 'Look at the changed cases' }).click();
  await expect(page.getByRole('list', { name: 'What changed' })).toHaveText(
    'Amount was 30, and is now 35.',
  );
});

test('pasted rows are imported, and a column is changed afterwards', async ({ newWorkspace }) => {
  const { id: workspace, owner, path } = await newWorkspace();
  const { page, api } = owner;
  await page.goto(path('/knowledge/import'));
  await page.getByText('Paste rows from a spreadsheet').click();
  await page.getByLabel('Pasted rows').fill(claims(10).replaceAll(',', '\t'));
  await page.getByRole('button', { name: 'Read these rows' }).click();
  await page.getByRole('button', { name: 'Options of Amount' }).click();
  await page.getByLabel('Counts as missing').fill('30');
  await expect(page.getByRole('row', { name: /^Amount/ })).toContainText('1 missing');
  await expectPlainAndAccessible(page);
  await apply(page);

  const [{ source }] = await api.imports.tables.query({ workspace });
  await page.goto(path(`/knowledge/sources/${source}`));
  await page.getByRole('link', { name: 'See or change its columns' }).click();
  await page.getByRole('button', { name: 'Change Clerk' }).click();
  await page.getByLabel('Role of Clerk').selectOption('shown');
  await expect(page.getByRole('dialog')).toContainText('goes from 8 to 5 values');
  await expectPlainAndAccessible(page);
  await page.getByRole('button', { name: 'Apply the change' }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.reload();
  await expect(page.getByRole('row', { name: /^Clerk/ })).toContainText('Only shown');
});

test('a file with no rows says so once', async ({ newWorkspace }) => {
  const team = await newWorkspace();
  await choose(team, 'empty.csv', '');
  await expect(team.owner.page.getByText(/empty\.csv (has no rows|is empty)/)).toHaveCount(1);
});

test('answers in JSON Lines count for agreement, under names that are no member’s', async ({
  newWorkspace,
}) => {
  const team = await newWorkspace();
  const { page } = team.owner;
  const lines = ['a Ann yes', 'a Bob yes', 'b Ann no', 'b Bob yes'].map((line) => {
    const [id, annotator, approved] = line.split(' ');
    return JSON.stringify({ id, annotator, approved });
  });
  await choose(team, 'crowd.jsonl', lines.join('\n'));
  await page.getByLabel('The file holds several annotators’ answers').check();
  await expect(page.getByRole('main')).toContainText('4 answers by 2 annotators');
  await expectPlainAndAccessible(page);
  await apply(page);
  await page.getByRole('link', { name: 'See the agreement' }).click();
  await expect(page.getByRole('table', { name: 'Agreement of each pair' })).toContainText(
    'Ann (imported) and Bob (imported)',
  );
  await page.goto(team.path('/classify/disputes'));
  await expect(page.getByRole('list', { name: 'Answers given' })).toContainText('From crowd.jsonl');
});
