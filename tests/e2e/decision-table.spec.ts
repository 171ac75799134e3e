import { expect, test } from './support/fixtures';
import { expectNoJargon, expectPlainAndAccessible } from './support/jargon';
import { navigate } from './support/navigate';

/** Made-up claims. Equipment over 1,000 and anything over 2,500 was refused. */
function writeClaims() {
  const rows = Array.from({ length: 90 }, (_, at) => {
    const [amount, category] = [
      (Math.floor(at / 3) + 1) * 100,
      ['Equipment', 'Travel', 'Meals'][at % 3],
    ];
    const isRefused = amount > (category === 'Equipment' ? 1000 : 2500);
    return `C${at},$${amount},${category},${isRefused ? 'no' : 'yes'}`;
  });
  return ['Claim,Amount,Category,Approved', ...rows].join('\n');
}

const POLICY = `Large equipment: If Amount is over $1,000 and Category is equipment then refuse because section 4 says so
If Amont is at most 2,000 then approve
If Amount is under 500 and Category is meals then escalate`;

test('a spreadsheet and a typed policy become a release, which is then edited as a table', async ({
  newWorkspace,
}) => {
  test.slow();
  const { id: workspace, owner, path } = await newWorkspace();
  const { page, api } = owner;
  await api.settings.setReviewPolicy.mutate({
    workspace,
    requiredApprovals: 1,
    selfApproval: true,
  });
  const main = page.getByRole('main');
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const grid = page.getByRole('grid', { name: 'Rules being edited' });
  const rows = grid.locator('tbody tr');
  const cell = (row, column) => rows.nth(row - 1).locator(`[data-column="${column}"]`);
  async function release(number) {
    await press('Approve');
    await press('Promote');
    await expect(main).toContainText(`Promoted as release ${number}`);
  }

  await test.step('the spreadsheet is imported, and seen in the case table', async () => {
    await page.goto(path('/knowledge/import'));
    const buffer = Buffer.from(writeClaims());
    await page
      .getByLabel('Choose files')
      .setInputFiles({ name: 'claims.csv', mimeType: '', buffer });
    await page.getByLabel('Column of existing labels').selectOption('Approved');
    await expectNoJargon(page);
    await page.getByRole('button', { name: /^Import/ }).click();
    await expect.poll(async () => (await api.concepts.list.query({ workspace })).length).toBe(1);
    await navigate(page, 'Cases');
    await expect(page.getByRole('grid', { name: 'Cases' })).toContainText('Equipment');
    await expectNoJargon(page);
  });

  await test.step('each line of the policy is accounted for', async () => {
    await navigate(page, 'Rules');
    await expectNoJargon(page);
    await page.getByRole('link', { name: 'Type or paste a policy' }).click();
    await page.getByLabel('The policy').fill(POLICY);
    const lines = page.getByRole('list', { name: 'How each line was read' }).getByRole('listitem');
    await expect(lines).toHaveText([
      /Amount is more than \$1000 and Category is Equipment then no.*“refuse” was read as/,
      /Not understood.*Did you mean Amount\?/,
      /Not understood.*“escalate” is none of the outcomes/,
    ]);
    await expectPlainAndAccessible(page);
    await page.getByLabel('“escalate” means').selectOption('ask a person');
    await page.getByLabel('The policy').fill(POLICY.replace('Amont', 'Amount'));
    await press('Use these 3 rules');
    await expect(rows.nth(0)).toContainText(/Large equipment.*20 right · 0 wrong/);
    await expect(main).toContainText('Row 3 can never fire. Row 2 comes first');
  });

  await test.step('a row is dragged, a threshold slid, and the draft outlasts a reload', async () => {
    await cell(3, '@row').dragTo(cell(2, '@row'), { targetPosition: { x: 10, y: 2 } });
    await expect(rows.nth(1)).toContainText('ask a person');
    await expect(main).not.toContainText('can never fire');
    await cell(3, 'Amount').click();
    await page.getByRole('slider', { name: 'Threshold' }).press('End');
    await expect(rows.nth(2)).toContainText('10 wrong');
    await expectPlainAndAccessible(page);
    const text = page.getByRole('textbox', { name: 'Amount' });
    await text.fill('<= 25oo');
    await text.press('Enter');
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText('not “25oo”');
    await text.fill('<= 2,500');
    await text.press('Enter');
    await expect(cell(3, 'Amount')).toBeFocused();
    await page.getByLabel('Title').fill('Our policy');
    await page.reload();
    await expect(rows.nth(2)).toContainText(/at most \$2500.*56 right · 0 wrong/);
    await expect(page.getByRole('table', { name: 'Confusion matrix' })).toContainText('30 right');
  });

  await test.step('it is released with its names, and a count opens its cases', async () => {
    await press('Propose');
    await expect(page.getByRole('heading', { name: 'Our policy' })).toBeVisible();
    await expectNoJargon(page);
    await release(1);
    await navigate(page, 'Rules');
    const first = page.getByRole('table', { name: 'Rules for Approved' }).getByRole('row').nth(1);
    await expect(first).toContainText(/Large equipment.*section 4 says so.*20 right/);
    await expectPlainAndAccessible(page);
    await first.getByRole('link', { name: '20 right' }).click();
    await expect(page.getByText('20 of 90 cases')).toBeVisible();
  });

  await test.step('edits by keyboard keep their places, and the proposal marks them', async () => {
    await navigate(page, 'Rules');
    await page.getByRole('link', { name: 'Edit the table' }).click();
    await cell(3, 'Amount').focus();
    await page.keyboard.type('< 2600\n');
    await expect(cell(3, 'Amount')).toBeFocused();
    await page.keyboard.press('ArrowUp');
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('Delete');
    await expect(cell(2, 'Category')).toHaveAttribute('data-changed');
    await page.keyboard.press('Control+z');
    await expect(cell(2, 'Category')).not.toHaveAttribute('data-changed');
    await page.keyboard.press('ArrowRight');
    await page.keyboard.type('y\n');
    await expect(cell(2, '@outcome')).toContainText(/yes.*was ask a person/);
    await page.keyboard.press('Alt+ArrowUp');
    await expect(cell(1, '@outcome')).toBeFocused();
    await page.getByLabel('Title').fill('Small meals need nobody');
    await press('Propose');
    const change = page.getByRole('table', { name: 'Rules with the change' });
    await expect(change.locator('[data-changed]')).toHaveText([
      /^yes/,
      /less than \$2600.*was.*≤ \$2500/,
    ]);
    await expect(change).toContainText('Moved from row');
    await expectPlainAndAccessible(page);
    await release(2);
  });

  await test.step('a rollback names every release that it undoes', async () => {
    await page.goto(path('/rules/releases/1'));
    await press('Propose a rollback');
    await expect(page.getByRole('heading', { name: 'Roll back releases 1 and 2' })).toBeVisible();
  });
});
