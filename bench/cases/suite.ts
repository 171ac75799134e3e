/** npm run bench -- cases: what a filter or a search of the case table costs on 100,000 cases. */
import { randomUUID } from 'node:crypto';
import { compute, stopThreads } from '@/server/jobs/threads';
import { seededRandom } from '@/server/learn/random';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { restoreLog } from '@/server/store/restore';
import type { CaseQuery } from '@/server/workspace/cases/address';
import { measureDistributions } from '@/server/workspace/cases/distributions';
import { listRows } from '@/server/workspace/cases/rows';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { recordDecisions } from '@/server/workspace/decisions/deciding/record';
import { setSpotChecks } from '@/server/workspace/decisions/referrals/spot-checks';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { classify } from '@/server/workspace/labelling/labels/commands';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { MemoryWorkspace } from '@/server/workspace/memory';
import { catalogue } from '@/server/workspace/registry';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { admitMember } from '@/server/workspace/team/members/commands';
import { createWorkspace } from '@/server/workspace/team/settings/commands';
import { clockSeconds, quantile } from '../support/measure';
import { withEmbeddedDatabase } from '../support/postgres';
import { figure, printTable, reportTargets } from '../support/report';
import { bundleThread } from '../support/threads';

const CASES = 100_000;
const ROUNDS = 5;
const TARGET_MS = 300;

const concept = 'paid/1';
const WORDS = 'taxi hotel dinner train flight client office parking late cancelled team'.split(' ');
const random = seededRandom(1);
const pick = (count: number) => Math.floor(random() * count);
const pickWord = () => WORDS[pick(WORDS.length)]!;

/** Every request has values of its own, so that none can be answered from an earlier one's result. */
const QUERIES: Record<string, () => Partial<CaseQuery>> = {
  'A number and a category': () => ({
    where: [`amount:at-least:${pick(5000)}`, `region:is-not:region${pick(5)}`],
  }),
  'A phrase in a text': () => ({ where: [`remark:mentions:${pickWord()} ${pickWord()}`] }),
  'A search for two words': () => ({ search: `${pickWord()} ref${pick(100)}` }),
  'Wrong outcomes, sorted by a number': () => ({
    where: ['@result:is:wrong', `amount:above:${pick(100)}`],
    sort: '-amount',
  }),
  'A date, sorted by label': () => ({
    where: [`filed:above:2025-01-1${pick(10)}`],
    sort: '@label',
  }),
};

function makeTable(): string {
  const lines = Array.from({ length: CASES }, (_, row) => {
    const remark = `${Array.from({ length: 8 }, pickWord).join(' ')} ref${pick(5000)}`;
    const filed = `2025-0${1 + pick(9)}-1${pick(10)}`;
    const label = ['yes', 'no', 'no', ''][row % 4];
    return [
      `c${row}`,
      pick(1e6) / 100,
      filed,
      `kind${pick(7)}`,
      `region${pick(5)}`,
      remark,
      label,
    ].join();
  });
  return ['id,amount,filed,kind,region,remark,paid', ...lines].join('\n');
}

async function makeWorkspace(database: Database) {
  const [id, owner, reviewer] = [randomUUID(), randomUUID(), randomUUID()];
  const workspace = new MemoryWorkspace(catalogue, id, () => new Date().toISOString());
  await workspace.run(owner, createWorkspace, { name: 'Bench' });
  await workspace.run(null, admitMember, { member: reviewer, role: 'reviewer', by: 'owner' });
  await importFiles(workspace, owner, { 'claims.csv': makeTable() }, { label: 'paid' });
  const [proposal] = await workspace.run(owner, openProposal, {
    concept,
    title: 'Small claims',
    description: '',
    change: { kind: 'edit', add: ['paid(C) :- amount(C, A), A < 3000.'], retire: [] },
    origin: { kind: 'written' },
  });
  await approveAndPromote(workspace, reviewer, proposal!.position);
  await workspace.run(owner, setSpotChecks, { concept, share: 1 });
  const contents = [...workspace.contents].map(([hash, bytes]) => ({ hash, bytes }));
  await restoreLog(database, id, [...contents, workspace.sealed]);
  return { id, owner };
}

async function measure(database: Database) {
  const { id, owner } = await makeWorkspace(database);
  const request = { concept, viewer: { id: owner, role: 'owner' }, people: [] } as const;
  const time = async (work: () => Promise<unknown>) => 1000 * (await clockSeconds(work));
  const read = (query: Partial<CaseQuery>) =>
    time(() => compute(database, id, listRows, { ...request, ...query, offset: 0, limit: 100 }));
  const spread = () => time(() => compute(database, id, measureDistributions, request));
  let answered = 0;
  function answerOne() {
    const instance = instanceId(`paid(c${4 * answered++ + 3})`);
    const input = { concept, inquiry: null, instance, answer: 'yes' };
    return append(database, id, { command: classify, input, actor: owner, id: randomUUID() });
  }

  /** A decision on a new case, which is sent to the team as a spot check. */
  async function queueOne() {
    const cases = [{ values: { amount: pick(5000), kind: 'kind1', remark: pickWord() } }];
    const input = await compute(database, id, decideCases, { ...request, cases });
    await append(database, id, { command: recordDecisions, input, actor: owner, id: randomUUID() });
  }

  const first = await read({});
  const results = [];
  for (const [name, makeQuery] of Object.entries(QUERIES)) {
    const cold = await read(makeQuery());
    const [warm, afterAnswer, afterQueuing] = [[], [], []] as [number[], number[], number[]];
    for (let round = 0; round < ROUNDS; round++) {
      warm.push(await read(makeQuery()));
      await answerOne();
      afterAnswer.push(await read(makeQuery()));
      await queueOne();
      afterQueuing.push(await read(makeQuery()));
    }
    results.push({
      name,
      cold,
      warm: quantile(warm, 0.5),
      afterAnswer: quantile(afterAnswer, 0.5),
      afterQueuing: quantile(afterQueuing, 0.5),
    });
  }
  return { first, results, distributions: Math.min(await spread(), await spread()) };
}

export async function run(): Promise<void> {
  bundleThread();
  const { first, results, distributions } = await withEmbeddedDatabase((database) =>
    measure(database).finally(stopThreads),
  );
  const show = (ms: number) => figure(ms, ' ms');
  printTable(
    ['100 rows and the total', 'First use', 'Warm', 'After an answer', 'After a queued case'],
    results.map(({ name, cold, warm, afterAnswer, afterQueuing }) => [
      name,
      ...[cold, warm, afterAnswer, afterQueuing].map(show),
    ]),
  );
  console.log(
    `\nThe first page in a thread: ${show(first)}. All distributions: ${show(distributions)}.`,
  );
  reportTargets(
    (['warm', 'afterAnswer'] as const).map((when) => ({
      measure: `The slowest kind of request, ${when === 'warm' ? 'warm' : 'after an answer'}`,
      value: Math.max(...results.map((result) => result[when])),
      unit: ' ms',
      atMost: TARGET_MS,
    })),
  );
}
