import { expect, test } from './support/fixtures';
import { expectPlainAndAccessible } from './support/jargon';
import { importAndPropose, makeFirstRelease } from './support/release';

const TABLES = {
  'customers.csv': 'Customer,Plan,Risky\nc1,gold,yes\nc2,basic,no\nc3,gold,no\n',
  'bills.csv': 'Bill,Customer,State\nb1,c1,late\nb2,c1,paid\nb3,c2,paid\nb4,c3,paid\n',
};
const RULE = 'risky(C) :- bill_customer(B, C), bill_state(B, late), throw(refer).';

test('a case is given with linked rows, which its card then shows', async ({ newWorkspace }) => {
  const workspace = await newWorkspace();
  const choices = { cases: 'customers', label: 'Risky' };
  await makeFirstRelease(
    workspace,
    await importAndPropose(workspace, TABLES, choices, 'risky/1', [RULE]),
  );
  const { page } = await workspace.join('annotator');
  const decision = page.getByRole('status', { name: 'Decision' });
  async function addBill(number, state) {
    await page.getByRole('button', { name: 'Add a row to bills' }).click();
    await page
      .getByRole('group', { name: `Bill ${number}` })
      .getByLabel('State')
      .selectOption(state);
    await page.getByRole('main').getByRole('button', { name: 'Decide', exact: true }).click();
  }

  await page.goto(workspace.path('/decide'));
  await addBill(1, 'paid');
  await expect(page.getByRole('group', { name: 'Bill 1' }).locator('select')).toHaveCount(1);
  await expect(decision).toContainText('Only a reviewer can challenge this decision');
  await expect(decision.getByRole('button', { name: 'This is wrong' })).toBeDisabled();
  await addBill(2, 'late');
  await expect(decision).toContainText('The rules leave this case to a person');
  await expectPlainAndAccessible(page);

  await decision.getByRole('link', { name: 'the queue' }).click();
  await expect(page.getByRole('region', { name: 'Case' })).toContainText(/bills.*paid.*late/is);
});
