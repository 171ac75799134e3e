import { PASSWORD } from '../support/people';
import { expect, test } from './support/fixtures';
import { createAccount, signIn } from './support/forms';

const memberList = (page) => page.getByRole('region', { name: 'Members' });

test('an owner invites a colleague, changes their role and removes them, all without a reload', async ({
  newWorkspace,
  newBrowser,
}) => {
  const workspace = await newWorkspace();
  const { page } = workspace.owner;
  await page.goto(workspace.path('/settings'));
  await page.getByRole('button', { name: 'Invite someone' }).click();
  await page.getByRole('radio', { name: /^Owner/ }).check();
  await page.getByRole('button', { name: 'Create link' }).click();
  const link = await page.getByLabel('Invitation link').inputValue();
  await page.getByRole('button', { name: 'Done' }).click();
  await expect(page.getByRole('region', { name: 'Unused invitations' })).toBeVisible();

  const name = '<img src=x onerror=alert(1)> Zoë';
  const colleague = await newBrowser();
  await colleague.goto(link);
  await expect(colleague.getByText('Test owner has invited you as owner.')).toBeVisible();
  await createAccount(colleague, name, `${workspace.id}@example.org`);
  await colleague.getByRole('link', { name: 'Settings' }).click();
  await expect(colleague.getByRole('button', { name: 'Invite someone' })).toBeVisible();
  await expect(memberList(page).getByText(name, { exact: true })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Unused invitations' })).toBeHidden();

  await page.getByLabel(`Role of ${name}`).selectOption('auditor');
  await page.getByRole('button', { name: 'Change role' }).click();
  await expect(colleague.getByText('Only an owner can change these.')).toBeVisible();
  await expect(colleague.getByRole('button', { name: 'Invite someone' })).toBeHidden();

  await page.getByRole('button', { name: `Remove ${name}` }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
  await expect(colleague.getByText('you are not a member')).toBeVisible();
  await expect(memberList(colleague)).toBeHidden();

  await colleague.goto(link);
  await expect(colleague.getByRole('heading', { name: 'This link no longer works' })).toBeVisible();
});

test('the only owner sets the review policy, and cannot leave', async ({ newWorkspace }) => {
  const workspace = await newWorkspace();
  const { page, api } = workspace.owner;
  await page.goto(workspace.path('/settings'));
  await expect(page.getByText('has 1 member who may approve')).toBeVisible();
  await page.getByLabel('Authors may approve their own proposals').check();
  await page.getByRole('button', { name: 'Save review settings' }).click();
  await expect
    .poll(() => api.workspaces.get.query({ workspace: workspace.id }))
    .toMatchObject({ selfApproval: true });

  await page.getByRole('button', { name: 'Leave' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Leave' }).click();
  await expect(page.getByText('A workspace needs an owner.')).toBeVisible();
});

test('signing in leads back to the page, and a password change signs that browser out', async ({
  newWorkspace,
  newBrowser,
}) => {
  const { owner, path } = await newWorkspace();
  const elsewhere = await newBrowser();
  await elsewhere.goto(path('/settings'));
  await signIn(elsewhere, owner.email, 'a wrong password');
  await expect(elsewhere.getByText('do not match')).toBeVisible();
  await expect(elsewhere.getByLabel('Email address')).toHaveValue(owner.email);
  await signIn(elsewhere, owner.email);
  await expect(memberList(elsewhere)).toBeVisible();

  await owner.page.goto('/account');
  await owner.page.getByLabel('Current password').fill(PASSWORD);
  await owner.page.getByLabel('New password').fill('a different password');
  await owner.page.getByRole('button', { name: 'Change password' }).click();
  await expect(elsewhere.getByRole('heading', { name: 'Sign in' })).toBeVisible();
});

test('signing out ends the session itself, and not just its cookie', async ({ newPerson }) => {
  const { page, api } = await newPerson('Leaver');
  await page.goto('/account');
  await expect(page.getByLabel('Your name')).toHaveValue('Leaver');
  await page.getByRole('button', { name: /^Account/ }).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await expect(page.getByRole('heading', { name: 'Sign in' })).toBeVisible();
  await expect(api.account.get.query()).rejects.toThrow('Sign in first.');
});

test('a token is shown once, works, and stops when revoked', async ({ newPerson, request }) => {
  const { page } = await newPerson('Scripter');
  await page.goto('/account');

  await page.getByRole('button', { name: 'New token' }).click();
  await page.getByLabel('What is it for?').fill('Nightly report');
  await page.getByRole('button', { name: 'Create token' }).click();
  const token = await page.getByRole('textbox', { name: 'Token' }).inputValue();
  const me = () => request.get('/api/v1/me', { headers: { authorization: `Bearer ${token}` } });
  expect(await (await me()).json()).toMatchObject({ name: 'Scripter' });

  // Over plain HTTP a browser has no clipboard API.
  await page.context().grantPermissions(['clipboard-read']);
  await page.evaluate(() => {
    window.realClipboard = navigator.clipboard;
    Object.defineProperty(navigator, 'clipboard', { value: undefined });
  });
  await page.getByRole('button', { name: 'Copy' }).click();
  await expect(page.getByRole('button', { name: 'Copied' })).toBeVisible();
  expect(await page.evaluate(() => window.realClipboard.readText())).toBe(token);

  await page.getByRole('button', { name: 'Done' }).click();
  await page.getByRole('button', { name: 'Revoke Nightly report' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Revoke' }).click();
  await expect(page.getByText('Nightly report')).toHaveCount(0);
  expect((await me()).status()).toBe(401);
});

test('an administrator resets a password, then erases the account', async ({
  newPerson,
  newBrowser,
}) => {
  const { page } = await newPerson('Test administrator', true);
  const { email } = await newPerson('Forgetful');
  await page.goto('/');

  await page.getByRole('button', { name: /^Account/ }).click();
  await page.getByRole('menuitem', { name: 'Administration' }).click();
  await page.getByLabel('Find by name').fill(email);
  await expect(page.getByRole('list', { name: 'Accounts' }).getByRole('listitem')).toHaveCount(1);
  await page.getByRole('button', { name: 'Reset password' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Reset' }).click();

  const theirs = await newBrowser();
  await theirs.goto(await page.getByLabel('Reset link').inputValue());
  await theirs.getByLabel('New password').fill('a different password');
  await theirs.getByRole('button', { name: 'Save and sign in' }).click();
  await expect(theirs.getByRole('button', { name: 'Account: Forgetful' })).toBeVisible();

  await page.getByRole('button', { name: 'Done' }).click();
  await page.getByRole('button', { name: 'Erase' }).click();
  await page.getByRole('button', { name: 'Erase for ever' }).click();
  await expect(page.getByText('No account matches')).toBeVisible();
  await theirs.reload();
  await expect(theirs.getByRole('heading', { name: 'Sign in' })).toBeVisible();
});
