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
