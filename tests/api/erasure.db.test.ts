// A marker is planted wherever a case leaves values. After its erasure, nothing may hold or show it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, expect, test } from 'vitest';
import { openAuditFile } from '@/server/cli/audit-file';
import { streamXlsx } from '@/server/formats/table/xlsx/write-xlsx';
import { applyRetention } from '@/server/jobs/retention';
import { stopThreads } from '@/server/jobs/threads';
import { startWorker } from '@/server/jobs/worker';
import { asAuditFile, exportLog, readCheckpoint } from '@/server/store/audit';
import { openDatabase } from '@/server/store/database';
import { importLog } from '@/server/store/import';
import { rebuildProjections } from '@/server/store/rebuild';
import { restoreLog } from '@/server/store/restore';
import { saveUpload } from '@/server/store/uploads';
import { createContent } from '@/server/workspace/core/content';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { learnAndPropose } from '@/server/workspace/examples/propose';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { verify } from '@/server/workspace/verification/verify';
import { toAuditFile } from '../support/audit';
import { createApiCaller } from '../support/caller';
import { freshDatabase, temporaryDatabaseUrl } from '../support/database';
import { FROZEN } from '../support/frozen';
import { addMember } from '../support/people';
import { memoryWorkspace } from '../support/workspace';
import { CHOICES, concept, decodeAudit, FILES, MARKER, unpack } from '../workspace/erasure/support';
import { rest, ROUTES, withToken } from './support/routes';

const database = await freshDatabase();
afterAll(stopThreads);

/** The tables of every schema that have a row with the pattern, in text or in unpacked bytes. */
async function findInDatabase(pattern, { pool } = database) {
  const { rows: tables } = await pool.query(
    `SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
     WHERE schemaname NOT IN ('pg_catalog', 'information_schema') ORDER BY 1`,
  );
  const holds = (value) =>
    pattern.test(Buffer.isBuffer(value) ? unpack(value) : JSON.stringify(value));
  const found = [];
  for (const { name } of tables) {
    const { rows } = await pool.query(`SELECT * FROM ${name}`);
    if (rows.some((row) => Object.values(row).some(holds))) found.push(name.replace('public.', ''));
  }
  return found;
}

const verifyStored = async (workspace, options?) =>
  verify(asAuditFile(database.pool, await readCheckpoint(database.pool, workspace)), options);

async function listStates(workspaceId) {
  const states = await database.prisma.state.findMany({
    where: { workspaceId },
    orderBy: [{ projection: 'asc' }, { key: 'asc' }],
  });
  return states.map(({ projection, key, state }) => [projection, key, JSON.parse(state)]);
}

/** Release 1 is learned, and release 2 refers claims by their city. The bills come as a workbook. */
async function storeClaims() {
  const { workspace, owner, reviewer } = await memoryWorkspace();
  const { 'bills.csv': bills, ...files } = FILES;
  const rows = bills
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  await importFiles(
    workspace,
    owner,
    { ...files, 'bills.xlsx': Buffer.concat([...streamXlsx([{ name: 'bills', rows }])]) },
    CHOICES,
  );
  await approveAndPromote(
    workspace,
    reviewer,
    await learnAndPropose(workspace, owner, { concept, method: 'auto', folds: 2 }),
  );
  const add = ["paid(C) :- city(C, City), City \\== 'Oslo', City \\== 'Bern', throw(refer)."];
  const opening = {
    concept,
    title: 'T',
    description: '',
    change: { kind: 'edit', add, retire: [] },
    origin: { kind: 'written' },
  };
  await approveAndPromote(
    workspace,
    reviewer,
    (await workspace.run(owner, openProposal, opening))[0].position,
  );
  const contents = [...workspace.contents].map(([hash, bytes]) => ({ hash, bytes }));
  await restoreLog(database, workspace.workspace, [...contents, workspace.sealed]);
  const person = await addMember(database, workspace.workspace, 'owner');
  return { workspace: workspace.workspace, person, api: createApiCaller(database, person) };
}

test('an erased case is in no table, no export and no answer, and the log still verifies', async () => {
  const { workspace, person, api } = await storeClaims();
  const scope = { workspace, concept, inquiry: null };
  const named = { ...scope, instance: instanceId("paid('C7')") };
  const post = (path, body, headers?) =>
    rest(
      'POST',
      `/workspaces/${workspace}${path}`,
      { ...withToken(person.token), ...headers },
      body,
    );

  const decide = async (one, headers?) =>
    (await post('/decisions', { concept, cases: [one] }, headers)).body.decisions[0];

  await api.labels.answer({ ...named, answer: 'no', note: 'Qzxvwknote' });
  await api.labels.explain({ ...named, reasons: [{ column: 'Remark', word: 'Qzxvwkremark' }] });
  await api.labels.adjudicate({ ...named, label: 'no', note: 'Qzxvwkruling' });
  await api.cases.saveView({ workspace, concept, name: 'Calls', search: 'qzxvwkremark' });
  await api.review.comment({
    workspace,
    proposal: (await api.review.list({ workspace, status: 'closed' })).items[0].id,
    thread: null,
    text: 'What of Qzxvwkcity?',
  });
  const byId = await decide({ id: 'C7' });
  const values = { Amount: 999, City: 'Qzxvwkelsewhere', Group: 'Qzxvwkothers' };
  const referred = await decide({ id: 'N1', values }, { 'idempotency-key': 'the-first-key' });
  const wrong = await decide({ id: 'N2', values: { ...values, Amount: 5 } });
  expect([byId, referred, wrong].map(({ outcome }) => outcome)).toEqual([
    '(refer)',
    '(refer)',
    'yes',
  ]);
  await api.decisions.challenge({ workspace, decision: wrong.id, note: 'Qzxvwkchallenge' });
  await api.rules.saveTest({
    workspace,
    concept,
    id: 'N5',
    values,
    expected: 'no',
    note: 'Qzxvwktest',
  });
  const base64 = btoa('Claim,Amount,City,Paid\nN3,5,Qzxvwkfile,yes\nN4,5,Oslo,yes\n');
  const { file } = await api.decisions.decideTable({ workspace, concept, name: 'day.csv', base64 });
  await saveUpload(database, workspace, createContent(FILES['claims.csv']));
  const query = await api.queries.ask({ workspace, goal: "city('C7', City)" });
  await api.queries.judge({ workspace, query: query.id, solution: 1, accepted: true });
  // The log passes a milestone, and the states that held there then change.
  const cases = Array.from({ length: 1000 }, (_, n) => ({
    id: `M${n}`,
    values: { Amount: 5, City: 'Oslo' },
  }));
  await api.decisions.decide({ workspace, concept, cases });
  await api.labels.answer({ ...named, answer: 'no', note: 'Qzxvwklater' });
  const checkpoint = await readCheckpoint(database.pool, workspace);

  async function get(path) {
    const { status, body } = await rest(
      'GET',
      `/workspaces/${workspace}${path}`,
      withToken(person.token),
    );
    expect([path, status]).toEqual([path, 200]);
    return body;
  }
  async function download(route, params) {
    const { GET } = await ROUTES.get(`/api/workspaces/[workspace]${route}`)();
    const request = new Request(`http://localhost/?${new URLSearchParams(params)}`, {
      headers: withToken(person.token),
    });
    const response = await GET(request, { params: Promise.resolve({ workspace, ...params }) });
    const body = unpack(await response.arrayBuffer());
    expect(response.status, `${route} ${JSON.stringify(params)}: ${body.slice(0, 300)}`).toBe(200);
    return body;
  }
  /** What shows the marker, of every export and of the answers that threads and processes cache. */
  async function findInAnswers() {
    const past = { workspace, at: checkpoint.position };
    const readers = {
      rows: () => api.cases.rows({ workspace, concept, limit: 100 }),
      pastRows: () => api.cases.rows({ ...past, concept, limit: 100 }),
      case: () => api.cases.get(named),
      pastCase: () => api.cases.get({ ...named, ...past }),
      columns: () => api.cases.columns({ workspace, concept }),
      views: () => api.cases.views({ workspace, concept }),
      form: () => api.decisions.form({ workspace, concept }),
      decision: () => api.decisions.get({ workspace, decision: referred.id }),
      file: () => api.decisions.file({ workspace, file }),
      monitor: () => api.monitoring.get({ workspace, concept }),
      tests: () => api.rules.tests({ workspace }),
      query: () => api.queries.get({ workspace, query: query.id }),
      async caseTable() {
        const parts = [];
        for await (const part of await api.cases.export({ workspace, concept, format: 'csv' }))
          parts.push(Buffer.from(part, 'base64'));
        return Buffer.concat(parts).toString();
      },
      releaseDossier: () => get('/releases/2/dossier'),
      decisionDossier: () => get(`/decisions/${referred.id}/dossier`),
      trace: () => api.provenance.trace({ workspace, rule: 1 }),
      history: () => api.history.list({ workspace, limit: 200, routine: false }),
      audit: async () => decodeAudit((await download('/audit', {})).trim().split('\n')),
      decisions: () => download('/decisions', { from: byId.id, to: file }),
      decidedFile: () => download('/decisions', { file }),
      provenance: () => download('/rules/[rule]/provenance', { rule: 1 }),
    };
    for (const part of ['cases', 'answers', 'labels', 'notes', 'workbook'])
      readers[part] = () => download('/labels', { concept, part });
    for (const format of ['prolog', 'json', 'js', 'dts', 'sql'])
      readers[format] = () => download('/releases/[release]', { release: 2, format });
    readers.withFacts = () =>
      download('/releases/[release]', { release: 2, format: 'sql', facts: 'true' });
    const showing = [];
    for (const [name, read] of Object.entries(readers))
      if (MARKER.test(JSON.stringify(await read()))) showing.push(name);
    return showing;
  }
  expect(await findInDatabase(MARKER)).toEqual([
    'contents',
    'events',
    'past_states',
    'states',
    'uploads',
  ]);
  expect(await findInAnswers()).toEqual(
    expect.arrayContaining([
      'rows',
      'pastRows',
      'case',
      'form',
      'decision',
      'audit',
      'workbook',
      'decidedFile',
      'caseTable',
      'decisionDossier',
      'withFacts',
      'js',
    ]),
  );

  const request = { concept, ids: ['C7', 'N1', 'N2', 'N3', 'N5'], reason: 'Request 12' };
  const reviewer = await addMember(database, workspace, 'reviewer');
  expect((await post('/erasures', request, withToken(reviewer.token))).status).toBe(403);
  const preview = await post('/erasures/preview', request);
  const erasure = await post('/erasures', request, { 'idempotency-key': 'the-erasure' });
  expect(erasure).toMatchObject({ status: 200, body: preview.body });
  expect((await post('/erasures', request, { 'idempotency-key': 'the-erasure' })).body).toEqual(
    erasure.body,
  );

  const worker = startWorker(database);
  await expect.poll(() => api.provenance.flags({ workspace }), { timeout: 60_000 }).not.toEqual([]);
  await worker.stop();
  expect(await findInDatabase(MARKER)).toEqual([]);
  expect(await findInDatabase(/987654321/)).toEqual([]);
  expect(await findInAnswers()).toEqual([]);
  expect((await api.cases.rows({ workspace, concept, search: 'Person 8' })).total).toBeGreaterThan(
    0,
  );
  const again = await decide({ id: 'N1', values }, { 'idempotency-key': 'the-first-key' });
  expect(again).toMatchObject({ id: referred.id, isErased: true });
  await expect(api.decisions.rerun({ workspace, decision: referred.id })).rejects.toThrow(
    'were erased',
  );

  expect(await verifyStored(workspace, { checkpoints: [checkpoint] })).toMatchObject({
    firstBad: null,
    erasures: [{ cases: 5 }],
  });
  const states = await listStates(workspace);
  await rebuildProjections(database, workspace);
  expect(await listStates(workspace)).toEqual(states);

  await api.erasures.setRetention({ workspace, days: 30 });
  await applyRetention(database, new Date(Date.now() + 32 * 86_400_000));
  expect(await findInDatabase(/city\('M5'/)).toEqual([]);
  const expired = await listStates(workspace);
  await rebuildProjections(database, workspace);
  expect(await listStates(workspace)).toEqual(expired);
  expect(await verifyStored(workspace, { relearn: false })).toMatchObject({
    firstBad: null,
    expiredDecisions: 1001,
  });

  await expect(database.pool.query('UPDATE events SET erasable = NULL')).rejects.toThrow(
    'append-only',
  );
  await database.pool.query(
    `BEGIN; SET LOCAL precedent.erasing = 'on'; UPDATE events SET erasable = NULL WHERE type = 'SourceSaved'; COMMIT`,
  );
  expect((await verifyStored(workspace)).firstBad.finding).toContain('no erasure accounts');
}, 240_000);

test('of what an earlier version stored, all goes but the text of events, and the owner is told', async () => {
  const { workspaces } = JSON.parse(readFileSync(join(FROZEN, '2', 'sample.json'), 'utf8'));
  const { checkpoint } = workspaces.find(({ name }) => name === 'claims');
  const { workspace } = await importLog(
    database,
    openAuditFile(join(FROZEN, '2', 'claims.audit.jsonl')),
  );
  const api = createApiCaller(database, await addMember(database, workspace, 'owner'));
  const scope = { workspace, concept: 'payable/1' };
  // The claim c12 has this note, and the claim c8 this amount.
  const [note, amount] = [/A slip/, /310,00/];
  expect(await findInDatabase(note)).toEqual(['events', 'states']);
  expect(await findInDatabase(amount)).toEqual(['contents']);
  const { total } = await api.cases.rows(scope);

  const { remaining } = await api.erasures.erase({
    ...scope,
    ids: ['c8', 'c12'],
    reason: 'Request 13',
  });
  expect(await findInDatabase(note)).toEqual(['events']);
  expect(await findInDatabase(amount)).toEqual([]);
  const holders = await database.prisma.event.findMany({
    where: { workspaceId: workspace, body: { contains: 'A slip' } },
  });
  const told = remaining.filter(({ text }) => text.startsWith('Stored by an earlier version'));
  expect(told.flatMap(({ events }) => events)).toEqual(
    expect.arrayContaining(holders.map(({ position }) => position)),
  );
  expect(
    JSON.stringify(await api.history.event({ workspace, position: holders[0].position })),
  ).not.toMatch(note);
  expect((await api.cases.rows(scope)).total).toBe(total - 2);

  const exported = await text(
    exportLog(database.pool, await readCheckpoint(database.pool, workspace)),
  );
  const file = toAuditFile(exported.trim().split('\n'));
  expect((await verify(file, { checkpoints: [checkpoint] })).firstBad).toBeNull();
  const other = openDatabase(await temporaryDatabaseUrl());
  await importLog(other, file);
  expect(await findInDatabase(note, other).finally(() => other.close())).toEqual(['events']);
}, 120_000);
