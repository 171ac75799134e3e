/** Writes the manual's pictures to docs/images. The cases are generated, and the people simulated. */
import { join } from 'node:path';
import { expect, test } from '../e2e/support/fixtures';
import { navigate } from '../e2e/support/navigate';
import { admit } from '../support/people';
import { ROOT } from '../support/paths';

async function savePicture(page, name, shows) {
  await expect(page.getByRole('main')).toContainText(shows);
  await expect(page.locator('[aria-label=Loading], [aria-busy=true]')).toHaveCount(0);
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(ROOT, 'docs/images', `${name}.png`), animations: 'disabled' });
}

test('the example “Expense claims”, from a case to a proposal', async ({ app, newPerson }) => {
  const { api, page: expert } = await newPerson('Simulated expert');
  const example = { example: 'expenses', withHistory: true };
  const { id } = await api.workspaces.createExample.mutate(example);
  const overview = `/w/${id}/overview`;
  async function joinAs(role, name) {
    const person = await newPerson(name);
    await admit(app.database, id, person, role);
    await person.page.goto(overview);
    return person.page;
  }

  await expert.goto(overview);
  await savePicture(expert, 'overview', 'Rules in force');

  await navigate(expert, 'Classify');
  await savePicture(expert, 'classify', 'Unsure');

  const auditor = await joinAs('auditor', 'Simulated auditor');
  await navigate(auditor, 'Cases');
  // The charts in the headings arrive after the rows.
  await auditor.locator('[role=columnheader] button > span[aria-hidden]').first().waitFor();
  await savePicture(auditor, 'cases', '00101');

  await navigate(expert, 'Rules');
  await expert.getByRole('link', { name: 'Edit the table' }).click();
  const rows = expert.getByRole('grid', { name: 'Rules being edited' }).locator('tbody tr');
  await rows.first().locator('[data-column="Amount"]').click();
  const amount = expert.getByRole('textbox', { name: 'Amount' });
  await amount.fill('> 150');
  await expect(expert.getByRole('slider', { name: 'Threshold' })).toBeVisible();
  await savePicture(expert, 'decision-table', 'Broken');

  await amount.press('Enter');
  await expert.getByLabel('Title').fill('Audit claims without a receipt only above 150');
  await expert.getByRole('button', { name: 'Propose', exact: true }).click();
  await expert.waitForURL(/\/review\/\d+/);

  const reviewer = await joinAs('reviewer', 'Simulated lead');
  await reviewer.goto(expert.url());
  await savePicture(reviewer, 'review', 'Cases that change outcome');
});
