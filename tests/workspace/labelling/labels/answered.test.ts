import { expect, it } from 'vitest';
import { answeredBy } from '@/server/workspace/labelling/labels/answered';
import {
  classify,
  instancesAdded,
  retractClassification,
} from '@/server/workspace/labelling/labels/commands';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { labelling, named, scope } from './support';

async function pagesOf(view, wanted, member, limit) {
  const pages = [];
  let cursor;
  do {
    const page = await answeredBy(view, wanted, member, { cursor, limit });
    pages.push(page.items.map(({ id }) => id));
    cursor = page.nextCursor;
  } while (cursor !== null);
  return pages;
}

const ids = (...cases) => cases.map((n) => named(n).instance);

it('lists each standing answer once, however often it was changed', async () => {
  const { workspace, annotators, answer } = await labelling({ overlap: 2 }, 6);
  const [member, other] = annotators;
  for (const n of [0, 1, 2, 3, 4]) await answer(member, 'yes', n);
  const before = workspace.position;
  for (let again = 0; again < 30; again++) await answer(member, again % 2 ? 'yes' : 'no', 1);
  await answer(other, 'no', 5);
  await workspace.run(member, retractClassification, named(3));
  expect(await pagesOf(workspace, scope, member, 2)).toEqual([ids(1, 4), ids(2, 0)]);
  expect(await pagesOf(workspace.at(before), scope, member, 3)).toEqual([ids(4, 3, 2), ids(1, 0)]);
});

it('keeps an inquiry’s questions apart from the concept’s cases, even of the same text', async () => {
  const { workspace, owner, annotator, answer } = await labelling({}, 3);
  const inquiry = { ...scope, inquiry: 99 };
  const texts = ['ok(c0)', 'ok(c1)', 'ok(c2)'];
  const decide = () =>
    instancesAdded(
      inquiry,
      texts.map((text) => ({ text })),
    );
  await workspace.run(
    owner,
    { name: 'Ask', permission: 'curate', load: () => undefined, decide },
    null,
  );
  await answer(annotator, 'yes', 0);
  for (const n of [2, 0, 1]) {
    await workspace.run(annotator, classify, {
      ...inquiry,
      instance: instanceId(texts[n]),
      answer: 'no',
    });
  }
  expect(await pagesOf(workspace, scope, annotator, 2)).toEqual([ids(0)]);
  expect(await pagesOf(workspace, inquiry, annotator, 2)).toEqual([ids(1, 0), ids(2)]);
});
