import { createApiClient } from '../support/client';
import { addPerson } from '../support/people';
import { expect, test } from './support/fixtures';
import { signIn } from './support/forms';
import { startProvider } from './support/openid-provider';

let provider;
test.afterEach(() => provider.stop());

async function startWithProvider(startEmptyApp, algorithm, settings = {}) {
  provider = await startProvider(algorithm);
  const app = await startEmptyApp({ ...provider.settings, ...settings });
  provider.register(app.url);
  return app;
}

async function continueAs(page, address, who) {
  await provider.expect(page, who);
  await page.goto(address);
  await page.getByRole('button', { name: 'Continue with Company login' }).click();
}

const signedInAs = (page, name) =>
  expect(page.getByRole('button', { name: `Account: ${name}` })).toBeVisible();

test('the provider signs people in, and a link decides who gets an account', async ({
  startEmptyApp,
  newBrowser,
}) => {
  const app = await startWithProvider(startEmptyApp, 'ES256');
  const first = await newBrowser(app.url);
  await continueAs(first, app.setupLink, {
    sub: 'first',
    name: 'First Person',
    email: 'first@example.org',
  });
  await signedInAs(first, 'First Person');
  await first.goto('/admin');
  await expect(first.getByText('first@example.org')).toBeVisible();

  const guest = { sub: 'guest', name: 'Guest' };
  const page = await newBrowser(app.url);
  await continueAs(page, '/sign-in', guest);
  await expect(page.getByText('You have no account here yet.')).toBeVisible();

  const owner = await addPerson(app.database, 'Owner');
  const api = createApiClient(app.url, owner);
  const { id: workspace } = await api.workspaces.create.mutate({ name: 'Loans' });
  const { path } = await api.settings.invite.mutate({ workspace, role: 'annotator' });
  await continueAs(page, path, guest);
  await expect(page.getByRole('link', { name: /Loans/ })).toBeVisible();
  expect(await api.settings.invitations.query({ workspace })).toEqual([]);

  const later = await newBrowser(app.url);
  await continueAs(later, `/sign-in?next=/w/${workspace}/settings`, guest);
  await expect(later.getByRole('heading', { name: 'Settings' })).toBeVisible();

  const refused = await newBrowser(app.url);
  const error_description = 'You are not in the group <b>Lending</b>.';
  await continueAs(refused, '/sign-in', { error: 'access_denied', error_description });
  await expect(refused.getByText(`${error_description} (access_denied)`)).toBeVisible();

  // A link that only pretends to come from the provider puts no words on the page.
  const misled = await newBrowser(app.url);
  await misled.goto('/api/auth/callback/oidc?error=no&error_description=Phone+us&state=made-up');
  await expect(misled.getByText('Signing in did not go through.')).toBeVisible();
  await expect(misled.getByText('Phone us')).toBeHidden();
});

test('an email address alone opens no account, until its owner connects it', async ({
  startEmptyApp,
  newBrowser,
}) => {
  const app = await startWithProvider(startEmptyApp, 'RS256', { OIDC_ADMIT_ALL: 'true' });
  const { email } = await addPerson(app.database, 'Has a password');
  const same = { sub: 'same', name: 'Named by the provider', email, email_verified: true };
  const page = await newBrowser(app.url);
  await continueAs(page, '/sign-in?next=/account', same);
  await expect(page.getByText('Your email address has an account already.')).toBeVisible();

  await signIn(page, email);
  await signedInAs(page, 'Has a password');
  await page.goto('/account');
  await page.getByRole('button', { name: 'Connect Company login' }).click();
  await expect(page.getByText('You can sign in with Company login.')).toBeVisible();

  const later = await newBrowser(app.url);
  await continueAs(later, '/sign-in', same);
  await signedInAs(later, 'Has a password');
  await continueAs(later, '/sign-in', { sub: 'anyone', preferred_username: 'anyone' });
  await signedInAs(later, 'anyone');
});

test('an account gains the name that it lacked, and survives a change of subject', async ({
  startEmptyApp,
  newBrowser,
}) => {
  const app = await startWithProvider(startEmptyApp, 'RS256', { OIDC_ADMIT_ALL: 'true' });
  const page = await newBrowser(app.url);
  await continueAs(page, '/sign-in', { sub: '6f1c' });
  await signedInAs(page, '6f1c');
  const person = { name: 'Moved Person', email: 'moved@example.org', email_verified: true };
  await continueAs(page, '/sign-in', { ...person, sub: '6f1c' });
  await signedInAs(page, 'Moved Person');

  const moved = { ...person, name: 'Named anew', sub: 'another subject' };
  await continueAs(page, '/sign-in', moved);
  await expect(page.getByText(/Ask an administrator for a reset link/)).toBeVisible();
  const { id } = await app.database.prisma.user.findUnique({ where: { email: person.email } });
  const administrator = createApiClient(app.url, await addPerson(app.database, 'Admin', true));
  const { path } = await administrator.administration.resetPassword.mutate({ id });
  await continueAs(page, path, moved);
  await signedInAs(page, 'Moved Person');
  const later = await newBrowser(app.url);
  await continueAs(later, '/sign-in', moved);
  await signedInAs(later, 'Moved Person');
});
