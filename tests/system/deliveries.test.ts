import { afterAll, expect, onTestFinished, test } from 'vitest';
import { stopThreads } from '@/server/jobs/threads';
import { createApiCaller } from '../support/caller';
import { freshDatabase } from '../support/database';
import { startMailServer } from '../support/mail-server';
import { addMember, addPerson, addWorkspace } from '../support/people';
import { startWorker } from '../support/processes';
import { startReceiver } from '../support/webhook-receiver';

const database = await freshDatabase();
afterAll(stopThreads);
const eventually = (read) => expect.poll(read, { timeout: 60_000 });

test('a worker that is killed between an event and its delivery loses neither webhook nor mail', async () => {
  const [receiver, smtp] = [await startReceiver(0), await startMailServer()];
  onTestFinished(receiver.stop);
  onTestFinished(smtp.stop);
  process.env.PRECEDENT_WEBHOOK_HOSTS = `127.0.0.1:${receiver.port}`;
  const env = { DATABASE_URL: database.url, SMTP_URL: smtp.url };
  const owner = await addPerson(database, 'Owner');
  const api = createApiCaller(database, owner);
  const workspace = await addWorkspace(database, owner);
  const reviewer = await addMember(database, workspace, 'reviewer');
  const concept = 'ok/1';
  await api.knowledge.save({ workspace, name: 'sizes.pl', text: 'size(c0, 1).' });
  await api.concepts.declare({ workspace, concept });
  const { id: webhook, secret } = await api.webhooks.add({ workspace, url: receiver.url });
  const change = { kind: 'edit', add: ['ok(C) :- size(C, 1).'], retire: [] };
  const propose = (title) => api.review.propose({ workspace, concept, title, change });

  // The worker dies in the middle of sending the first proposal, and never sees the second.
  smtp.mode = 'hanging';
  const doomed = await startWorker(env);
  onTestFinished(() => doomed.stop('SIGKILL'));
  await propose('First');
  await eventually(() => [receiver.requests.length, smtp.connections]).toEqual([1, 1]);
  await doomed.stop('SIGKILL');
  await propose('Second');

  [receiver.status, smtp.mode] = [204, 'working'];
  const next = await startWorker(env);
  onTestFinished(() => next.stop());
  const listDeliveries = async () => (await api.webhooks.deliveries({ workspace, webhook })).items;
  await eventually(listDeliveries).toMatchObject([
    { state: 'delivered', attempts: 1 },
    { state: 'delivered', attempts: 2 },
  ]);
  const [second, first] = (await listDeliveries()).map(({ messageId }) => messageId);
  const ids = receiver.listIds();
  const received = receiver.verify(secret).map(({ data }, at) => `${data.title} ${ids[at]}`);
  expect(received.sort()).toEqual([`First ${first}`, `First ${first}`, `Second ${second}`]);

  await eventually(() => database.prisma.mail.count()).toBe(0);
  const titles = smtp.listMail(reviewer.email).map(({ subject }) => /“(.*)”/.exec(subject)[1]);
  expect(titles.sort()).toEqual(['First', 'Second']);
});
