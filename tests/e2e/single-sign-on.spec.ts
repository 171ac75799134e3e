import { OAuth2Server } from 'oauth2-mock-server';
import { createApiClient } from '../support/client';
import { addPerson } from '../support/people';
import { expect, test } from './support/fixtures';
import { signIn } from './support/forms';

const provider = new OAuth2Server();
/** Whom the provider takes the next visitor for. */
let claims = {};

test.beforeAll(async () => {
  await provider.issuer.keys.generate('RS256');
  await provider.start(0, '127.0.0.1');
  provider.issuer.url = `http://127.0.0.1:${provider.address().port}`;
  provider.service.on('beforeTokenSigning', (token) => Object.assign(token.payload, claims));
});
test.afterAll(() => provider.stop());

const settings = () => ({
  OIDC_ISSUER: provider.issuer.url,
  OIDC_CLIENT_ID: 'precedent',
  OIDC_CLIENT_SECRET: 'not a real secret',
  OIDC_NAME: 'Company login',
});

async function continueAs(page, address, who) {
  claims = who;
  await page.goto(address);
  await page.getByRole('button', { name: 'Continue with Company login' }).click();
}

const signedInAs = (page, name) =>
  expect(page.getByRole('button', { name: `Account: ${name}` })).toBeVisible();

test('the provider signs people in, and a link decides who gets an account', async ({
  startEmptyApp,
  newBrowser,
}) => {
  const app = await startEmptyApp(settings());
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

  const misled = await newBrowser(app.url);
  await continueAs(misled, '/sign-in', { ...guest, aud: 'another-app' });
  await expect(misled.getByText('Signing in did not go through.')).toBeVisible();
});

test('an email address alone opens no account, until its owner connects it', async ({
  startEmptyApp,
  newBrowser,
}) => {
  const app = await startEmptyApp({ ...settings(), OIDC_ADMIT_ALL: 'true' });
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
