import { describe, expect, it } from 'vitest';
import { loadSourceKnowledge } from '@/server/workspace/data/knowledge/load';
import {
  challengeDecision,
  prepareChallenge,
} from '@/server/workspace/decisions/deciding/commands';
import { isSpotCheck } from '@/server/workspace/decisions/referrals/spot-checks';
import { taskOfConcept } from '@/server/workspace/inquiries/learning/task';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { describeCases } from '@/server/workspace/labelling/labels/cards';
import { offer } from '@/server/workspace/labelling/labels/offer';
import { listReviewCases } from '@/server/workspace/labelling/labels/reviewing';
import { concept, order, refundsWorkspace } from './support';

const scope = { concept, inquiry: null };
const listValues = ({ fields }) =>
  Object.fromEntries(fields.map(({ name, value }) => [name, value]));

describe('a referred case', () => {
  it('goes to the queue with its values, and the answer is its final outcome and a label', async () => {
    const { workspace, decide, answer, read, as, compute } = await refundsWorkspace();
    const sources = await loadSourceKnowledge(workspace);
    const [made] = await decide([order('X1', { Amount: 480 })]);
    expect(await read(made)).toMatchObject({
      outcome: '(refer)',
      finalOutcome: null,
      waitsFor: 'team',
    });
    const { added } = await offer(
      workspace,
      as('annotator'),
      { ...scope, holding: [], want: 5 },
      [],
    );
    expect(added.map(({ text }) => text)).toEqual([made.case]);
    const [card] = await compute(describeCases, { concept, texts: [made.case] });
    expect(listValues(card)).toMatchObject({ Amount: '480', Condition: 'Damaged' });

    await answer(made, 'no');
    expect(await read(made)).toMatchObject({ finalOutcome: 'no', waitsFor: null });
    const { labelled, task } = await taskOfConcept(workspace, concept);
    expect(labelled.at(-1)).toMatchObject({ text: made.case, label: 'no' });
    expect(task.knowledge.count('amount/2').facts).toBe(151);
    expect(await loadSourceKnowledge(workspace)).toBe(sources);
  });

  it('is kept apart from another case with its id, and not from a repeat of itself', async () => {
    const { decide, answer, read, compute } = await refundsWorkspace();
    const [first, second] = await decide([
      order('X', { Amount: 480 }),
      order('X', { Amount: 490 }),
    ]);
    const [again, byId, small] = await decide(
      [order('X', { Amount: 490 }), { id: 'X' }, order('X')],
      'reviewer',
    );
    expect([first, byId].map(({ queued }) => queued.case)).toEqual(["refund('X')", "refund('X')"]);
    expect(second.queued.case).toMatch(/^refund\('X \(\w{8}\)'\)$/);
    expect(again.queued.case).toBe(second.queued.case);
    expect(small).toMatchObject({ outcome: 'yes', rule: 2 });
    const cards = await compute(describeCases, {
      concept,
      texts: [first.queued.case, second.queued.case],
    });
    expect(cards.map((card) => listValues(card).Amount)).toEqual(['480', '490']);
    await answer(second, 'yes');
    expect([(await read(first)).finalOutcome, (await read(again)).finalOutcome]).toEqual([
      null,
      'yes',
    ]);
  });

  it('gives its answer to an annotator who had it decided, and to no other', async () => {
    const { decide, answer, read } = await refundsWorkspace();
    const [[own], [other]] = [
      await decide([order('A', { Amount: 480 })], 'annotator'),
      await decide([order('B', { Amount: 480 })]),
    ];
    for (const made of [own, other]) await answer(made, 'yes', 'reviewer');
    expect([
      (await read(own, 'annotator')).finalOutcome,
      (await read(other, 'annotator')).finalOutcome,
    ]).toEqual(['yes', null]);
  });

  it('is left out of learning while it lacks columns that every other case has', async () => {
    const { workspace, decide, answer } = await refundsWorkspace();
    await answer((await decide([{ id: 'bare', values: { Amount: 480 } }]))[0], 'no');
    expect((await taskOfConcept(workspace, concept)).incomplete.map(({ text }) => text)).toEqual([
      'refund(bare)',
    ]);
  });
});

describe('a spot check', () => {
  it('takes the chosen share of cases, and the same ones each time', () => {
    const cases = Array.from({ length: 5000 }, (_, n) => ({
      release: 1,
      case: `p(c${n})`,
      facts: '',
    }));
    const choose = (share) => cases.filter((one) => isSpotCheck(share, one));
    expect(choose(0.1).length / 5000).toBeCloseTo(0.1, 1.5);
    expect(choose(0.2)).toEqual(expect.arrayContaining(choose(0.1)));
    expect([choose(0).length, choose(1).length]).toEqual([0, 5000]);
  });

  it('is blind to all but the caller, and changes no outcome', async () => {
    const { decide, answer, read } = await refundsWorkspace({ spotChecks: 1 });
    const [made, labelled] = await decide([order('S'), { id: 'H-102' }]);
    expect(labelled.queued?.why).not.toBe('spot-check');
    for (const role of ['annotator', 'reviewer'])
      await expect(read(made, role)).rejects.toThrow('waiting for answers');
    expect((await answer(made, 'no'))[0].data.notBlind).toBeUndefined();
    expect(await read(made, 'reviewer')).toMatchObject({ finalOutcome: 'yes', answer: 'no' });
    expect((await answer(made, 'no', 'owner'))[0].data.notBlind).toBe(true);
  });
});

it('a challenge of a labelled case reaches a reviewer, whose ruling is the final outcome', async () => {
  const { workspace, decide, read, as, compute, owner, reviewer, monitor } =
    await refundsWorkspace();
  const made = (await decide(['H-101', 'H-102', 'H-103', 'H-104'].map((id) => ({ id })))).find(
    ({ outcome }) => outcome === 'yes',
  );
  await workspace.run(
    owner,
    challengeDecision,
    await compute(prepareChallenge, {
      decision: made.id,
      note: 'It was worn.',
      viewer: as('owner'),
    }),
  );
  expect(await read(made)).toMatchObject({
    waitsFor: 'reviewer',
    answer: null,
    finalOutcome: 'yes',
  });
  const { items } = await listReviewCases(workspace, as('reviewer'), {
    ...scope,
    list: 'waiting',
    limit: 5,
  });
  expect(items).toMatchObject([
    { case: made.case, challenge: { decision: made.id, note: 'It was worn.' } },
  ]);

  await workspace.run(reviewer, adjudicate, { ...scope, instance: items[0].id, label: 'no' });
  expect(await read(made)).toMatchObject({ waitsFor: null, finalOutcome: 'no' });
  expect((await monitor()).releases[0]).toMatchObject({
    challenges: { cases: 1, right: 0 },
    spotChecks: null,
  });
});
