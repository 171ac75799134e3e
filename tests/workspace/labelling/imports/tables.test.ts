import { describe, expect, test } from 'vitest';
import { readTables } from '@/server/formats/table/read';
import { mergeSpellings } from '@/server/formats/table/spellings';
import { plainSentence } from '@/server/model/wording/sentence';
import { holds } from '@/server/logic/solve';
import { readGoal } from '@/server/logic/syntax/read';
import {
  challengeDecision,
  prepareChallenge,
  recordDecisions,
} from '@/server/workspace/decisions/deciding/commands';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { previewTables } from '@/server/workspace/labelling/imports/preview';
import { importFiles, buildSubmission } from '@/server/workspace/labelling/imports/script';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { describeCases, phraseQuestion } from '@/server/workspace/labelling/labels/cards';
import { classify } from '@/server/workspace/labelling/labels/commands';
import { exportLabels } from '@/server/workspace/labelling/labels/export';
import { instanceId, loadInstances } from '@/server/workspace/labelling/labels/instances';
import { loadProgress } from '@/server/workspace/labelling/labels/tallies';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { memoryWorkspace } from '@/tests/support/workspace';

const LOANS =
  'id,amount,region,approved\n001,10,North,Yes\n002,20,north,no\n003,30,South,\n004,?,North,\n';
const scope = { concept: 'approved/1', inquiry: null };

async function imported(files: Record<string, string> = { 'loans.csv': LOANS }, choices = {}) {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  const source = workspace.position + 2;
  const result = await importFiles(workspace, owner, files, choices);
  return {
    ...team,
    source,
    result,
    holds: async (goal: string) => holds(await loadBasicKnowledge(workspace), readGoal(goal)),
    labels: async () =>
      Object.fromEntries(
        (await loadInstances(workspace, scope)).map(({ text, label }) => [
          text.slice(10, 13),
          label,
        ]),
      ),
    answer: (id: string, answer: string) =>
      workspace.run(team.annotator, classify, {
        ...scope,
        instance: instanceId(`approved('${id}')`),
        answer,
      }),
  };
}

test('rows become facts and cases, and labels keep their source', async () => {
  const { workspace, result, holds, labels } = await imported();
  expect(result).toMatchObject({ concept: 'approved/1', added: 4, labels: 2 });
  expect(await labels()).toEqual({ '001': 'yes', '002': 'no', '003': null, '004': null });
  expect(await holds("region('002', 'North'), amount('002', 20)")).toBe('yes');
  expect(await holds("amount('004', A), (A > 0 ; A =< 0)")).toBe('no');
  const labelled = (await loadInstances(workspace, scope)).find(({ label }) => label === 'yes')!;
  expect(labelled.imported?.source).toBe('loans.csv');
  expect(plainSentence(phraseQuestion(labelled, await loadPhrasebook(workspace)).conclusion)).toBe(
    '001 is approved',
  );
});

test('other labels make a concept with classes', async () => {
  const { workspace, result } = await imported(
    { 'a.csv': 'id,x,Risk\na,1,Very high\nb,2,low\nc,3,' },
    { label: 'Risk' },
  );
  const cases = await loadInstances(workspace, { concept: result.concept!, inquiry: null });
  expect(cases.map(({ label }) => label).sort()).toEqual(["'Very high'", 'low', null]);
  const first = cases.find(({ text }) => text === 'risk(a)')!;
  expect(plainSentence(phraseQuestion(first, await loadPhrasebook(workspace)).conclusion)).toBe(
    'the risk of a is …',
  );
});

test('a card has the row and the rows joined to it, and never the label', async () => {
  const payments = 'loan_id,paid\n1,5\n1,7\n2,9';
  const { workspace } = await imported({ 'payments.csv': payments, 'loans.csv': LOANS });
  const [card] = await workspace.compute(describeCases, { ...scope, texts: ["approved('001')"] });
  expect(card.fields).toEqual([
    { column: 'amount', name: 'amount', value: '10', isText: false },
    { column: 'region', name: 'region', value: 'North', isText: false },
  ]);
  expect(card.related).toEqual([
    {
      title: 'payments',
      columns: ['paid'],
      columnIds: ['payment_paid'],
      rows: [['5'], ['7']],
      more: 0,
    },
  ]);
});

test('rows of different tables that have the same id are different things', async () => {
  const { holds } = await imported({
    'loans.csv': 'id,branch_id,approved\n1,2,yes\n2,2,no',
    'branches.csv': 'id,size\n1,5\n2,9',
  });
  expect(await holds("branch_id('1', Branch), branch_size(Branch, 9)")).toBe('yes');
  expect(await holds("branch_size('1', _)")).toBe('no');
});

test('the preview asks about dates, and its corrections are applied', async () => {
  const { workspace, owner } = await memoryWorkspace();
  const files = { 'a.csv': 'id,due,secret\nx,03/04/2021,1' };
  const preview = await workspace.compute(previewTables, buildSubmission(files));
  expect(preview.mistake).toMatch(/day or the month first/);
  expect(preview.tables[0].columns[1].question).toBe('03/04/2021');
  const columns = [
    { name: 'due', dateOrder: 'month-first' as const },
    { name: 'secret', omit: true },
  ];
  await importFiles(workspace, owner, files, { tables: [{ name: 'a', columns }] });
  const knowledge = await loadBasicKnowledge(workspace);
  expect([knowledge.predicates(), holds(knowledge, readGoal('due(x, 20210304)'))]).toEqual([
    ['due/2'],
    'yes',
  ]);
});

test('a second table with the same headers gets predicates of its own', async () => {
  const { workspace, owner, holds } = await imported();
  await importFiles(workspace, owner, { 'grants.csv': 'id,amount\n001,99' });
  expect([await holds("grant_amount('001', 99)"), await holds("amount('001', 99)")]).toEqual([
    'yes',
    'no',
  ]);
});

test('awkward cells are the same on export', async () => {
  const csv = 'id,"a, b",note,note,approved\r\n00140,"x\ny",\'=1+1,张伟,yes\r\n';
  const { workspace, auditor } = await imported({ 'a.csv': csv });
  const request = { ...scope, viewer: { id: auditor, role: 'auditor' as const }, people: [] };
  expect(
    new TextDecoder().decode(await workspace.compute(exportLabels, { ...request, part: 'cases' })),
  ).toBe(csv);
  const bytes = await workspace.compute(exportLabels, { ...request, part: 'workbook' });
  const [cases, , labels] = await readTables({ name: 'a.xlsx', bytes });
  expect(cases.columns.map(({ spellings }) => spellings[0])).toEqual([
    '00140',
    'x\ny',
    '=1+1',
    '张伟',
    'yes',
  ]);
  expect(labels.columns.map(({ spellings }) => spellings[0])).toEqual([
    '00140',
    'yes',
    'imported',
    '0',
    '',
    'a.csv',
  ]);
});

describe('importing again', () => {
  const LATER =
    'id;amount;region;approved\n002;20;NORTH;yes\n003;35;South;\n004;;NORTH;\n005;50;NORTH;no\n';

  test('the preview shows what would change, and changes nothing', async () => {
    const { workspace, source, answer } = await imported();
    await answer('003', 'yes');
    const { changes } = await workspace.compute(
      previewTables,
      buildSubmission({ 'v2.csv': LATER }, { source }),
    );
    expect(changes).toMatchObject({
      flagged: 1,
      relabelled: 1,
      tables: [
        {
          added: { ids: ['005'] },
          removed: { ids: ['001'] },
          examples: [{ id: '003', cells: [{ column: 'amount', before: '30', after: '35' }] }],
        },
      ],
    });
  });

  test('answers are kept, changed cases are flagged, and spellings stay', async () => {
    const { workspace, owner, source, answer, labels, holds } = await imported();
    await answer('003', 'yes');
    await answer('004', 'no');
    const result = await importFiles(workspace, owner, { 'v2.csv': LATER }, { source });
    expect(result).toMatchObject({ added: 1, changed: 1, removed: 1, flagged: 1 });
    expect(await labels()).toEqual({ '002': 'yes', '003': 'yes', '004': 'no', '005': 'no' });
    expect(await loadProgress(workspace, scope)).toMatchObject({ cases: 4, flagged: 1 });
    expect(await holds("region('005', 'North')")).toBe('yes');
  });

  test('a row that returns has its answers and its label again', async () => {
    const { workspace, owner, source, answer, labels } = await imported();
    await answer('003', 'yes');
    await importFiles(workspace, owner, { 'loans.csv': LOANS.replace(/003.*\n/, '') }, { source });
    await importFiles(workspace, owner, { 'loans.csv': LOANS }, { source });
    expect((await labels())['003']).toBe('yes');
  });

  test('an imported label that goes against an answer is a dispute', async () => {
    const { workspace, owner, source, answer } = await imported();
    await answer('003', 'yes');
    await importFiles(
      workspace,
      owner,
      { 'loans.csv': LOANS.replace('South,', 'South,no') },
      { source },
    );
    expect(await loadProgress(workspace, scope)).toMatchObject({ disputed: 1 });
  });

  test('a change in a joined row flags its case', async () => {
    const files = (paid: number) => ({
      'loans.csv': LOANS,
      'payments.csv': `loan_id,paid\n2,1\n1,${paid}`,
    });
    const { workspace, owner, source } = await imported(files(5));
    expect(await importFiles(workspace, owner, files(6), { source })).toMatchObject({
      changed: 1,
      flagged: 1,
    });
  });
});

describe('more rows of a table', () => {
  const MORE = 'id;Region;amount\n005;NORTH;1,5\n003;East;30\n';
  async function added(text = MORE) {
    const team = await imported();
    const { workspace, owner, source } = team;
    return {
      ...team,
      result: await importFiles(workspace, owner, { 'may.csv': text }, { source, keepRows: true }),
    };
  }

  test('join those that are there, which keep their facts and labels', async () => {
    const { result, holds, labels } = await added('id;region;amount\n005;NORTH;1,5\n003;East;30\n');
    expect(result).toMatchObject({ added: 1, changed: 1, removed: 0 });
    expect(await labels()).toEqual({
      '001': 'yes',
      '002': 'no',
      '003': null,
      '004': null,
      '005': null,
    });
    expect(
      await holds(
        "amount('001', 10), amount('005', 1.5), region('005', 'North'), region('003', 'East')",
      ),
    ).toBe('yes');
    expect(await holds("region('003', 'South')")).toBe('no');
  });

  test('may spell a header otherwise', async () => {
    const { holds } = await added();
    expect(await holds("region('001', 'North'), findall(R, region('003', R), ['East'])")).toBe(
      'yes',
    );
  });

  test('may lack a column, or bring a new one and labels', async () => {
    const { workspace, holds, labels } = await added(
      'id,amount,floor,approved\n005,7,2,no\n001,11,3,no\n',
    );
    expect(await labels()).toMatchObject({ '001': 'no', '002': 'no', '005': 'no' });
    expect(await holds("region('001', 'North'), floor('001', 3), \\+ region('005', _)")).toBe(
      'yes',
    );
    expect((await loadPhrasebook(workspace)).states('region/2')).toBe(true);
  });

  test('leave the label column known to the next update', async () => {
    const { workspace, owner, source } = await added();
    expect(await importFiles(workspace, owner, { 'loans.csv': LOANS }, { source })).toMatchObject({
      labels: 2,
      removed: 1,
    });
  });

  async function addedTo(table, more, choices = {}, moreChoices = {}) {
    const team = await imported({ 'all.csv': table }, choices);
    const again = (files, more) =>
      importFiles(team.workspace, team.owner, files, { source: team.source, ...more });
    await again({ 'may.csv': more }, { keepRows: true, ...moreChoices });
    return { ...team, again };
  }

  test('are read as the table was, however few their columns', async () => {
    const table = 'id;region;price;a;b;ssn\na1;North;1.200,50;x;x;p\na2;North;2.300;y;y;q\n';
    const omitting = { tables: [{ name: 'all', columns: [{ name: 'ssn', omit: true }] }] };
    const { holds, again } = await addedTo(table, 'id,region\na3,north\n', omitting);
    await again({ 'june.csv': 'id,price\na4,2.300\n' }, { keepRows: true });
    expect(await holds("region(a3, 'North'), price(a4, 2300)")).toBe('yes');
    await again({ 'all.csv': table });
    await expect(holds('ssn(a1, _)')).rejects.toThrow('ssn');
  });

  test('keep columns with like headers apart', async () => {
    const table = 'id,Fee ($),Fee (%)\na1,100,2\na2,200,3\n';
    const { holds } = await addedTo(table, 'id,Fee ($),Fee (%)\na3,300,4\n');
    expect(await holds('fee_dollars(a3, 300), fee_percent(a3, 4)')).toBe('yes');
    const partial = await addedTo(table, 'id,Fee (%)\na1,5\n');
    expect(await partial.holds('fee_dollars(a1, 100), fee_percent(a1, 5)')).toBe('yes');
  });

  test('cannot turn a column of facts into labels', async () => {
    const adding = addedTo(
      'id,paid,size\na1,yes,1\na2,no,2\n',
      'id,paid\na3,no\n',
      {},
      { label: 'paid', concept: 'settled' },
    );
    await expect(adding).rejects.toThrow('is an ordinary column of the table');
  });

  test('are refused without the id column', async () => {
    await expect(added('amount,region\n5,North\n5,South\n')).rejects.toThrow('the same id column');
  });

  test('are what the preview of an update points to, where labels would go', async () => {
    const { workspace, source } = await imported();
    const withdrawn = async (keepRows) =>
      (
        await workspace.compute(
          previewTables,
          buildSubmission({ 'may.csv': MORE }, { source, keepRows }),
        )
      ).changes.withdrawn;
    expect([await withdrawn(false), await withdrawn(true)]).toEqual([2, 0]);
  });

  test('replace the facts that a challenged decision brought', async () => {
    const { workspace, owner, reviewer, source, holds, answer } = await imported();
    const change = { kind: 'edit', add: ["approved(L) :- region(L, 'North')."], retire: [] };
    const opening = {
      concept: scope.concept,
      title: 'T',
      description: '',
      change,
      origin: { kind: 'written' },
    };
    await approveAndPromote(
      workspace,
      reviewer,
      (await workspace.run(owner, openProposal, opening))[0].position,
    );
    const viewer = { id: owner, role: 'owner' };
    for (const id of ['005', '006', '109']) {
      const cases = [{ id, values: { region: 'Nroth' } }];
      const decided = await workspace.compute(decideCases, {
        concept: scope.concept,
        cases,
        viewer,
      });
      const [{ position: decision }] = await workspace.run(owner, recordDecisions, decided);
      await workspace.run(
        owner,
        challengeDecision,
        await workspace.compute(prepareChallenge, { decision, note: '', viewer }),
      );
    }
    await answer('109', 'yes');
    const add = (text) =>
      importFiles(workspace, owner, { 'may.csv': text }, { source, keepRows: true });
    await add('id,amount\n006,1\n');
    expect(await add('id,region\n005,North\n109,North\n')).toMatchObject({ flagged: 1 });
    expect(await holds("findall(I, region(I, 'Nroth'), ['006']), region('109', 'North')")).toBe(
      'yes',
    );
  });
});

test('Y, yes and TRUE are one value in a column of answers, and in no other', async () => {
  const { holds } = await imported({
    'a.csv': 'id,paid,side\na,Y,N\nb,yes,No\nc,Y,S\nd,N,N\ne,FALSE,N\nf,N,N\n',
  });
  expect(await holds("paid(b, 'Y'), paid(e, 'N'), side(b, 'No')")).toBe('yes');
});

test('a spelling keeps the known value that it had, where two mean yes', () => {
  expect(mergeSpellings(['y', 'YES', 'TRUE'], [1, 1, 1], ['Y', 'yes', 'N'])).toEqual([
    'Y',
    'yes',
    'yes',
  ]);
});

test('a new table is warned that it shares ids with another, unless its rows are numbered', async () => {
  const { workspace } = await imported();
  const warnings = async (ids: string[], choices = {}) => {
    const plants = `id,colour,edible\n${ids[0]},red,yes\n${ids[1]},blue,no\n${ids[2]},red,yes\n`;
    const submission = buildSubmission({ 'plants.csv': plants }, choices);
    const { tables, mistake } = await workspace.compute(previewTables, submission);
    expect(mistake).toBeNull();
    return tables[0].notes.filter(({ message }) => message.includes('shares'));
  };
  expect(await warnings(['001', '002', '009'])).toMatchObject([
    { kind: 'caution', message: expect.stringContaining('shares 2 ids with “loans.csv”') },
  ]);
  expect(await warnings(['p1', 'p2', 'p3'])).toEqual([]);
  const numbered = { tables: [{ name: 'plants', id: null }] };
  expect(await warnings(['001', '002', '009'], numbered)).toEqual([]);
});
