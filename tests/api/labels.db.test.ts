import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { rebuildProjections } from '@/server/store/rebuild';
import { saveUpload } from '@/server/store/uploads';
import { pastView, presentView } from '@/server/store/views';
import { createContent } from '@/server/workspace/core/content';
import { ReasonsGiven } from '@/server/workspace/labelling/labels/events';
import { instanceId, loadInstances } from '@/server/workspace/labelling/labels/instances';
import { labelsSubject } from '@/server/workspace/labelling/labels/subject';
import { runningApi } from '../support/api';
import { generateMessages } from '../support/messages';

const { database, team, jobsDone } = await runningApi();
const concept = 'approved/1';

async function upload(workspace: string, csv: string) {
  const content = createContent(csv);
  await saveUpload(database, workspace, content);
  return { files: [{ name: 'loans.csv', hash: content.hash }] };
}

async function withCases(cases: number, overlap: number) {
  const people = await team();
  const { workspace, owner } = people;
  const rows = Array.from({ length: cases }, (_, n) => `c${n},${n},`);
  const choices = await upload(workspace, ['id,amount,approved', ...rows].join('\n'));
  await owner.api.imports.start({ workspace, choices });
  await jobsDone();
  await owner.api.concepts.setWorkflow({ workspace, concept, overlap });
  return { ...people, scope: { workspace, concept } };
}

test('20 concurrent annotators never exceed the overlap or lose an answer', async () => {
  const { workspace, scope, join } = await withCases(60, 3);
  const annotators = await Promise.all(Array.from({ length: 20 }, () => join('annotator')));
  const given: string[] = [];
  await Promise.all(
    annotators.map(async ({ id, api }, index) => {
      for (let cards; (cards = (await api.labels.next({ ...scope, want: 2 })).cards).length > 0;) {
        for (const card of cards) {
          const answer = (index + given.length) % 4 ? 'yes' : 'no';
          const input = { ...scope, instance: card.id, answer, commandId: randomUUID() };
          given.push(`${card.id} ${id} ${answer}`);
          // As when the reply is lost, and the page sends the answer again.
          await Promise.all([api.labels.answer(input), api.labels.answer(input)]);
        }
      }
    }),
  );

  // A job that ranks the queue would otherwise change the states between the reads below.
  await jobsDone();
  const view = await presentView(database.pool, workspace);
  const cases = await loadInstances(view, { concept, inquiry: null });
  expect(cases.map(({ answers }) => answers.length)).toEqual(Array(60).fill(3));
  const stored = cases.flatMap(({ id, answers }) =>
    answers.map(({ member, answer }) => `${id} ${member} ${answer}`),
  );
  expect(stored.sort()).toEqual(given.sort());
  const logged = await database.pool.query(
    "SELECT FROM events WHERE workspace_id = $1 AND type = 'Classified'",
    [workspace],
  );
  expect(logged.rowCount).toBe(180);

  const projectionsIn = (one) =>
    Promise.all(labelsSubject.projections!.map((projection) => one.entries(projection)));
  const running = await projectionsIn(view);
  expect(await projectionsIn(pastView(database.pool, view, view.position))).toEqual(running);
  await rebuildProjections(database, workspace);
  expect(await projectionsIn(view)).toEqual(running);
}, 120_000);

test('a reservation holds its place until it is released or times out', async () => {
  const { scope, annotator, reviewer } = await withCases(1, 1);
  const next = async ({ api }) => (await api.labels.next(scope)).cards.map(({ id }) => id);
  const instances = await next(annotator);
  expect([instances.length, await next(reviewer), await next(annotator)]).toEqual([
    1,
    [],
    instances,
  ]);

  await annotator.api.labels.release({ ...scope, instances });
  expect(await next(reviewer)).toEqual(instances);
  await database.pool.query("UPDATE reservations SET expires_at = now() - interval '1 second'");
  expect(await next(annotator)).toEqual(instances);
  expect((await reviewer.api.labels.next({ ...scope, holding: instances })).kept).toEqual([]);
});

test('a skipped case goes to a colleague, and can be asked for again', async () => {
  const { scope, annotator, reviewer } = await withCases(1, 1);
  const [{ id }] = (await annotator.api.labels.next(scope)).cards;
  expect(await annotator.api.labels.next({ ...scope, skip: [id] })).toMatchObject({
    cards: [],
    skipped: 1,
  });
  expect((await reviewer.api.labels.next(scope)).cards).toHaveLength(1);
  await reviewer.api.labels.release({ ...scope, instances: [id] });
  await annotator.api.labels.release({ ...scope, skipped: true });
  expect((await annotator.api.labels.next(scope)).cards).toHaveLength(1);
});

test('a refused file leaves no trace in the log', async () => {
  const { workspace, owner } = await team();
  const before = await presentView(database.pool, workspace);
  const choices = await upload(workspace, 'id,amount\n');
  await expect(owner.api.imports.start({ workspace, choices })).rejects.toThrow(/no rows/);
  expect((await presentView(database.pool, workspace)).position).toBe(before.position);
});

async function withMessages(overlap = 1) {
  const people = await team();
  const { workspace, owner } = people;
  const { csv, rows } = generateMessages({ fees: ['Refund'], cards: ['stolen'] }, 40, 2);
  const choices = { ...(await upload(workspace, csv)), label: 'Topic', concept: 'topic' };
  await owner.api.imports.start({ workspace, choices });
  await jobsDone();
  const scope = { workspace, concept: 'topic/2' };
  await owner.api.concepts.setWorkflow({ ...scope, overlap });
  const named = (row: number) => ({ ...scope, instance: instanceId(`topic(m${row})`) });
  const mine = async (search?: string) =>
    (await people.annotator.api.labels.mine({ ...scope, list: 'answered', search })).items;
  return { ...people, scope, named, mine, rows, csv };
}

test('reasons are checked, logged without their words, shown, and hidden as the answer is', async () => {
  const { workspace, scope, named, mine, rows, annotator, reviewer, auditor } =
    await withMessages(2);
  const explain = (reasons) => annotator.api.labels.explain({ ...named(2), reasons });
  await expect(explain([{ column: 'channel' }])).rejects.toThrow('Answer this case before');
  const reasons = [{ column: 'Message', word: 'refund' }, { column: 'Channel' }];
  await annotator.api.labels.answer({ ...named(2), answer: 'fees', reasons });
  await expect(explain([{ column: 'Town' }])).rejects.toThrow(/no column “Town”.*Message, Channel/);
  await expect(explain([{ column: 'message', word: 'stolen' }])).rejects.toThrow('not mention');
  await expect(explain([{ column: 'message', wordIndex: 8 }])).rejects.toThrow('has no word 8');
  await expect(explain([{ column: 'channel', word: 'web' }])).rejects.toThrow('holds no text');

  const wordIndex = rows[2].text.split(' ').indexOf('Refund');
  const worded = [
    { column: 'message', header: 'Message', word: 'Refund', wordIndex },
    { column: 'channel', header: 'Channel' },
  ];
  const page = ({ api }) => api.cases.get(named(2));
  expect((await mine())[0].reasons).toEqual(worded);
  expect((await page(auditor)).standing.answers[0].reasons).toEqual(worded);
  const history = ({ api }) => api.history.list({ workspace, type: 'ReasonsGiven' });
  expect(JSON.stringify(await history(auditor))).toMatch('gave 2 reasons');
  expect(
    JSON.stringify([await history(reviewer), (await page(reviewer)).standing.answers]),
  ).not.toMatch(/2 reasons|wordIndex|channel/i);
  const [event] = await (
    await presentView(database.pool, workspace)
  ).latest(ReasonsGiven, { limit: 1 });
  expect(event.data.reasons).toEqual([{ column: 'message', wordIndex }, { column: 'channel' }]);

  await reviewer.api.labels.answer({ ...named(2), answer: 'cards' });
  const { items } = await reviewer.api.labels.cases({ ...scope, list: 'waiting' });
  expect(items[0].answers.map((one) => one.reasons)).toEqual([[], worded]);
});

test('reasons go with their answer, and a word falls back to its column when the row changes', async () => {
  const { workspace, owner, annotator, named, mine, rows, csv } = await withMessages();
  const { labels } = annotator.api;
  const reasons = [{ column: 'message', wordIndex: 0 }];
  const standing = async () => (await mine())[0].reasons.map(({ word, header }) => word ?? header);
  const [first] = rows[2].text.split(' ');
  await labels.answer({ ...named(2), answer: 'fees', reasons });
  await labels.answer({ ...named(2), answer: 'fees', note: 'Only the note is new.' });
  expect(await standing()).toEqual([first]);
  await labels.answer({ ...named(2), answer: 'cards' });
  expect(await standing()).toEqual([]);
  await labels.explain({ ...named(2), reasons });
  await labels.retract(named(2));
  await labels.answer({ ...named(2), answer: 'cards' });
  expect(await standing()).toEqual([]);

  await labels.explain({ ...named(2), reasons });
  const { version: seen } = await labels.card(named(2));
  const [{ source }] = await owner.api.imports.tables({ workspace });
  const changed = await upload(workspace, csv.replace(rows[2].text, 'Never mind'));
  await owner.api.imports.start({ workspace, choices: { ...changed, source } });
  await jobsDone();
  expect(await standing()).toEqual(['Message']);
  const late = [{ column: 'message', wordIndex: 7 }, { column: 'channel' }];
  await labels.explain({ ...named(2), reasons: late, seen });
  expect(await standing()).toEqual(['Message', 'Channel']);
});

test('my answers show their cases’ content, and are found by it', async () => {
  const { annotator, named, mine, rows } = await withMessages();
  for (const row of [20, 2, 3])
    await annotator.api.labels.answer({ ...named(row), answer: 'fees' });
  const found = async (search) => (await mine(search)).map(({ preview }) => preview);
  const preview = (row) => `${rows[row].text} · Channel: ${rows[row].channel}`;
  expect(await found('REFUND')).toEqual([2, 20].map(preview));
  expect(await found('m2')).toEqual([2, 20].map(preview));
  expect(await found('m4')).toEqual([]);
});

test('a search of History pages through what it finds, and finds nothing that is hidden', async () => {
  const { workspace, scope, join } = await withCases(3, 2);
  const [first, second, auditor] = [
    await join('annotator'),
    await join('annotator'),
    await join('auditor'),
  ];
  const [one, other] = ['c0', 'c1'].map((id) => instanceId(`approved(${id})`));
  for (const instance of [one, other, one])
    await first.api.labels.answer({ ...scope, instance, answer: 'yes', note: 'Paid in Zürich' });

  const search = { workspace, search: 'zurich answered', limit: 2 };
  const page = await auditor.api.history.list(search);
  const rest = await auditor.api.history.list({ ...search, cursor: page.nextCursor });
  expect([page.items.length, rest.items.length, rest.nextCursor]).toEqual([2, 1, null]);
  const ofCase = await auditor.api.history.list({ ...scope, instance: one });
  expect(ofCase.items.map(({ type }) => type)).toEqual([
    'Classified',
    'Classified',
    'InstancesAdded',
  ]);

  for (const words of ['zurich', 'c0'])
    expect((await second.api.history.list({ workspace, search: words })).items).toEqual([]);
  await expect(second.api.history.list({ ...scope, instance: one })).rejects.toThrow(
    'hidden from you',
  );
});
