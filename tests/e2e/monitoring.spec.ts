import { readFileSync } from 'node:fs';
import { seededRandom } from '@/server/learn/random';
import {
  FIRST_REFUND_RULES,
  generateRequests,
  REFUND_IMPORT,
  writeRequests,
} from '@/server/workspace/examples/refund-requests';
import { expect, test } from './support/fixtures';
import { expectPlainAndAccessible } from './support/jargon';
import { importAndPropose } from './support/release';

const concept = 'refund/1';
const button = (page, name) => page.getByRole('button', { name, exact: true });

test('a rule goes bad in a month of decisions, and the team sees it, learns again and releases the fix', async ({
  newWorkspace,
}) => {
  test.slow();
  const made = await newWorkspace();
  const { id: workspace, owner, path, join } = made;
  const { page, api } = owner;
  const annotator = await join('annotator');
  const main = page.getByRole('main');
  const byGroup = page.getByRole('region', { name: 'By group' });
  const history = generateRequests(seededRandom(1), 'H', 200);
  const month = generateRequests(seededRandom(2), 'M', 130, true);
  const findRequest = (text) => month.find(({ id }) => text.includes(id));

  await test.step('a proposal shows its outcomes by group, and each count opens its cases', async () => {
    const data = writeRequests(history, { withOutcomes: true });
    const id = await importAndPropose(
      made,
      { 'orders.csv': data },
      REFUND_IMPORT,
      concept,
      FIRST_REFUND_RULES,
    );
    await page.goto(path(`/review/${id}`));
    const oldest = history.filter(({ values }) => values['Age group'] === '60 and over');
    const refunded = oldest.filter(({ values, isRefunded }) => isRefunded && values.Amount <= 460);
    const count = byGroup
      .getByRole('row', { name: /^60 and over/ })
      .getByRole('link', { name: `${refunded.length} of ${oldest.length}`, exact: true });
    await expect(count).toBeVisible();
    await expectPlainAndAccessible(page);
    await count.click();
    await expect(page.getByText(`${refunded.length} of 200 cases`)).toBeVisible();
    await page.goBack();
  });

  await test.step('rules are released, with spot checks', async () => {
    await button(page, 'Approve').click();
    await button(page, 'Promote').click();
    await expect(page.getByText('Promoted as release 1')).toBeVisible();

    await page.goto(path('/decide/monitor'));
    await expect(main).toContainText('Release 1 has decided nothing yet');
    await button(page, 'Spot checks: off').click();
    await page.getByLabel('Percentage of decisions to check').fill('50');
    await button(page, 'Save').click();
    await expect(button(page, 'Spot checks: 50%')).toBeVisible();
  });

  await test.step('the form has pick lists, and shows no decision under other values', async () => {
    await page.getByRole('link', { name: 'Decisions', exact: true }).click();
    await page.getByLabel('Amount').fill('40');
    await page.getByLabel('Condition').selectOption('Damaged');
    await page.getByLabel('Only try it').check();
    await button(main, 'Decide').click();
    const decision = page.getByRole('status', { name: 'Decision' });
    await expect(decision).toContainText(/By rule 2.*No decision was logged/);
    await page.getByLabel('Condition').selectOption('Used');
    await expect(decision).toBeHidden();
  });

  await test.step('a month is decided, which is one line on Home', async () => {
    await main.getByText('A batch').click();
    await main.locator('input[type=file]').setInputFiles({
      name: 'march.csv',
      mimeType: '',
      buffer: Buffer.from(writeRequests(month)),
    });
    await button(page, 'Log 130 decisions').click();
    await expect(main).toContainText(/\d+ referrals and \d+ spot checks went to the queue/);
    await expect(page.getByRole('table', { name: 'Totals by outcome' })).toContainText(
      'ask a person',
    );
    await page.goto(path());
    await expect(
      page.getByRole('list', { name: 'Latest events' }).getByRole('listitem'),
    ).toContainText([/130 cases .* “march.csv”/, /set spot checks/, /made release 1/]);
    await expect(main).not.toContainText('has got worse');
  });

  await test.step('an annotator sees the values of each case, and answers', async () => {
    await annotator.page.goto(path('/classify'));
    const card = annotator.page.getByRole('region', { name: 'Case' });
    const { items } = await api.decisions.list.query({ workspace, limit: 200 });
    for (let left = items.filter(({ queued }) => queued).length; left > 0; left--) {
      await expect(card).toContainText('Channel');
      const text = await card.innerText();
      const { id, values, isRefunded } = findRequest(text);
      expect(text).toMatch(new RegExp(`Channel\\s*${values.Channel}`));
      await annotator.page.keyboard.press(isRefunded ? 'y' : 'n');
      await expect(card.filter({ hasText: id })).toHaveCount(0);
    }
    await expect(annotator.page.getByText('All answers saved')).toBeVisible();
  });

  await test.step('the answer to a referral is its final outcome, also in the download', async () => {
    const { items } = await api.decisions.list.query({ workspace, limit: 200 });
    const referred = items.find(({ outcome }) => outcome === '(refer)');
    const { id, values, isRefunded } = findRequest(referred.case);
    const answer = isRefunded ? 'yes' : 'no';
    await page.goto(path(`/decide/${referred.id}`));
    await expect(main).toContainText(
      `The team’s answer is “${answer}”, which is the final outcome`,
    );
    await page.goto(path('/decide'));
    await page.getByRole('link', { name: /march.csv/ }).click();
    const downloading = page.waitForEvent('download');
    await page.getByRole('link', { name: 'Download as CSV' }).click();
    expect(readFileSync(await (await downloading).path(), 'utf8')).toContain(
      `${id},${Object.values(values)},(refer),${answer},1,1,`,
    );
  });

  await test.step('Home warns, and the monitor names the rule and the drifted column', async () => {
    await page.goto(path());
    await page.getByRole('link', { name: /Release 1 has got worse/ }).click();
    const rules = page.getByRole('table', { name: 'Decisions by rule' }).getByRole('row');
    await expect(rules.filter({ hasText: 'Got worse' })).toHaveText([/^Rule 3/]);
    await expect(page.getByRole('table', { name: 'Drift of Channel' })).toContainText(
      /Marketplace0%/,
    );
    await expect(page.getByRole('table', { name: 'Decisions by Age group' })).toContainText(
      '60 and over',
    );
    await expectPlainAndAccessible(page);
    await rules.getByRole('link', { name: 'Rule 3' }).click();
    await expect(page.getByRole('region', { name: 'Its record' })).toContainText(
      'This rule has got worse',
    );
  });

  await test.step('learning again finds the fix, and releasing it ends the warning', async () => {
    await page.getByRole('link', { name: 'Learn again' }).click();
    await button(page, 'Learn rules').click();
    await expect(byGroup).toContainText('60 and over', { timeout: 60_000 });
    await button(page, 'Propose these rules').click();
    await button(page, 'Approve').click();
    await button(page, 'Promote').click();
    await expect(page.getByText('Promoted as release 2')).toBeVisible();

    const cases = [
      { values: { Amount: 40, Condition: 'Unopened', Days: 5, Channel: 'Marketplace' } },
    ];
    const tryOut = async (release) =>
      (await api.decisions.decide.mutate({ workspace, concept, cases, release, dryRun: true }))
        .decisions[0].outcome;
    expect([await tryOut(1), await tryOut(2)]).toEqual(['yes', 'no']);
    const waiting = await api.workspaces.waiting.query({ workspace });
    expect(waiting.filter(({ title }) => title.includes('worse'))).toEqual([]);
  });
});
