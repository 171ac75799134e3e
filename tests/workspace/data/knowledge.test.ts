import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '@/server/limits';
import { plainRule } from '@/server/model/wording/sentence';
import {
  describePredicate,
  listFindings,
  listPredicates,
} from '@/server/workspace/data/knowledge/browse';
import {
  changeSentence,
  removeSource,
  restoreSource,
  saveSource,
} from '@/server/workspace/data/knowledge/commands';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { checkDraft, prepareSource } from '@/server/workspace/data/knowledge/prepare';
import { readSource } from '@/server/workspace/data/knowledge/read-source';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { listStoredSources } from '@/server/workspace/data/sources/sources';
import { memoryWorkspace, listEventTypes } from '../../support/workspace';

const FACTS =
  '%% parent(Parent, Child): Parent is a parent of Child\nparent(ann, bob).\nparent(bob, cy).';

async function withFacts() {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  const source = await addSource(workspace, owner, 'facts.pl', FACTS);
  const save = async (submission, actor = owner) =>
    workspace.run(actor, saveSource, await workspace.compute(prepareSource, submission));
  const factCount = async (view = workspace) =>
    (await loadWorkspaceKnowledge(view)).count('parent/2').facts;
  return { ...team, source, save, factCount };
}

describe('sources', () => {
  it('change the knowledge from then on, and leave the past as it was', async () => {
    const { workspace, source, save, factCount } = await withFacts();
    await save({ source, name: 'facts.pl', body: 'parent(a, b).', basedOn: source });
    expect([await factCount(), await factCount(workspace.at(source))]).toEqual([1, 2]);
  });

  it('are compiled once', async () => {
    const { workspace, owner } = await withFacts();
    const before = await loadWorkspaceKnowledge(workspace);
    expect(await loadWorkspaceKnowledge(workspace)).toBe(before);
    await addSource(workspace, owner, 'more.pl', 'small(ann).');
    expect((await loadWorkspaceKnowledge(workspace)).sources[0]).toBe(before.sources[0]);
  });

  it('are the same whatever encoding they arrive in', async () => {
    const { source, save } = await withFacts();
    expect(
      await save({
        source,
        name: 'facts.pl',
        body: iconv.encode(FACTS, 'utf16be', { addBOM: true }),
      }),
    ).toEqual([]);
  });

  it.each([
    ['errors', { name: 'a.pl', body: 'p(a)\np(b).\np(c d).' }, /a.pl:1:5: .*\na.pl:3:5: /],
    ['nothing in them', { name: 'a.pl', body: '% only a comment' }, /holds no facts or rules/],
    ['a name that is taken', { name: 'facts.pl', body: 'p(a).' }, /already a source called/],
    ['a clause for a control construct', { name: 'a.pl', body: 'true.' }, /built in/],
  ])('with %s are refused, and nothing is logged', async (_, submission, message) => {
    const { workspace, source, save } = await withFacts();
    await expect(save(submission)).rejects.toThrow(message);
    expect(workspace.position).toBe(source);
  });

  it("do not overwrite a colleague's change", async () => {
    const { source, save, reviewer } = await withFacts();
    await save({ source, name: 'facts.pl', body: 'p(a).', basedOn: source }, reviewer);
    await expect(
      save({ source, name: 'facts.pl', body: 'p(b).', basedOn: source }),
    ).rejects.toMatchObject({ code: 'conflict' });
  });

  it('are not for an annotator to change', async () => {
    const { save, annotator } = await withFacts();
    await expect(save({ name: 'a.pl', body: 'p(a).' }, annotator)).rejects.toMatchObject({
      code: 'forbidden',
    });
  });

  it('can be removed, and restored to their place in the order', async () => {
    const { workspace, owner, source, factCount } = await withFacts();
    await addSource(workspace, owner, 'more.pl', 'small(ann).');
    expect(listEventTypes(await workspace.run(owner, removeSource, { source }))).toEqual([
      'SourceRemoved',
    ]);
    expect(await factCount()).toBe(0);
    await workspace.run(owner, restoreSource, { source, revision: source });
    expect((await listStoredSources(workspace)).map(({ name }) => name)).toEqual([
      'facts.pl',
      'more.pl',
    ]);
    expect(await factCount()).toBe(2);
  });

  it('stay readable when the source that declared their operators goes', async () => {
    const { workspace, owner } = await withFacts();
    const source = await addSource(workspace, owner, 'ops.pl', ':- op(700, xfx, likes).');
    await addSource(workspace, owner, 'likes.pl', 'ann likes bob.');
    await workspace.run(owner, removeSource, { source });
    expect((await loadWorkspaceKnowledge(workspace)).count('likes/2').facts).toBe(1);
  });

  it('too large to edit are shown around a line', async () => {
    const { workspace, owner } = await withFacts();
    const lines = Array.from({ length: LIMITS.editedSourceBytes / 100 }, (_, i) =>
      `n(${i + 1}). %`.padEnd(101),
    );
    const source = await addSource(workspace, owner, 'large.pl', lines.join('\n'));
    const { text, firstLine, whole } = await workspace.compute(readSource, {
      source,
      revision: source,
      line: 5000,
    });
    expect(whole).toBe(false);
    expect(text.split('\n')[5000 - firstLine]).toMatch(/^n\(5000\)/);
  });
});

describe('lint', () => {
  it('checks a draft against the other sources, not against the one that it replaces', async () => {
    const { workspace, source } = await withFacts();
    const text = 'p(X) :- parent(X, _).';
    expect((await workspace.compute(checkDraft, { text })).problems).toEqual([]);
    expect((await workspace.compute(checkDraft, { text, source })).problems[0].message).toMatch(
      /parent\/2/,
    );
  });

  it('drops a finding when another source supplies what was unknown', async () => {
    const { workspace, owner } = await withFacts();
    await addSource(workspace, owner, 'rules.pl', 'p(X) :- small(X).');
    expect(await workspace.compute(listFindings)).toMatchObject([
      { place: { file: 'rules.pl', line: 1 } },
    ]);
    await addSource(workspace, owner, 'small.pl', 'small(ann).');
    expect(await workspace.compute(listFindings)).toEqual([]);
  });
});

describe('predicates', () => {
  it('are listed with rules first, and found by their sentence', async () => {
    const { workspace, owner } = await withFacts();
    await addSource(workspace, owner, 'rules.pl', 'proud(X) :- parent(X, _).');
    const found = async (search) =>
      (await workspace.compute(listPredicates, { search, offset: 0, limit: 10 })).items;
    expect(await found('')).toMatchObject([
      { predicate: 'proud/1', guessed: true, rules: 1 },
      { predicate: 'parent/2', guessed: false, facts: 2 },
    ]);
    expect(await found('CHILD')).toMatchObject([{ predicate: 'parent/2' }]);
  });

  it('show their facts a page at a time, across sources', async () => {
    const { workspace, owner } = await withFacts();
    await addSource(workspace, owner, 'more.pl', 'parent(cy, di).\nparent(di, ed).');
    const { items, nextCursor } = await workspace.compute(describePredicate, {
      predicate: 'parent/2',
      offset: 1,
      limit: 2,
    });
    expect(items.map(({ rule }) => plainRule(rule))).toEqual([
      'bob is a parent of cy',
      'cy is a parent of di',
    ]);
    expect(nextCursor).toBe(3);
  });

  it('can be reworded and reset, but not so as to leave out an argument', async () => {
    const { workspace, owner } = await withFacts();
    const reword = (template) =>
      workspace.run(owner, changeSentence, { predicate: 'parent/2', template });
    const text = async () => (await loadPhrasebook(workspace)).template('parent/2').text;
    await expect(reword({ variables: ['A', 'B'], text: 'A has a child' })).rejects.toThrow(
      /leaves out B/,
    );
    await reword({ variables: ['A', 'B'], text: 'B is a child of A.' });
    expect(await text()).toBe('B is a child of A');
    await reword(null);
    expect(await text()).toBe('Parent is a parent of Child');
  });
});
