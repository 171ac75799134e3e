import { describe, expect, test } from 'vitest';
import { plainSentence } from '@/server/model/wording/sentence';
import { runningApi } from '../support/api';

const { person, team } = await runningApi();
const { api } = person('owner');

async function exampleInquiry(example) {
  const { id: workspace } = await api.workspaces.createExample({ example, withHistory: false });
  const { items } = await api.inquiries.list({ workspace, status: 'open' });
  return { workspace, inquiry: items[0].id };
}

test('an inquiry asks, follows the answers, replays to any position and proposes once', async () => {
  const scope = await exampleInquiry('balls');
  const positions = [];
  for (
    let now = await api.hypotheses.summary(scope);
    now.questions[0];
    now = await api.hypotheses.summary(scope)
  ) {
    const { text } = now.questions[0];
    const { position } = await api.hypotheses.answer({
      ...scope,
      text,
      answer: text.includes('red') ? 'yes' : 'no',
    });
    positions.push([position, (await api.hypotheses.get(scope)).state]);
  }
  for (const [at, state] of positions)
    expect((await api.hypotheses.get({ ...scope, at })).state.detail).toEqual(state.detail);
  const seen = positions.at(-1)[1].rules.map(({ clause }) => clause);
  expect(seen).toEqual(['obj(_, red, _).']);

  const propose = () => api.hypotheses.propose({ ...scope, seen, commandId: 'propose-once' });
  const { id } = await propose();
  expect(await propose()).toEqual({ id });
  expect((await api.inquiries.get(scope)).proposals).toEqual([id]);
});

test.each(['cup(obj1)', 'obj(X, red, ball)', 'obj(small, red', 'obj(a, b, c). obj(d, e, f).'])(
  '%s is refused as a case',
  async (text) => {
    const scope = await exampleInquiry('balls');
    await expect(api.hypotheses.answer({ ...scope, text, answer: 'yes' })).rejects.toMatchObject({
      code: 'BAD_REQUEST',
    });
  },
);

describe('declarations', () => {
  async function editor() {
    const { workspace, owner, annotator } = await team();
    const text =
      "made(a, oak). made(b, 'red elm'). made(c, tin). size(a, 2). on(a, b). under(b, a).";
    await owner.api.knowledge.save({ workspace, name: 'things.pl', text });
    const list = async () => (await owner.api.declarations.list({ workspace })).declarations;
    return {
      workspace,
      owner,
      annotator,
      list,
      add: (declaration, by = owner) => by.api.declarations.add({ workspace, declaration }),
    };
  }
  const wood = (child) => ({ kind: 'hierarchy', attribute: 'made', child, parent: 'wood' });

  test('of every kind are added once, read as sentences, and removed', async () => {
    const { workspace, owner, add, list } = await editor();
    const all = [
      wood('red elm'),
      { kind: 'linear', attribute: 'size', min: 1, max: 9.5 },
      { kind: 'symmetric', predicate: 'on/2' },
      { kind: 'inverse', predicate: 'on/2', other: 'under/2' },
      { kind: 'generalisation', predicate: 'on/2', name: 'next to' },
    ];
    for (const declaration of [...all, all[0]]) await add(declaration);
    const listed = await list();
    expect(listed.map(({ text }) => text)).toEqual([
      "is_a(made, 'red elm', wood).",
      'linear(size, 1, 9.5).',
      'symmetric(on).',
      'inverse(on, under).',
      'generalise(on(A, B), next_to(A, B)).',
    ]);
    expect(plainSentence(listed[0].sentence)).toBe('made: red elm is a kind of wood');
    for (const { source, text } of listed)
      await owner.api.declarations.remove({ workspace, source, text });
    expect(await list()).toEqual([]);
    await add(wood('oak'));
    expect(await list()).toHaveLength(1);
  });

  test('reach an inquiry at once', async () => {
    const { workspace, inquiry } = await exampleInquiry('arches');
    for (const [scene, answer] of [
      ['s3', 'yes'],
      ['s7', 'no'],
    ]) {
      await api.hypotheses.answer({ workspace, inquiry, text: `arch(${scene})`, answer });
    }
    const conflict = async () => (await api.hypotheses.get({ workspace, inquiry })).state.conflict;
    expect(await conflict()).toBeNull();
    const { source, text } = (await api.declarations.list({ workspace })).declarations.find(
      (each) => each.text.includes('wedge'),
    );
    await api.declarations.remove({ workspace, source, text });
    expect(await conflict()).toMatchObject({ positives: [0, 1], negatives: [2] });
    await api.declarations.add({
      workspace,
      declaration: { kind: 'hierarchy', attribute: 'shape', child: 'wedge', parent: 'prism' },
    });
    expect(await conflict()).toBeNull();
  });

  test('are refused if they make no sense, or come from someone who may not change knowledge', async () => {
    const { add, list, annotator } = await editor();
    await add(wood('oak'));
    await add({ kind: 'linear', attribute: 'size', min: 1, max: 9 });
    await expect(add({ ...wood('wood'), parent: 'oak' })).rejects.toThrow(/circle/);
    await expect(add({ kind: 'linear', attribute: 'size', min: 9, max: 1 })).rejects.toThrow(
      /lowest value/,
    );
    await expect(add({ kind: 'linear', attribute: 'size', min: 0, max: 5 })).rejects.toThrow(
      /range already/,
    );
    await expect(add({ kind: 'symmetric', predicate: 'beside/2' })).rejects.toThrow(
      /no predicate beside\/2/,
    );
    await expect(add(wood('tin'), annotator)).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect(await list()).toHaveLength(2);
  });
});
