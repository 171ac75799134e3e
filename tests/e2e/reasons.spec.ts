import type { Page } from '@playwright/test';
import { generateMessages } from '../support/messages';
import { violations } from './support/axe';
import { type BrowserWorkspace, expect, test } from './support/fixtures';

const caseOn = (page: Page) => page.getByRole('region', { name: 'Case' });
const idOn = async (page: Page) => /\bm\d+/.exec(await caseOn(page).innerText())![0];

async function importCases({ id: workspace, owner }: BrowserWorkspace, csv: string) {
  const sent = await owner.page.request.post(`/api/workspaces/${workspace}/uploads`, {
    data: csv,
    headers: { origin: new URL((await owner.page.goto('/'))!.url()).origin },
  });
  const files = [{ name: 'messages.csv', hash: (await sent.json()).hash }];
  await owner.api.imports.start.mutate({
    workspace,
    choices: { files, label: 'Topic', concept: 'topic' },
  });
  await expect.poll(() => owner.api.labels.queues.query({ workspace })).toHaveLength(1);
  return { workspace, concept: 'topic/2' };
}

test('people find a class by typing, say why by key and by tap, and the adjudicator sees it', async ({
  newWorkspace,
}) => {
  const workspace = await newWorkspace();
  const topics =
    'fees cards loans fraud travel savings address limits app cash transfers other'.split(' ');
  const { csv, rows } = generateMessages(
    Object.fromEntries(topics.map((one) => [one, [`${one}word`]])),
    40,
    12,
  );
  const scope = await importCases(workspace, csv);
  await workspace.owner.api.concepts.setWorkflow.mutate({ ...scope, overlap: 2 });
  const [first, second] = [await workspace.join('annotator'), await workspace.join('annotator')];
  const { page } = first;

  await page.goto(workspace.path('/classify'));
  const id = await idOn(page);
  const { keyword, text } = rows.find((row) => row.id === id)!;
  await page.context().setOffline(true);
  await page.keyboard.type('/frau');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
  await page.keyboard.press('w');
  await expect(caseOn(page)).toContainText('You answered fraud.');
  const word = page.getByRole('button', { name: keyword, exact: true });
  await page.keyboard.press((await word.getAttribute('aria-keyshortcuts'))!.toLowerCase());
  await page.getByRole('button', { name: 'Channel' }).click();
  await expect(word).toHaveAttribute('aria-pressed', 'true');
  expect(await violations(page)).toEqual([]);
  await page.keyboard.press('Enter');
  await expect(caseOn(page)).toContainText('Which class is it?');

  await test.step('offline, an undone answer is not counted, and signing out says why it fails', async () => {
    await page.keyboard.press('1');
    await page.keyboard.press('z');
    await expect(page.getByText('1 answer kept on this device')).toBeVisible();
    await page.getByRole('button', { name: /^Account/ }).click();
    await page.getByRole('menuitem', { name: 'Sign out' }).click();
    await expect(page.getByText('You are still signed in')).toBeVisible();
    await page.context().setOffline(false);
    await expect(page.getByText('All answers saved')).toBeVisible();
  });

  await page.getByRole('link', { name: 'My answers' }).click();
  await page.getByLabel('Find a case').fill(keyword);
  const mine = page.getByRole('list', { name: 'My answers' }).getByRole('listitem');
  await expect(mine).toHaveText([new RegExp(`${text}.*Because of “${keyword}”, Channel`)]);

  const [{ id: instance }] = (await first.api.labels.mine.query({ ...scope, list: 'answered' }))
    .items;
  await second.api.labels.answer.mutate({ ...scope, instance, answer: 'other' });
  const { page: owner } = workspace.owner;
  await owner.goto(workspace.path('/classify/disputes'));
  await expect(owner.getByRole('list', { name: 'Answers given' })).toContainText(
    `Because of “${keyword}”, Channel`,
  );
  await expect(caseOn(owner).locator('mark')).toHaveText([keyword, 'Channel']);
});

test('on a phone a double tap answers one case, the next opens at its top, and an expired sign-in is said', async ({
  newWorkspace,
}) => {
  const workspace = await newWorkspace();
  const rows = [3, 1, 4, 2, '', '', '', ''].map(
    (topic, at) => `m${at},${`long story ${at} `.repeat(60)},${topic}`,
  );
  const scope = await importCases(workspace, ['Id,Message,Topic', ...rows].join('\n'));
  const { page, api } = await workspace.join('annotator');
  const answers = async () =>
    (await api.labels.mine.query({ ...scope, list: 'answered' })).items.map(({ answer }) =>
      answer.replaceAll("'", ''),
    );
  await page.setViewportSize({ width: 390, height: 700 });
  await page.goto(workspace.path('/classify'));

  const two = page.getByRole('button', { name: '2', exact: true });
  await expect(two).toBeEnabled();
  await page.evaluate(() => scrollTo(0, 600));
  await two.dblclick();
  await expect(caseOn(page).getByRole('heading')).toBeInViewport();
  await expect(page.getByText('All answers saved')).toBeAttached();
  expect(await answers()).toEqual(['2']);
  await page.keyboard.press('1');
  await expect.poll(answers).toEqual(['1', '2']);

  // Only the answer loses its session, since a page that fails to read goes straight to the sign-in.
  await page.route(/labels\.answer/, (route) =>
    route
      .fetch({ headers: { ...route.request().headers(), cookie: '' } })
      .then((response) => route.fulfill({ response })),
  );
  await page.keyboard.press('4');
  await expect(
    page.getByText('This device keeps your 1 answer until you have signed in.'),
  ).toBeInViewport();
  await expect(page.getByRole('link', { name: 'Sign in again' })).toHaveAttribute(
    'href',
    /next=.*classify/,
  );
  await page.unrouteAll({ behavior: 'wait' });
  await expect.poll(answers).toEqual(['4', '1', '2']);
});
