import { describe, expect, it, vi } from 'vitest';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { declareConcept, setWorkflow } from '@/server/workspace/data/concepts/commands';
import { requireEvent } from '@/server/workspace/core/event';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { assessProposal } from '@/server/workspace/review/impact/assess';
import { clearProposal } from '@/server/workspace/review/impact/clear';
import { examineRule } from '@/server/workspace/review/impact/repair';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import {
  addInstances,
  classify,
  instancesAdded,
  retractClassification,
} from '@/server/workspace/labelling/labels/commands';
import { InstancesRemoved } from '@/server/workspace/labelling/labels/events';
import { instances } from '@/server/workspace/labelling/labels/instances';
import { adviseOnMethods } from '@/server/workspace/inquiries/learning/advice';
import { MemoryWorkspace } from '@/server/workspace/memory';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { catalogue } from '@/server/workspace/registry';
import { concept, labelling, named, scope } from '../../labelling/labels/support';

vi.mock('@/server/limits', async (original) => {
  const { LIMITS } = await original();
  return { LIMITS: { ...LIMITS, sampleCases: 20, ruleTests: 400 } };
});

const EVEN = 'ok(C) :- size(C, N), N mod 2 =:= 0.';

async function propose(workspace, author, change, about = concept) {
  const opening = {
    concept: about,
    title: 'T',
    description: '',
    change,
    origin: { kind: 'written' },
  };
  return requireEvent(await workspace.run(author, openProposal, opening), ProposalOpened).position;
}

/** The case cN has the size N. */
async function proposed(cases, rules = [EVEN], facts = '') {
  const team = await labelling({}, cases);
  const { workspace, owner } = team;
  const sizes = Array.from({ length: 2 * cases }, (_, n) => `size(c${n}, ${n}).`);
  await addSource(workspace, owner, 'sizes', [...sizes, facts].join('\n'));
  const change = { kind: 'edit', add: rules, retire: [] };
  const proposal = await propose(workspace, owner, change);
  const viewer = { id: team.auditor, role: 'auditor' };
  const assess = (more = {}, view = workspace) =>
    view.compute(assessProposal, { proposal, viewer, ...more });
  return { ...team, proposal, change, viewer, assess };
}

/** The same log under another name, of which nothing is remembered. */
function copyOf(workspace, name = `copy at ${workspace.position}`) {
  const copy = new MemoryWorkspace(catalogue, name, () => '');
  for (const [hash, bytes] of workspace.contents) copy.store({ hash, bytes });
  for (const { event } of workspace.sealed) copy.replay(event);
  return copy;
}

const removeCase = {
  name: 'Remove',
  permission: 'curate',
  load: () => undefined,
  decide: ({ instance }) => [InstancesRemoved.with({ ...scope, instances: [instance] })],
};

describe('an impact that is asked for again', () => {
  it.each([
    ['every case', [EVEN]],
    [
      'a sample of the cases',
      [1, 2, 3, 4, 5, 6].map((n) => `ok(C) :- size(C, N), N mod 9 =:= ${n}.`),
    ],
  ])('is what a first look would give, with single rules tried on %s', async (_, rules) => {
    const { workspace, owner, annotators, answer, assess } = await proposed(80, rules);
    const random = seededRandom(1);
    const anyOf = (items) => items[randomBelow(random, items.length)];
    const anyCase = () => randomBelow(random, 80);
    const deeds = [
      ...Array(4).fill(() => answer(anyOf(annotators), anyOf(['yes', 'no']), anyCase())),
      () => workspace.run(anyOf(annotators), retractClassification, named(anyCase())),
      () => workspace.run(owner, adjudicate, { ...named(anyCase()), label: anyOf(['no', null]) }),
      () => workspace.run(owner, removeCase, named(anyCase())),
      () => workspace.run(owner, addInstances, { concept, texts: [`ok(c${2 * anyCase()})`] }),
    ];
    for (let round = 0; round < 25; round++) {
      for (let deed = 0; deed < 5; deed++) await anyOf(deeds)();
      const viewer = anyOf([{}, { viewer: { id: annotators[0], role: 'annotator' } }]);
      expect(await assess(viewer)).toEqual(await assess(viewer, copyOf(workspace)));
    }
    const { cases, labelled, sampled } = await assess();
    expect([cases.broken, cases.mended, labelled.cases].every((count) => count > 0)).toBe(true);
    expect(sampled !== null).toBe(rules.length > 1);
  });

  it('reads only the cases that have changed, and so does the promotion', async () => {
    const { workspace, annotator, answer, assess, proposal } = await proposed(80);
    await assess();
    await answer(annotator, 'yes', 2);
    const [entries, get] = [vi.spyOn(workspace, 'entries'), vi.spyOn(workspace, 'get')];
    expect((await assess()).cases).toMatchObject({ tried: 80, changed: 40, mended: 1 });
    await workspace.compute(clearProposal, { proposal });
    const reads = ({ mock }) =>
      mock.calls.filter(([projection]) => projection === instances).length;
    expect([reads(entries), reads(get)]).toEqual([0, 1]);
  });

  it('is remembered for several proposals at once', async () => {
    const { workspace, owner, assess } = await proposed(80);
    const proposals = [];
    for (const least of [1, 2, 3, 4, 5, 6]) {
      const change = { kind: 'edit', add: [`ok(C) :- size(C, N), N > ${least}.`], retire: [] };
      proposals.push(await propose(workspace, owner, change));
    }
    for (const proposal of proposals) await assess({ proposal });
    const entries = vi.spyOn(workspace, 'entries');
    for (const proposal of proposals) await assess({ proposal });
    expect(entries.mock.calls.filter(([projection]) => projection === instances)).toEqual([]);
  });

  it('follows the cases of a concept that is built on this one', async () => {
    const { workspace, owner, reviewer, assess } = await proposed(80);
    await workspace.run(owner, declareConcept, {
      concept: 'fine/1',
      kind: 'definition',
      classes: null,
    });
    const change = { kind: 'edit', add: ['fine(C) :- ok(C).'], retire: [] };
    await approveAndPromote(workspace, reviewer, await propose(workspace, owner, change, 'fine/1'));
    expect((await assess()).cases).toMatchObject({ tried: 80, changed: 40 });
    await workspace.run(owner, addInstances, {
      concept: 'fine/1',
      texts: ['fine(c1)', 'fine(c2)'],
    });
    expect((await assess()).cases).toMatchObject({ tried: 82, changed: 41 });
  });

  it('hides cases by the workflow as it now is', async () => {
    const { workspace, owner, annotator, answer, assess } = await proposed(80);
    const viewer = { id: owner, role: 'owner' };
    await answer(annotator, 'no', 2);
    expect((await assess({ viewer })).cases.hidden).toBe(39);
    await workspace.run(owner, setWorkflow, { concept, overlap: 2 });
    expect((await assess({ viewer })).cases.hidden).toBe(40);
  });

  it('is not taken for that of another log with the same name and length', async () => {
    const { workspace, annotator, answer, assess } = await proposed(80);
    const fork = copyOf(workspace, workspace.workspace);
    await answer(annotator, 'no', 2);
    await fork.run(annotator, classify, { ...named(4), answer: 'yes' });
    expect((await assess()).cases).toMatchObject({ broken: 1, mended: 0 });
    expect((await assess({}, fork)).cases).toMatchObject({ broken: 0, mended: 1 });
  });

  it('sees a change of the facts, and does not show the present in the past', async () => {
    const { workspace, owner, annotator, answer, assess, proposal, viewer } = await proposed(10);
    const before = workspace.position;
    await answer(annotator, 'no', 2);
    expect((await assess()).cases).toMatchObject({ changed: 5, broken: 1 });
    const past = await assessProposal.run(workspace.at(before), { proposal, viewer });
    expect(past.cases).toMatchObject({ changed: 5, broken: 0 });
    await addSource(workspace, owner, 'more', 'size(c3, 4).');
    expect((await assess()).cases).toMatchObject({ changed: 6, broken: 1 });
  });
});

describe('a sample', () => {
  it('is every case of a small concept', async () => {
    const { assess } = await proposed(20);
    expect(await assess({ sample: true })).toEqual(await assess());
  });

  it('says what it leaves out, and holds the few labels of a large concept', async () => {
    const { workspace, annotator, answer, assess, change, viewer } = await proposed(300);
    for (const n of [2, 4, 6]) await answer(annotator, 'no', n);
    const { cases, labelled, sampled } = await assess({ sample: true });
    expect(cases.tried).toBeLessThanOrEqual(23);
    expect(cases).toMatchObject({ untried: 300 - cases.tried, broken: 3 });
    expect([labelled.cases, sampled]).toEqual([3, cases.tried]);
    expect((await assess()).cases).toMatchObject({ tried: 300, untried: 0, changed: 150 });

    const focus = { concept, change, rule: EVEN, viewer };
    expect(await workspace.compute(examineRule, { ...focus, sample: true })).toMatchObject({
      untried: cases.untried,
      figures: { counterexamples: 3 },
    });
    expect((await workspace.compute(examineRule, focus)).untried).toBe(0);
  });

  it('never clears a promotion', async () => {
    const { workspace, assess, proposal } = await proposed(300, [EVEN], 'size(c7, large).');
    const runs = ({ checks }) => checks.find(({ kind }) => kind === 'runs').status;
    expect(runs(await assess({ sample: true }))).toBe('passed');
    expect((await workspace.compute(clearProposal, { proposal })).blockers).toEqual([
      'It would end in an error on 1 case.',
    ]);
  });

  it('does not hide imported labels from the advice on methods', async () => {
    const { workspace, owner } = await proposed(300, [EVEN], EVEN);
    const labelled = [400, 401, 402, 403].map((n) => ({
      text: `ok(c${n})`,
      label: n % 2 ? 'no' : 'yes',
    }));
    const decide = () => instancesAdded(scope, labelled, 'labels.csv');
    await workspace.run(owner, { ...removeCase, decide }, null);
    const [best] = await workspace.compute(adviseOnMethods, { concept });
    expect(best).toMatchObject({ method: 'ebl', reason: expect.stringContaining('4 labelled') });
  });

  it('leaves the advice on methods with the true count of labels', async () => {
    const { workspace, annotator, answer } = await proposed(100);
    for (let n = 0; n < 90; n++) await answer(annotator, n === 0 ? 'no' : 'yes', n);
    const [best] = await workspace.compute(adviseOnMethods, { concept });
    expect(best).toMatchObject({ method: 'auto', reason: expect.stringContaining('90 labelled') });
  });
});
