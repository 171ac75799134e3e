import { describe, expect, it } from 'vitest';
import { plainSentence } from '@/server/model/wording/sentence';
import { readClause } from '@/server/logic/syntax/read';
import { writeCompactClause } from '@/server/logic/syntax/write';
import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { recordDecisions } from '@/server/workspace/decisions/deciding/commands';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { dropGoals } from '@/server/model/conditions/drop-goals';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { ConditionEditor } from '@/server/workspace/review/impact/editor/change-condition';
import { examineRule, findDifferences } from '@/server/workspace/review/impact/repair';
import { addSource } from '@/server/workspace/data/knowledge/script';
import {
  adjudicate,
  classifyCase,
  queueCase,
} from '@/server/workspace/labelling/labels/adjudication';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { ask } from '@/server/workspace/data/queries/script';
import { saveTestCase } from '@/server/workspace/decisions/test-cases/commands';
import { claimsWorkspace, RIGHT, TOO_GENERAL } from '@/tests/support/claims';

const concept = 'payable/1';
const replace = (rule) => ({ kind: 'edit', add: [rule], retire: [1] });
const check = ({ checks }, kind) => checks.find((one) => one.kind === kind);

describe('the impact of a definition', () => {
  it('names the cases, queries and decisions that would change', async () => {
    const { workspace, release, propose, assess, owner } = await claimsWorkspace();
    await release([RIGHT]);
    await workspace.run(owner, adjudicate, {
      concept,
      inquiry: null,
      instance: instanceId('payable(c10)'),
      label: 'no',
    });
    for (const goal of ['payable(X)', 'payable(c1)', 'kind(c1, K)'])
      await ask(workspace, owner, goal);
    const cases = [{ values: { amount: 5 } }, { values: { amount: 500 } }];
    await workspace.run(
      owner,
      recordDecisions,
      await workspace.compute(decideCases, {
        concept,
        cases,
        viewer: { id: owner, role: 'owner' },
      }),
    );

    const impact = await assess(await propose(replace(TOO_GENERAL)));
    expect(impact.rules).toEqual([{ id: 2, support: 5, counterexamples: 2, unlabelled: 0 }]);
    expect(impact.labelled).toMatchObject({
      cases: 12,
      before: { precision: 1, recall: 1 },
      after: { precision: 5 / 7, recall: 1 },
    });
    expect(impact.cases).toMatchObject({
      changed: 2,
      broken: 2,
      items: [
        { case: 'payable(c10)', before: 'no', after: 'yes', adjudicated: true },
        { case: 'payable(c9)', adjudicated: false },
      ],
    });
    expect(impact.queries).toMatchObject({ tried: 2, changed: 1, items: [{ gained: 2, lost: 0 }] });
    expect(impact.decisions).toMatchObject({
      tried: 2,
      changed: 1,
      items: [{ before: 'no', after: 'yes' }],
    });
    expect(check(impact, 'adjudicated')).toMatchObject({
      status: 'warning',
      summary: expect.stringContaining('1 case'),
    });
  });

  it('reaches the cases of a concept that is built on it', async () => {
    const { workspace, release, propose, assess, owner } = await claimsWorkspace();
    await release([RIGHT]);
    await workspace.run(owner, declareConcept, {
      concept: 'quick/1',
      kind: 'definition',
      classes: null,
    });
    await release(['quick(C) :- payable(C), kind(C, meal).'], { concept: 'quick/1' });
    await workspace.run(owner, classifyCase, {
      concept: 'quick/1',
      text: 'quick(c9)',
      answer: 'no',
    });
    const { cases } = await assess(await propose(replace(TOO_GENERAL)));
    expect(cases.items.map((one) => one.case).sort()).toEqual([
      'payable(c10)',
      'payable(c9)',
      'quick(c9)',
    ]);
  });

  it('scores apart the labels that came after the rules', async () => {
    const { workspace, propose, assess, owner } = await claimsWorkspace();
    const proposal = await propose([TOO_GENERAL]);
    await addSource(workspace, owner, 'more', 'amount(c13, 10).');
    await workspace.run(owner, classifyCase, { concept, text: 'payable(c13)', answer: 'no' });
    expect((await assess(proposal)).heldOut).toMatchObject({
      cases: 1,
      after: { correct: 0, precision: 0 },
    });
  });

  it('shows nobody a case that they may still be asked', async () => {
    const { workspace, propose, assess, owner, join } = await claimsWorkspace();
    await addSource(workspace, owner, 'more', 'amount(c13, 10).');
    await workspace.run(owner, queueCase, { concept, text: 'payable(c13)' });
    const proposal = await propose([TOO_GENERAL]);
    expect((await assess(proposal)).cases).toMatchObject({ changed: 8, hidden: 1 });
    const newcomer = { id: await join('annotator'), role: 'annotator' };
    expect((await assess(proposal, newcomer)).cases).toMatchObject({
      changed: 8,
      hidden: 8,
      items: [],
    });
  });
});

describe('checks', () => {
  it('stop a release that breaks a saved test', async () => {
    const { workspace, release, owner } = await claimsWorkspace();
    await release([RIGHT]);
    await workspace.run(owner, saveTestCase, {
      concept,
      case: 'payable(new)',
      facts: 'amount(new, 5).',
      expected: 'No',
      note: '',
    });
    await expect(release(replace(TOO_GENERAL))).rejects.toThrow('It breaks 1 of 1 saved test.');
  });

  it('stop a rule that ends in an error, and say which', async () => {
    const { propose, assess } = await claimsWorkspace();
    const runs = check(await assess(await propose(['payable(C) :- has_reciept(C).'])), 'runs');
    expect(runs).toMatchObject({
      status: 'failed',
      details: [expect.stringContaining('has_receipt')],
    });
  });

  it('find subsumption in both directions', async () => {
    const { release, propose, assess } = await claimsWorkspace();
    await release([RIGHT]);
    const overlap = async (rule) => check(await assess(await propose([rule])), 'overlap').details;
    expect(await overlap(TOO_GENERAL)).toEqual([
      'The new rule covers all that rule 1 does, which could be retired.',
    ]);
    expect(await overlap('payable(C) :- has_receipt(C), amount(C, A), A =< 50.')).toEqual([
      'Rule 1 covers all that the new rule does, which adds nothing.',
    ]);
    expect(await overlap('payable(C) :- kind(C, hotel).')).toEqual([]);
  });

  it('find ordered rules that conflict, or can never decide', async () => {
    const { workspace, release, propose, assess, owner } = await claimsWorkspace();
    const desk = { concept: 'desk/2' };
    await workspace.run(owner, declareConcept, {
      ...desk,
      kind: 'definition',
      classes: ['front', 'back'],
    });
    await workspace.run(owner, classifyCase, { ...desk, text: 'desk(c4)', answer: 'back' });
    await release(['desk(C, back) :- kind(C, hotel).', 'desk(_, front).'], desk);
    const overlap = async (rule) =>
      check(await assess(await propose([rule], desk)), 'overlap').details.join();
    expect(await overlap('desk(C, front) :- has_receipt(C).')).toContain('conflict on 1 case');
    expect(await overlap('desk(C, front) :- kind(C, hotel), has_receipt(C).')).toContain(
      'would never decide',
    );
  });

  describe('of a shortcut', () => {
    async function nothingNew(rule) {
      const { workspace, propose, assess, owner } = await claimsWorkspace();
      const basic =
        'easy(C) :- kind(C, travel), small(C).\neasy(C) :- has_receipt(C), small(C).\nsmall(C) :- amount(C, A), A < 50.';
      await addSource(workspace, owner, 'policy', basic);
      await workspace.run(owner, declareConcept, {
        concept: 'easy/1',
        kind: 'shortcut',
        classes: null,
      });
      await ask(workspace, owner, 'easy(c1)');
      const impact = await assess(await propose([rule], { concept: 'easy/1' }));
      return { ...check(impact, 'nothing-new'), impact };
    }

    it.each([
      'easy(C) :- has_receipt(C), amount(C, A), A < 50.',
      'easy(C) :- has_receipt(C), small(C), kind(C, meal).',
    ])('pass %s, which follows from the basic rules', async (rule) =>
      expect(await nothingNew(rule)).toMatchObject({
        status: 'passed',
        impact: { queries: { changed: 0, steps: { queries: 1 } } },
      }),
    );

    it("warn of one that is right only on today's facts", async () => {
      expect((await nothingNew('easy(C) :- amount(C, 20).')).status).toBe('warning');
    });

    it('fail one that proves something new, and name it', async () => {
      const { status, details, impact } = await nothingNew('easy(C) :- amount(C, A), A < 50.');
      expect([status, details]).toEqual(['failed', [expect.stringContaining('c9')]]);
      expect(impact.obstacles).toContain(
        'A shortcut must prove nothing that the basic rules do not.',
      );
    });
  });
});

describe('repair', () => {
  async function focusOn(rule) {
    const { workspace, owner } = await claimsWorkspace();
    return {
      workspace,
      focus: {
        concept,
        change: { kind: 'edit', add: [rule], retire: [] },
        rule,
        viewer: { id: owner, role: 'owner' },
      },
    };
  }

  it('gives the figures without each condition', async () => {
    const { workspace, focus } = await focusOn(RIGHT);
    const { conditions, wrong, right } = await workspace.compute(examineRule, focus);
    expect(conditions.map(({ without }) => without.figures.counterexamples)).toEqual([2, 4, 3]);
    expect([wrong.length, right.length]).toEqual([0, 5]);
  });

  it('opens a rule in force before anything in it has been edited', async () => {
    const { workspace, owner, release } = await claimsWorkspace();
    await release([RIGHT]);
    const { figures } = await workspace.compute(examineRule, {
      concept,
      change: replace(RIGHT),
      rule: RIGHT,
      viewer: { id: owner, role: 'owner' },
    });
    expect(figures).toMatchObject({ support: 5, counterexamples: 0 });
  });

  it('offers first the difference that mends the most', async () => {
    const { workspace, focus } = await focusOn(TOO_GENERAL);
    const { options } = await workspace.compute(findDifferences, {
      ...focus,
      keep: 'payable(c2)',
      exclude: 'payable(c9)',
    });
    expect(options[0].conditions.map(plainSentence)).toEqual(['Claim has a receipt']);
    expect(options[0].figures).toMatchObject({ support: 5, counterexamples: 0 });
    expect(options.length).toBeGreaterThan(1);
  });

  it('drops with a condition the comparisons that it fed', () => {
    expect(dropGoals(readClause(RIGHT), [1]).body).toHaveLength(1);
  });

  it('keeps a new value a value, whatever is typed', () => {
    const rule = readClause('p(C) :- kind(C, meal), amount(C, A), A > 1.');
    const editor = new ConditionEditor(new Phrasebook(), rule);
    expect(writeCompactClause(editor.changeValue(0, 0, 'x), fail'))).toContain(
      "kind(C,'x), fail')",
    );
    expect(writeCompactClause(editor.changeValue(2, 0, '2.5'))).toContain('A>2.5');
    expect(() => editor.changeValue(2, 0, 'two')).toThrow('is a number such as 12.5, not “two”');
  });
});
