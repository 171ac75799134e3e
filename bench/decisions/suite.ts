/** npm run bench -- decisions: what a decision costs as a workspace grows, from the request’s task to the commit. */
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { compute, stopThreads } from '@/server/jobs/threads';
import { seededRandom } from '@/server/learn/random';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { restoreLog } from '@/server/store/restore';
import { recordDecisions } from '@/server/workspace/decisions/deciding/commands';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { MemoryWorkspace } from '@/server/workspace/memory';
import { catalogue } from '@/server/workspace/registry';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { admitMember } from '@/server/workspace/team/members/commands';
import { createWorkspace } from '@/server/workspace/team/settings/commands';
import { clockSeconds, quantile } from '../support/measure';
import { benchPath } from '../support/peers';
import { withEmbeddedDatabase } from '../support/postgres';
import { figure, printTable, reportTargets } from '../support/report';

const SIZES = { tiny: 20, small: 1000, large: 100_000 };
const OTHER_WORKSPACES = 12;
const WARM_UP = 30;
const ROUNDS = 100;
const ROUNDS_AFTER_OTHERS = 9;
const FILE_ROWS = 2000;

const concept = 'route/2';
const RULES = [
  "route(C, refuse) :- amount(C, A), A > 9000, receipt(C, 'No').",
  'route(C, check) :- filed(C, D), D >= 20250801, kind(C, kind1).',
  'route(C, check) :- rate(C, R), R > 0.9, region(C, region2).',
  'route(_, pay).',
];
const CLASSES = ['pay', 'check', 'refuse'];
const random = seededRandom(1);
const pick = (count: number) => Math.floor(random() * count);

const makeValues = () => ({
  amount: pick(1e6) / 100,
  rate: pick(1e6) / 1e6,
  filed: `2025-0${1 + pick(9)}-1${pick(10)}`,
  kind: `kind${pick(7)}`,
  region: `region${pick(5)}`,
  receipt: pick(2) ? 'Yes' : 'No',
});

function makeTable(rows: number, prefix: string): string {
  const lines = Array.from({ length: rows }, (_, row) =>
    [prefix + row, ...Object.values(makeValues()), CLASSES[row % 3]].join(),
  );
  return [['id', ...Object.keys(makeValues()), 'route'].join(), ...lines].join('\n');
}

/** Stores a workspace with a release, and gives the two steps that the API takes to decide in it. */
async function makeWorkspace(database: Database, rows: number) {
  const [id, owner, reviewer] = [randomUUID(), randomUUID(), randomUUID()];
  const workspace = new MemoryWorkspace(catalogue, id, () => new Date().toISOString());
  await workspace.run(owner, createWorkspace, { name: 'Bench' });
  await workspace.run(null, admitMember, { member: reviewer, role: 'reviewer', by: 'owner' });
  await importFiles(workspace, owner, { 'claims.csv': makeTable(rows, 'c') }, { label: 'route' });
  const [proposal] = await workspace.run(owner, openProposal, {
    concept,
    title: 'Routes',
    description: '',
    change: { kind: 'edit', add: RULES, retire: [] },
    origin: { kind: 'written' },
  });
  await approveAndPromote(workspace, reviewer, proposal!.position);
  const contents = [...workspace.contents].map(([hash, bytes]) => ({ hash, bytes }));
  await restoreLog(database, id, [...contents, workspace.sealed]);

  const viewer = { id: owner, role: 'owner' } as const;
  return (file?: { name: string; bytes: Uint8Array }) =>
    clockSeconds(async () => {
      const batch = file ? { file } : { cases: [{ values: makeValues() }] };
      const input = await compute(database, id, decideCases, { concept, viewer, ...batch });
      await append(database, id, {
        command: recordDecisions,
        input,
        actor: owner,
        id: randomUUID(),
      });
    });
}

/** Decisions are made in the pool's threads, whose code is bundled apart from the suite's. */
function bundleThread(): void {
  const outfile = join(benchPath('..'), 'node_modules/.cache/bench/decisions-thread.mjs');
  buildSync({
    entryPoints: [benchPath('../server/jobs/thread.ts')],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
  process.env.PRECEDENT_THREAD_FILE = outfile;
}

async function measure(database: Database) {
  const small = await makeWorkspace(database, SIZES.small);
  const large = await makeWorkspace(database, SIZES.large);
  const others = [];
  while (others.length < OTHER_WORKSPACES) others.push(await makeWorkspace(database, SIZES.tiny));

  const times = { small: [] as number[], large: [] as number[], afterOthers: [] as number[] };
  const first = { small: await small(), large: await large() };
  // The two take turns, so that whatever else the machine does falls on both alike.
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    const pair = [await small(), await large()] as const;
    if (round < 0) continue;
    times.small.push(pair[0]);
    times.large.push(pair[1]);
  }
  for (let round = 0; round < ROUNDS_AFTER_OTHERS; round++) {
    for (const other of others) await other();
    times.afterOthers.push(await large());
  }
  const file = await large({ name: 'new.csv', bytes: Buffer.from(makeTable(FILE_ROWS, 'n')) });
  const median = (seconds: number[]) => quantile(seconds, 0.5);
  return {
    small: median(times.small),
    large: median(times.large),
    afterOthers: median(times.afterOthers),
    first: first.large,
    file,
  };
}

export async function run(): Promise<void> {
  bundleThread();
  const { small, large, afterOthers, first, file } = await withEmbeddedDatabase((database) =>
    measure(database).finally(stopThreads),
  );
  const row = (what: string, seconds: number) => [what, figure(seconds * 1000, ' ms')];
  printTable(
    ['Decided and logged', 'Time'],
    [
      row('One case with values, 1,000 known cases', small),
      row('The same with 100,000', large),
      row('The same, after twelve other workspaces', afterOthers),
      row('The same, first in its thread', first),
      row('A file of 2,000 rows, with 100,000 known cases', file),
    ],
  );
  reportTargets([
    { measure: '100,000 known cases against 1,000', value: large / small, unit: 'x', atMost: 2 },
    {
      measure: 'After twelve other workspaces, against before',
      value: afterOthers / large,
      unit: 'x',
      atMost: 2,
    },
  ]);
}
