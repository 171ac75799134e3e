import { expect, test } from 'vitest';
import { listColumns, listRows } from '@/server/workspace/cases/rows';
import { openTable } from '@/server/workspace/cases/table';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { recordDecisions } from '@/server/workspace/decisions/deciding/record';
import { setSpotChecks } from '@/server/workspace/decisions/referrals/spot-checks';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { concept, openTeam } from './support';

const ROWS = Array.from({ length: 210 }, (_, row) => row);
const claims = (customers) =>
  [
    `Claim,Amount,${customers ? 'Customer,' : ''}Paid`,
    ...ROWS.map(
      (row) => `c${row},${row},${customers ? `k${row % 30},` : ''}${row % 2 ? 'yes' : 'no'}`,
    ),
  ].join('\n');

async function withSpotChecks(files) {
  const team = await openTeam();
  const { workspace, owner } = team;
  await importFiles(workspace, owner, files, { label: 'Paid', cases: 'claims' });
  await team.release(['paid(C) :- amount(C, A), A < 100.']);
  await workspace.run(owner, setSpotChecks, { concept, share: 1 });
  const viewer = { id: owner, role: 'owner' };
  return {
    ...team,
    readValues: async () => (await openTable(workspace, { concept, viewer, people: [] })).values,
    async queue(id, values) {
      const decided = await workspace.compute(decideCases, {
        concept,
        viewer,
        cases: [{ id, values }],
      });
      await workspace.run(owner, recordDecisions, decided);
    },
  };
}

test('a case that a decision queues joins the table, which keeps what it knew of the others', async () => {
  const { ask, names, queue, readValues } = await withSpotChecks({ 'claims.csv': claims(false) });
  expect(await names({ search: '5000', sort: '-amount' })).toEqual([]);
  const before = await readValues();
  await queue('n1', { Amount: 5000 });
  expect(await names({ search: '5000' })).toEqual(['n1']);
  await queue('n2', { Amount: 50.5 });
  expect((await names({ sort: '-amount' })).slice(0, 2)).toEqual(['n1', 'c209']);
  const { items } = await ask(listRows, { where: ['amount:above:49.5'], sort: 'amount', limit: 2 });
  expect(items).toMatchObject([
    { name: 'c50', outcome: 'yes' },
    { name: 'n2', outcome: 'yes', values: { amount: 50.5 } },
  ]);
  expect(await readValues()).toBe(before);
});

test('a queued case that links to a known row makes the table read its values again', async () => {
  const customers = ROWS.slice(0, 30).map((row) => `k${row},${row % 2 ? 'north' : 'south'}`);
  const { ask, queue, readValues } = await withSpotChecks({
    'claims.csv': claims(true),
    'customers.csv': ['Customer,Region', ...customers].join('\n'),
  });
  expect((await ask(listColumns)).some(({ group }) => group === 'linked')).toBe(true);
  const before = await readValues();
  await queue('n1', { Amount: 5, Customer: 'k1' });
  expect(await readValues()).not.toBe(before);
});
