import { expect, test } from 'vitest';
import { addColumn } from '@/server/workspace/data/calculated-columns/script';
import { loadSchema } from '@/server/workspace/data/tables/load-schema';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import {
  changeColumn,
  listSourceColumns,
  prepareColumnChange,
  previewColumnChange,
} from '@/server/workspace/labelling/imports/columns';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { listEventTypes } from '@/tests/support/workspace';
import { importTable } from './support';

const FILES = {
  'claims.csv':
    'id,amount,room,colour,approved\na,1.500,101,red,yes\nb,2.250,102,blue,no\nc,9.000,101,red,\n',
};

async function importClaims() {
  const team = await importTable(FILES, {
    tables: [{ name: 'claims', columns: [{ name: 'amount', decimalMark: '.' }] }],
  });
  const { workspace, owner, source } = team;
  const ask = (task, change) => workspace.compute(task, { source, table: 'claims', change });
  return {
    ...team,
    look: (change) => ask(previewColumnChange, change),
    prepare: (change) => ask(prepareColumnChange, change),
    change: async (change) =>
      workspace.run(owner, changeColumn, await ask(prepareColumnChange, change)),
    column: async (name) =>
      (await loadSchema(workspace)).tables[0].columns.find(({ header }) => header === name),
    async release(add = ['approved(C) :- amount(C, A), A =< 2, colour(C, red).']) {
      const opening = { ...team.scope, title: 'T', description: '', origin: { kind: 'written' } };
      const [{ position }] = await workspace.run(owner, openProposal, {
        ...opening,
        change: { kind: 'edit', add, retire: [] },
      });
      await approveAndPromote(workspace, team.reviewer, position);
    },
    async decide() {
      const cases = [{ id: 'a' }, { id: 'b' }, { values: { amount: '1.250', colour: 'red' } }];
      const viewer = { id: team.auditor, role: 'auditor' };
      const decisions = await workspace.compute(decideCases, { ...team.scope, cases, viewer });
      return decisions.map(({ outcome }) => outcome);
    },
  };
}

test('a type is changed by an event, and later files are read that way', async () => {
  const team = await importClaims();
  const events = await team.change({ name: 'room', type: 'category' });
  expect(listEventTypes(events)).toEqual(['SourceSaved', 'ColumnChanged']);
  await team.update(FILES);
  expect((await team.values())[0].room).toEqual(['101', '102', '101']);
  expect(await team.labels()).toEqual({ a: 'yes', b: 'no', c: null });
  expect(await team.change({ name: 'room', type: 'category' })).toEqual([]);
});

test('what a change does is shown first, and labelled cases whose values change are flagged', async () => {
  const team = await importClaims();
  const change = { name: 'amount', decimalMark: ',' };
  const preview = await team.look(change);
  expect(preview).toMatchObject({ changed: 3, flagged: 2, mistake: null });
  expect(preview.examples[0].cells).toEqual([{ column: 'amount', before: '1.5', after: '1500' }]);
  expect((await team.values())[0].amount).toEqual([1.5, 2.25, 9]);
  await team.change(change);
  expect((await team.values())[0].amount).toEqual([1500, 2250, 9000]);
  expect((await team.instance('a')).flagged).toBe(true);
});

test('a role is changed and changed back, and a column is left out', async () => {
  const team = await importClaims();
  await team.change({ name: 'colour', role: 'shown' });
  expect((await team.column('colour')).role).toBe('shown');
  await team.change({ name: 'colour', role: 'protected' });
  expect(await team.column('colour')).toMatchObject({ role: 'protected', predicate: 'colour' });
  await team.change({ name: 'room', omit: true });
  const { tables } = await team.workspace.compute(listSourceColumns, { source: team.source });
  expect(tables[0].leftOut).toEqual(['room']);
  await expect(team.change({ name: 'id', type: 'text' })).rejects.toThrow('The id column');
  await expect(team.change({ name: 'size' })).rejects.toThrow('no column “size”');
});

test('no change of a column moves the outcomes of a release', async () => {
  const team = await importClaims();
  const early = await team.prepare({ name: 'amount', type: 'text' });
  await team.release();
  const outcomes = await team.decide();
  expect(outcomes[0]).not.toEqual(outcomes[1]);
  await expect(team.workspace.run(team.owner, changeColumn, early)).rejects.toThrow(
    'released meanwhile',
  );
  for (const change of [
    { decimalMark: ',' },
    { type: 'category' },
    { role: 'shown' },
    { omit: true },
  ]) {
    await expect(team.change({ name: 'amount', ...change })).rejects.toThrow(
      'release 1 use “amount”',
    );
  }
  const retyped = { tables: [{ name: 'claims', columns: [{ name: 'amount', type: 'text' }] }] };
  await expect(team.update(FILES, retyped)).rejects.toThrow('without a review');

  await team.change({ name: 'amount', role: 'protected' });
  await team.change({ name: 'colour', type: 'ordered', order: ['blue', 'red'] });
  await team.change({ name: 'room', type: 'category' });
  expect((await team.column('colour')).type).toBe('ordered');
  expect(await team.decide()).toEqual(outcomes);
});

test('a calculated column is named if it would break, and keeps its inputs fixed once released', async () => {
  const team = await importClaims();
  const { workspace, owner, source } = team;
  await addColumn(workspace, owner, { source, header: 'Twice', formula: 'amount * 2' });
  const change = { name: 'amount', type: 'category' };
  expect((await team.look(change)).brokenFormulas).toEqual(['Twice']);
  await team.release(['approved(C) :- twice(C, T), T =< 4.']);
  expect((await team.look(change)).mistake).toContain('release 1 use “amount”');
});
