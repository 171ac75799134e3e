import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '@/server/learn/random';
import {
  findDecline,
  findToleratedAccuracy,
} from '@/server/workspace/decisions/monitoring/decline-test';
import { measureDrift } from '@/server/workspace/decisions/monitoring/drift';
import { loadMonitor, loadRuleRecord } from '@/server/workspace/decisions/monitoring/monitor';
import { listWorseReleases } from '@/server/workspace/decisions/monitoring/warnings';
import {
  describeDecidedFile,
  exportDecidedFile,
  prepareDecidedFile,
  recordDecidedFile,
} from '@/server/workspace/decisions/outcomes/decided-files';
import { prepareReports, reportOutcomes } from '@/server/workspace/decisions/outcomes/reporting';
import { perform } from '@/server/workspace/examples/play';
import { generateRequests } from '@/server/workspace/examples/refund-requests';
import { taskOfConcept } from '@/server/workspace/inquiries/learning/task';
import {
  instancesAdded,
  retractClassification,
} from '@/server/workspace/labelling/labels/commands';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { NO_WISHES } from '@/server/workspace/data/concepts/wishes';
import { setWishes } from '@/server/workspace/inquiries/learning/wishes';
import { DecisionChallenged, DecisionMade } from '@/server/workspace/decisions/deciding/events';
import { concept, order, refundsWorkspace } from './support';

const toFile = (text) => ({ name: 'cases.csv', bytes: Buffer.from(text) });

it('counts by outcome, rule, group and release, and follows an answer that is taken back', async () => {
  const { workspace, annotator, decide, answer, monitor, release, compute } =
    await refundsWorkspace({ spotChecks: 1 });
  const older = { 'Age group': '60 and over' };
  const made = await decide([
    order('a'),
    order('b', older),
    order('c', { Condition: 'Used' }),
    order('d', { Amount: 500 }),
  ]);
  await answer(made[0], 'yes');
  await answer(made[1], 'no');
  await release([], [1]);
  await decide([order('e')]);

  const first = await monitor(1);
  expect(first.releases).toMatchObject([
    { release: 2, decisions: 1, referred: 0, spotChecks: null },
    { release: 1, decisions: 4, referred: 1, spotChecks: { cases: 2, right: 1 } },
  ]);
  expect(first.rules.map(({ rule, decisions }) => [rule, decisions])).toEqual([
    [1, 1],
    [2, 2],
    [3, 0],
    [0, 1],
  ]);
  expect(first.groups[0].groups).toMatchObject([
    { group: '18 to 34', decisions: 3, spotChecks: { cases: 1, right: 1 } },
    { group: '60 and over', decisions: 1, spotChecks: { cases: 1, right: 0 } },
  ]);
  expect([first.referrals, first.spotChecks.waiting]).toEqual([{ waiting: 1, answered: 0 }, 1]);
  expect(first.timeline.periods).toMatchObject([
    { start: '2026-01-01', decisions: 5, releases: [1, 2] },
  ]);
  expect((await loadRuleRecord(workspace, compute, 2)).decisions).toBe(3);

  await workspace.run(annotator, retractClassification, {
    concept,
    inquiry: null,
    instance: instanceId(made[1].case),
  });
  expect((await monitor(1)).releases[1].spotChecks).toMatchObject({ cases: 1, right: 1 });
});

it('finds a rule that has stopped firing and a column that has drifted, and neither before', async () => {
  const { decide, monitor, compute } = await refundsWorkspace();
  const findChanges = async () => [
    (await monitor()).rules.filter(({ silentFor }) => silentFor).map(({ rule }) => rule),
    (await compute(measureDrift, { concept })).columns
      .filter(({ hasDrifted }) => hasDrifted)
      .map(({ column }) => column),
  ];
  await decide(generateRequests(seededRandom(5), 'A', 100));
  expect(await findChanges()).toEqual([[], []]);
  const misspelt = ({ id, values }) => ({
    id,
    values: { ...values, Condition: values.Condition.replace('Unopened', 'Sealed') },
  });
  await decide(generateRequests(seededRandom(6), 'B', 100).map(misspelt));
  expect(await findChanges()).toEqual([[3], ['Condition']]);
});

it('prices mistakes by the costs of the concept', async () => {
  const { workspace, owner, decide, answer, monitor } = await refundsWorkspace({ spotChecks: 1 });
  await workspace.run(owner, setWishes, {
    ...NO_WISHES,
    concept,
    costs: [{ actual: 'no', cost: 5 }],
  });
  const [a, b] = await decide([order('a'), order('b')]);
  await answer(a, 'yes');
  await answer(b, 'no');
  expect((await monitor()).releases[0].spotChecks.costPerCase.value).toBe(2.5);
});

it('counts a decision and a challenge that were logged before there was a monitor', async () => {
  const { workspace, owner, answer, monitor } = await refundsWorkspace();
  const log = (name, events) =>
    workspace.run(
      owner,
      { name, permission: 'contribute', load: async () => {}, decide: () => events },
      null,
    );
  const old = {
    concept,
    case: 'refund(old)',
    facts: 'amount(old, 5).',
    basis: 1,
    release: 1,
    outcome: 'no',
    rule: null,
    conclusion: '',
    reasons: [],
  };
  const [{ position: decision }] = await log('RecordDecisions', [DecisionMade.with(old)]);
  await log('ChallengeDecision', [
    DecisionChallenged.with({ concept, decision, note: '' }),
    ...instancesAdded({ concept, inquiry: null }, [{ text: old.case }]),
  ]);
  await answer(old, 'yes');
  expect((await monitor()).releases[0]).toMatchObject({
    decisions: 1,
    challenges: { cases: 1, right: 0 },
  });
});

describe('the test of decline', () => {
  /** The first day, of ten answers each, on which there is a warning. */
  function findFirstWarning(seed, accuracyOn, tolerated) {
    const [random, days] = [seededRandom(seed), []];
    for (let day = 0; day < 60; day++) {
      days.push({
        day,
        cases: 10,
        right: Array.from({ length: 10 }, random).filter((draw) => draw < accuracyOn(day)).length,
      });
      if (findDecline(days, tolerated, 1)) return day;
    }
  }
  const seeds = Array.from({ length: 200 }, (_, seed) => seed + 1);

  it('warns of at most one release in a hundred that is just good enough, however often it is run', () => {
    expect(
      seeds.filter((seed) => findFirstWarning(seed, () => 0.85, 0.85) !== undefined).length,
    ).toBeLessThanOrEqual(2);
  });

  it('soon finds a fall that comes after a long good run', () => {
    const found = seeds
      .slice(0, 30)
      .map((seed) => findFirstWarning(seed, (day) => (day < 40 ? 0.95 : 0.4), 0.85));
    expect(found.every((day) => day >= 40 && day < 48)).toBe(true);
  });

  it('tolerates more where less was known at release', () => {
    const tolerated = [0, 20, 2000].map((cases) => findToleratedAccuracy({ cases, right: cases }));
    expect(tolerated.map((one) => one.toFixed(2))).toEqual(['0.50', '0.79', '0.95']);
  });
});

describe('true outcomes', () => {
  it('are reported by decision, by id or by file, and the latest report counts', async () => {
    const { workspace, owner, decide, read, monitor, compute } = await refundsWorkspace();
    const [a, b] = await decide([order('a'), order('b'), order('c')]);
    const report = async (input) =>
      workspace.run(owner, reportOutcomes, await compute(prepareReports, { concept, ...input }));
    await report({
      outcomes: [
        { decision: a.id, outcome: 'no' },
        { id: 'b', outcome: 'FALSE' },
      ],
    });
    await report({ file: toFile('Order,Refund\na,Yes\nc,\n'), asLabels: true });
    expect([(await read(a)).trueOutcome, (await read(b)).trueOutcome]).toEqual(['yes', 'no']);
    expect((await monitor()).releases[0]).toMatchObject({
      reports: { cases: 2, right: 1 },
      spotChecks: null,
    });
    expect((await taskOfConcept(workspace, concept)).labelled.slice(150)).toMatchObject([
      { text: 'refund(a)', label: 'yes' },
    ]);

    await expect(report({ file: toFile('Order,Refund\na,Yes\nb,Perhaps\n') })).rejects.toThrow(
      'cases.csv, line 3: “Perhaps” is not one of the outcomes: yes, no.',
    );
    await expect(report({ outcomes: [{ id: 'z', outcome: 'no' }] })).rejects.toThrow(
      'Outcome 1: no case with the id “z”',
    );
    await expect(report({ outcomes: [{ decision: 2, outcome: 'no' }] })).rejects.toThrow(
      'no decision 2 on “refund”',
    );
  });

  it('in a decided file give its accuracy, and the file comes back with its own columns', async () => {
    const { workspace, owner, as, monitor, compute } = await refundsWorkspace();
    const csv =
      'Note,Order,Amount,Condition,Days,Refund\n=1+1,a,40,Damaged,5,Yes\nlate,b,40,Used,5,Yes\n,c,500,Used,5,\n';
    const prepared = await compute(prepareDecidedFile, {
      concept,
      viewer: as('owner'),
      file: toFile(csv),
    });
    const file = (await workspace.run(owner, recordDecidedFile, prepared)).at(-1).position;
    expect(await compute(describeDecidedFile, { file, viewer: as('auditor') })).toMatchObject({
      outcomes: ['yes', 'no', '(refer)'].map((outcome) => ({ outcome, count: 1 })),
      referrals: 1,
      quality: { cases: 2, correct: 1 },
    });
    expect((await monitor()).reports.quality).toMatchObject({ cases: 2, correct: 1 });
    const { bytes } = await compute(exportDecidedFile, { file, viewer: as('owner') });
    const [header, first] = Buffer.from(bytes).toString().split('\r\n');
    expect(header).toMatch(
      /Note,Order,Amount,Condition,Days,Refund,Decided outcome,Final outcome,Rule,/,
    );
    expect(first).toMatch(/^'=1\+1,a,40,Damaged,5,Yes,yes,yes,2,1,/);
    await expect(compute(exportDecidedFile, { file, viewer: as('annotator') })).rejects.toThrow(
      'only the files',
    );
  });
});

it('the example warns its reviewers of rule 3, and the rules that it learns again end the warning', async () => {
  const time = '2026-06-01T09:00:00.000Z';
  const workspace = await perform({
    example: 'refunds',
    workspace: randomUUID(),
    time,
    files: new Map(),
    owners: [],
    withHistory: true,
  });
  const compute = (task, input) => workspace.compute(task, input);
  const [now, before] = [
    await loadMonitor(workspace, compute, { concept }),
    await loadMonitor(workspace, compute, { concept, release: 1 }),
  ];
  expect(before.declines.flatMap(({ rule }) => rule ?? [])).toEqual([3]);
  expect(now).toMatchObject({ release: 2, declines: [], timeline: { unit: 'week' } });
  expect(now.spotChecks.quality.accuracy.value).toBeGreaterThan(0.95);

  const { position } = workspace.sealed.findLast(({ event }) => event.type === 'ReleaseMade').event;
  const warn = (view, role) => listWorseReleases(view, { id: '', role }, compute);
  expect(await warn(workspace.at(position - 1), 'reviewer')).toMatchObject([
    { title: 'Release 1 has got worse', detail: expect.stringMatching(/^Rule 3 /) },
  ]);
  expect([
    await warn(workspace.at(position - 1), 'annotator'),
    await warn(workspace, 'reviewer'),
  ]).toEqual([[], []]);
  expect(workspace.head.time).toBe(time);
});
