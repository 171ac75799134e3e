import { expect, test } from 'vitest';
import { supervise } from '@/server/workspace/data/concepts/commands';
import { narrate } from '@/server/workspace/audit/history/narrate';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { exportLabels } from '@/server/workspace/labelling/labels/export';
import { listReviewCases } from '@/server/workspace/labelling/labels/reviewing';
import { catalogue } from '@/server/workspace/registry';
import { concept, labelling, named, scope } from './support';

async function history(view, id: string, role, events) {
  const told = await narrate(catalogue, { view, viewer: { id, role }, names: new Map() }, events);
  return told.map(({ text }) => text).join('\n');
}

test('History hides an answer from everyone who may still be asked', async () => {
  const { workspace, owner, auditor, annotators, answer } = await labelling({ overlap: 2 });
  const events = await answer(annotators[0], 'yes');
  const seenBy = (id: string, role: string) => history(workspace, id, role, events);
  expect(await seenBy(annotators[1], 'annotator')).toBe('answered a case of “ok”');
  expect(await seenBy(owner, 'owner')).not.toContain('yes');
  expect(await seenBy(annotators[0], 'annotator')).toContain('answered yes');
  expect(await seenBy(auditor, 'auditor')).toContain('answered yes');

  await answer(annotators[1], 'no');
  expect(await seenBy(annotators[1], 'annotator')).toContain('answered yes');
  expect(await seenBy(owner, 'owner')).toContain('answered yes');
  expect(await seenBy(annotators[2], 'annotator')).not.toContain('yes');
});

test('History does not tell annotators which cases are gold', async () => {
  const { workspace, reviewer, annotator } = await labelling();
  const events = await workspace.run(reviewer, adjudicate, {
    ...named(0),
    label: 'yes',
    gold: true,
  });
  expect(await history(workspace, annotator, 'annotator', events)).not.toMatch(/yes|gold|c0/);
});

test('lists and exports hide open answers from a reviewer, until they supervise', async () => {
  const { workspace, reviewer, annotators, answer } = await labelling({ overlap: 3 });
  await answer(annotators[0], 'yes', 0, 'a secret');
  await answer(annotators[1], 'no');
  const viewer = { id: reviewer, role: 'reviewer' } as const;
  const people = annotators.map((id, at) => ({ id, name: `P${at}` }));
  async function everything() {
    const lists = (['all', 'contested'] as const).map((list) =>
      listReviewCases(workspace, viewer, { ...scope, list, limit: 9 }),
    );
    const files = (['answers', 'notes'] as const).map((part) =>
      workspace.compute(exportLabels, { concept, viewer, people, part }),
    );
    return (
      JSON.stringify(await Promise.all(lists)) + Buffer.concat(await Promise.all(files)).toString()
    );
  }
  expect(await everything()).not.toMatch(/yes|secret/);
  await workspace.run(reviewer, supervise, { concept });
  expect(await everything()).toMatch(/"a secret".*c0,yes,no.*c0,P0,yes,a secret/s);
});

test('with names hidden, History does not tell an annotator who gave which answer', async () => {
  const { workspace, auditor, annotators, answer } = await labelling({
    overlap: 2,
    hideNames: true,
  });
  const first = await answer(annotators[0], 'yes');
  const second = await answer(annotators[1], 'no');
  expect(await history(workspace, annotators[1], 'annotator', first)).toBe(
    'answered a case of “ok”',
  );
  expect(await history(workspace, annotators[0], 'annotator', second)).not.toMatch(/c0|\bno\b/);
  expect(await history(workspace, annotators[0], 'annotator', first)).toContain('answered yes');
  expect(await history(workspace, auditor, 'auditor', first)).toContain('answered yes');
});

test('with names hidden, the API gives none', async () => {
  const { workspace, reviewer, annotators, answer } = await labelling({
    overlap: 2,
    hideNames: true,
  });
  await answer(annotators[0], 'yes');
  await answer(annotators[1], 'no');
  const { items } = await listReviewCases(
    workspace,
    { id: reviewer, role: 'reviewer' },
    { ...scope, list: 'waiting', limit: 9 },
  );
  expect(items[0].answers).toMatchObject([
    { member: null, answer: 'no' },
    { member: null, answer: 'yes' },
  ]);
});
