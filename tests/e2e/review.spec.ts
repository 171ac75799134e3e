import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { CLAIMS, CLAIMS_PROGRAM, TOO_GENERAL } from '../support/claims-data';
import { expect, test } from './support/fixtures';
import { navigate } from './support/navigate';

const concept = 'payable/1';

test('an over-general rule is caught, repaired, released, used, flagged and rolled back', async ({
  newWorkspace,
}) => {
  test.slow();
  const { id: workspace, owner, path, join } = await newWorkspace();
  const [annotator, reviewer] = [await join('annotator'), await join('reviewer')];
  await owner.api.knowledge.save.mutate({ workspace, name: 'claims', text: CLAIMS_PROGRAM });
  await owner.api.concepts.declare.mutate({ workspace, concept, kind: 'definition' });
  await owner.api.settings.setReviewPolicy.mutate({
    workspace,
    requiredApprovals: 2,
    selfApproval: false,
  });
  for (const { id, payable } of CLAIMS.filter((claim) => claim.id !== 'c10')) {
    await annotator.api.drafts.markCase.mutate({
      workspace,
      concept,
      case: `payable(${id})`,
      answer: payable ? 'yes' : 'no',
    });
  }
  const { page } = reviewer;
  const region = (name, on = page) => on.getByRole('region', { name, exact: true });
  const button = (name, on = page) => on.getByRole('button', { name, exact: true });

  await test.step('a rule is written and proposed', async () => {
    const author = annotator.page;
    await author.goto(path(`/review/new?concept=${concept}`));
    await author.getByLabel('The rule in Prolog').fill('payable(C) :- amount(C');
    await button('Use this', author).click();
    await expect(author.getByRole('main').getByRole('alert')).toContainText(/\d+:\d+: /);
    await expect(author.getByLabel('The rule in Prolog')).toHaveValue('payable(C) :- amount(C');
    await author.getByLabel('The rule in Prolog').fill(TOO_GENERAL);
    await button('Use this', author).click();
    await expect(region('The rules', author)).toContainText('Amount is at most 100');
    await author.getByLabel('Title').fill('Small claims');
    await button('Propose', author).click();
    await expect(author.getByRole('heading', { name: 'Small claims' })).toBeVisible();
  });

  await test.step('the reviewer sees what it would break', async () => {
    await page.goto(path('/review'));
    await page.getByRole('link', { name: /Small claims.*Your review/ }).click();
    await expect(region('The change')).toContainText('5 right · 1 wrong');
    await expect(
      page.getByRole('list', { name: 'Cases that change outcome' }).getByRole('listitem').first(),
    ).toContainText(/c9 is payable.*Broken: labelled no/);
  });

  await test.step('and repairs it by how a wrong case differs from a right one', async () => {
    await button('Edit or repair').click();
    await page.getByText('Other cases that it covers').click();
    await page
      .getByRole('listitem')
      .filter({ hasText: 'c10 is payable' })
      .getByRole('button', { name: 'Mark as wrong' })
      .click();
    const difference = page
      .getByRole('list', { name: 'Differences' })
      .getByRole('listitem')
      .first();
    await expect(difference).toContainText(/Claim has a receipt.*5 right · 0 wrong/);
    await difference.getByRole('button').click();
    await expect(region('Impact')).toContainText('5 fixed, 0 broken');
    await button('Save revision').click();
    await expect(region('Conversation')).toContainText('made revision 2');
  });

  await test.step('a second approval lets it be released', async () => {
    await button('Approve').click();
    await expect(region('Review')).toContainText('It needs 1 more approval.');
    await owner.page.goto(page.url());
    await button('Approve', owner.page).click();
    await button('Promote').click();
    await expect(owner.page.getByText('Promoted as release 1')).toBeVisible();
    await expect(page.getByRole('textbox', { name: 'Checkpoint' })).toHaveValue(
      new RegExp(workspace),
    );
  });

  await test.step('a new case is decided', async () => {
    await navigate(page, 'Decide');
    await page.getByLabel('Amount').fill('42');
    await page.getByLabel('Has receipt').check();
    await button('Decide').click();
    await expect(page.getByRole('status', { name: 'Decision' })).toContainText(
      /yes.*42 is at most 100.*By rule 1, under release 1/,
    );
    const [decision] = (await owner.api.decisions.list.query({ workspace })).items;
    await page.goto(path(`/decide/${decision.id}`));
    await page.getByText('The values that it brought').click();
    await expect(page.getByRole('list', { name: 'Its values' })).toContainText('is for 42');
    await page.getByRole('link', { name: 'rule 1', exact: true }).click();
    await expect(region('Where it came from')).toContainText('Revision 2');
  });

  await test.step('a label is retracted, and the open page shows the rule flagged', async () => {
    const instance = instanceId('payable(c4)');
    await annotator.api.labels.retract.mutate({ workspace, concept, inquiry: null, instance });
    await expect(
      page.getByText('The label of “c4 is payable” was retracted.').first(),
    ).toBeVisible();
    await expect(page.getByText('This rule needs another look')).toBeVisible();
  });

  await test.step('the release is rolled back, through review', async () => {
    await annotator.page.goto(path('/rules/releases/1'));
    await button('Propose a rollback', annotator.page).click();
    await expect(region('The change', annotator.page)).toContainText('Retired');
    for (const member of [reviewer, owner]) {
      await member.page.goto(annotator.page.url());
      await expect(region('Impact', member.page)).toContainText('Decisions that would differ');
      await button('Approve', member.page).click();
    }
    await button('Promote', owner.page).click();
    await expect(page.getByText('Promoted as release 2')).toBeVisible();
    await page.getByRole('link', { name: 'Rules', exact: true }).click();
    await expect(page.getByText('No rules are in force')).toBeVisible();
  });
});

test('an auditor reads the past, verifies the log and takes its files away', async ({
  newWorkspace,
}) => {
  const { path, join } = await newWorkspace({ example: 'family', withHistory: true });
  const { page } = await join('auditor');
  async function downloaded(click) {
    const [file] = await Promise.all([page.waitForEvent('download'), click()]);
    return Buffer.concat(await (await file.createReadStream()).toArray()).toString();
  }

  await page.goto(path('/history'));
  await page.getByLabel('Type').selectOption('ProposalApproved');
  await expect(page.getByRole('list', { name: 'Events' }).getByRole('listitem')).toHaveCount(1);
  await page.getByRole('button', { name: /in full/ }).click();
  await page.getByRole('link', { name: 'View the workspace as of this event' }).click();
  await expect(page.getByText('Nothing can be changed here.')).toBeVisible();
  await page.getByRole('link', { name: 'Rules', exact: true }).click();
  await expect(page.getByText('No rules are in force')).toBeVisible();
  await page.getByRole('link', { name: 'Back to the present' }).click();

  await page.getByRole('button', { name: 'Export' }).click();
  expect(await downloaded(() => page.getByRole('button', { name: 'Prolog' }).click())).toContain(
    'parent(ringo,',
  );
  expect(await downloaded(() => page.getByRole('button', { name: 'SQL' }).click())).toContain(
    'CREATE OR REPLACE FUNCTION precedent."related"',
  );
  expect(
    JSON.parse(await downloaded(() => page.getByRole('button', { name: 'JSON' }).click()))
      .concepts[0].rules,
  ).toHaveLength(1);
  await page.getByRole('link', { name: 'Rule book' }).click();
  await expect(page.getByRole('region', { name: 'Related' })).toContainText('ringo');

  await page.goto(path('/rules/1'));
  expect(
    JSON.parse(await downloaded(() => page.getByRole('link', { name: 'PROV-JSON' }).click()))
      .entity,
  ).toHaveProperty(['log:rule-1']);
  await page.getByLabel('What would we have learned without').selectOption({ index: 1 });
  await expect(page.getByText('Would not have been learned')).toBeVisible();

  await page.goto(path('/history/audit'));
  await page
    .getByLabel('Saved checkpoints')
    .fill(await page.getByRole('textbox', { name: 'Checkpoint', exact: true }).inputValue());
  await page.getByRole('button', { name: 'Verify' }).click();
  await expect(page.getByRole('status').filter({ hasText: 'Verified' })).toContainText(
    'reproduced',
  );
  expect(
    await downloaded(() => page.getByRole('link', { name: 'Download the audit file' }).click()),
  ).toContain('"type":"ReleaseMade"');
});
