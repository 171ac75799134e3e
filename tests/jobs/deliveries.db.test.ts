// The real worker, with an SMTP server and webhook receivers of its own on loopback.
import { randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { requestPasswordReset } from '@/server/auth/forgotten-password';
import { choosePassword, describeLink, register } from '@/server/auth/join';
import { signInWithPassword } from '@/server/auth/passwords';
import { createExample } from '@/server/jobs/examples';
import { followLog } from '@/server/jobs/deliveries/follow-log';
import { stopThreads } from '@/server/jobs/threads';
import { startWorker } from '@/server/jobs/worker';
import { exportLog, readCheckpoint } from '@/server/store/audit';
import { listBacklogs } from '@/server/store/log/notice-cursors';
import { rebuildProjections } from '@/server/store/rebuild';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { createApiCaller } from '../support/caller';
import { freshDatabase } from '../support/database';
import { startMailServer } from '../support/mail-server';
import { addMember, addPerson, addWorkspace, admit, PASSWORD } from '../support/people';
import { startReceiver } from '../support/webhook-receiver';

const database = await freshDatabase();
const { prisma } = database;
const smtp = await startMailServer();
Object.assign(process.env, {
  SMTP_URL: smtp.url,
  MAIL_FROM: 'Rules <rules@example.org>',
  PRECEDENT_URL: 'http://precedent.test',
  PRECEDENT_WEBHOOK_HOSTS: '127.0.0.1',
});
const worker = startWorker(database);
afterAll(async () => {
  await smtp.stop();
  await worker.stop();
  await stopThreads();
});

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const caughtUp = () => eventually(() => listBacklogs(database.pool)).toEqual([]);
const mailDone = () =>
  eventually(() =>
    prisma.mail.count({ where: { kind: { not: 'digest' }, dueAt: { not: null } } }),
  ).toBe(0);
const withApi = (person) => ({ ...person, api: createApiCaller(database, person) });
const listTitles = async ({ api }, show = 'all') =>
  (await api.inbox.list({ show })).items.map(({ title }) => title);
const readSecret = ({ links }) => links[0].split('/').at(-1);
const concept = 'ok/1';

async function awaitMail({ email }, count = 1) {
  await eventually(() => smtp.listMail(email)).toHaveLength(count);
  return smtp.listMail(email).at(-1);
}

async function setUp(name = 'Claims') {
  const owner = withApi(await addPerson(database, 'Olga'));
  const workspace = await addWorkspace(database, owner, name);
  const reviewer = withApi(await addMember(database, workspace, 'reviewer', 'Rui'));
  await owner.api.knowledge.save({
    workspace,
    name: 'sizes.pl',
    text: 'size(c0, 1). size(c1, 2).',
  });
  await owner.api.concepts.declare({ workspace, concept });
  const change = { kind: 'edit', add: ['ok(C) :- size(C, 1).'], retire: [] };
  const propose = (title = 'Small ones', more = {}) =>
    owner.api.review.propose({ workspace, concept, title, change, ...more });
  async function addWebhook(status, events) {
    const receiver = await startReceiver(status);
    onTestFinished(receiver.stop);
    const { id, secret } = await owner.api.webhooks.add({ workspace, url: receiver.url, events });
    const named = { workspace, webhook: id };
    onTestFinished(() => prisma.webhook.deleteMany({ where: { id } }));
    const listDeliveries = async () => (await owner.api.webhooks.deliveries(named)).items;
    return { receiver, secret, named, listDeliveries };
  }
  return { workspace, owner, reviewer, propose, addWebhook };
}

describe('the inbox', () => {
  test('gathers workspaces, is mailed as text, settles what is done, and forgets those who leave', async () => {
    const [first, second] = [await setUp('<b>Claims</b>'), await setUp('Loans')];
    const { reviewer, owner, workspace } = first;
    await admit(database, second.workspace, reviewer, 'reviewer');
    const { id: proposal } = await first.propose('Zoë’s\r\nBcc: x@example.org', {
      description: '<script>alert(1)</script>',
      reviewers: [reviewer.id],
    });
    const mail = await awaitMail(reviewer);
    expect(mail.to).toEqual([reviewer.email]);
    expect(mail.subject).toBe(
      '[<b>Claims</b>] Olga asked you to review “Zoë’s Bcc: x@example.org”',
    );
    expect(mail.headers).toContain('From: Rules <rules@example.org>');
    expect(mail.html).not.toMatch(/<script|<b>/);
    expect(mail.links[0]).toContain(`http://precedent.test/w/${workspace}/review/${proposal}?`);

    await second.propose();
    await eventually(() => reviewer.api.inbox.counts()).toHaveLength(2);
    const page = await reviewer.api.inbox.list({ limit: 1 });
    const next = await reviewer.api.inbox.list({ limit: 1, cursor: page.nextCursor });
    expect([page, next].map(({ items }) => items[0].workspace)).toEqual([
      second.workspace,
      workspace,
    ]);
    expect(await owner.api.inbox.mark({ ids: [page.items[0].id] })).toEqual({ marked: 0 });

    await reviewer.api.review.requestChanges({ workspace, proposal, revision: 1, text: 'Why 1?' });
    await second.owner.api.settings.removeMember({
      workspace: second.workspace,
      member: reviewer.id,
    });
    expect(await listTitles(reviewer)).toHaveLength(1);
    await eventually(() => reviewer.api.inbox.counts()).toEqual([]);
    expect((await awaitMail(owner)).text).toContain('“Why 1?”');
  });

  test('holds a mention until the case is answered, and gathers disputes into one notice and one mail', async () => {
    const { workspace, owner, reviewer } = await setUp();
    const scope = { workspace, concept, inquiry: null };
    await owner.api.concepts.setWorkflow({ ...scope, overlap: 2 });
    await owner.api.concepts.addCases({ ...scope, text: 'ok(c0).\nok(c1).' });
    const answer = ({ api }, n, answer, note) =>
      api.labels.answer({ ...scope, instance: instanceId(`ok(c${n})`), answer, note });
    await answer(owner, 0, 'yes', '@Rui surely');
    await caughtUp();
    expect([await listTitles(reviewer), await reviewer.api.inbox.counts()]).toEqual([[], []]);
    expect(await prisma.mail.count({ where: { userId: reviewer.id } })).toBe(0);

    await answer(reviewer, 0, 'no');
    expect((await awaitMail(reviewer)).text).not.toContain('surely');
    await answer(owner, 1, 'yes');
    await answer(reviewer, 1, 'no');
    await caughtUp();
    expect((await listTitles(reviewer)).sort()).toEqual([
      '2 cases of “ok” went to a reviewer to decide',
      'Olga mentioned you in a note on a case of “ok”',
    ]);
    await mailDone();
    expect(smtp.listMail(reviewer.email)).toHaveLength(1);
  });

  test('an example, a rebuild and a second worker tell nobody anything more', async () => {
    const { workspace, owner, reviewer, propose } = await setUp();
    const owners = [owner.id, reviewer.id];
    const example = await createExample(database, { example: 'family', withHistory: true, owners });
    await propose();
    await caughtUp();
    await rebuildProjections(database, workspace);
    const { position: head } = await readCheckpoint(database.pool, workspace);
    for (const cursor of [0, head - 1])
      await followLog(database, { workspace, cursor, head }, { sendsMail: true });
    expect(await listTitles(reviewer)).toHaveLength(1);
    expect(await prisma.notice.count({ where: { workspaceId: example } })).toBe(0);
  });
});

describe('mail', () => {
  test('a digest waits for its hour and holds what is unread; “never” sends nothing', async () => {
    const { workspace, reviewer, propose } = await setUp();
    const silent = withApi(await addMember(database, workspace, 'reviewer', 'Sam'));
    const hour = (new Date().getUTCHours() + 12) % 24;
    await reviewer.api.inbox.setMailPreference({ timing: 'daily', hour });
    await silent.api.inbox.setMailPreference({ timing: 'never' });
    await propose('First');
    await caughtUp();
    await propose('Second');
    await propose('Third');
    await caughtUp();
    const [third] = (await reviewer.api.inbox.list({})).items;
    await reviewer.api.inbox.mark({ ids: [third.id] });
    const waiting = await prisma.mail.findMany({
      where: { userId: { in: [reviewer.id, silent.id] } },
    });
    expect(waiting.map(({ dueAt }) => dueAt.getUTCHours())).toEqual([hour]);

    await prisma.mail.update({ where: { id: waiting[0].id }, data: { dueAt: new Date() } });
    const digest = await awaitMail(reviewer);
    expect(digest.subject).toBe('Your daily digest from Precedent: 2 notices');
    expect(digest.text).toMatch(/First[^]*Second/);
    expect(smtp.listMail(silent.email)).toEqual([]);
  });

  test('an invitation outlasts a busy server, works once, and a refusal is shown', async () => {
    const { workspace, owner } = await setUp();
    onTestFinished(() => void (smtp.mode = 'working'));
    const invite = (email) => owner.api.settings.invite({ workspace, role: 'reviewer', email });
    const readError = async () =>
      (await owner.api.settings.invitations({ workspace }))[0].unsentMail?.error;
    await expect(invite('a,b@example.org')).rejects.toThrow('Enter one plain email address.');
    smtp.mode = 'busy';
    const { id, path } = await invite('new@example.org');
    await eventually(readError).toBe(
      'The mail server did not take it (421). It will be tried again.',
    );
    smtp.mode = 'working';
    await prisma.mail.update({ where: { linkId: id }, data: { dueAt: new Date() } });
    const secret = readSecret(await awaitMail({ email: 'new@example.org' }));
    expect(JSON.stringify(await prisma.link.findMany())).not.toContain(secret);
    await register(database, secret, { name: 'New', email: 'new@example.org', password: PASSWORD });
    await expect(describeLink(database, path.split('/').at(-1))).rejects.toThrow('has been used');

    smtp.mode = 'unknown recipient';
    await invite('nobody@example.org');
    await eventually(readError).toBe('The mail server refused it (550).');
  });

  test('a forgotten password is reset by mail, with no hint of who has an account', async () => {
    const person = withApi(await addPerson(database, 'Forgetful'));
    const federated = await addPerson(database, 'Federated');
    await prisma.user.update({
      where: { id: federated.id },
      data: { passwordHash: null, identities: { create: { issuer: 'test', subject: '1' } } },
    });
    const ask = (email, address = randomUUID()) =>
      requestPasswordReset(database, { email, address }).then(String, ({ message }) => message);
    const askFourTimes = async (email) => [
      await ask(email),
      await ask(email),
      await ask(email),
      await ask(email),
    ];
    const answers = await askFourTimes(person.email);
    expect(answers.at(-1)).toMatch(/^Too many requests for a new password/);
    expect(await askFourTimes('unknown@example.org')).toEqual(answers);
    await ask(federated.email);
    await mailDone();
    expect(smtp.listMail('unknown@example.org')).toEqual([]);
    expect((await awaitMail(federated)).links).toEqual(['http://precedent.test/sign-in']);

    const signIn = (password) => signInWithPassword(database, { ...person, password, address: '' });
    await signIn(PASSWORD);
    const [one, other] = smtp.listMail(person.email).map(readSecret);
    await choosePassword(database, one, 'another password');
    await expect(choosePassword(database, other, 'a third password')).rejects.toThrow(
      'has been used',
    );
    await signIn('another password');

    const profile = { name: 'Forgetful', email: 'moved@example.org' };
    await expect(person.api.account.updateProfile(profile)).rejects.toThrow('current password');
    await person.api.account.updateProfile({ ...profile, password: 'another password' });
  });
});

describe('webhooks', () => {
  test('a release is signed, retried within a minute under one id, and its secret is in no log', async () => {
    const { workspace, owner, reviewer, propose, addWebhook } = await setUp();
    const { receiver, secret, named, listDeliveries } = await addWebhook(500, ['release.made']);
    const seen = { workspace, proposal: (await propose()).id, revision: 1, release: 0 };
    await reviewer.api.review.approve(seen);
    await reviewer.api.review.promote(seen);
    await eventually(listDeliveries).toMatchObject([
      { state: 'waiting', status: 500, attempts: 1 },
    ]);
    const [{ messageId, nextAttemptAt }] = await listDeliveries();
    expect(Date.parse(nextAttemptAt) - Date.now()).toBeLessThan(60_000);

    receiver.status = 200;
    await owner.api.webhooks.resend(named);
    await eventually(listDeliveries).toMatchObject([{ state: 'delivered', error: null }]);
    expect(receiver.listIds()).toEqual([messageId, messageId]);
    const data = { workspace, release: 1, title: 'Small ones', what: 'It adds 1 rule.' };
    const message = { type: 'release.made', data };
    expect(receiver.verify(secret)).toMatchObject([message, message]);

    const audit = await text(
      exportLog(database.pool, await readCheckpoint(database.pool, workspace)),
    );
    expect(audit).toContain('WebhookAdded');
    expect(audit + JSON.stringify(await owner.api.webhooks.list({ workspace }))).not.toContain(
      secret,
    );
    expect(audit).not.toContain(receiver.url);
  });

  test('a retried request adds one webhook, and a delivery is given up only after its last retry', async () => {
    const { workspace, owner, addWebhook } = await setUp();
    const { receiver, named, listDeliveries } = await addWebhook(503);
    const request = { workspace, url: receiver.url, commandId: 'one-request' };
    expect(await owner.api.webhooks.add(request)).toEqual(await owner.api.webhooks.add(request));
    expect(await owner.api.webhooks.list({ workspace })).toHaveLength(2);

    const last = { topic: 'webhook.test', position: 0, count: 1, attempts: 13, dueAt: new Date() };
    await prisma.webhookDelivery.create({
      data: { ...last, id: randomUUID(), webhookId: named.webhook },
    });
    await eventually(listDeliveries).toMatchObject([{ state: 'failed', status: 503 }]);
    await owner.api.webhooks.remove(named);
    await expect(listDeliveries()).rejects.toThrow('There is no such webhook.');
  });

  test('a mail server and a receiver that hang delay no other receiver and no notice', async () => {
    const { reviewer, propose, addWebhook } = await setUp();
    const [hanging, working] = [await addWebhook(0), await addWebhook(204)];
    const connections = smtp.connections;
    smtp.mode = 'hanging';
    await propose('First');
    await eventually(
      () => hanging.receiver.requests.length > 0 && smtp.connections > connections,
    ).toBe(true);
    await propose('Second');
    await eventually(() =>
      working.receiver.verify(working.secret).map(({ data }) => data.title),
    ).toEqual(['First', 'Second']);
    expect(await listTitles(reviewer)).toHaveLength(2);
    // Neither of the attempts that hang has timed out yet, and both are still to be sent.
    expect((await hanging.listDeliveries()).at(-1)).toMatchObject({
      state: 'waiting',
      error: null,
    });
    const unsent = await prisma.mail.findMany({ where: { userId: reviewer.id } });
    expect(unsent.map(({ error }) => error)).toEqual([null, null]);
  });
});
