import { describe, expect, it } from 'vitest';
import { readTables } from '@/server/formats/table/read';
import { taskOfTables } from '@/server/formats/task/tables';
import { choose } from '@/server/learn/active/choose';
import { learnHypothesis } from '@/server/learn/active/committee';
import { auto } from '@/server/learn/auto/method';
import { measureEvidence } from '@/server/learn/auto/tables/reasons/trust';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { withExamples } from '@/server/learn/task';
import { countRuleReasons } from '@/server/workspace/audit/provenance/reasons-behind';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { learnAndPropose } from '@/server/workspace/examples/propose';
import { setGuidance } from '@/server/workspace/inquiries/guidance/commands';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import { classifyWithReasons } from '@/server/workspace/labelling/reasons/commands';
import { loadProposal } from '@/server/workspace/review/proposals/proposals';
import { verify } from '@/server/workspace/verification/verify';
import { relearnWithout } from '@/server/workspace/verification/what-if';
import { learn } from '@/tests/learn/auto/support';
import { linesOfAudit, toAuditFile } from '@/tests/support/audit';
import { generateMessages } from '@/tests/support/messages';
import { importTable } from '../imports/support';

async function readTask(csv) {
  const tables = await readTables({ name: 'cases.csv', bytes: Buffer.from(csv) });
  return taskOfTables(tables).task;
}

const explain = (task, count, point) =>
  withExamples(
    task,
    task.examples.slice(0, count).map((one, at) => ({ ...one, reasons: [point(at)] })),
  );
const write = (task) => learn(task, {}, { rulesOnly: true }).program.join('\n');
const listKinds = (task) => learn(task, {}, { rulesOnly: true }).findings.map(({ kind }) => kind);

/** Receipts decide. In the first 16 claims the city says just the same, and later ones tell them apart. */
const CLAIMS = Array.from({ length: 60 }, (_, at) => {
  const hasReceipt = at % 2 === 0;
  const city = (at < 16 ? hasReceipt : at % 4 < 2) ? 'Oslo' : 'Rome';
  const cells = [city, hasReceipt ? 'kept' : 'lost', ['meal', 'taxi', 'hotel'][at % 3]];
  return { id: `c${at}`, cells, label: hasReceipt ? 'yes' : 'no' };
});
const HEADER = 'id,city,receipt,kind';
const claims = await readTask(
  [`${HEADER},class`, ...CLAIMS.map(({ id, cells, label }) => [id, ...cells, label].join())].join(
    '\n',
  ),
);

describe('auto', () => {
  it('takes the column that people point at, where the labels cannot tell two apart', () => {
    expect(write(withExamples(claims, claims.examples.slice(0, 16)))).toContain('city(');
    const explained = explain(claims, 16, (at) => ({ column: at === 5 ? 'kind' : 'receipt' }));
    expect(write(explained)).toContain('receipt(');
    expect(write(explained)).not.toContain('city(');
    expect(listKinds(explained)).toEqual(['reasons-followed']);
  });

  it('learns a word from one case, if people have pointed at words that recur', async () => {
    const { rows } = generateMessages(
      { fees: ['refund'], cards: ['stolen'], other: ['moved'] },
      30,
    );
    const lines = rows.map(({ id, text, topic }) => [id, text, topic].join());
    lines[0] = lines[0].replace('refund', 'overcharged');
    lines[1] = lines[1].replace('stolen', 'swallowed');
    const task = await readTask(['id,message,class', ...lines].join('\n'));
    const point = (at) => ({
      column: 'message',
      wordIndex: rows[at].text.split(' ').indexOf(rows[at].keyword),
    });
    expect(write(task)).not.toMatch(/overcharged|swallowed/);
    expect(write(explain(task, 30, point))).toMatch(/overcharged|swallowed/);
  });

  it('is not misled by someone who always points at the same wrong column', () => {
    for (const column of ['city', 'kind'])
      expect(write(explain(claims, 60, () => ({ column })))).toBe(write(claims));
  });

  it('learns from random reasons what it learns from none, and says so', () => {
    const random = seededRandom(1);
    const point = () => ({ column: ['city', 'receipt', 'kind'][randomBelow(random, 3)] });
    for (const count of [16, 24, 60]) {
      const explained = explain(claims, count, point);
      expect(write(explained)).toBe(write(withExamples(claims, claims.examples.slice(0, count))));
      expect(listKinds(explained)).toEqual(['reasons-unhelpful']);
    }
  });

  it('keeps out a barred column, however often it is pointed at', () => {
    const barred = {
      ...explain(claims, 16, () => ({ column: 'receipt' })),
      wishes: { ignoredColumns: ['receipt'] },
    };
    expect(write(barred)).not.toContain('receipt');
    expect(listKinds(barred)).toEqual(['reasons-unusable']);
  });

  it('finds strong evidence in random reasons no more often than the bound allows', () => {
    const random = seededRandom(2);
    const offered = [0, 1, 2, 3, 4, 5];
    const draw = () =>
      Array.from({ length: 20 }, () => ({ offered, pointed: [randomBelow(random, 6)] }));
    const strong = Array.from({ length: 400 }, () => measureEvidence(draw())).filter(
      (bits) => bits > 4,
    );
    expect(strong.length).toBeLessThan(400 / 2 ** 4);
    expect(measureEvidence(Array(6).fill({ offered, pointed: [2] }))).toBeGreaterThan(4);
  });
});

describe('the queue', () => {
  it('turns to the values of the pointed column that nobody has answered yet', async () => {
    const random = seededRandom(3);
    const pick = (names) => names[randomBelow(random, names.length)];
    const rows = Array.from({ length: 200 }, (_, at) => {
      const region = at === 150 ? 'east' : ['north', 'south'][at % 2];
      const others = Array.from({ length: 6 }, () => pick([...'abcdefgh']));
      return [`c${at}`, ...others, region, region === 'north' ? 'yes' : 'no'].join();
    });
    const task = await readTask(['id,q1,q2,q3,q4,q5,q6,region,class', ...rows].join('\n'));
    const askFirst = (known) =>
      choose(known, learnHypothesis(auto, known, 1), task.examples.slice(8), 1).map(
        ({ index }) => index + 8,
      );
    expect(askFirst(explain(task, 8, () => ({ column: 'region' })))).toEqual([150]);
  });

  it('claims no disagreement while the learner has found no pattern', async () => {
    const rows = Array.from(
      { length: 40 },
      (_, at) => `m${at},word${at} and thing${at} again,${at < 14 ? ['yes', 'no'][at % 2] : ''}`,
    );
    const { workspace, owner, scope } = await importTable(
      { 'm.csv': ['id,text,spam', ...rows].join('\n') },
      { label: 'spam' },
    );
    await workspace.run(owner, setGuidance, { concept: scope.concept, on: true });
    await workspace.runJobs({ background: true });
    const said = (await loadInstances(workspace, scope))
      .flatMap(({ reason }) => reason ?? [])
      .join();
    expect(said).toContain('has found no pattern yet');
    expect(said).not.toContain('disagree');
  });
});

it('a team’s reasons reach the rule and its provenance, and what-if and verify repeat them', async () => {
  const csv = [HEADER, ...CLAIMS.map(({ id, cells }) => [id, ...cells].join())].join('\n');
  const team = await importTable({ 'claims.csv': csv }, { label: null, concept: 'approved' });
  const { workspace, owner, reviewer, annotator, auditor, scope, named } = team;
  for (const [at, { id, label }] of CLAIMS.slice(0, 16).entries()) {
    const answer = { ...named(id), answer: label };
    if (at >= 8) await team.answer(id, label, {}, reviewer);
    else
      await workspace.run(annotator, classifyWithReasons, {
        ...answer,
        reasons: [{ column: 'receipt' }],
      });
  }
  const proposal = await learnAndPropose(workspace, owner, {
    concept: scope.concept,
    method: 'auto',
    folds: 0,
  });
  expect((await loadProposal(workspace, proposal)).change.add.join()).toContain('receipt(');
  await approveAndPromote(workspace, reviewer, proposal);

  const count = async (id, role) =>
    (await workspace.compute(countRuleReasons, { rule: 1, viewer: { id, role } })).reasons;
  expect(await count(auditor, 'auditor')).toMatchObject([
    { header: 'receipt', times: 4, isTested: true },
  ]);
  expect(await count(await team.join('annotator'), 'annotator')).toEqual([]);

  const relearn = async (member) =>
    (await workspace.compute(relearnWithout, { rule: 1, without: { member } })).rows
      .filter(({ status }) => status !== 'retired')
      .map(({ rule }) => rule.clause)
      .join();
  expect(await relearn(annotator)).toContain('city(');
  expect(await relearn(reviewer)).toContain('receipt(');
  expect(await verify(toAuditFile(await linesOfAudit(workspace)))).toMatchObject({
    verified: true,
    learners: [{ result: 'reproduced' }],
  });
});
