import { expect, test } from 'vitest';
import { setWorkflow } from '@/server/workspace/data/concepts/commands';
import { defineCommand, nothing } from '@/server/workspace/core/command';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { assignCases, unassignCases } from '@/server/workspace/labelling/labels/assignment';
import { InstancesWithdrawn, QueueRanked } from '@/server/workspace/labelling/labels/events';
import { offer } from '@/server/workspace/labelling/labels/offer';
import { listQueues } from '@/server/workspace/labelling/labels/queue';
import { loadMemberWork } from '@/server/workspace/labelling/labels/tallies';
import { changeRole, removeMember } from '@/server/workspace/team/members/commands';
import { concept, labelling, named, scope } from './support';

const record = defineCommand({
  name: 'Record',
  permission: 'system',
  load: nothing,
  decide: (event: never) => [event],
});

async function offered(workspace, id: string, want: number, reservations = [], role = 'annotator') {
  const { added } = await offer(
    workspace,
    { id, role } as never,
    { ...scope, want, holding: [] },
    reservations,
  );
  return added.map(({ text }) => Number(/\d+/.exec(text)![0]));
}

test('cases that lack the fewest answers come first, and never my own', async () => {
  const { workspace, annotators, answer } = await labelling({ overlap: 2 }, 4);
  await answer(annotators[0], 'yes', 2);
  expect(await offered(workspace, annotators[1], 1)).toEqual([2]);
  expect((await offered(workspace, annotators[0], 9)).sort()).toEqual([0, 1, 3]);
  expect(await listQueues(workspace, { id: annotators[0], role: 'annotator' })).toMatchObject([
    { open: 3, answered: 1 },
  ]);
});

test('a reserved place is not handed out, and a skipped case is not offered again', async () => {
  const { workspace, annotators } = await labelling({}, 3);
  const reservations = [
    { member: annotators[0], instance: named(0).instance, skipped: false },
    { member: annotators[1], instance: named(1).instance, skipped: true },
  ];
  expect(await offered(workspace, annotators[1], 9, reservations)).toEqual([2]);
  expect((await offered(workspace, annotators[0], 9, reservations))[0]).toBe(0);
});

test('a higher priority comes first', async () => {
  const { workspace, annotator } = await labelling({}, 20);
  const ranks = [7, 3].map((n) => ({ id: named(n).instance, priority: n }));
  await workspace.run(null, record, QueueRanked.with({ ...scope, ranks }) as never);
  expect(await offered(workspace, annotator, 2)).toEqual([7, 3]);
});

test('a withdrawn question is not offered, but an answer on its way still counts', async () => {
  const { workspace, annotator, answer, instance } = await labelling();
  await workspace.run(
    null,
    record,
    InstancesWithdrawn.with({ ...scope, instances: [named(0).instance] }) as never,
  );
  expect(await offered(workspace, annotator, 1)).toEqual([]);
  await answer(annotator, 'yes');
  expect((await instance()).label).toBe('yes');
});

test('gold cases are mixed in for annotators, and measure them', async () => {
  const { workspace, reviewer, annotator, answer } = await labelling({ goldEvery: 5 }, 30);
  for (const n of [0, 1, 2])
    await workspace.run(reviewer, adjudicate, { ...named(n), label: 'yes', gold: true });
  expect(
    (await offered(workspace, annotator, 10)).filter((n) => n < 3).length,
  ).toBeGreaterThanOrEqual(1);
  expect((await offered(workspace, reviewer, 20, [], 'reviewer')).filter((n) => n < 3)).toEqual([]);
  await answer(annotator, 'yes', 0);
  await answer(annotator, 'no', 1);
  expect(await loadMemberWork(workspace, scope, annotator)).toMatchObject({
    gold: 2,
    goldRight: 1,
    overruled: 1,
  });
});

test('assignment shares the places out evenly, and only assigned cases are offered', async () => {
  const { workspace, owner, annotators, answer } = await labelling({ overlap: 2 }, 12);
  const input = { concept, members: annotators, count: 9 };
  await expect(workspace.run(owner, assignCases, input)).rejects.toMatchObject({
    code: 'conflict',
  });
  await workspace.run(owner, setWorkflow, { concept, queue: 'assigned' });
  await workspace.run(owner, assignCases, input);
  const shares = await Promise.all(annotators.map((member) => offered(workspace, member, 20)));
  expect(shares.map(({ length }) => length)).toEqual([6, 6, 6]);
  expect(shares[0].filter((n) => shares[1].includes(n))).toHaveLength(3);

  await answer(annotators[0], 'yes', shares[0][0]);
  await workspace.run(owner, unassignCases, { concept, member: annotators[0] });
  expect(await loadMemberWork(workspace, scope, annotators[0])).toMatchObject({
    answers: 1,
    assigned: 0,
  });
  expect(await offered(workspace, annotators[0], 20)).toEqual([]);
});

test('an annotator whose queue has run out is asked a new gold case', async () => {
  const { workspace, reviewer, annotators, answer } = await labelling({}, 2);
  const countOpen = async () =>
    (await listQueues(workspace, { id: annotators[0], role: 'annotator' }))[0].open;
  await answer(annotators[0], 'yes', 0);
  await answer(annotators[1], 'yes', 1);
  expect(await countOpen()).toBe(0);
  await workspace.run(reviewer, adjudicate, { ...named(1), label: 'yes', gold: true });
  expect([await countOpen(), await offered(workspace, annotators[0], 6)]).toEqual([1, [1]]);
  await answer(annotators[0], 'no', 1);
  expect([await countOpen(), await offered(workspace, annotators[0], 6)]).toEqual([0, []]);
});

test('a member who is removed, or may no longer answer, gives up their assigned cases', async () => {
  const { workspace, owner, annotators } = await labelling({ queue: 'assigned' }, 6);
  const [leaver, auditor, stayer] = annotators;
  await workspace.run(owner, assignCases, { concept, members: annotators, count: 6 });
  await workspace.run(owner, removeMember, { member: leaver });
  await workspace.run(owner, changeRole, { member: auditor, role: 'auditor' });
  await workspace.run(owner, changeRole, { member: stayer, role: 'reviewer' });
  expect(await offered(workspace, stayer, 20)).toHaveLength(2);
  await workspace.run(owner, assignCases, { concept, members: [stayer], count: 6 });
  expect(await offered(workspace, stayer, 20)).toHaveLength(6);
});
