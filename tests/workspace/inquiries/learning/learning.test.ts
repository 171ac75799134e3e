import { describe, expect, test } from 'vitest';
import { METHOD_NAMES } from '@/server/learn/registry';
import { requireEvent } from '@/server/workspace/core/event';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { learnAndPropose } from '@/server/workspace/examples/propose';
import { closeInquiry } from '@/server/workspace/inquiries/inquiry/commands';
import { InquiryStarted } from '@/server/workspace/inquiries/inquiry/events';
import { adviseOnMethods } from '@/server/workspace/inquiries/learning/advice';
import {
  cancelLearning,
  chooseMethod,
  learnAgain,
  recordLearning,
  startLearning,
} from '@/server/workspace/inquiries/learning/commands';
import { learnFromLabels } from '@/server/workspace/inquiries/learning/job';
import { labelLearner } from '@/server/workspace/inquiries/learning/relearn';
import { loadLearningRun } from '@/server/workspace/inquiries/learning/runs';
import { learn } from '@/server/workspace/inquiries/learning/script';
import { listCases, showResult } from '@/server/workspace/inquiries/learning/show';
import { prepareInquiryProposal } from '@/server/workspace/review/proposals/from-inquiry';
import { listWaitingInquiries } from '@/server/workspace/review/proposals/inquiry-standing';
import { FACTS, goodCases, labelledWorkspace, range } from './support';

const withTheory = { sources: { 'things.pl': FACTS, 'rules.pl': 'good(T) :- red(T).' } };

const proposalFromRun = async (workspace, request) =>
  (await workspace.compute(prepareInquiryProposal, request)).proposal;

const resultOf = async (workspace, inquiry) =>
  showResult(workspace, (await loadLearningRun(workspace, inquiry)).finished);

/** Starts an inquiry and leaves its job waiting. */
async function request({ workspace, concept }, actor) {
  const events = await workspace.append(actor, startLearning, {
    concept,
    folds: 0,
    ...(await chooseMethod('foil')),
  });
  return requireEvent(events, InquiryStarted).position;
}

describe('a result', () => {
  test('has the rules, their origins, the findings, and figures beside those of the basic rules', async () => {
    const { workspace, owner, concept } = await labelledWorkspace(withTheory);
    const result = await resultOf(
      workspace,
      await learn(workspace, owner, { concept, method: 'focl' }),
    );
    expect(result.rules).toMatchObject([
      { covered: 8, wrong: 0, origins: [{ clause: expect.stringContaining('red(') }, null] },
    ]);
    expect(result.findings).toMatchObject([{ kind: 'condition-added', conditions: [1] }]);
    expect(result.heldOut).toMatchObject({ folds: 5, score: { precision: 1, recall: 1 } });
    expect(result.current).toMatchObject({
      rules: 'basic',
      score: { precision: 1 / 3, recall: 1 },
    });
  });

  test('puts origins and findings beside conditions, where two goals read as one', async () => {
    const ages = range(60).map((n) => `age(t${n}, ${n % 2 ? 10 : 30}).`);
    const rules = '%% age(Thing, Age): the age of Thing is Age\ngood(T) :- age(T, A), A > 20.';
    const facts = [...FACTS.split('\n').filter((fact) => fact.startsWith('big')), ...ages];
    const sources = { 'things.pl': facts.join('\n'), 'rules.pl': rules };
    const { workspace, owner, concept } = await labelledWorkspace({ sources });
    const result = await resultOf(
      workspace,
      await learn(workspace, owner, { concept, method: 'focl' }),
    );
    expect(result.rules[0].rule.conditions).toHaveLength(2);
    expect(result.rules[0].origins).toMatchObject([
      { clause: expect.stringContaining('age(') },
      null,
    ]);
    expect(result.findings).toMatchObject([{ kind: 'condition-added', conditions: [1] }]);
  });

  test.each([
    ['good/1', (n) => `good('T ${n}')`, /^No explanation of T 1 and T 2 was found/],
    ['near/2', (n) => `near(a, b${n})`, /^No explanation of “a is near b1” and “a is near b2” was/],
  ])('names cases of %s without Prolog', async (concept, textOf, message) => {
    const sources = {
      'rules.pl': '%% near(A, B): A is near B\nred(b0). good(T) :- red(T). near(_, T) :- red(T).',
    };
    const cases = [1, 2].map((n) => ({ text: textOf(n), label: 'yes' }));
    const { workspace, owner } = await labelledWorkspace({ concept, sources, cases });
    const inquiry = await learn(workspace, owner, { concept, method: 'ebl', folds: 0 });
    expect((await resultOf(workspace, inquiry)).findings).toMatchObject([
      { message: expect.stringMatching(message) },
    ]);
  });

  test('with several classes is an ordered list that ends in a default', async () => {
    const cases = range(60).map((n) => ({
      text: `grade(t${n})`,
      label: n % 6 === 0 ? "'Top mark'" : n % 2 ? 'poor' : 'fair',
    }));
    const options = { concept: 'grade/2', classes: ['poor', 'fair', "'Top mark'"], cases };
    const { workspace, owner, concept } = await labelledWorkspace(options);
    const result = await resultOf(
      workspace,
      await learn(workspace, owner, { concept, method: 'foil' }),
    );
    expect(result.classes).toEqual(['poor', 'fair', 'Top mark']);
    expect(result.rules.map(({ covered, rule }) => [covered, rule.conditions.length])).toEqual([
      [10, 2],
      [20, 1],
      [30, 0],
    ]);
    expect(result.heldOut.score.accuracy).toBe(1);
  });

  test('with no rule says why, and cannot be proposed', async () => {
    const { workspace, owner, concept } = await labelledWorkspace({
      sources: { 'other.pl': 'red(x).' },
    });
    const inquiry = await learn(workspace, owner, {
      concept,
      method: 'foil',
      settings: { constants: false },
    });
    expect(await resultOf(workspace, inquiry)).toMatchObject({
      rules: [],
      heldOut: null,
      findings: [{ kind: 'no-rule' }],
    });
    await expect(proposalFromRun(workspace, { inquiry })).rejects.toThrow('no rules to propose');
  });

  test('lists its cases page by page, and hides from an annotator those that are not theirs', async () => {
    const cases = [...goodCases(range(54)), { text: 'good(t54)', label: 'no' }];
    const { workspace, owner, annotator, concept } = await labelledWorkspace({ cases });
    const inquiry = await learn(workspace, owner, { concept, method: 'foil' });
    const page = (id, role, more) =>
      workspace.compute(listCases, {
        viewer: { id, role },
        inquiry,
        list: 'covered',
        index: 0,
        offset: 0,
        limit: 6,
        ...more,
      });
    expect(await page(owner, 'owner')).toMatchObject({
      items: { length: 6 },
      hidden: 0,
      nextCursor: 6,
    });
    expect(await page(owner, 'owner', { offset: 6 })).toMatchObject({
      items: { length: 4 },
      nextCursor: null,
    });
    expect((await page(owner, 'owner', { list: 'wrong' })).items).toMatchObject([
      { text: 'good(t54)', label: 'no' },
    ]);
    expect(await page(annotator, 'annotator')).toMatchObject({ items: [], hidden: 6 });
    await expect(page(owner, 'owner', { index: 9 })).rejects.toMatchObject({ code: 'not-found' });
  });
});

describe('a run', () => {
  test('needs labels, a known method and settings that fit it', async () => {
    const team = await labelledWorkspace({ cases: [{ text: 'good(t1)' }] });
    await expect(request(team, team.owner)).rejects.toThrow('has a label yet');
    await expect(chooseMethod('guess')).rejects.toThrow('no method "guess"');
    await expect(chooseMethod('foil', { minAccuracy: 2 })).rejects.toThrow('minAccuracy');
  });

  test('that the method refuses is recorded as failed, and can be made again with more labels', async () => {
    const { workspace, owner, concept, label } = await labelledWorkspace({
      cases: goodCases([0, 6]),
    });
    const inquiry = await learn(workspace, owner, { concept, method: 'foil' });
    expect(await loadLearningRun(workspace, inquiry)).toMatchObject({
      status: 'failed',
      message: expect.stringContaining('no negative'),
    });
    await label(goodCases(range(48)));
    await workspace.run(owner, learnAgain, { inquiry });
    expect(await loadLearningRun(workspace, inquiry)).toMatchObject({
      status: 'finished',
      finished: { cases: 48 },
    });
  });

  test('that is cancelled records nothing, even if its job had already finished', async () => {
    const team = await labelledWorkspace();
    const { workspace, annotator, reviewer } = team;
    const other = await team.join('annotator');
    const inquiry = await request(team, annotator);
    const output = await workspace.compute(learnFromLabels, { inquiry, run: inquiry + 1 });
    await expect(workspace.append(other, cancelLearning, { inquiry })).rejects.toMatchObject({
      code: 'forbidden',
    });
    await workspace.run(reviewer, cancelLearning, { inquiry });
    expect(await workspace.append(null, recordLearning, output)).toEqual([]);
    expect((await loadLearningRun(workspace, inquiry)).status).toBe('cancelled');
  });

  test('ends with its inquiry', async () => {
    const team = await labelledWorkspace();
    const inquiry = await request(team, team.owner);
    await team.workspace.run(team.owner, closeInquiry, { inquiry });
    expect((await loadLearningRun(team.workspace, inquiry)).status).toBe('cancelled');
    await expect(team.workspace.run(team.owner, learnAgain, { inquiry })).rejects.toThrow('closed');
  });

  test('is refused while too many wait', async () => {
    const team = await labelledWorkspace();
    for (let waiting = 0; waiting < 20; waiting++) await request(team, team.owner);
    await expect(request(team, team.owner)).rejects.toMatchObject({ code: 'rate-limited' });
  });
});

describe('a proposal', () => {
  test('waits on the home page of whoever asked, until it is made', async () => {
    const { workspace, owner, reviewer, concept } = await labelledWorkspace();
    const waiting = (id) => listWaitingInquiries(workspace, { id, role: 'reviewer' });
    const inquiry = await learn(workspace, owner, { concept, method: 'foil', folds: 0 });
    await learnAndPropose(workspace, reviewer, { concept, method: 'foil', folds: 0 });
    expect(await waiting(owner)).toMatchObject([{ link: `/inquiries/${inquiry}`, count: 1 }]);
    expect(await waiting(reviewer)).toEqual([]);
  });

  test('replaces the rules in force, which the figures are then set beside', async () => {
    const { workspace, owner, reviewer, concept } = await labelledWorkspace(withTheory);
    await approveAndPromote(
      workspace,
      reviewer,
      await learnAndPropose(workspace, owner, { concept, method: 'foil' }),
    );
    const inquiry = await learn(workspace, owner, { concept, method: 'focl' });
    expect((await resultOf(workspace, inquiry)).current).toMatchObject({
      rules: 'promoted',
      score: { precision: 1 },
    });
    expect((await proposalFromRun(workspace, { inquiry })).change.retire).toEqual([1]);
  });

  test('is refused for a result that has since been replaced', async () => {
    const { workspace, owner, concept } = await labelledWorkspace();
    const inquiry = await learn(workspace, owner, { concept, method: 'foil', folds: 0 });
    await workspace.run(owner, learnAgain, { inquiry });
    await expect(proposalFromRun(workspace, { inquiry, run: inquiry + 1 })).rejects.toMatchObject({
      code: 'conflict',
    });
  });

  test.each(['auto', 'foil', 'focl'])(
    'by %s can be learned again from the log alone, whatever came later',
    async (method) => {
      const { workspace, owner, concept, label } = await labelledWorkspace(withTheory);
      const inquiry = await learn(workspace, owner, { concept, method, folds: 0 });
      const { change, origin } = await proposalFromRun(workspace, { inquiry });
      await label(
        range(12)
          .map((n) => ({ text: `good(t${48 + n})`, label: n % 3 ? 'no' : 'yes' }))
          .concat(range(30).map((n) => ({ text: `good(u${n})`, label: 'yes' }))),
      );
      expect(await labelLearner.versionOf(method)).toBe(origin.run.methodVersion);
      expect(await labelLearner.relearn(workspace.at(origin.run.position), origin.run)).toEqual(
        change.add,
      );
      expect(await labelLearner.relearn(workspace, origin.run)).not.toEqual(change.add);
    },
  );
});

test('every registered method is offered, with a form for each of its settings', async () => {
  const { workspace, concept } = await labelledWorkspace(withTheory);
  const advice = await workspace.compute(adviseOnMethods, { concept });
  expect(advice.map(({ method }) => method).sort()).toEqual(METHOD_NAMES.toSorted());
  expect(advice[0]).toMatchObject({ method: 'focl', fit: 'recommended' });
  for (const { method, settings } of advice) {
    const defaults = Object.fromEntries(settings.map(({ name, initial }) => [name, initial]));
    expect(defaults).toEqual((await chooseMethod(method)).settings);
  }
});
