import { createApiClient } from '../support/client';
import { startMailServer } from '../support/mail-server';
import { generateMessages } from '../support/messages';
import { addMember, addPerson, addWorkspace } from '../support/people';
import { startReceiver } from '../support/webhook-receiver';
import { violations } from './support/axe';
import { expect, test } from './support/fixtures';
import { createAccount, signIn } from './support/forms';
import { navigate } from './support/navigate';

const TOPICS = { Cards: ['card'], Fees: ['fee'], Charges: ['charge'], Loans: ['loan'] };
const REVIEWER = 'rui@example.org';

const button = (page, name: string) => page.getByRole('button', { name, exact: true });
const region = (page, name: string) => page.getByRole('region', { name, exact: true });

let smtp, receiver;
test.beforeAll(async () => ([smtp, receiver] = [await startMailServer(), await startReceiver()]));
test.afterAll(() => (receiver.stop(), smtp.stop()));

async function awaitMail(address: string, subject: RegExp) {
  const find = () => smtp.listMail(address).find((mail) => subject.test(mail.subject));
  await expect.poll(find).toBeDefined();
  return find();
}

test('a team triages messages, gives reasons, merges two classes and releases, with its reviewer called by mail', async ({
  startEmptyApp,
  newBrowser,
}) => {
  test.slow();
  const app = await startEmptyApp({
    SMTP_URL: smtp.url,
    PRECEDENT_WEBHOOK_HOSTS: `127.0.0.1:${receiver.port}`,
  });
  const olga = await addPerson(app.database, 'Olga Owner');
  const workspace = await addWorkspace(app.database, olga, 'Help desk');
  const ann = await addMember(app.database, workspace, 'annotator', 'Ann Otator');
  async function open({ cookie }, path: string) {
    const page = await newBrowser(app.url);
    const [name, value] = cookie.split('=');
    await page.context().addCookies([{ name, value, url: app.url }]);
    await page.goto(`/w/${workspace}${path}`);
    return page;
  }
  const { csv, rows } = generateMessages(TOPICS, 66, 60);
  const [owner, reviewer] = [await open(olga, '/settings'), await newBrowser(app.url)];

  await test.step('the owner invites a reviewer by mail', async () => {
    await button(owner, 'Invite someone').click();
    await owner.getByLabel('Their email address').fill(REVIEWER);
    await button(owner, 'Send invitation').click();
    await button(owner, 'Done').click();
    await reviewer.goto((await awaitMail(REVIEWER, /invited you to “Help desk”/)).links[0]);
    await expect(reviewer.getByLabel('Email address')).toHaveValue(REVIEWER);
    await createAccount(reviewer, 'Rui Viewer', REVIEWER);
    // He goes away, and is signed out by the time that he is needed.
    await reviewer.goto('about:blank');
    await reviewer.context().clearCookies();
  });

  const secret = await test.step('adds a webhook, and imports the messages', async () => {
    await owner.getByRole('link', { name: /^Webhooks/ }).click();
    await button(owner, 'Add a webhook').click();
    await owner.getByLabel('Address to call').fill(receiver.url);
    await owner.getByLabel('Tell it of all events').uncheck();
    await button(owner, 'Add webhook').click();
    const shown = await owner.getByLabel('Signing secret').inputValue();

    const uploaded = await owner.request.post(`/api/workspaces/${workspace}/uploads`, {
      data: csv,
      headers: { origin: app.url },
    });
    const api = createApiClient(app.url, olga);
    const files = [{ name: 'messages.csv', hash: (await uploaded.json()).hash }];
    const choices = { files, label: 'Topic', concept: 'topic' };
    await api.imports.start.mutate({ workspace, choices });
    await expect.poll(() => api.labels.queues.query({ workspace })).toHaveLength(1);
    return shown;
  });

  const annotator = await open(ann, '/classify');
  const answered = new Set<string>();
  /** Answers the next message by its keyword, and points at that word as the reason. */
  async function triage(rename = (topic: string) => topic) {
    const card = region(annotator, 'Case');
    await expect(card).toContainText('Which class is it?');
    const id = /\bm\d+/.exec(await card.innerText())![0];
    const { topic, keyword } = rows.find((row) => row.id === id)!;
    answered.add(id);
    await button(annotator, rename(topic)).click();
    await annotator.keyboard.press('w');
    await button(annotator, keyword).click();
    await expect(button(annotator, keyword)).toHaveAttribute('aria-pressed', 'true');
    await button(annotator, 'Next case').click();
  }

  await test.step('the annotator answers and says why, while two classes are merged', async () => {
    for (let count = 0; count < 3; count++) await triage();
    await owner.goto(`/w/${workspace}/classify/classes`);
    await button(owner, 'Change Charges').click();
    await owner.getByRole('menuitem', { name: 'Merge into another' }).click();
    await owner.getByLabel('Merge it into').selectOption({ label: 'Fees' });
    await button(owner, 'Merge').click();
    await expect(button(annotator, 'Charges')).toBeHidden();
    for (let count = 0; count < 3; count++)
      await triage((topic) => topic.replace('Charges', 'Fees'));
    expect(answered.size).toBe(6);
    await expect(annotator.getByText('66 of 66 labelled')).toBeVisible();
    await annotator.getByRole('link', { name: 'My answers' }).click();
    await expect(annotator.getByText(/Because of “(card|fee|charge|loan)”/)).toHaveCount(6);
  });

  await test.step('the owner learns rules, and asks the reviewer by name', async () => {
    await owner.goto(`/w/${workspace}/inquiries/new`);
    await button(owner, 'Learn rules').click();
    const rules = owner.getByRole('region', { name: /learned rules/ });
    await expect(rules).toContainText('Fees', { timeout: 60_000 });
    await expect(rules).not.toContainText('Charges');
    await owner.getByLabel('Name of the rules').fill('Routing of messages');
    await owner.getByLabel('Rui Viewer').check();
    await button(owner, 'Propose these rules').click();
    await expect(region(owner, 'Review')).toContainText('Asked to review: Rui Viewer');
  });

  await test.step('the mail brings the reviewer to the proposal, and he releases it', async () => {
    const mail = await awaitMail(REVIEWER, /Olga Owner asked you to review “Routing of messages”/);
    await reviewer.goto(mail.links[0]);
    await signIn(reviewer, REVIEWER);
    await reviewer.getByLabel('Note with your review').pressSequentially('Good reasons, @an');
    await expect(reviewer.getByRole('option', { name: /Ann Otator/ })).toBeVisible();
    expect(await violations(reviewer)).toEqual([]);
    await reviewer.keyboard.press('Enter');
    await expect(reviewer.getByText('Ann Otator will be told.')).toBeVisible();
    await button(reviewer, 'Approve').click();
    await button(reviewer, 'Promote').click();
    await expect(reviewer.getByText('Promoted as release 1')).toBeVisible();
  });

  await test.step('the annotator is told in her inbox and by mail, and so is the webhook', async () => {
    const cases = 'The outcome changed for 66 of 66 cases.';
    const readMail = () =>
      smtp
        .listMail(ann.email)
        .map(({ text }) => text)
        .join();
    await expect.poll(readMail).toContain(cases);
    await annotator.goto('/');
    await expect(annotator.getByRole('link', { name: /Help desk/ })).toContainText('2 unread');
    await annotator.getByRole('link', { name: 'Inbox, 2 unread' }).click();
    await expect(annotator.getByRole('list', { name: 'Notices' }).getByRole('link')).toHaveText([
      /Release 1 of “topic” is in force/,
      /Rui Viewer mentioned you on “Routing of messages”/,
    ]);
    expect(await violations(annotator)).toEqual([]);
    await annotator.getByRole('link', { name: /Release 1/ }).click();
    await expect(region(annotator, 'Summary')).toContainText(cases);
    await expect(annotator.getByRole('link', { name: 'Inbox, 1 unread' })).toBeVisible();

    await navigate(owner, 'Settings');
    await owner.getByRole('link', { name: /^Webhooks/ }).click();
    await expect(owner.getByRole('list', { name: 'Deliveries' })).toContainText('Delivered');
    expect(await violations(owner)).toEqual([]);
    expect(receiver.verify(secret)).toMatchObject([{ type: 'release.made', data: { release: 1 } }]);
  });

  await test.step('the reviewer forgets his password, and chooses another by mail', async () => {
    await reviewer.context().clearCookies();
    await reviewer.goto('/sign-in');
    await reviewer.getByRole('link', { name: 'Forgot your password?' }).click();
    await expect(button(reviewer, 'Mail me a link')).toBeVisible();
    await reviewer.getByLabel('Email address').fill(REVIEWER);
    await button(reviewer, 'Mail me a link').click();
    await reviewer.goto((await awaitMail(REVIEWER, /Choose a new password/)).links[0]);
    await reviewer.getByLabel('New password').fill('a different password');
    await button(reviewer, 'Save and sign in').click();
    await expect(reviewer.getByRole('link', { name: /Help desk/ })).toBeVisible();
  });
});
