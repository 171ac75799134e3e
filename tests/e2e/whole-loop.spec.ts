import { join } from 'node:path';
import { ROOT } from '../support/paths';
import { expect, test } from './support/fixtures';
import { createAccount } from './support/forms';
import { navigate } from './support/navigate';

const RULE =
  /Person is related to Relative.*ringo is a parent of Person.*ringo is a parent of Relative/;

const button = (page, name: string) => page.getByRole('button', { name, exact: true });
const region = (page, name: string) => page.getByRole('region', { name, exact: true });
const solution = (page, number: number) =>
  page.getByRole('article', { name: `Solution ${number}`, exact: true });

async function askWhetherRelated(page, person: string, relative: string) {
  await navigate(page, 'Ask');
  await page.getByLabel('Person', { exact: true }).fill(person);
  await page.getByLabel('Relative', { exact: true }).fill(relative);
  await button(page, 'Ask').click();
}

test('two people go from an empty database to the promoted "children of ringo" rule and its provenance', async ({
  startEmptyApp,
  newBrowser,
}) => {
  test.slow();
  const app = await startEmptyApp();
  const [owner, expert] = [await newBrowser(app.url), await newBrowser(app.url)];

  await test.step('the first administrator signs up', async () => {
    await owner.goto(app.setupLink!);
    await createAccount(owner, 'Test owner', 'owner@example.org');
  });

  await test.step('makes a workspace, uploads the family and invites a colleague', async () => {
    await button(owner, 'New workspace').click();
    await owner.getByLabel('Name', { exact: true }).fill('Family');
    await button(owner, 'Create').click();
    await owner.waitForURL(/\/w\//);
    await navigate(owner, 'Data');
    await owner.getByLabel('Prolog files').setInputFiles(join(ROOT, 'examples/family/bk.pl'));
    await expect(owner.getByRole('link', { name: /bk\.pl/ })).toBeVisible();

    await navigate(owner, 'Settings');
    await button(owner, 'Invite someone').click();
    await owner.getByRole('radio', { name: /^Reviewer/ }).check();
    await button(owner, 'Create link').click();
    await expert.goto(await owner.getByLabel('Invitation link').inputValue());
    await button(owner, 'Done').click();
    await createAccount(expert, 'Test expert', 'expert@example.org');
    await navigate(owner, 'Review');
  });

  await test.step('the colleague rejects one solution and accepts the next', async () => {
    await askWhetherRelated(expert, 'christopher', 'christine');
    await expect(solution(expert, 1)).toContainText('janice is a parent of christopher');
    await button(solution(expert, 1), 'Reject').click();
    await expect(solution(expert, 2)).toContainText('ringo is a parent of christopher');
    await button(solution(expert, 2), 'Accept').click();
    await button(expert, 'Find the rule').click();
  });

  await test.step('one question settles the rule, and it is proposed', async () => {
    await expect(region(expert, 'What matters')).toContainText('must be ringo');
    await expect(region(expert, 'Should the rule cover this case?')).toContainText(
      'jessica is related to george',
    );
    await expert.keyboard.press('y');
    await expect(region(expert, 'The rule is found')).toContainText(RULE);
    await expert.getByLabel('Name of the rule').fill('Children of ringo');
    await button(expert, 'Propose this rule').click();
    await expect(expert.getByRole('heading', { name: 'Children of ringo' })).toBeVisible();
    await expect(button(expert, 'Approve')).toHaveCount(0);
  });

  await test.step('the owner sees it arrive, approves it and promotes it', async () => {
    await owner.getByRole('link', { name: /Children of ringo/ }).click();
    await button(owner, 'Approve').click();
    await button(owner, 'Promote').click();
    await expect(expert.getByText('Promoted as release 1')).toBeVisible();
  });

  await test.step('the next query uses the rule and shows the steps saved', async () => {
    await askWhetherRelated(expert, 'george', 'jessica');
    await expect(expert.getByText(/\d+ steps saved/)).toBeVisible();
    await expert.getByRole('link', { name: 'rule 1', exact: true }).click();
  });

  await test.step('and the rule traces back to the query, the verdicts, the answer and the review', async () => {
    await expect(region(expert, 'The proof that it started from')).toContainText(
      'ringo is a parent of christopher',
    );
    await expect(expert.getByRole('main')).toContainText(RULE);
    const timeline = region(expert, 'Timeline').getByRole('listitem');
    await expect(timeline).toContainText([
      /Test expert asked “christopher is related to christine”/,
      /Test expert rejected solution 1 .*janice/,
      /Test expert accepted solution 2 .*ringo/,
      /Test expert answered yes to “jessica is related to george/,
      /Test expert proposed “Children of ringo”/,
      /Test owner approved/,
      /Test owner promoted/,
    ]);
    await expect(timeline.last().locator('time')).toBeVisible();
  });
});
