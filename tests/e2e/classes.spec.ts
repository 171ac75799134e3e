import { violations } from './support/axe';
import { expect, test } from './support/fixtures';
import { importAndPropose, makeFirstRelease } from './support/release';

const concept = 'topic/2';
const DESKS = [
  ['atm', 'Cards'],
  ['billing', 'Fees'],
  ['tariff', 'Charges'],
];

/** Nine messages with a topic, and three from the tariff desk that have none yet. */
const MESSAGES = [
  'Id,Desk,Topic',
  ...Array.from({ length: 12 }, (_, n) => `m${n},${n < 9 ? DESKS[n % 3].join(',') : 'tariff,'}`),
].join('\n');

const RULES = [
  "topic(M, 'Fees') :- desk(M, billing).",
  "topic(M, 'Charges') :- desk(M, tariff).",
  "topic(_, 'Cards').",
];

test('two classes are merged while an answer is on its way, and the rules follow by a proposal', async ({
  newWorkspace,
}) => {
  const workspace = await newWorkspace();
  const { page: owner, api, token } = workspace.owner;
  const { page: annotator } = await workspace.join('annotator');
  const tables = { 'messages.csv': MESSAGES };
  await makeFirstRelease(
    workspace,
    await importAndPropose(workspace, tables, { label: 'Topic' }, concept, RULES),
  );

  await test.step('the owner describes a class, and the annotator reads that beside the card', async () => {
    await owner.goto(workspace.path('/classify/classes'));
    await owner.getByRole('button', { name: 'Describe Charges' }).click();
    await owner.getByLabel('What belongs here').fill('Questions about the tariff.');
    await owner.getByRole('button', { name: 'Add m2' }).click();
    await expect(owner.getByRole('button', { name: 'Remove m2' })).toBeVisible();
    expect(await violations(owner)).toEqual([]);
    await owner.getByRole('button', { name: 'Save the description' }).click();
    await expect(owner.getByRole('dialog')).toBeHidden();

    await annotator.goto(workspace.path('/classify'));
    const guidelines = annotator.getByRole('complementary', { name: 'Guidelines' });
    await expect(guidelines).toContainText('Questions about the tariff.');
    await expect(guidelines.getByRole('list', { name: 'Examples of Charges' })).toContainText('m2');
    await expect(annotator.getByRole('region', { name: 'Case' })).toBeVisible();
    await annotator.context().setOffline(true);
    await annotator.keyboard.press('3');
    await expect(annotator.getByRole('button', { name: 'Undo “Charges”' })).toBeVisible();
  });

  await test.step('the merge says what it touches', async () => {
    await owner.getByRole('button', { name: 'Change Charges' }).click();
    await owner.getByRole('menuitem', { name: 'Merge into another' }).click();
    await owner.getByLabel('Merge it into').selectOption({ label: 'Fees' });
    const effects = owner.getByRole('status', { name: 'What will change' });
    await expect(effects).toContainText('The label of 3 cases');
    await expect(effects).toContainText('1 released rule will go on giving “Charges”');
    await owner.getByRole('button', { name: 'Merge', exact: true }).click();
    await expect(owner.getByText('Earlier: Charges')).toBeVisible();
  });

  await test.step('the late answer counts for the merged class, under its own guidelines', async () => {
    await annotator.context().setOffline(false);
    await expect(annotator.getByText('All answers saved')).toBeVisible();
    await expect(owner.getByRole('link', { name: '7 cases' })).toBeVisible();
    await annotator.goto(workspace.path('/classify/answers'));
    await annotator.getByRole('link', { name: 'Under guidelines version 2' }).click();
    await expect(annotator.getByRole('heading', { name: 'Charges' })).toBeVisible();
  });

  await test.step('a script renames it, and one proposal brings the rules up to date', async () => {
    const renamed = await owner.request.post(
      `/api/v1/workspaces/${workspace.id}/concepts/${encodeURIComponent(concept)}/classes/rename`,
      { data: { from: 'Fees', to: 'Costs' }, headers: { authorization: `Bearer ${token}` } },
    );
    expect(renamed.status()).toBe(200);
    await expect(owner.getByText('2 released rules still use an earlier class')).toBeVisible();
    await owner.getByRole('button', { name: 'Propose the change' }).click();
    await expect(owner.getByRole('heading', { name: /Follow the changed classes/ })).toBeVisible();
    const { items } = await api.review.list.query({ workspace: workspace.id });
    const impact = await api.review.impact.query({
      workspace: workspace.id,
      proposal: items[0].id,
    });
    expect(impact.cases).toMatchObject({ changed: 9, broken: 0 });
  });
});

test('a label column with several values is answered with tick boxes, by keys', async ({
  newWorkspace,
}) => {
  const workspace = await newWorkspace();
  const { page } = workspace.owner;
  const rows = [
    'Id,Desk,Label',
    'm1,atm,Cards',
    'm2,atm,Cards; Fees',
    'm3,credit,Loans',
    'm4,post,',
  ];
  await page.goto(workspace.path('/knowledge/import'));
  const buffer = Buffer.from(rows.join('\n'));
  await page
    .getByLabel('Choose files')
    .setInputFiles({ name: 'messages.csv', mimeType: 'text/csv', buffer });
  await expect(page.getByLabel('can list several values')).toBeChecked();
  await expect(page.getByText('The tick boxes: Cards, Fees, Loans.')).toBeVisible();
  await page.getByRole('button', { name: 'Import 4 cases' }).click();
  await page.getByRole('link', { name: 'Start classifying' }).click();

  const box = (name) => page.getByRole('checkbox', { name });
  await expect(box('Cards')).toBeVisible();
  expect(await violations(page)).toEqual([]);
  for (const key of ['1', '3', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByRole('button', { name: 'Undo “Cards, Loans”' })).toBeVisible();
  await page.keyboard.press('z');
  await expect(box('Loans')).toBeChecked();
  for (const key of ['1', '2', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByText('All answers saved')).toBeVisible();

  const exported = await page.request.get(
    `/api/workspaces/${workspace.id}/labels?concept=label_fees/1&part=cases`,
  );
  expect(await exported.text()).toContain('m4,post,"Fees; Loans"');
});
