import { expect, test } from './support/fixtures';
import { expectNoJargon, findJargon } from './support/jargon';
import { navigate } from './support/navigate';

const button = (page, name) => page.getByRole('button', { name, exact: true });

test('the jargon check sees words, names and labels, but not what a disclosure hides', async ({
  newBrowser,
}) => {
  const page = await newBrowser();
  await page.setContent(`
    <p>17 facts</p> <p>priority/2</p> <p>By FOIL</p> <button aria-label="Show the clause"></button>
    <select><option>Any</option><option>A bias</option></select>
    <p>In factories, 1/2 of w/o at /rules/2</p> <p hidden>hypothesis</p>
    <details><summary>Prolog</summary><p title="predicate">predicate</p></details>`);
  expect((await findJargon(page)).sort()).toEqual([
    '17 facts',
    'A bias',
    'By FOIL',
    'Show the clause',
    'priority/2',
  ]);
});

test('the sidebar follows the concept, and each list keeps its filters in the address', async ({
  newWorkspace,
}) => {
  const { id: workspace, owner, path } = await newWorkspace({ example: 'late-bills' });
  const { page, api } = owner;
  const [{ id: concept }] = await api.concepts.list.query({ workspace });
  await api.concepts.declare.mutate({ workspace, concept: 'a_refund/1' });
  const change = { kind: 'edit', add: [], retire: [2] };
  const { id } = await api.review.propose.mutate({ workspace, concept, title: 'Fewer', change });
  const sidebar = page.getByRole('navigation', { name: 'Workspace' });
  const main = page.getByRole('main');

  await page.goto(path(`/review/${id}`));
  await expect(sidebar.getByRole('link', { name: 'Rules' })).toHaveAttribute(
    'href',
    path(`/rules?concept=${encodeURIComponent(concept)}`),
  );
  await expect(sidebar.getByRole('link', { name: 'Ask' })).toHaveCount(0);
  await navigate(page, 'Review');
  await expect(main.getByRole('link', { name: /Fewer/ })).toBeVisible();
  await button(page, 'Closed').click();
  await page.reload();
  await expect(main.getByRole('link', { name: /The written policy/ })).toBeVisible();

  await navigate(page, 'A refund');
  await expect(page.getByRole('group', { name: 'Next step' })).toContainText('Bring some cases');
  await expectNoJargon(page);
  await navigate(page, 'Review');
  await expect(main).toContainText('Nothing to review');
  await navigate(page, 'Decide');
  await expect(main).toContainText('No rules are in force for “a refund”');

  await navigate(page, 'History');
  await page.getByLabel('Type').selectOption('ProposalOpened');
  await expect(page).toHaveURL(/type=ProposalOpened/);
  await page.reload();
  await expect(page.getByRole('list', { name: 'Events' }).getByRole('listitem')).toHaveCount(2);
});

test('a double click, or two presses at once, sends one request', async ({ newWorkspace }) => {
  const { id: workspace, owner, path } = await newWorkspace();
  const { page, api } = owner;
  const pressTwice = (control) =>
    control.evaluate((element) => {
      element.click();
      element.click();
    });

  for (const [at, press] of [(control) => control.dblclick(), pressTwice].entries()) {
    await page.goto('/account');
    await button(page, 'New token').click();
    await page.getByLabel('What is it for?').fill(`Report ${at}`);
    await press(button(page, 'Create token'));
    await button(page, 'Done').click();
    await page.reload();
    await expect(button(page, `Revoke Report ${at}`)).toHaveCount(1);
  }

  await page.goto(path('/knowledge/import'));
  const buffer = Buffer.from('Claim,Amount,Paid\nc1,10,yes\nc2,20,no\n');
  await page.getByLabel('Choose files').setInputFiles({ name: 'claims.csv', mimeType: '', buffer });
  await pressTwice(page.getByRole('button', { name: /^Import/ }));
  await expect(page.getByText('The import is done')).toBeVisible();
  const { items } = await api.history.list.query({ workspace, type: 'ImportRequested' });
  expect(items).toHaveLength(1);
});
