import { afterAll, expect, test } from 'vitest';
import { stopThreads } from '@/server/jobs/threads';
import { restoreLog } from '@/server/store/restore';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { freshDatabase } from '../support/database';
import { addMember, newToken } from '../support/people';
import { releaseRules } from '../support/release-rules';
import { memoryWorkspace } from '../support/workspace';
import { rest, withToken } from './support/routes';

const database = await freshDatabase();
afterAll(stopThreads);

const concept = 'risky/1';
const FILES = {
  'customers.csv': 'Customer,Plan,Risky\nc1,gold,yes\nc2,basic,no\nc3,gold,\n',
  'bills.csv': 'Bill,Customer,State\nb1,c1,late\nb2,c1,paid\nb3,c2,paid\nb4,c3,late\n',
};

/** Release 1 says yes to a customer with a late bill. Release 2 refers such a customer. */
async function given() {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  await importFiles(workspace, owner, FILES, { cases: 'customers', label: 'Risky' });
  const body = 'risky(C) :- bill_customer(B, C), bill_state(B, late)';
  await releaseRules(team, concept, [`${body}.`]);
  await releaseRules(team, concept, [`${body}, throw(refer).`], [1]);
  const id = workspace.workspace;
  await restoreLog(database, id, [
    ...[...workspace.contents].map(([hash, bytes]) => ({ hash, bytes })),
    workspace.sealed,
  ]);
  const call = (token) => (method, address, input?, headers?) =>
    rest(method, `/workspaces/${id}${address}`, { ...withToken(token), ...headers }, input);
  const [service, colleague] = [
    await addMember(database, id, 'reviewer'),
    await addMember(database, id, 'reviewer'),
  ];
  const limited = await newToken(database, service.id, { canWrite: false, onlyDecides: true });
  return { service: call(limited), colleague: call(colleague.token) };
}

const withBill = (state) => ({
  concept,
  cases: [{ id: 'new', values: { Plan: 'gold', bills: [{ state }] } }],
});

test('a dry run under a pinned release takes linked rows, and logs only that a waiting case was seen', async () => {
  const { service, colleague } = await given();
  const getPosition = async () => (await colleague('GET', '')).body.position;
  const before = await getPosition();
  const tryOut = async (input) =>
    (await service('POST', '/decisions', { ...input, dryRun: true })).body;
  const answers = [];
  for (const release of [1, undefined, 1])
    answers.push((await tryOut({ ...withBill('late'), release })).decisions[0]);
  expect(answers).toMatchObject([
    { id: null, outcome: 'yes', release: 1 },
    { id: null, outcome: '(refer)', release: 2, finalOutcome: null },
    { id: null, outcome: 'yes', release: 1 },
  ]);
  expect((await tryOut({ ...withBill('late'), release: 9 })).message).toBe(
    'There is no release 9.',
  );
  expect(await getPosition()).toBe(before);

  await tryOut({ concept, cases: [{ id: 'c3' }], release: 1 });
  expect((await colleague('GET', `/events?since=${before}`)).body.items).toMatchObject([
    { type: 'OutcomesShown' },
  ]);
});

test('a token that only decides fetches the final outcome of its referral, and can do nothing else', async () => {
  const { service, colleague } = await given();
  const key = { 'idempotency-key': '"decide-once"' };
  const [made] = (await service('POST', '/decisions', withBill('late'), key)).body.decisions;
  expect(made).toMatchObject({ outcome: '(refer)', finalOutcome: null, waitsFor: 'team' });
  expect((await service('POST', '/decisions', withBill('late'), key)).body.decisions).toEqual([
    made,
  ]);
  expect((await service('POST', '/decisions', withBill('paid'), key)).status).toBe(422);

  await colleague('POST', `/cases/${instanceId(made.case)}/answer`, { concept, answer: 'no' });
  expect((await service('GET', `/decisions/${made.id}`)).body).toMatchObject({
    finalOutcome: 'no',
    waitsFor: null,
  });

  const [other] = (await colleague('POST', '/decisions', withBill('paid'))).body.decisions;
  const refused = [
    ['GET', `/decisions/${other.id}`],
    ['GET', '/decisions'],
    ['GET', '/rules'],
    ['GET', '/files/audit'],
    ['POST', `/decisions/${made.id}/challenge`, {}],
  ];
  for (const request of refused) expect((await service(...request)).status, request[1]).toBe(403);
});

test('a thread that decides from memory sees a change at once, and History can leave decisions out', async () => {
  const { colleague } = await given();
  const decide = async (id) =>
    (await colleague('POST', '/decisions', { concept, cases: [{ id, values: { Plan: 'gold' } }] }))
      .body.decisions[0];
  expect([(await decide('a')).queued, (await decide('b')).queued]).toEqual([undefined, undefined]);
  await colleague('POST', '/concepts/risky%2F1/spot-checks', { share: 1 });
  expect((await decide('c')).queued).toMatchObject({ why: 'spot-check' });
  expect((await colleague('GET', '/concepts/risky%2F1/monitor')).body.releases[0].decisions).toBe(
    3,
  );
  for (const filter of ['', '&concept=risky/1'])
    expect(
      (await colleague('GET', `/events?routine=false&limit=1${filter}`)).body.items[0].type,
    ).toBe('SpotChecksSet');
});
