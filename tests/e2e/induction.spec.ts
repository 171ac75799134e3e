import { violations } from './support/axe';
import { expect, test } from './support/fixtures';

const button = (page, name: string) => page.getByRole('button', { name, exact: true });
const region = (page, name: string) => page.getByRole('region', { name, exact: true });
const question = (page) => region(page, 'Should the rule cover this case?');

/** Opens the inquiry that starts from the goal's first solution. */
async function inquireInto({ id: workspace, owner: { api, page }, path }, goal: string) {
  const { id: query } = await api.queries.ask.mutate({ workspace, goal });
  await api.queries.judge.mutate({ workspace, query, solution: 1, accepted: true });
  const { id } = await api.induction.start.mutate({ workspace, query, solution: 1 });
  await page.goto(path(`/inquiries/${id}`));
  return query;
}

test('a newcomer gets from an example to a promoted rule without typing', async ({ newPerson }) => {
  const { page } = await newPerson('Test newcomer');
  await page.goto('/');
  await button(page.getByRole('group', { name: 'Family', exact: true }), 'Try it').click();
  await button(page, 'christopher is related to christine').click();
  await button(page, 'Accept').first().click();
  await button(page, 'Find the rule').click();
  await expect(question(page)).toContainText(
    'This case tests Person, Relative and Parent at once.',
  );
  expect(await violations(page)).toEqual([]);

  await button(page, 'Yes').click();
  await expect(region(page, 'The rule is found')).toContainText('Parent is a parent of Relative');
  await button(page, 'Propose this rule').click();
  await page.getByRole('button', { name: /^Approve/ }).click();
  await button(page, 'Promote').click();
  await expect(page.getByText('Promoted as release 1')).toBeVisible();
});

test('answers are skipped, undone, left to a colleague and contradicted', async ({
  newWorkspace,
}) => {
  const workspace = await newWorkspace({ example: 'family' });
  const { page } = workspace.owner;
  const colleague = await workspace.join('annotator');
  const query = await inquireInto(workspace, 'related(christopher, christine)');
  const general = page.getByRole('group', { name: 'General boundary' });

  await expect(question(page)).toContainText('jessica is related to george');
  await page.keyboard.press('s');
  await expect(question(page)).toContainText('george is related to jessica');
  await expect(button(page, 'No')).toBeEnabled();
  await page.keyboard.press('n');
  await expect(general.getByRole('button', { name: 'Prolog' })).toHaveCount(3);
  await expect(question(page)).toContainText('Question 2');
  await page.keyboard.press('u');
  await expect(question(page)).toContainText('george is related to jessica');
  await expect(general.getByRole('button', { name: 'Prolog' })).toHaveCount(1);

  await colleague.page.goto(workspace.path('/classify'));
  await expect(colleague.page.getByRole('main')).toContainText('george is related to jessica');
  await colleague.page.keyboard.press('y');
  await expect(region(page, 'What matters')).toContainText('3 of 3 variables decided');
  await expect(region(page, 'Evidence')).toContainText('Test annotator');

  await colleague.api.queries.judge.mutate({
    workspace: workspace.id,
    query,
    solution: 2,
    accepted: false,
  });
  const contradiction = region(page, 'These answers contradict each other');
  await expect(contradiction.getByRole('listitem')).toContainText([
    /^Accepted/,
    /^Yes/,
    /^Rejected/,
  ]);
  await button(contradiction, 'Leave out').click();
  await expect(region(page, 'The rule is found')).toBeVisible();
});

test('the expert stops after analysis and proposes the shorter form', async ({ newWorkspace }) => {
  const workspace = await newWorkspace({ example: 'grammar' });
  const { page } = workspace.owner;
  await inquireInto(workspace, 'sentence([the, man, eats, the, apple], [])');
  await button(page, 'Stop and use the rule so far').click();
  await button(page, 'Shorter form').click();
  expect(await violations(page)).toEqual([]);
  await button(page, 'Propose this rule').click();
  await expect(region(page, 'The change')).toContainText(/a noun phrase.*a verb,.*a noun phrase/);
});

test('a suggested rule leads to the query that shows it', async ({ newWorkspace }) => {
  const workspace = await newWorkspace({ example: 'family', withHistory: true });
  const { page } = workspace.owner;
  await page.goto(workspace.path('/inquiries/suggested'));
  await expect(page.getByRole('main')).toContainText(
    /Person is a parent of Z.*Saves \d+ steps.*4 of 7/,
  );
  await page.getByRole('link', { name: 'Start from this example' }).first().click();
  await expect(page.getByRole('article', { name: 'Solution 1', exact: true })).toContainText(
    'george is a parent of mathew',
  );
});
