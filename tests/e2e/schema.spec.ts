import { violations } from './support/axe';
import { expect, test } from './support/fixtures';

const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
const CLAIMS = 'id,Amount,Sex,Clerk,Outcome\nc1,10,f,Ann,yes\nc2,20,m,Bob,no\n';

test('the roles of columns are chosen at import, and remembered', async ({ newWorkspace }) => {
  const { id: workspace, owner, path } = await newWorkspace();
  const { page, api } = owner;
  async function upload() {
    await page.goto(path('/knowledge/import'));
    await page.getByRole('main').locator('input[type=file]').setInputFiles(file('c.csv', CLAIMS));
  }
  await upload();
  await page.getByLabel('Role of Sex').selectOption('protected');
  await page.getByLabel('Role of Clerk').selectOption('shown');
  expect(await violations(page)).toEqual([]);
  await page.getByRole('button', { name: /^Import/ }).click();
  await expect.poll(() => api.knowledge.sources.query({ workspace })).toMatchObject([{ facts: 4 }]);

  await upload();
  await expect(page.getByLabel('Role of Sex')).toHaveValue('protected');
  await expect(page.getByLabel('Role of Amount')).toHaveValue('usable');
});

test('an uploaded bias.pl is shown as a bias, and can be made knowledge', async ({
  newWorkspace,
}) => {
  const { id: workspace, owner, path } = await newWorkspace();
  const { page, api } = owner;
  await page.goto(path('/knowledge'));
  await page.getByLabel('Prolog files').setInputFiles(file('bias.pl', 'max_body(4).'));
  await page.getByRole('link', { name: /bias\.pl.*1 declaration for the learners/ }).click();
  await expect(page.getByLabel('Use as a bias')).toBeChecked();
  await page.getByLabel('Use as a bias').click();
  await expect
    .poll(() => api.knowledge.sources.query({ workspace }))
    .toMatchObject([{ purpose: 'knowledge' }]);
  await page.reload();
  await expect(page.getByLabel('Use as a bias')).not.toBeChecked();
});
