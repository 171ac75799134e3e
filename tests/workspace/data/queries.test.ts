import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { plainSentence } from '@/server/model/wording/sentence';
import { readClause } from '@/server/logic/syntax/read';
import { variantClauses } from '@/server/logic/terms';
import { UNWATCHED } from '@/server/workspace/core/task';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { answerQuery } from '@/server/workspace/data/queries/answer';
import { askQuery, withdrawVerdict } from '@/server/workspace/data/queries/commands';
import { buildQuery, completeValue } from '@/server/workspace/data/queries/form';
import { proofSeen, loadQuery, verdictsOn } from '@/server/workspace/data/queries/queries';
import { ask, judge } from '@/server/workspace/data/queries/script';
import { listSolutions } from '@/server/workspace/data/queries/solutions';
import { listStarters } from '@/server/workspace/data/queries/suggestions';
import { explainFailure } from '@/server/workspace/data/queries/why-not';
import { memoryWorkspace } from '../../support/workspace';

const example = (name) => readFileSync(`examples/${name}/bk.pl`, 'utf8');

async function knowing(text) {
  const team = await memoryWorkspace();
  const { workspace, owner, annotator } = team;
  await addSource(workspace, owner, 'bk.pl', text);
  return {
    ...team,
    asked: async (goal) => loadQuery(workspace, await ask(workspace, annotator, goal)),
    solutions: ({ id }, offset = 0, limit = 5) =>
      listSolutions.run(workspace.at(id), { query: id, offset, limit }, UNWATCHED),
  };
}

describe('a query', () => {
  it('gives its solutions smallest first, in sentences, a page at a time', async () => {
    const { asked, solutions } = await knowing(example('family'));
    const query = await asked('related(christopher,christine).');
    expect(query).toMatchObject({
      goal: 'related(christopher, christine)',
      concept: 'related/2',
      outcome: 'solved',
    });
    const { items, nextCursor } = await solutions(query);
    expect(items[0].reasons.map(plainSentence)).toEqual([
      'janice is a parent of christopher',
      'janice is a parent of christine',
    ]);
    const sizes = items.map(({ size }) => size);
    expect(sizes).toEqual(sizes.toSorted((a, b) => a - b));
    expect(nextCursor).toBe(5);
    expect((await solutions(query, 3, 2)).items).toEqual(items.slice(3));
  });

  it('keeps its solutions when the knowledge changes', async () => {
    const { workspace, owner, asked, solutions } = await knowing('p(a).');
    const query = await asked('p(X)');
    await addSource(workspace, owner, 'more.pl', 'p(b).');
    expect(await solutions(query)).toMatchObject({
      items: [{ bindings: [{ name: 'X', value: 'a' }] }],
      ending: { kind: 'no-more' },
    });
    expect((await solutions(await asked('p(X)'))).items).toHaveLength(2);
  });

  it('is not logged with an answer that a change has overtaken', async () => {
    const { workspace, owner } = await knowing('p(a).');
    const answered = await workspace.compute(answerQuery, { goal: 'p(b)' });
    await addSource(workspace, owner, 'more.pl', 'p(b).');
    await expect(workspace.run(owner, askQuery, answered)).rejects.toMatchObject({
      code: 'conflict',
    });
  });

  it.each([
    ['parnet(a, X)', /parent\/2/],
    ['parent(a, X', /1:7: This \( is never closed/],
    ['X > 1', /./],
    ['write(hello)', /write\/1/],
  ])('%s is refused and not logged', async (goal, message) => {
    const { workspace, asked } = await knowing('parent(a, b).');
    const before = workspace.position;
    await expect(asked(goal)).rejects.toMatchObject({
      code: 'bad-input',
      message: expect.stringMatching(message),
    });
    expect(workspace.position).toBe(before);
  });

  it('that never ends gives up, which is not a no', async () => {
    const { workspace, owner, solutions } = await knowing('p(X) :- p(Y), X is Y + 1.');
    const [{ position: id, data }] = await workspace.run(
      owner,
      askQuery,
      await workspace.compute(answerQuery, { goal: 'p(3)', budget: 20_000 }),
    );
    expect(data).toMatchObject({ outcome: 'gave-up', gaveUp: expect.stringMatching(/p\/1/) });
    expect((await solutions({ id })).ending).toEqual({
      kind: 'gave-up',
      message: expect.stringMatching(/Gave up after .*p\/1/),
    });
  });

  it('that fails says which condition failed first', async () => {
    const { workspace, asked } = await knowing(`${example('cup')}\nsmall(obj3).`);
    const { id, outcome } = await asked('liftable(obj3)');
    const [{ held, failed }] = (
      await explainFailure.run(workspace.at(id), { query: id }, UNWATCHED)
    ).attempts;
    expect(outcome).toBe('none');
    expect(held.map(plainSentence)).toEqual(['obj3 is light']);
    expect([plainSentence(failed.sentence), failed.reason]).toEqual([
      'obj3 has the part handle',
      'no-fact',
    ]);
  });

  it('uses a promoted shortcut, counts the steps saved, and still explains from the basic rules', async () => {
    const { workspace, owner, reviewer, asked, solutions } = await knowing(example('family'));
    const concept = 'related/2';
    await workspace.run(owner, declareConcept, { concept, kind: 'shortcut', classes: null });
    const change = {
      kind: 'edit',
      add: ['related(X, Y) :- parent(Z, X), parent(Z, Y).'],
      retire: [],
    };
    const [proposal] = await workspace.run(owner, openProposal, {
      concept,
      title: 'Siblings',
      description: '',
      change,
      origin: { kind: 'written' },
    });
    await approveAndPromote(workspace, reviewer, proposal.position);
    const query = await asked('related(jessica, george)');
    expect(query.rules).toHaveLength(1);
    expect(query.basicSteps).toBeGreaterThan(query.steps);
    expect((await solutions(query)).items[0].rules).toEqual([]);
  });
});

describe('a verdict', () => {
  it('records the solution and the proof that was seen', async () => {
    const { workspace, annotator, asked, solutions } = await knowing(example('family'));
    const query = await asked('related(christopher, christine)');
    await judge(workspace, annotator, { query: query.id, solution: 2, accepted: true });
    const [verdict] = await verdictsOn(workspace, query.id);
    const instance = readClause(
      'related(christopher, christine) :- parent(ringo, christopher), parent(ringo, christine)',
    );
    expect(variantClauses(readClause(verdict.instance), instance)).toBe(true);
    expect(await proofSeen(workspace, verdict)).toEqual((await solutions(query)).items[1].proof);
  });

  it("replaces its member's earlier one, and can be taken back", async () => {
    const { workspace, owner, annotator, asked } = await knowing('p(a).');
    const solution = { query: (await asked('p(X)')).id, solution: 1 };
    await judge(workspace, annotator, { ...solution, accepted: true });
    await judge(workspace, annotator, { ...solution, accepted: false });
    await judge(workspace, owner, { ...solution, accepted: true });
    await workspace.run(owner, withdrawVerdict, solution);
    expect(await verdictsOn(workspace, solution.query)).toMatchObject([
      { by: annotator, accepted: false },
    ]);
    await expect(
      judge(workspace, owner, { ...solution, solution: 2, accepted: true }),
    ).rejects.toMatchObject({ code: 'not-found' });
  });
});

describe('for people who write no Prolog', () => {
  const people = `
    %% born(Person, BirthDate): Person was born on BirthDate
    born('Ann Lee', 19990203). born(bob_smith, 20010101). born('007', 20010101).
    known(X) :- born(X, _).
    says([hello|_]).
    older(P, D) :- born(P, B), born(_, D), B < D.
    paid(ann, 1200). paid(bob_smith, 45). rate(ann, 45.0). joined(ann, 2021-04-03).`;

  it.each([
    ['known/1', ['Ann Lee'], "known('Ann Lee')"],
    ['known/1', [' Bob Smith '], 'known(bob_smith)'],
    ['known/1', ['007'], "known('007')"],
    ['known/1', ["O'Hara, X"], "known('O\\'Hara, X')"],
    ['born/2', ['', '2020-12-31'], 'born(Person, 20201231)'],
    ['born/2', ['', '3 February 1999'], 'born(Person, 19990203)'],
    ['older/2', ['Ann Lee', '2001-01-01'], "older('Ann Lee', 20010101)"],
    ['paid/2', ['ann', '1,200'], 'paid(ann, 1200)'],
    ['paid/2', ['ann', '2,500'], 'paid(ann, 2500)'],
    ['paid/2', ['ann', '45.0'], 'paid(ann, 45)'],
    ['rate/2', ['ann', '45'], 'rate(ann, 45.0)'],
    ['joined/2', ['ann', '2021-04-03'], 'joined(ann, 2021 - 4 - 3)'],
    ['says/1', ['hello there, 2'], 'says([hello, there, 2])'],
  ])('the form for %s takes %j', async (predicate, values, goal) => {
    const { workspace } = await knowing(people);
    expect(await workspace.compute(buildQuery, { predicate, values })).toBe(goal);
  });

  it('a blank of numbers refuses other text, with the reason', async () => {
    const { workspace } = await knowing(people);
    const form = { predicate: 'paid/2', values: ['ann', '12OO'] };
    await expect(workspace.compute(buildQuery, form)).rejects.toThrow(/is a number.*12OO/);
  });

  it('a blank offers values from the facts behind a rule', async () => {
    const { workspace } = await knowing(people);
    expect(
      await workspace.compute(completeValue, { predicate: 'known/1', index: 0, typed: 'L' }),
    ).toEqual(['Ann Lee']);
  });

  it.each(['family', 'grammar', 'cup', 'namesake'])(
    'every query suggested for %s has a solution to learn from',
    async (name) => {
      const { workspace, asked, solutions } = await knowing(example(name));
      const { queries } = await workspace.compute(listStarters);
      expect(queries.length).toBeGreaterThan(1);
      for (const { goal } of queries)
        expect((await solutions(await asked(goal))).items[0].teachable).toBe(true);
    },
  );
});
