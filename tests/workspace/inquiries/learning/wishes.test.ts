import { describe, expect, it } from 'vitest';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { plainRule } from '@/server/model/wording/sentence';
import { requireEvent } from '@/server/workspace/core/event';
import { loadWishes } from '@/server/workspace/data/concepts/wishes';
import { learnAgain } from '@/server/workspace/inquiries/learning/commands';
import { loadLearningRun } from '@/server/workspace/inquiries/learning/runs';
import { learn } from '@/server/workspace/inquiries/learning/script';
import { showResult } from '@/server/workspace/inquiries/learning/show';
import { setWishes } from '@/server/workspace/inquiries/learning/wishes';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { assessProposal } from '@/server/workspace/review/impact/assess';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import {
  prepareInquiryProposal,
  proposeFromInquiry,
} from '@/server/workspace/review/proposals/from-inquiry';
import { verify } from '@/server/workspace/verification/verify';
import { linesOfAudit, toAuditFile } from '@/tests/support/audit';
import { RISKY, tenantsWorkspace } from '@/tests/support/tenants';
import { memoryWorkspace } from '@/tests/support/workspace';

const concept = 'bad/1';

/** A loan is bad with a high debt or a low score. In the North it is a toss-up. */
async function loansWorkspace() {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  const random = seededRandom(3);
  const rows = Array.from({ length: 400 }, (_, at) => {
    const [debt, score] = [randomBelow(random, 100), randomBelow(random, 100)];
    const region = ['North', 'East', 'South', 'West'][randomBelow(random, 4)];
    const isBad = debt >= 75 || score < 15 || (region === 'North' && random() < 0.4);
    return `L${at},${debt},${score},${region},${isBad ? 'yes' : 'no'}`;
  });
  const files = { 'loans.csv': ['Loan,Debt,Score,Region,Bad', ...rows].join('\n') };
  await importFiles(workspace, owner, files, { label: 'Bad', concept: 'bad' });
  return { ...team, wish: (wanted) => workspace.run(owner, setWishes, { concept, ...wanted }) };
}

const show = async (workspace, inquiry) =>
  showResult(workspace, (await loadLearningRun(workspace, inquiry)).finished!);

async function learnAndShow({ workspace, owner }, id = concept) {
  const inquiry = await learn(workspace, owner, { concept: id, method: 'auto', folds: 3 });
  return { inquiry, result: await show(workspace, inquiry) };
}

async function propose({ workspace, owner }, inquiry) {
  const prepared = await workspace.compute(prepareInquiryProposal, { inquiry });
  return requireEvent(await workspace.run(owner, proposeFromInquiry, prepared), ProposalOpened);
}

const rerun = async (workspace) =>
  (await verify(toAuditFile(await linesOfAudit(workspace)))).learners.map(({ result }) => result);

const inWords = ({ rules }) => rules.map(({ rule }) => plainRule(rule)).join('\n');

describe('what a team wants', () => {
  it('is read as people spell it, changed part by part, and refused with a reason', async () => {
    const { workspace, annotator, wish } = await loansWorkspace();
    await wish({ costs: [{ actual: 'Yes', cost: 5 }], ignoredColumns: ['REGION'], maxRules: 3 });
    await wish({ maxRules: null });
    expect(await loadWishes(workspace, concept)).toEqual({
      costs: [{ actual: 'yes', cost: 5 }],
      ignoredColumns: ['region'],
      maxRules: null,
      referBelow: null,
    });
    expect(await wish({ ignoredColumns: ['Region'] })).toEqual([]);
    await expect(wish({ costs: [{ actual: 'maybe', cost: 2 }] })).rejects.toThrow(
      'The classes are no, yes',
    );
    await expect(wish({ costs: [{ actual: 'no', predicted: 'no', cost: 2 }] })).rejects.toThrow(
      'no mistake',
    );
    await expect(wish({ ignoredColumns: ['Age'] })).rejects.toThrow('no column “Age”');
    await expect(
      workspace.run(annotator, setWishes, { concept, maxRules: 1 }),
    ).rejects.toMatchObject({ code: 'forbidden' });
  });

  it('shapes the rules and their report, and verify repeats each run with the wishes of its day', async () => {
    const team = await loansWorkspace();
    await team.wish({ costs: [{ actual: 'yes', cost: 5 }] });
    const costly = await learnAndShow(team);
    expect(inWords(costly.result)).toContain('Region is North');
    expect(costly.result.quality!.heldOut).toMatchObject({
      costs: [
        [0, 1],
        [5, 0],
      ],
      baseline: { label: 1 },
      verdict: 'better',
    });
    const { data } = await propose(team, costly.inquiry);
    expect(data.origin).toMatchObject({ heldOut: { quality: costly.result.quality!.heldOut } });

    await team.wish({ costs: [], ignoredColumns: ['Debt'], maxRules: 1 });
    const limited = await learnAndShow(team);
    expect(limited.result.rules).toHaveLength(1);
    expect(inWords(limited.result)).not.toContain('Debt');
    expect(limited.result.wishes).toEqual(['at most 1 rule', 'no use of Debt']);
    await propose(team, limited.inquiry);
    expect(await rerun(team.workspace)).toEqual(['reproduced', 'reproduced']);
  });

  it('leaves unsure cases to a person, which is no mistake in a result or in an impact', async () => {
    const team = await loansWorkspace();
    await team.wish({ referBelow: 0.9 });
    const { inquiry, result } = await learnAndShow(team);
    const { referred, accuracy } = result.quality!.training;
    expect(accuracy!.value).toBeGreaterThan(0.97);
    expect(inWords(result)).toMatch(/^ask a person if Region is North$/m);
    expect(inWords(result)).not.toContain('throw');
    const referring = result.rules.filter(({ refers }) => refers);
    expect(referring.reduce((sum, { covered }) => sum + covered, 0)).toBe(referred);
    expect(referring).toMatchObject([{ wrong: 0, heldOutPrecision: expect.any(Number) }]);

    const { position: proposal } = await propose(team, inquiry);
    const viewer = { id: team.owner, role: 'owner' as const };
    const impact = await team.workspace.compute(assessProposal, { proposal, viewer });
    expect(impact.labelled.after.quality).toEqual(result.quality!.training);
    expect(impact.cases).toMatchObject({
      referred,
      broken: result.quality!.training.matrix[0].decided[1],
    });
    expect(impact.rules.filter((rule) => rule.referred)).toMatchObject([
      { referred, counterexamples: 0 },
    ]);
  });
});

describe('a result', () => {
  it('gives the rules of the point that is picked from its curve, and verify repeats the pick', async () => {
    const team = await loansWorkspace();
    const { workspace, owner } = team;
    const { inquiry, result: own } = await learnAndShow(team);
    expect(own.rules.length).toBeGreaterThan(1);
    await workspace.run(owner, learnAgain, { inquiry, ruleCount: 1 });
    const picked = await show(workspace, inquiry);
    expect(picked.rules).toHaveLength(1);
    expect(picked.ruleCountCurve.filter(({ shown }) => shown)).toMatchObject([
      { ruleCount: 1, chosen: false },
    ]);
    expect(picked.quality!.heldOut!.correct).toBeLessThan(own.quality!.heldOut!.correct);
    await propose(team, inquiry);
    expect(await rerun(workspace)).toEqual(['reproduced']);
  });

  it('offers a summary that it found as a column, which the next run then uses', async () => {
    const team = await tenantsWorkspace();
    const { inquiry, result } = await learnAndShow(team, RISKY);
    const [[offered]] = result.rules[0].formulas;
    expect(offered).toMatchObject({
      formula: 'COUNT(bills, State = "late")',
      name: 'Number of bills where State is late',
      isKept: false,
    });
    await team.add('Late bills', offered.formula);
    expect((await show(team.workspace, inquiry)).rules[0].formulas).toMatchObject([
      [{ name: 'Late bills', isKept: true }],
    ]);
    expect(inWords((await learnAndShow(team, RISKY)).result)).toContain('Late bills is');

    await team.workspace.run(team.owner, setWishes, { concept: RISKY, ignoredColumns: ['State'] });
    expect(inWords((await learnAndShow(team, RISKY)).result)).not.toMatch(/Late bills|State/);
  });
});
