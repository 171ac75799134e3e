import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { removeSource } from '@/server/workspace/data/knowledge/commands';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { decisionForm } from '@/server/workspace/decisions/deciding/form';
import { previewFile } from '@/server/workspace/decisions/deciding/preview';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { claimsWorkspace } from '../../support/claims';

const fixture = (name) => readFileSync(`tests/fixtures/decide/${name}`);
const concept = 'decision/2';
let team;

beforeAll(async () => {
  team = await claimsWorkspace();
  await team.workspace.run(team.owner, removeSource, { source: team.source });
  await importFiles(
    team.workspace,
    team.owner,
    { 'claims.csv': fixture('claims.csv') },
    { label: 'Decision' },
  );
  await team.release(
    ["decision(C, 'Reject') :- amount(C, A), A > 1000.", "decision(_, 'Approve')."],
    { concept },
  );
});

function run(task, name, text?, more = {}) {
  const file = { name, bytes: text === undefined ? fixture(name) : Buffer.from(text) };
  const viewer = { id: team.owner, role: 'owner' };
  return team.workspace.compute(task, { concept, viewer, file, ...more });
}

const brief = (decided) => decided.map((one) => `${one.case} ${one.outcome}`);

describe('a file of cases', () => {
  it.each([0, 500])(
    'is refused for an amount that cannot be read, with %i more rows',
    async (more) => {
      const rows = Array.from({ length: more }, (_, n) => `W${n},Travel,${n},Yes,5\n`).join('');
      const text = fixture('unreadable-amount.csv') + rows;
      for (const task of [decideCases, previewFile]) {
        await expect(run(task, 'new.csv', text)).rejects.toThrow(
          /^new.csv:5:3: Amount is a number .*“15OO”/,
        );
      }
    },
  );

  it('keeps its ids, however few', async () => {
    expect(brief(await run(decideCases, 'three-rows.csv'))).toEqual([
      "decision('X7') 'Approve'",
      "decision('X8') 'Reject'",
      "decision('X9') 'Approve'",
    ]);
  });

  it('keeps its ids beside a blank one, whose line is named', async () => {
    const decided = await run(decideCases, 'one-blank-id.csv');
    const [blank, ...others] = decided.filter((one) => !/^decision\('L\d+'\)$/.test(one.case));
    expect(others).toEqual([]);
    expect(blank.case).toMatch(/^decision\(case_\d+\)$/);
    expect(blank.cautions).toEqual([expect.stringContaining('Line 32 has no id in')]);
  });

  it('is logged against its own ids, and never against another column of ids', async () => {
    expect((await run(decideCases, 'another-id-first.csv')).map((one) => one.case)).toEqual([
      "decision('G1')",
      "decision('G2')",
      "decision('G3')",
    ]);
    const rows = Array.from({ length: 30 }, (_, n) => `EMP${n},5`);
    const [first] = await run(decideCases, 'a.csv', ['Employee ID,Amount', ...rows].join('\n'));
    expect(first.case).toMatch(/^decision\(case_\d+\)$/);
  });

  it.each([
    'Claim,Kind\nN1,Travel\n',
    'Claim,Amout\nN1,5\n',
    'Claim\nN1\n',
    'Claim,Kind\nC001,Travel\n',
  ])('is refused without a column that the rules need: %j', async (text) => {
    await expect(run(decideCases, 'a.csv', text)).rejects.toThrow('lacks a column for Amount');
  });

  it('may be the imported file itself', async () => {
    const decided = await run(decideCases, 'claims.csv');
    expect(decided.length).toBeGreaterThan(200);
    expect(new Set(decided.map(({ facts }) => facts))).toEqual(new Set(['']));
  });

  it('says which rows share an id', async () => {
    const [, second] = await run(decideCases, 'a.csv', 'Claim,Amount\nN1,5\nN1,5000\n');
    expect(second).toMatchObject({
      outcome: "'Reject'",
      cautions: [expect.stringContaining('Lines 2 and 3')],
    });
  });
});

describe('a preview', () => {
  it('tells the ids, how each column is read, and the outcomes', async () => {
    const text = 'Employee ID,Claim,Amount,Tenure\nE1,G1,"1,200.50",3\nE1,G2,,long\nE2,G3,7,4\n';
    const preview = await run(previewFile, 'a.csv', text);
    expect(preview).toMatchObject({
      total: 3,
      columns: [
        { header: 'Employee ID', use: 'ignored' },
        { header: 'Claim', use: 'id' },
        { header: 'Amount', use: 'consulted', type: 'number', example: '1200.5', missing: 1 },
        { header: 'Tenure', use: 'kept', missing: 1 },
      ],
      warnings: [expect.stringMatching(/^a.csv:3:4: Tenure is a number .* counts as missing/)],
      outcomes: [
        { outcome: "'Approve'", count: 2 },
        { outcome: "'Reject'", count: 1 },
      ],
    });
    expect(preview.rows.map(({ id }) => id)).toEqual(['G1', 'G2', 'G3']);
  });

  it('does not hold for a later release', async () => {
    await expect(
      run(decideCases, 'three-rows.csv', undefined, { previewedRelease: 0 }),
    ).rejects.toThrow('Release 1 was made after this preview');
  });
});

it('the form asks for what the rules consult, and offers the other columns by their types', async () => {
  const { idColumn, fields, otherFields } = await team.workspace.compute(decisionForm, { concept });
  const describeField = ({ label, slots }) => `${label} ${slots[0].kind}`;
  expect([idColumn, fields.map(describeField)]).toEqual(['Claim', ['Amount number']]);
  expect(otherFields.map(describeField)).toEqual([
    'Kind text',
    'Receipt text',
    'Tenure number',
    'Region text',
    'Filed date',
  ]);
});

it('a new case never takes the id of a numbered row', async () => {
  const { workspace, owner, release } = await claimsWorkspace();
  const rows = Array.from(
    { length: 200 },
    (_, n) => `${n % 9},${n % 2 ? 'a' : 'b'},${n % 9 > 4 ? 'yes' : 'no'}`,
  );
  const csv = ['size,tone,big', ...rows].join('\n');
  await importFiles(workspace, owner, { 'things.csv': csv }, { label: 'big' });
  await release(['big(C) :- size(C, S), S > 4.'], { concept: 'big/1' });
  const request = { concept: 'big/1', viewer: { id: owner, role: 'owner' } };
  const file = { name: 'new.csv', bytes: Buffer.from('size,tone\n70,a\n-1,b\n') };
  const decided = [
    ...(await workspace.compute(decideCases, { ...request, file })),
    ...(await workspace.compute(decideCases, { ...request, cases: [{ values: { size: 70 } }] })),
  ];
  expect(decided.map(({ outcome }) => outcome)).toEqual(['yes', 'no', 'yes']);
});
