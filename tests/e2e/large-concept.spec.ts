import { LIMITS } from '@/server/limits';
import { violations } from './support/axe';
import { expect, test } from './support/fixtures';

const concept = 'urgent/1';
const CASES = 3 * LIMITS.sampleCases;

test('a large concept shows first figures at once, and can be approved only on all its cases', async ({
  newWorkspace,
}) => {
  const { id: workspace, owner, path, join } = await newWorkspace();
  const reviewer = await join('reviewer');
  const each = (line) => Array.from({ length: CASES }, (_, n) => line(n)).join('\n');
  const text = each((n) => `age(t${n}, ${n % 100}).`);
  await owner.api.knowledge.save.mutate({ workspace, name: 'tickets', text });
  await owner.api.concepts.declare.mutate({ workspace, concept, kind: 'definition' });
  await owner.api.concepts.addCases.mutate({
    workspace,
    concept,
    text: each((n) => `urgent(t${n}).`),
  });
  const { id } = await owner.api.review.propose.mutate({
    workspace,
    concept,
    title: 'Old tickets',
    change: { kind: 'edit', add: ['urgent(T) :- age(T, Age), Age >= 90.'] },
  });

  const { page } = reviewer;
  const impact = page.getByRole('region', { name: 'Impact', exact: true });
  const approve = page.getByRole('button', { name: 'Approve', exact: true });
  const isComplete = (request) => /"sample":false/.test(request.postData() ?? '');
  let release;
  let fate = new Promise((resolve) => (release = resolve));
  await page.route('**/api/trpc/**', async (route) => {
    if (isComplete(route.request()) && (await fate) === 'lost') await route.abort();
    else await route.continue();
  });

  await page.goto(path(`/review/${id}`));
  await expect(impact).toContainText('Trying the other 2,000 cases');
  await expect(approve).toBeDisabled();
  await expect(page.getByRole('region', { name: 'Checks' })).toBeHidden();
  expect(await violations(page)).toEqual([]);

  release('lost');
  await expect(impact).toContainText('The other 2,000 cases could not be tried');
  await expect(approve).toBeDisabled();
  fate = Promise.resolve('answered');
  await impact.getByRole('button', { name: 'Try again' }).click();
  await expect(impact).toContainText(/Cases changed\s*300/);
  await expect(impact).not.toContainText('First figures');
  await expect(approve).toBeEnabled();

  await test.step('the figures follow the log', async () => {
    await owner.api.drafts.markCase.mutate({
      workspace,
      concept,
      case: 'urgent(t95)',
      answer: 'no',
    });
    await expect(impact).toContainText('0 fixed, 1 broken');
  });

  await test.step('and an edit is tried on every case too', async () => {
    await page.getByRole('button', { name: 'Edit or repair' }).click();
    await page
      .getByRole('button', { name: /Change the condition/ })
      .last()
      .click();
    await page.getByLabel('Value', { exact: true }).fill('80');
    await page.getByRole('button', { name: 'Set', exact: true }).click();
    await expect(impact).toContainText(/Cases changed\s*600/);
    await expect(page.getByRole('main')).toContainText('0 right · 1 wrong · 599 unlabelled');
    await expect(page.getByRole('main')).not.toContainText('First figures');
  });
});
