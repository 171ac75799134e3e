import { expect, test } from 'vitest';
import { explainCase, loadCaseHistory } from '@/server/workspace/cases/case-page';
import { measureDistributions } from '@/server/workspace/cases/distributions';
import { listColumns, listRows } from '@/server/workspace/cases/rows';
import { exportCases } from '@/server/workspace/cases/selection';
import { setBlindness } from '@/server/workspace/data/concepts/blindness';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { CLAIMS, concept, identify, openClaims } from './support';

/**
 * Two workspaces that look the same on c1, which the annotator has answered. On every other case
 * they differ in the label, the answers, the notes, the standing or the outcome.
 */
async function buildWorld(isFirst) {
  const swap = (label) => (label === ',yes' ? ',no' : ',yes');
  const [header, own, ...others] = CLAIMS.split('\n');
  const lines = others.map((line) => (isFirst ? line : line.replace(/,(yes|no)$/, swap)));
  const world = await openClaims([header, own, ...lines].join('\n'));
  await world.release([`paid(C) :- amount(C, A), A =< ${isFirst ? 50 : 1000}.`]);
  const proposal = await world.propose([`paid(C) :- budget(C, B), B > ${isFirst ? 60 : 450}.`]);
  await world.answer('annotator', 'c1', 'yes');
  await world.answer('owner', 'c5', isFirst ? 'yes' : 'no', isFirst ? 'secret' : undefined);
  if (isFirst) {
    await world.answer('owner', 'c2', 'yes');
    const gold = { concept, inquiry: null, instance: identify('c10'), label: 'no', gold: true };
    await world.workspace.run(world.reviewer, adjudicate, gold);
  }
  return { ...world, proposal };
}

/** Everything that a member can get from the table, by any column in any way. */
async function observe({ ask, proposal, workspace, ...team }, role) {
  const seen = [];
  const described = await ask(listColumns, { proposal }, role);
  const columns = described.map(({ id }) => id);
  const queries = [{}, ...['secret', 'yes', 'no'].map((search) => ({ search }))];
  for (const { id, type, choices } of described) {
    const test = type === 'set' ? 'includes' : 'is';
    const filters = [`${id}:holds`, `${id}:fails`, ...choices.map((one) => `${id}:${test}:${one}`)];
    queries.push({ sort: id }, { sort: `-${id}` }, ...filters.map((one) => ({ where: [one] })));
  }
  queries.push({ where: ['@notes:mentions:secret'] }, { where: ['@label:is-column:@outcome'] });
  for (const query of queries) {
    const request = { ...query, columns, proposal, format: 'csv' };
    for (const task of [listRows, measureDistributions, exportCases])
      seen.push([query, await ask(task, request, role)]);
  }
  seen.push(await ask(listRows, {}, role));
  for (const instance of ['c2', 'c5', 'c10'].map(identify)) {
    const request = { concept, instance, viewer: { id: team[role], role } };
    const history = await loadCaseHistory(workspace, request);
    seen.push(
      await ask(explainCase, request, role),
      history.map(({ type }) => type),
    );
  }
  return seen.map((one) => JSON.stringify(one));
}

const worlds = [await buildWorld(true), await buildWorld(false)];
const observeBoth = (role) => Promise.all(worlds.map((world) => observe(world, role)));

test('an annotator cannot tell hidden labels or outcomes by any filter, sort, count, search or export', async () => {
  const [first, second] = await observeBoth('annotator');
  expect(first.length).toBeGreaterThan(400);
  expect(first).toEqual(second);
  const { items, hidden } = await worlds[0].ask(
    listRows,
    { where: ['@label:is:yes'] },
    'annotator',
  );
  expect(items).toMatchObject([{ name: 'c1', outcome: 'yes', answers: ['yes'] }]);
  expect(hidden).toBe(5);
});

test('the same probes tell the two apart for an auditor', async () => {
  const [first, second] = await observeBoth('auditor');
  expect(first).not.toEqual(second);
});

test('a reviewer sees no outcome of a case that they may still be asked', async () => {
  const { items } = await worlds[1].ask(listRows, {}, 'reviewer');
  expect(items.filter(({ hidden }) => hidden)).toMatchObject([{ name: 'c10', outcome: null }]);
});

test('a concept can turn blindness off, and on again', async () => {
  const { workspace, owner, annotator, names } = await openClaims();
  const where = ['@label:is:no'];
  await expect(workspace.run(annotator, setBlindness, { concept, blind: false })).rejects.toThrow();
  await workspace.run(owner, setBlindness, { concept, blind: false });
  expect(await names({ where }, 'annotator')).toEqual(['c2', 'c4']);
  expect(await workspace.run(owner, setBlindness, { concept, blind: false })).toEqual([]);
  await workspace.run(owner, setBlindness, { concept, blind: true });
  expect(await names({ where }, 'annotator')).toEqual([]);
});
