import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { expect, test } from './support/fixtures';
import { importAndPropose, makeFirstRelease } from './support/release';

const concept = 'approved/1';
const CITIES = ['Leeds', 'Lisbon', 'Malmö'];
const ROWS = Array.from({ length: 30 }, (_, at) => 19 + 40 * at).map(
  (amount, at) => `c${amount},${amount},${CITIES[at % 3]},${amount <= 539 ? 'yes' : 'no'}`,
);
const named = (id) => ({ concept, inquiry: null, instance: instanceId(`approved(${id})`) });

test('an auditor finds a case, follows its flags, and reads the dossier of a decision after a rollback', async ({
  newWorkspace,
}) => {
  const team = await newWorkspace();
  const { id: workspace, path, owner } = team;
  const { page, api } = owner;
  const tables = { 'claims.csv': ['id,amount,city,approved', ...ROWS].join('\n') };
  const rule = 'approved(C) :- amount(C, A), A =< 539.';
  await makeFirstRelease(
    team,
    await importAndPropose(team, tables, { label: 'approved' }, concept, [rule]),
  );
  const cases = [{ id: 'new', values: { amount: 120 } }];
  const [decision] = (await api.decisions.decide.mutate({ workspace, concept, cases })).decisions;

  await test.step('the note of a kept rule does not carry over to its next flag', async () => {
    await page.goto(path('/rules/1'));
    await api.labels.adjudicate.mutate({
      workspace,
      ...named('c19'),
      label: 'no',
      note: 'A forged receipt',
    });
    await page.getByLabel('Why it still stands').fill('A slip.');
    await page.getByRole('button', { name: 'Keep the rule' }).click();
    await expect(page.getByText('This rule needs another look')).toBeHidden();
    await api.labels.adjudicate.mutate({ workspace, ...named('c59'), label: 'no' });
    await expect(page.getByRole('list', { name: 'What has changed' })).toHaveText(
      /^The label of .*c59.* was overruled\.$/,
    );
    await expect(page.getByLabel('Why it still stands')).toHaveValue('');
  });

  await test.step('a case is picked by search, and outlasts a reload', async () => {
    await page.goto(path('/rules/dependents'));
    await page.getByLabel('Search cases and people').fill('malmo 99');
    await page.getByRole('button', { name: /^c99 / }).click();
    await page.reload();
    await expect(page.getByRole('list', { name: 'Rules that rest on it' })).toContainText(
      'Rule 1.',
    );
    await page.goto(path('/rules/dependents?goal=c7'));
    await expect(page.getByRole('main').getByRole('alert')).toContainText('“c7” is no case');
  });

  await test.step('History is searched by words and by case', async () => {
    const events = page.getByRole('list', { name: 'Events' }).getByRole('listitem');
    await page.goto(path('/history'));
    await page.getByLabel('Words').fill('forged');
    await expect(events).toHaveText([/decided .*c19/]);
    await page.getByLabel('Words').fill('');
    await page.getByLabel('Case', { exact: true }).fill('c59');
    await page.getByRole('button', { name: /^c59 / }).click();
    await expect(events).toHaveText([/c59.* to settle as no/, /decided .*c59/, /added 30 cases/]);
  });

  await test.step('a verdict goes when its checkpoint is edited, and the command names the downloads', async () => {
    await page.goto(path('/history/audit'));
    const checkpoint = await page
      .getByRole('textbox', { name: 'Checkpoint', exact: true })
      .inputValue();
    const verify = async (text) => {
      await page.getByLabel('Saved checkpoints').fill(text);
      await expect(page.getByText('Verified:')).toBeHidden();
      await page.getByRole('button', { name: 'Verify' }).click();
    };
    await verify(checkpoint);
    await expect(page.getByText('Verified:')).toBeVisible();
    await verify(checkpoint.replace(workspace, crypto.randomUUID()));
    await expect(page.getByText('that checkpoint belongs to another workspace')).toBeVisible();
    const names = [];
    for (const name of ['Download the audit file', 'Download the checkpoint']) {
      const [file] = await Promise.all([
        page.waitForEvent('download'),
        page.getByText(name).click(),
      ]);
      names.push(file.suggestedFilename());
    }
    await expect(page.locator('pre')).toHaveText(
      `precedent verify ${names[0]} --checkpoint ${names[1]}`,
    );
  });

  await test.step('after a rollback to no rules, the decision still shows its old outcome', async () => {
    const change = { kind: 'rollback' as const, release: 0 };
    const { id: proposal } = await api.review.propose.mutate({
      workspace,
      concept,
      title: 'Back',
      change,
    });
    const seen = { workspace, proposal, revision: 1, release: 1 };
    await api.review.approve.mutate(seen);
    await api.review.promote.mutate(seen);
    await page.goto(path(`/decide/${decision.id}`));
    await page.getByRole('button', { name: 'Run it again' }).click();
    await expect(page.getByRole('region', { name: /when it was made/ })).toContainText(
      'Same outcome',
    );
    await expect(page.getByText('No rules for this question are in force any more.')).toBeVisible();
    await page.getByRole('link', { name: 'Dossier' }).click();
    await expect(page.getByRole('region', { name: 'The decision' })).toContainText(
      'The same outcome: “yes”',
    );
    await expect(page.getByRole('region', { name: 'What to weigh' })).toContainText(
      /no longer in force.*no independent approval/,
    );
  });
});
