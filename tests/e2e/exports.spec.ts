import { readFileSync } from 'node:fs';
import { CLAIMS, CLAIMS_PROGRAM } from '../support/claims-data';
import { expect, test } from './support/fixtures';

const concept = 'payable/1';

test('a release is exported, runs in the browser, and comes back from DMN as a draft', async ({
  newWorkspace,
}) => {
  const { id: workspace, owner, path, join } = await newWorkspace();
  const [annotator, reviewer] = [await join('annotator'), await join('reviewer')];
  const { api, page } = owner;
  await api.knowledge.save.mutate({ workspace, name: 'claims', text: CLAIMS_PROGRAM });
  await api.concepts.declare.mutate({ workspace, concept, kind: 'definition' });
  for (const { id, payable } of CLAIMS.slice(1))
    await annotator.api.drafts.markCase.mutate({
      workspace,
      concept,
      case: `payable(${id})`,
      answer: payable ? 'yes' : 'no',
    });
  const change = {
    kind: 'edit',
    add: ['payable(Claim) :- amount(Claim, Amount), Amount =< 100.'],
  } as const;
  const { id: proposal } = await api.review.propose.mutate({
    workspace,
    concept,
    title: 'Modest claims',
    change,
  });
  await reviewer.api.review.approve.mutate({ workspace, proposal, revision: 1, release: 0 });
  await reviewer.api.review.promote.mutate({ workspace, proposal, revision: 1, release: 0 });

  async function download(name) {
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name, exact: true }).click(),
    ]);
    return readFileSync(await file.path(), 'utf8');
  }
  await page.goto(path('/rules'));
  await page.getByRole('button', { name: 'Export' }).click();
  const [module, dmn] = [await download('JavaScript'), await download('DMN')];

  await test.step('a refusal is shown in the dialog', async () => {
    await page.getByRole('button', { name: 'CASE query' }).click();
    await expect(page.getByRole('dialog')).toContainText('amount is a predicate of plain Prolog');
    await page.getByText('Data and names').click();
    await expect(page.getByLabel('Live data to include')).toBeVisible();
  });

  await test.step('the module decides in a blank page', async () => {
    const blank = await page.context().newPage();
    const decided = await blank.evaluate(async (text) => {
      const { decide } = await import(
        URL.createObjectURL(new Blob([text], { type: 'text/javascript' }))
      );
      return [80, '120'].map((amount) => decide('payable', { amount }));
    }, module);
    expect(decided.map(({ outcome, rule }) => [outcome, rule])).toEqual([
      ['yes', 1],
      ['no', null],
    ]);
    expect(decided[1].reasons.join()).toContain('120');
    await blank.close();
  });

  await test.step('a wrong file is refused, and an edited table becomes a proposal', async () => {
    await page.goto(path(`/review/new?concept=${encodeURIComponent(concept)}`));
    await page.getByText('Start from a DMN decision table').click();
    const choose = (text) =>
      page.getByLabel('A DMN file').setInputFiles({
        name: 'payable.dmn',
        mimeType: 'application/xml',
        buffer: Buffer.from(text),
      });
    await choose('id,amount');
    await expect(page.getByText('This is not a DMN file')).toBeVisible();
    await choose(dmn.replace('&lt;= 100', '[10..175]'));
    await expect(page.getByText('Read 1 rule from “payable”')).toBeVisible();
    await expect(page.getByLabel('Title')).toHaveValue('Import “payable”');
    await expect(page.getByText('175').first()).toBeVisible();
    await page.getByRole('button', { name: 'Propose', exact: true }).click();
    await expect(page.getByRole('heading', { name: 'Import “payable”' })).toBeVisible();
  });
});
