import { describe, expect, it } from 'vitest';
import { openFlags } from '@/server/workspace/audit/provenance/flags';
import { eraseRows } from '@/server/workspace/core/row-block';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { ask, judge } from '@/server/workspace/data/queries/script';
import { markReferenceData } from '@/server/workspace/data/sources/reference-data';
import { listStoredSources } from '@/server/workspace/data/sources/sources';
import { readStoredDataset } from '@/server/workspace/data/tables/dataset';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { loadDecision } from '@/server/workspace/decisions/deciding/decisions';
import { recordDecisions } from '@/server/workspace/decisions/deciding/record';
import { eraseCases, prepareErasure } from '@/server/workspace/erasure/commands';
import { expireDecisions, setRetention } from '@/server/workspace/erasure/retention';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { learnAndPropose } from '@/server/workspace/examples/propose';
import { inductionOverview } from '@/server/workspace/inquiries/induction/overview';
import { loadInquiry } from '@/server/workspace/inquiries/inquiry/inquiries';
import { KEPT_FACTS } from '@/server/workspace/data/sources/wording';
import { startFrom } from '@/server/workspace/inquiries/induction/script';
import { changeColumn, prepareColumnChange } from '@/server/workspace/labelling/imports/columns';
import { findPersonalKind } from '@/server/workspace/labelling/imports/id-notes';
import { previewTables } from '@/server/workspace/labelling/imports/preview';
import { buildSubmission, importFiles } from '@/server/workspace/labelling/imports/script';
import { classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { describeVerification } from '@/server/workspace/verification/report';
import { verify } from '@/server/workspace/verification/verify';
import { linesOfAudit, rewritten, takeCheckpoint, toAuditFile } from '../../support/audit';
import { memoryWorkspace } from '../../support/workspace';
import { CHOICES, concept, decodeAudit, erase, FILES, MARKER, writeClaims } from './support';

async function imported(files = FILES, choices = CHOICES) {
  const team = await memoryWorkspace();
  const { workspace, owner, reviewer, annotator } = team;
  await importFiles(workspace, owner, files, choices);
  const [{ id: source }] = await listStoredSources(workspace);
  return {
    ...team,
    source,
    note: (id, note) =>
      workspace.run(annotator, classifyCase, {
        concept,
        text: `paid('${id}')`,
        answer: 'no',
        note,
      }),
    async release(...add) {
      const change = { kind: 'edit', add, retire: [] };
      const opening = { concept, title: 'T', description: '', change, origin: { kind: 'written' } };
      await approveAndPromote(
        workspace,
        reviewer,
        (await workspace.run(owner, openProposal, opening))[0].position,
      );
    },
    prepareDecision: (one) =>
      workspace.compute(decideCases, {
        concept,
        viewer: { id: owner, role: 'owner' },
        cases: [one],
      }),
    async decide(one) {
      return (await workspace.run(owner, recordDecisions, await this.prepareDecision(one)))[0]
        .position;
    },
    async listRows(view = workspace) {
      const { tables } = await readStoredDataset(view, (await listStoredSources(view))[0].content);
      return tables.map(({ ids }) => ids);
    },
    findMarker: async () =>
      decodeAudit(await linesOfAudit(workspace)).filter((text) => MARKER.test(text)),
    verify: async (options?) => verify(toAuditFile(await linesOfAudit(workspace)), options),
  };
}

const SINGLE = [{ 'claims.csv': FILES['claims.csv'] }, CHOICES] as const;

describe('rows', () => {
  it('go with their linked rows from every revision, but for those that another case needs', async () => {
    const team = await imported();
    const { workspace, owner, source } = team;
    const before = workspace.position;
    const changed = FILES['claims.csv'].replace('Qzxvwkcity', 'Qzxvwktown');
    await importFiles(workspace, owner, { 'claims.csv': changed }, { source });
    const { erased, remaining } = await erase(team, ['C7', 'C1']);

    for (const view of [workspace, workspace.at(before)]) {
      const [claims, bills, customers] = await team.listRows(view);
      expect([claims.length, bills, customers]).toEqual([38, ['bill_4'], ['K0', 'K1', 'K2']]);
    }
    expect(await team.findMarker()).toEqual([]);
    expect(erased).toContain('3 rows of the table “bills”');
    expect(remaining).toContain('1 row of the table “customers”, which other cases refer to');
  });

  it.each([
    ['goes from revisions that lack the case', 'K0', ['K0', 'K1', 'K2']],
    ['stays if a later case needs it', 'K9', ['K0', 'K1', 'K2', 'K9']],
  ])('of a removed case are found, and their customer %s', async (_, customer, left) => {
    const team = await imported();
    const later = `${writeClaims(7)}\nC50,5,Person 50,Oslo,Old,${customer},Nothing to add to it so far,yes`;
    await importFiles(team.workspace, team.owner, { 'claims.csv': later }, { source: team.source });
    await erase(team, ['C7']);
    expect((await team.listRows())[2]).toEqual(left);
    expect((await team.findMarker()).some((text) => text.includes('qzxvwkplan'))).toBe(
      customer === 'K9',
    );
    expect((await team.verify()).firstBad).toBeNull();
  });

  it('can all be erased, and imported again', async () => {
    const files = { 'claims.csv': writeClaims(4) };
    const team = await imported(files, CHOICES);
    await erase(team, ['C0', 'C1', 'C2', 'C3']);
    expect(await team.listRows()).toEqual([[]]);
    const again = await importFiles(team.workspace, team.owner, files, { source: team.source });
    expect(again).toMatchObject({ added: 4 });
    expect((await team.verify()).firstBad).toBeNull();
  });

  it('keep their numbers when a column is changed after an erasure', async () => {
    const team = await imported(
      { 'claims.csv': 'Amount,Paid\n1,yes\n2,no\n3,yes\n4,no\n' },
      { label: 'Paid', tables: [{ name: 'claims', id: null }] },
    );
    const { workspace, owner, source } = team;
    await erase(team, ['claim_2']);
    const change = { source, table: 'claims', change: { name: 'Amount', type: 'category' } };
    await workspace.run(owner, changeColumn, await workspace.compute(prepareColumnChange, change));
    expect(await team.listRows()).toEqual([['claim_1', 'claim_3', 'claim_4']]);
  });

  it('are stored once, however often the table is added to or imported again', async () => {
    const team = await imported({ 'claims.csv': writeClaims(30) }, CHOICES);
    const { workspace, owner, source } = team;
    const [header, ...rows] = writeClaims().split('\n');
    await importFiles(
      workspace,
      owner,
      { 'more.csv': [header, ...rows.slice(30, 35)].join('\n') },
      { source, keepRows: true },
    );
    await importFiles(
      workspace,
      owner,
      { 'all.csv': writeClaims().replace('Person 3,', 'Other,') },
      { source },
    );
    const saved = workspace.sealed.filter(({ event }) => event.type === 'SourceSaved');
    const countLines = (hash) =>
      Buffer.from(workspace.contents.get(hash)).toString().split('\n').length;
    expect(saved.map(({ event }) => event.data.rows.map(countLines))).toEqual([[30], [5], [6]]);
    expect((await team.listRows())[0]).toHaveLength(40);
  });

  it('read the same from the stored blocks as from an earlier revision in memory', async () => {
    const header = 'Claim,Amount,Tags,Paid';
    const columns = [
      { name: 'Amount', type: 'number' },
      { name: 'Tags', type: 'set' },
    ];
    const first = `${header}\nC1,1.50,a; b,yes\nC2,,b,no\nC3,lots,,no\n`;
    const team = await imported(
      { 'claims.csv': first },
      { label: 'Paid', tables: [{ name: 'claims', id: 'Claim', columns }] },
    );
    const { workspace, owner, source } = team;
    const more = `${header}\nC4,1.5,a; b,yes\nC5,1.50,c,no\nC6,few,,no\nC7,lots,b,no\n`;
    await importFiles(workspace, owner, { 'more.csv': more }, { source, keepRows: true });
    const [{ content }] = await listStoredSources(workspace);
    const extended = await readStoredDataset(workspace, content);
    const elsewhere = { workspace: 'unseen', content: (hash) => workspace.content(hash) };
    expect(extended).toEqual(await readStoredDataset(elsewhere, content));
    expect(extended.tables[0].columns[1].spellings).toEqual(['1.50', '', 'lots', '1.5', 'few']);
  });

  it('of another table with the same id stay', async () => {
    const team = await imported(...SINGLE);
    const other = { 'parcels.csv': 'Parcel,Weight,Lost\nC7,3,yes\nC8,4,no\n' };
    await importFiles(team.workspace, team.owner, other, {
      label: 'Lost',
      tables: [{ name: 'parcels', id: 'Parcel' }],
    });
    expect((await erase(team, ['C7'])).remaining).toContain('Other rows, in “parcels.csv”');
    const [, { content }] = await listStoredSources(team.workspace);
    expect((await readStoredDataset(team.workspace, content)).tables[0].ids).toEqual(['C7', 'C8']);
  });

  it('leave the reference data of a release, which still verifies', async () => {
    const team = await imported();
    await team.workspace.run(team.owner, markReferenceData, {
      source: team.source,
      isReference: true,
    });
    await team.release("paid(C) :- city(C, 'Oslo').");
    const checkpoints = [takeCheckpoint(team.workspace)];
    expect((await erase(team, ['C7'])).erased).toContain('reference data that 1 release fixed');
    expect(await team.findMarker()).toEqual([]);
    expect(await team.verify({ checkpoints })).toMatchObject({ firstBad: null });
  });
});

describe('an erasure', () => {
  it('reaches questions, verdicts and inquiries that state the values', async () => {
    const team = await imported(...SINGLE);
    const { workspace, owner } = team;
    await addSource(workspace, owner, 'rules', 'local(C) :- city(C, _), amount(C, A), A > 0.');
    await ask(workspace, owner, "city(C, 'Qzxvwkcity')");
    const query = await ask(workspace, owner, "local('C7')");
    await judge(workspace, owner, { query, solution: 1, accepted: true });
    const inquiry = await startFrom(workspace, owner, query, 1);
    const other = await ask(workspace, owner, "local('C70')");
    await erase(team, ['C7']);
    expect(await team.findMarker()).toEqual([]);
    expect(JSON.stringify(workspace.sealed)).not.toContain('987654321');
    expect((await workspace.events([other]))[0].erased).toBeUndefined();
    const viewer = { id: owner, role: 'owner' };
    expect(await loadInquiry(workspace, inquiry)).toMatchObject({ open: false });
    expect(
      JSON.stringify(await workspace.compute(inductionOverview, { inquiry, viewer })),
    ).not.toMatch(MARKER);
  });

  it('takes a case out of the source in which earlier versions kept challenged ones', async () => {
    const team = await imported({ 'claims.csv': writeClaims(7) }, CHOICES);
    await team.release("paid(C) :- city(C, 'Oslo').");
    const decision = await team.decide({ id: 'N1', values: { City: 'Qzxvwkplace' } });
    const text = `% From decision ${decision}\ncity('N1', 'Qzxvwkplace').\n\n% From decision 0\ncity('N2', 'Bern').\n`;
    await addSource(team.workspace, team.owner, KEPT_FACTS, text);
    await erase(team, ['N1']);
    expect(await team.findMarker()).toEqual([]);
    expect(decodeAudit(await linesOfAudit(team.workspace)).join()).toContain("city('N2', 'Bern').");
    expect((await team.verify()).firstBad).toBeNull();
  });

  it('says where a value has to stay, and does not repeat it', async () => {
    const team = await imported(...SINGLE);
    await addSource(team.workspace, team.owner, 'watch list', "watched('Ada Qzxvwkname').");
    await team.release("paid(C) :- city(C, 'Qzxvwkcity').");
    await team.note('C8', 'Like the one from Qzxvwkcity.');
    const result = await erase(team, ['C7']);
    expect(result.remaining).toContain('The source “watch list” is written in Prolog');
    expect(result.remaining).toContain('A proposal or a release holds one of their values');
    expect(result.remaining).toContain('such as a note or a decision on another case');
    expect(JSON.stringify(result)).not.toMatch(MARKER);
  });

  it('refuses an unknown id, a reviewer, and a plan that misses a new note', async () => {
    const team = await imported(...SINGLE);
    const { workspace, owner, reviewer } = team;
    await expect(erase(team, ['C7', 'C777'])).rejects.toThrow('has the id “C777”');
    const plan = {
      ...(await workspace.compute(prepareErasure, { concept, ids: ['C7'] })),
      reason: 'R',
    };
    await expect(workspace.run(reviewer, eraseCases, plan)).rejects.toThrow('may not manage');
    await team.note('C7', 'Qzxvwknote');
    await expect(workspace.run(owner, eraseCases, plan)).rejects.toThrow('Nothing was erased');
  });

  it('refuses a decision that it has overtaken', async () => {
    const team = await imported(...SINGLE);
    await team.release("paid(C) :- city(C, 'Oslo').");
    const [stale, other] = [
      await team.prepareDecision({ id: 'C7' }),
      await team.prepareDecision({ id: 'C8' }),
    ];
    await erase(team, ['C7']);
    await expect(team.workspace.run(team.owner, recordDecisions, stale)).rejects.toThrow(
      'was erased',
    );
    expect(await team.workspace.run(team.owner, recordDecisions, other)).not.toEqual([]);
  });

  it('flags the learned rules, and verify says that their run cannot be repeated', async () => {
    const team = await imported(...SINGLE);
    const { workspace, owner, reviewer } = team;
    await approveAndPromote(
      workspace,
      reviewer,
      await learnAndPropose(workspace, owner, { concept, method: 'auto', folds: 0 }),
    );
    await erase(
      team,
      Array.from({ length: 12 }, (_, n) => `C${n + 10}`),
    );
    expect((await openFlags(workspace)).map(({ rule }) => rule)).toContain(1);
    const verification = await team.verify();
    expect(verification).toMatchObject({
      verified: true,
      learners: [{ result: 'rests on erased cases' }],
    });
    expect(describeVerification(verification).join('\n')).toMatch(
      /erased 12 cases.*\n.*can no longer be repeated/,
    );
  });
});

describe('verify', async () => {
  const team = await imported(...SINGLE);
  await team.note('C7', 'Qzxvwknote');
  const [{ position: noted }] = await team.note('C8', 'A note that stays.');
  await erase(team, ['C7']);
  const lines = await linesOfAudit(team.workspace);
  const findFault = async (changed) => (await verify(toAuditFile(changed))).firstBad;
  const edit = (isChosen, change) =>
    lines.flatMap((line) =>
      isChosen(line) ? (JSON.stringify(change(JSON.parse(line))) ?? []) : line,
    );
  const hasNote = (line) => line.includes('A note that stays.');
  const isBlock = (line) => decodeAudit([line])[0].includes('"Person 8"');
  const changeBytes = (change) => (record) => ({
    ...record,
    base64: Buffer.from(change(Buffer.from(record.base64, 'base64'))).toString('base64'),
  });

  it('accepts the file as it is', async () => expect(await findFault(lines)).toBeNull());

  it.each([
    ['left out', ({ erasable: _, ...record }) => record, 'no erasure accounts'],
    [
      'marked as erased',
      (record) => ({ ...record, erasable: { data: null } }),
      'no erasure accounts',
    ],
    [
      'edited',
      (record) => JSON.parse(JSON.stringify(record).replace('stays', 'lies')),
      'has been edited',
    ],
  ])('refuses a note that is %s', async (_, change, finding) => {
    expect(await findFault(edit(hasNote, change))).toMatchObject({
      event: noted,
      finding: expect.stringContaining(finding),
    });
  });

  it.each([
    [
      'erased without an event',
      changeBytes((bytes) => eraseRows(bytes, [8])),
      'no erasure accounts',
    ],
    [
      'edited beside an erased one',
      changeBytes((bytes) => String(bytes).replace('Person 8', 'Nobody')),
      'has been edited',
    ],
    ['left out with its block', () => undefined, 'is missing'],
  ])('refuses a row that is %s', async (_, change, finding) => {
    expect((await findFault(edit(isBlock, change))).finding).toContain(finding);
  });

  it.each([
    [
      'is dropped',
      (event) => (/Erased$/.test(event.type) ? undefined : event),
      'no erasure accounts',
    ],
    [
      'has no reason before it',
      (event) => (event.type === 'CasesErased' ? undefined : event),
      'belongs to no erasure',
    ],
    [
      'is not an owner’s',
      (event) => (event.type === 'CasesErased' ? { ...event, actor: team.reviewer } : event),
      'only an owner',
    ],
  ])('refuses a log whose erasure %s', async (_, change, finding) => {
    expect((await findFault(rewritten(lines, change))).finding).toContain(finding);
  });
});

it('a retention period erases the values of decisions once they are old enough', async () => {
  const team = await imported({ 'claims.csv': writeClaims(7) }, CHOICES);
  const { workspace, owner } = team;
  await team.release("paid(C) :- city(C, 'Oslo').");
  const decision = await team.decide({
    id: 'N1',
    values: { City: 'Qzxvwkplace', Group: 'Qzxvwkgroup' },
  });
  const checkpoints = [takeCheckpoint(workspace)];
  await workspace.run(owner, setRetention, { days: 30 });
  const expire = (now) => workspace.compute(expireDecisions, { now });
  expect(await expire('2026-01-31T23:59:00.000Z')).toBeUndefined();
  expect(await team.findMarker()).not.toEqual([]);

  await workspace.run(null, expireDecisions.record, await expire('2026-02-01T00:00:00.000Z'));
  expect(await team.findMarker()).toEqual([]);
  expect(await loadDecision(workspace, decision)).toMatchObject({ isErased: true, outcome: 'no' });
  expect(await team.verify({ checkpoints })).toMatchObject({ firstBad: null, expiredDecisions: 1 });
  expect(await expire('2027-01-01T00:00:00.000Z')).toBeUndefined();
});

describe('an import', () => {
  it.each([
    ['Who', ['Ada Lovelace', 'Jan van der Berg', 'Smith, John'], 'names'],
    ['Surname', ['smith', 'jones'], 'names'],
    ['Id', ['ada@example.org', 'jan@example.org'], 'email addresses'],
    ['Id', ['12 High Street', 'Bahnhofstrasse 4'], 'addresses'],
    ['Id', ['+41 44 123 45 67'], 'phone numbers'],
    ['Claim', ['C-1001', 'Order 17', 'AB CD', '20250001'], undefined],
  ])('takes the ids in %s, such as %j, for %s', (header, ids, what) => {
    expect(findPersonalKind(ids, header)?.what).toBe(what);
  });

  it('warns of personal ids, and of a file that brings an erased case back', async () => {
    const team = await imported(...SINGLE);
    const listNotes = async (...given) =>
      (await team.workspace.compute(previewTables, buildSubmission(...given))).tables[0].notes
        .map(({ message }) => message)
        .join();
    const people = { 'people.csv': 'Email,Age\nada@example.org,3\njan@example.org,4\n' };
    expect(await listNotes(people, { tables: [{ name: 'people', id: 'Email' }] })).toContain(
      'look like email addresses',
    );
    await erase(team, ['C7']);
    expect(await listNotes(SINGLE[0], { source: team.source })).toContain(
      '1 case that an owner erased: C7',
    );
  });
});
