import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { rebuildProjections } from '@/server/store/rebuild';
import { saveUpload } from '@/server/store/uploads';
import { pastView, presentView } from '@/server/store/views';
import { createContent } from '@/server/workspace/core/content';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import { labelsSubject } from '@/server/workspace/labelling/labels/subject';
import { runningApi } from '../support/api';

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
