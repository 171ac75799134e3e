/** What a decision costs as a workspace grows, from the request’s task to the commit. */
import { randomUUID } from 'node:crypto';
import { compute } from '@/server/jobs/threads';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { recordDecisions } from '@/server/workspace/decisions/deciding/record';
import { clockSeconds, quantile } from '../support/measure';
import { type BenchmarkTarget, figure, printTable } from '../support/report';
import { concept, makeTable, makeValues, makeWorkspace, storeWorkspace } from './routes';

const SIZES = { tiny: 20, small: 1000, large: 100_000 };
const OTHER_WORKSPACES = 12;
const WARM_UP = 30;
const ROUNDS = 100;
const ROUNDS_AFTER_OTHERS = 9;
const FILE_ROWS = 2000;

/** Stores a workspace with a release, and gives the two steps that the API takes to decide in it. */
async function prepareToDecide(database: Database, rows: number) {
  const { id, workspace, viewer } = await makeWorkspace(rows);
  await storeWorkspace(database, workspace);
  return (file?: { name: string; bytes: Uint8Array }) =>
    clockSeconds(async () => {
      const batch = file ? { file } : { cases: [{ values: makeValues() }] };
      const input = await compute(database, id, decideCases, { concept, viewer, ...batch });
      await append(database, id, {
        command: recordDecisions,
        input,
        actor: viewer.id,
        id: randomUUID(),
      });
    });
}

async function measure(database: Database) {
  const small = await prepareToDecide(database, SIZES.small);
  const large = await prepareToDecide(database, SIZES.large);
  const others = [];
  while (others.length < OTHER_WORKSPACES) others.push(await prepareToDecide(database, SIZES.tiny));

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

export async function measureSizes(database: Database): Promise<BenchmarkTarget[]> {
  const { small, large, afterOthers, first, file } = await measure(database);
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
  return [
    { measure: '100,000 known cases against 1,000', value: large / small, unit: 'x', atMost: 2 },
    {
      measure: 'After twelve other workspaces, against before',
      value: afterOthers / large,
      unit: 'x',
      atMost: 2,
    },
  ];
}
