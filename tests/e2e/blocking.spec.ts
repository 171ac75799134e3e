import { expect, test } from './support/fixtures';

test('eight windows share one live stream, and all follow a change', async ({ newWorkspace }) => {
  const { id: workspace, owner, path } = await newWorkspace();
  const other = await owner.api.workspaces.create.mutate({ name: 'Another' });
  const context = owner.page.context();
  const streams = new Set();
  context.on('request', (request) => {
    if (request.url().includes('/api/trpc/workspaces.follow')) streams.add(request);
  });
  context.on('requestfailed', (request) => streams.delete(request));
  context.on('requestfinished', (request) => streams.delete(request));

  const windows = [owner.page];
  while (windows.length < 8) windows.push(await context.newPage());
  for (const [at, page] of windows.entries()) {
    await page.goto(at < 7 ? path('/settings') : `/w/${other.id}/settings`);
    await expect(page.getByRole('heading', { name: 'Settings' })).toBeVisible();
  }
  async function expectRenaming(id, name, pages) {
    await owner.api.settings.rename.mutate({ workspace: id, name });
    for (const page of pages) await expect(page.getByText(name).first()).toBeAttached();
  }
  await expectRenaming(workspace, 'Renamed once', windows.slice(0, 7));
  await expectRenaming(other.id, 'Renamed elsewhere', windows.slice(7));
  await expect.poll(() => streams.size).toBe(1);

  await test.step('another window takes the stream over when its holder closes', async () => {
    await [...streams][0].frame().page().close();
    const left = windows.slice(0, 7).filter((page) => !page.isClosed());
    await expectRenaming(workspace, 'Renamed twice', left);
  });
});

test('a looping rule needs an override, and a workspace is archived, restored and deleted', async ({
  newWorkspace,
}) => {
  const { id: workspace, owner, path } = await newWorkspace();
  const { page, api } = owner;
  const press = (name, within = page) => within.getByRole('button', { name, exact: true }).click();
  const dialog = page.getByRole('dialog');

  await test.step('the override', async () => {
    const concept = 'paid/1';
    const body = 'Claim,Amount,Paid\nc1,10,yes\nc2,20,yes\nc3,900,no\n';
    const upload = await page.request.post(`/api/workspaces/${workspace}/uploads`, { data: body });
    const files = [{ name: 'claims.csv', hash: (await upload.json()).hash }];
    const { id } = await api.imports.start.mutate({ workspace, choices: { files, label: 'Paid' } });
    await expect
      .poll(async () => (await api.imports.get.query({ workspace, id })).result)
      .toBeTruthy();
    await api.settings.setReviewPolicy.mutate({
      workspace,
      requiredApprovals: 1,
      selfApproval: true,
    });
    const change = {
      kind: 'edit',
      add: ['paid(C) :- amount(C, A), A > 500, between(1, inf, N), N < 0.'],
    };
    const proposal = await api.review.propose.mutate({
      workspace,
      concept,
      title: 'A loop',
      change,
    });
    await page.goto(path(`/review/${proposal.id}`));
    await press('Approve');
    await expect(page.getByRole('button', { name: 'Promote anyway…' })).toBeVisible();
    await expect(page.getByRole('button', { name: 'Promote', exact: true })).toBeHidden();
    await press('Promote anyway…');
    await expect(dialog).toContainText('The new rule gives up on 1 case.');
    await press('Promote anyway', dialog);
    await expect.poll(async () => (await api.workspaces.get.query({ workspace })).release).toBe(1);
  });

  await test.step('archiving', async () => {
    await page.goto(path('/settings'));
    await press('Archive');
    await press('Archive', dialog);
    await expect(page.getByText('so it can be read but not changed')).toBeVisible();
    await page.goto('/');
    await page.getByLabel('Archived workspaces').getByRole('link').click();
    await page.getByRole('link', { name: 'Restore it in Settings' }).click();
    await press('Restore');
    await expect(page.getByText('so it can be read but not changed')).toBeHidden();
  });

  await test.step('deleting', async () => {
    await press('Delete…');
    await expect(dialog.getByRole('button', { name: 'Delete for good' })).toBeDisabled();
    await dialog.getByLabel('Type the workspace’s name').fill('Tests');
    await press('Delete for good');
    await expect(page.getByText('“Tests” was deleted.')).toBeVisible();
    await expect(page).toHaveURL('/');
    expect(await api.workspaces.list.query()).toEqual([]);
  });
});
