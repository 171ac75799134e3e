import { violations } from './support/axe';
import { expect, test } from './support/fixtures';

async function openInquiry(newWorkspace, example) {
  const workspace = await newWorkspace({ example });
  const { items } = await workspace.owner.api.inquiries.list.query({
    workspace: workspace.id,
    status: 'open',
  });
  const inquiry = items[0].id;
  await workspace.owner.page.goto(workspace.path(`/inquiries/${inquiry}`));
  const answer = (member, text, word) =>
    member.api.hypotheses.answer.mutate({ workspace: workspace.id, inquiry, text, answer: word });
  return { ...workspace, page: workspace.owner.page, answer };
}

test('a version space closes in, collapses on a colleague’s slip, recovers and is proposed', async ({
  newWorkspace,
}) => {
  const { page, join, answer } = await openInquiry(newWorkspace, 'balls');
  const space = page.getByRole('region', { name: 'Every rule that fits' });
  await expect(page.getByRole('region', { name: 'Cases with no answer' })).toContainText(
    'Rules disagree',
  );
  for (let answers = 2; answers <= 4; answers++) {
    const isBall = (await page.getByTestId('question').innerText()).includes('ball');
    await page.keyboard.press(isBall ? 'y' : 'n');
    await expect(space).toContainText(`After answer ${answers} of ${answers}`);
    await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  }
  await expect(space).toContainText('One rule is left');
  await space.getByRole('slider').fill('1');
  await expect(space.getByRole('group', { name: 'Ruled out by this answer' })).toContainText(
    /Too (broad|narrow)/,
  );
  await expect(space.getByRole('list', { name: 'The narrowest rules' })).toContainText('small');
  expect(await violations(page)).toEqual([]);

  await test.step('a wrong prediction is corrected, and the correction taken back', async () => {
    const unseen = page.getByRole('region', { name: 'Cases with no answer' });
    await unseen.getByRole('button', { name: 'Correct to no' }).first().click();
    const conflict = page.getByRole('region', { name: 'Answers that conflict' });
    await expect(conflict).toBeVisible();
    const answers = page.getByRole('region', { name: 'Answers', exact: true });
    await answers.getByRole('button', { name: 'Take back' }).first().click();
    await expect(conflict).toBeHidden();
  });

  const colleague = await join('annotator');
  await answer(colleague, 'obj(large, green, ball)', 'no');
  const conflict = page.getByRole('region', { name: 'Answers that conflict' });
  const slip = conflict.getByRole('listitem').filter({ hasText: 'large, green, ball' });
  await expect(slip).toContainText(colleague.name);
  await expect(
    page.getByRole('link', { name: 'Use a learner that tolerates mistakes' }),
  ).toHaveAttribute('href', /method=auto/);
  expect(await violations(page)).toEqual([]);
  await slip.getByRole('button', { name: 'Overrule with yes' }).click();

  await expect(page.getByRole('region', { name: 'The rule so far' })).toContainText(
    'any size, any colour, ball',
  );
  await page.getByRole('button', { name: 'Propose this rule' }).click();
  await expect(page).toHaveURL(/\/review\/\d+$/);
});

test('a description is mended answer by answer, and depends on the declarations', async ({
  newWorkspace,
}) => {
  const { page, owner, path, answer } = await openInquiry(newWorkspace, 'houses');
  for (let house = 2; house <= 8; house++)
    await answer(owner, `would_buy(h${house})`, house <= 4 ? 'yes' : 'no');
  const conditions = page.getByRole('table', { name: 'Conditions and their support' });
  await expect(conditions.getByRole('row', { name: /size of Piece is 2 to 3/ })).toContainText(
    '4 of 4',
  );
  await expect(conditions).toContainText('any aperture');
  expect(await violations(page)).toEqual([]);
  await page.getByRole('button', { name: 'What they all share' }).click();
  await expect(conditions).toContainText('roof');

  await page.goto(path('/knowledge'));
  await page.getByRole('link', { name: 'Declarations' }).click();
  const kinds = page.getByRole('region', { name: 'Kinds' });
  await kinds.getByRole('button', { name: 'Add a kind' }).click();
  await kinds.getByLabel('Among the values of').selectOption('sort');
  await kinds.getByLabel('This value').fill('aperture');
  await kinds.getByLabel('Is a kind of', { exact: true }).fill('door');
  await kinds.getByRole('button', { name: 'Declare' }).click();
  await expect(kinds.getByRole('alert')).toContainText('runs in a circle');
  expect(await violations(page)).toEqual([]);
  await kinds.getByLabel('Is a kind of', { exact: true }).fill('fitting');
  await kinds.getByRole('button', { name: 'Declare' }).click();
  await kinds.getByRole('button', { name: /Remove.*aperture is a kind of fitting/ }).click();
  await expect(kinds).not.toContainText('fitting');
});

test('an explanation stands beside its general form, and stops where the expert says', async ({
  newWorkspace,
}) => {
  const { page } = await openInquiry(newWorkspace, 'explanations');
  await expect(page.getByRole('group', { name: 'For one case' })).toContainText('obj1 is small');
  const general = page.getByRole('group', { name: 'For any case like it' });
  await expect(general).toContainText('Thing is small');
  expect(await violations(page)).toEqual([]);
  await page.getByRole('checkbox', { name: 'Thing can be lifted' }).click();
  await expect(general).not.toContainText('Thing is small');
  await expect(page.getByRole('region', { name: 'The rule so far' })).toContainText(
    'Thing can be lifted',
  );
});
