import { expect, test } from './support/fixtures';
import { navigate } from './support/navigate';

const file = (name, buffer) => ({ name, mimeType: 'text/plain', buffer });
const editorOf = (page) => page.getByRole('textbox', { name: 'Facts and rules' });

test('the editor marks a mistake at its line, keeps the text, and saves once it is mended', async ({
  newWorkspace,
}) => {
  const workspace = await newWorkspace();
  const { page, api } = workspace.owner;
  await page.goto(workspace.path('/knowledge'));
  await page.getByRole('link', { name: 'Write or paste' }).click();
  await editorOf(page).fill('parent(ann, bob).\nparent(bob, cy)\nproud(X) :- parnet(X, _).');
  await expect(page.getByRole('list', { name: 'Problems' })).toContainText(
    'Line 2 A full stop is missing',
  );
  await expect(page.locator('.cm-line').nth(1).locator('.cm-lintRange-error')).toBeVisible();

  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByText('Nothing was saved')).toBeVisible();
  expect(await api.knowledge.sources.query({ workspace: workspace.id })).toEqual([]);
  await page.reload();
  await expect(editorOf(page)).toContainText('proud(X)');

  await page.getByRole('button', { name: 'Line 2' }).click();
  await page.keyboard.type('.');
  await expect(page.getByText('Reads as 2 facts and 1 rule')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+s');
  await expect(page.getByRole('region', { name: 'Worth a look' })).toContainText(
    'Did you mean parent/2?',
  );
});

test('files are uploaded in any encoding, mended, removed and restored', async ({
  newWorkspace,
}) => {
  const workspace = await newWorkspace();
  const { page } = workspace.owner;
  await page.goto(workspace.path('/knowledge'));
  await expect(page.getByText('No data yet')).toBeVisible();
  await page
    .getByLabel('Prolog files')
    .setInputFiles([
      file('people.pl', Buffer.from('\ufeffperson(zoë).\r\n', 'utf16le')),
      file('pasted.pl', Buffer.from('person(‘ann’).')),
    ]);
  await expect(page.getByRole('list', { name: 'Problems' })).toContainText('curly quote');
  await page.getByRole('button', { name: 'Fix it in the editor' }).click();
  await expect(editorOf(page)).toContainText('person(‘ann’).');
  await editorOf(page).fill('person(ann).');
  await page.getByRole('button', { name: 'Save', exact: true }).click();

  await page.getByRole('link', { name: /people\.pl/ }).click();
  await expect(editorOf(page)).toContainText('person(zoë).');
  await page.getByRole('button', { name: 'Remove' }).click();
  await page.getByText('1 removed source').click();
  await page.getByRole('link', { name: /people\.pl/ }).click();
  await page.getByRole('button', { name: 'Restore' }).click();
  await expect(page.getByRole('button', { name: 'Remove' })).toBeVisible();
});

test("a colleague's save does not take away what is being typed", async ({ newWorkspace }) => {
  const workspace = await newWorkspace();
  const { page, api } = workspace.owner;
  const colleague = await workspace.join('reviewer');
  const { source } = await api.knowledge.save.mutate({
    workspace: workspace.id,
    name: 'a.pl',
    text: 'p(a).',
  });
  await page.goto(workspace.path(`/knowledge/sources/${source}`));
  await editorOf(page).fill('p(mine).');
  await colleague.api.knowledge.save.mutate({
    workspace: workspace.id,
    source,
    name: 'a.pl',
    text: 'p(theirs).',
  });
  await page.getByRole('button', { name: 'Save mine over theirs' }).click();
  await page.getByRole('link', { name: /a\.pl/ }).click();
  await expect(editorOf(page)).toHaveText('p(mine).');
  await expect(page.getByRole('region', { name: 'Revisions' }).getByRole('link')).toHaveCount(3);
});

test("a reworded predicate reads anew on a colleague's open page", async ({ newWorkspace }) => {
  const workspace = await newWorkspace();
  const { page, api } = workspace.owner;
  const auditor = await workspace.join('auditor');
  await api.knowledge.save.mutate({
    workspace: workspace.id,
    name: 'a.pl',
    text: 'mother(bob, ann).',
  });
  for (const one of [page, auditor.page]) {
    await one.goto(workspace.path('/knowledge/predicates'));
    await one.getByRole('button', { name: /X is a mother of Y/ }).click();
    await expect(one.getByText('bob is a mother of ann')).toBeVisible();
  }
  await page.getByRole('button', { name: 'Reword' }).click();
  await page.getByLabel('Name of argument 1').fill('Child');
  await expect(page.getByLabel('Sentence', { exact: true })).toHaveValue('Child is a mother of Y');
  await page.getByLabel('Sentence', { exact: true }).fill('Y is the mother of Child');
  await page.getByRole('button', { name: 'Save sentence' }).click();
  await expect(auditor.page.getByText('ann is the mother of bob')).toBeVisible();
  await expect(auditor.page.getByRole('button', { name: 'Reword' })).toHaveCount(0);
});

test('unsaved text is never lost without a question', async ({ newWorkspace }) => {
  const workspace = await newWorkspace();
  const { page } = workspace.owner;
  const dialog = page.getByRole('dialog');
  const asked = [];
  page.on('dialog', (question) => {
    asked.push(question.type());
    void question.accept();
  });
  await page.goto(workspace.path('/knowledge/sources/new'));
  await editorOf(page).click();
  await editorOf(page).fill('parent(ann, bob).');
  await page.getByRole('button', { name: 'Discard changes' }).click();
  await dialog.getByRole('button', { name: 'Cancel' }).click();

  await navigate(page, 'Data');
  await expect(page.getByRole('main')).toContainText('Your changes to knowledge.pl are not saved');
  await page.reload();
  expect(asked).toEqual(['beforeunload']);
  await page.getByLabel('Prolog files').setInputFiles(file('bad.pl', Buffer.from('p(')));
  await page.getByRole('button', { name: 'Fix it in the editor' }).click();
  await expect(dialog).toContainText('Replace your unsaved text of knowledge.pl?');
  await dialog.getByRole('button', { name: 'Cancel' }).click();

  await page.getByRole('link', { name: 'Go on editing' }).click();
  await expect(editorOf(page)).toHaveText('parent(ann, bob).');
  await page.getByRole('button', { name: 'Discard changes' }).click();
  await dialog.getByRole('button', { name: 'Discard them' }).click();
  await expect(editorOf(page)).not.toContainText('parent(ann, bob).');
  await page.reload();
  expect(asked).toHaveLength(1);
});
