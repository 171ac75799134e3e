import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { combinations } from '@/server/learn/descriptions/constraint';
import { plainRule, plainSentence } from '@/server/model/wording/sentence';
import { adjustInquiry } from '@/server/workspace/inquiries/hypotheses/settings';
import { closeInquiry } from '@/server/workspace/inquiries/inquiry/commands';
import { addInstances } from '@/server/workspace/labelling/labels/commands';
import { labelLearner } from '@/server/workspace/inquiries/learning/relearn';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { list } from '@/server/workspace/core/view';
import { showHypotheses } from '@/server/workspace/inquiries/hypotheses/state';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { learn } from '@/server/workspace/inquiries/learning/script';
import { prepareInquiryProposal } from '@/server/workspace/review/proposals/from-inquiry';
import { memoryWorkspace } from '@/tests/support/workspace';
import { inquiryOn } from './inquiry';

const balls = (options?) =>
  inquiryOn('balls', 'obj/3', 'version-space', 'obj(small,red,ball)', options);
const LUGER = [
  ['obj(large,green,cube)', false],
  ['obj(small,blue,brick)', false],
  ['obj(small,green,ball)', true],
  ['obj(large,red,ball)', true],
];
const clausesOf = ({ rules }) => rules.map(({ clause }) => clause);

describe('an inquiry by a version space', () => {
  it('has both boundaries after each answer, and what the answer ruled out', async () => {
    const { answer, state } = await balls();
    await answer(LUGER);
    const { rules, steps } = (await state()).detail;
    expect(steps.map(({ general, status }) => [general.count, status])).toEqual([
      [1, 'open'],
      [3, 'open'],
      [2, 'open'],
      [1, 'open'],
      [1, 'converged'],
    ]);
    const [first] = steps[3].eliminations.filter(({ boundary }) => boundary === 'general');
    expect([plainRule(rules[first.rule]), first.reason]).toEqual([
      'we want the object (any size, red, any shape)',
      'misses-positive',
    ]);
  });

  it('settles the concept by its own questions, one for each feature', async () => {
    const { answer, state } = await balls();
    let asked = 0;
    for (let now = await state(); now.questions[0]; now = await state(), asked++) {
      await answer([[now.questions[0].text, now.questions[0].text.endsWith('ball)')]]);
    }
    const { detail, unseen } = await state();
    expect([asked, detail.steps.at(-1).status]).toEqual([3, 'converged']);
    expect(
      unseen.filter(({ text, verdict }) => verdict !== (text.endsWith('ball)') ? 'yes' : 'no')),
    ).toEqual([]);
  });

  it('names the answers that conflict, and who gave them', async () => {
    const { answer, state, owner, annotator } = await balls();
    await answer(LUGER);
    await answer([['obj(large,green,ball)', false]], annotator);
    const { conflict, answers, rules, questions } = await state();
    expect([rules, questions, conflict.smallest]).toEqual([[], [], true]);
    expect(
      [...conflict.positives, ...conflict.negatives].map((at) => [
        answers[at].text,
        answers[at].givenBy,
      ]),
    ).toEqual([
      ['obj(small,green,ball)', [owner]],
      ['obj(large,red,ball)', [owner]],
      ['obj(large,green,ball)', [annotator]],
    ]);
  });

  it('keeps others’ answers from an annotator, and predictions from whoever may still be asked', async () => {
    const { workspace, answer, state, owner, annotator } = await balls();
    await answer(LUGER.slice(0, 2));
    await answer(LUGER.slice(2, 3), annotator);
    await answer(LUGER.slice(3));
    await workspace.run(owner, addInstances, {
      concept: 'obj/3',
      texts: ['obj(medium,blue,ball)'],
    });
    const { answers, detail, unseen, unseenHidden } = await state({
      id: annotator,
      role: 'annotator',
    });
    expect(answers.map((each) => each?.text ?? null)).toEqual([
      null,
      null,
      null,
      'obj(small,green,ball)',
      null,
    ]);
    expect(detail.steps.map((step) => step.answer)).toEqual([3, null]);
    expect([unseenHidden, unseen.some(({ text }) => text === 'obj(medium,blue,ball)')]).toEqual([
      1,
      false,
    ]);
  });

  it('says when the general boundary explodes, and goes on with the specific one', async () => {
    const row = (zeros) =>
      `v(${Array.from({ length: 22 }, (_, at) => (zeros.includes(at) ? 'f' : 't'))})`;
    const { workspace, owner, inquiry, answer, state } = await inquiryOn(
      'balls',
      'v/22',
      'version-space',
      row([]),
      { texts: { bias: '' } },
    );
    await answer(Array.from({ length: 11 }, (_, pair) => [row([2 * pair, 2 * pair + 1]), false]));
    const exploded = await state();
    expect([exploded.refusal, exploded.detail.steps.at(-1).status]).toEqual([
      expect.stringContaining('limit of 1,000'),
      'exploded',
    ]);
    await workspace.run(owner, adjustInquiry, {
      inquiry,
      settings: { search: 'specific-to-general' },
    });
    expect(await state()).toMatchObject({ refusal: null, rules: [expect.anything()] });
  });
});

describe('an inquiry into an imported table', () => {
  async function inquiryInto(csv) {
    const { workspace, owner } = await memoryWorkspace();
    await importFiles(workspace, owner, { 'days.csv': csv });
    const [{ id: concept }] = await list(workspace, concepts);
    const inquiry = await learn(workspace, owner, { concept, method: 'version-space', folds: 0 });
    return workspace.compute(showHypotheses, { inquiry, viewer: { id: owner, role: 'owner' } });
  }

  it('learns intervals of its columns, and asks about an open row', async () => {
    const { state } = await inquiryInto(
      'sky,heat,class\nsun,20,yes\nsun,25,yes\nrain,22,no\nsun,5,no\nsun,30,\nsun,21,\n',
    );
    const { rules, steps } = state.detail;
    expect(plainRule(rules[steps.at(-1).specific.shown[0]])).toMatch(/sun.*20 to 25/);
    expect(state.questions.map(({ facts }) => facts.fields.at(-1).value)).toEqual(['30']);
  });

  it('is left to a job if there are several classes', async () => {
    const shown = await inquiryInto('sky,class\nsun,beach\nrain,cinema\nsnow,hills\n');
    expect(shown).toEqual({ state: null, notFollowed: expect.stringContaining('yes-or-no') });
  });
});

describe('taking an answer back', () => {
  const objects = combinations([
    ['small', 'large'],
    ['red', 'green'],
    ['ball', 'cube'],
  ]).map((args) => `obj(${args})`);
  const numbered = (name, count) =>
    Array.from({ length: count }, (_, at) => name.replace('#', at + 1));

  it.each([
    ['version-space', 'balls', 'obj/3', objects],
    ['relational-version-space', 'arches', 'arch/1', numbered('arch(s#)', 9)],
    ['structure', 'houses', 'would_buy/1', numbered('would_buy(h#)', 8)],
  ])(
    'gives the state in which it was never given: %s',
    async (method, example, concept, [first, ...others]) => {
      const answers = fc
        .shuffledSubarray(others, { minLength: 2, maxLength: 4 })
        .chain((texts) =>
          fc.tuple(...texts.map((text) => fc.tuple(fc.constant(text), fc.boolean()))),
        );
      async function after(given, retracted?) {
        const { answer, retract, state } = await inquiryOn(example, concept, method, first);
        await answer(given);
        if (retracted) await retract(retracted);
        const { rules, detail, conflict } = await state();
        return { rules, detail, conflict };
      }
      await fc.assert(
        fc.asyncProperty(answers, fc.nat(), async (given, pick) => {
          const at = pick % given.length;
          expect(await after(given, given[at][0])).toEqual(await after(given.toSpliced(at, 1)));
        }),
        { seed: 1982, numRuns: 8 },
      );
    },
  );
});

describe('an inquiry by structure learning', () => {
  it('mends its description at each answer, and gives the support for each condition', async () => {
    const { answer, state } = await inquiryOn(
      'houses',
      'would_buy/1',
      'structure',
      'would_buy(h1)',
    );
    await answer([5, 2, 6, 3, 7, 4, 8].map((house) => [`would_buy(h${house})`, house <= 4]));
    const { steps } = (await state()).detail;
    const widened = steps[2].description.conditions.find(({ operators }) =>
      operators.includes('widen'),
    );
    expect([widened.was, widened.sentence].map(plainSentence)).toEqual([
      'the size of Piece is 2',
      'the size of Piece is 2 to 3',
    ]);
    const last = steps
      .at(-1)
      .description.conditions.map((each) => [
        plainSentence(each.sentence),
        each.positives,
        each.rulesOut,
      ]);
    expect(last).toContainEqual(['the kind of Piece is any aperture', 4, 1]);
  });
});

describe('an inquiry by explanation', () => {
  it('asks about what its rules do not yet cover, and stops where it is told to', async () => {
    const { workspace, owner, inquiry, state } = await inquiryOn(
      'cup',
      'cup/1',
      'ebl',
      'cup(obj1)',
    );
    const before = await state();
    expect(before.questions.map(({ text }) => text)).toEqual(['cup(obj2)']);
    const [{ specific, general }] = before.detail.explanations;
    expect([specific.goal, general.goal]).toEqual(['cup(obj1)', 'cup(Thing)']);
    await workspace.run(owner, adjustInquiry, { inquiry, settings: { operational: ['light/1'] } });
    const after = await state();
    expect([clausesOf(after)[0], after.questions]).toEqual([
      expect.stringContaining('light(Thing)'),
      [],
    ]);
  });
});

describe('settings and proposals', () => {
  it('proposes what was seen, with the settings from which it is learned again', async () => {
    const { workspace, owner, inquiry, answer, state } = await balls();
    await answer(LUGER.slice(0, 3));
    await workspace.run(owner, adjustInquiry, { inquiry, settings: { prefer: 'general' } });
    const seen = clausesOf(await state());
    const { change, origin } = (await workspace.compute(prepareInquiryProposal, { inquiry, seen }))
      .proposal;
    expect([change.add, origin.run.settings.prefer]).toEqual([seen, 'general']);
    expect(await labelLearner.relearn(workspace, origin.run)).toEqual(seen);
    await expect(
      workspace.compute(prepareInquiryProposal, { inquiry, seen: ['obj(small, red, ball).'] }),
    ).rejects.toThrow(/changed the rules/);
  });

  it('records only a real change, and refuses an unknown setting, a bad value and a closed inquiry', async () => {
    const { workspace, owner, inquiry } = await balls();
    const adjust = (settings) => workspace.run(owner, adjustInquiry, { inquiry, settings });
    expect(await adjust({ prefer: 'specific' })).toEqual([]);
    await expect(adjust({ colour: 'red' })).rejects.toThrow(/no setting “colour”/);
    await expect(adjust({ prefer: 'best' })).rejects.toThrow(/prefer/);
    await workspace.run(owner, closeInquiry, { inquiry });
    await expect(adjust({ prefer: 'general' })).rejects.toThrow(/closed/);
  });
});
