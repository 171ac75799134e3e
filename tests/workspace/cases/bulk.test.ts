import { expect, test } from 'vitest';
import { narrate } from '@/server/workspace/audit/history/narrate';
import {
  answerInBulk,
  listBulkAnswers,
  undoBulkAnswer,
} from '@/server/workspace/cases/bulk-answers';
import { listRows } from '@/server/workspace/cases/rows';
import { exportCases } from '@/server/workspace/cases/selection';
import { assignChosenCases, sendToQueue } from '@/server/workspace/cases/sending';
import { setBlindness } from '@/server/workspace/data/concepts/blindness';
import { setWorkflow } from '@/server/workspace/data/concepts/commands';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { exportLabels } from '@/server/workspace/labelling/labels/export';
import { candidates } from '@/server/workspace/labelling/labels/queue';
import { catalogue } from '@/server/workspace/registry';
import { concept, identify, openClaims } from './support';

const choose = (...names) => ({ concept, instances: names.map(identify) });
const read = (bytes) => new TextDecoder().decode(bytes);

test('a bulk answer is marked everywhere, and is undone as one', async () => {
  const { workspace, owner, annotator, ask, answer, names } = await openClaims();
  await answer('owner', 'c5', 'no', 'My first thought');
  const given = { ...choose('c2', 'c3', 'c5', 'c10'), answer: 'yes' };
  const events = await workspace.run(owner, answerInBulk, given);
  const bulk = events[0].position;
  expect(await names({ where: [`@bulk:includes:${bulk}`] })).toEqual(['c2', 'c3', 'c5', 'c10']);
  expect(await names({ where: ['@standing:is:disputed'] })).toEqual(['c2']);
  expect(read(await ask(exportCases, { format: 'csv', columns: ['@case'] }))).toContain(
    `c3,${bulk}`,
  );
  expect(read(await ask(exportLabels, { part: 'labels' }))).toMatch(/in bulk[^]*c10,.*The owner/);
  const tell = async (id, role) => {
    const audience = { view: workspace, viewer: { id, role }, names: new Map() };
    return (await narrate(catalogue, audience, events.slice(0, 2)))
      .map(({ text }) => text)
      .join('; ');
  };
  expect(await tell(owner, 'owner')).toMatch(
    /^answered yes in bulk to 4 cases.*; answered yes in bulk to/,
  );
  expect(await tell(annotator, 'annotator')).not.toContain('yes');

  await answer('owner', 'c3', 'yes', 'Checked by itself');
  await expect(workspace.run(annotator, undoBulkAnswer, { concept, bulk })).rejects.toThrow(
    /of yours/,
  );
  await workspace.run(owner, undoBulkAnswer, { concept, bulk });
  const { items } = await ask(listRows, { columns: ['@notes'] });
  expect(items.map(({ label, answers, cells }) => [label, answers, cells['@notes']])).toEqual([
    ['yes', [], null],
    ['no', [], null],
    ['yes', ['yes'], 'Checked by itself'],
    ['no', [], null],
    ['no', ['no'], 'My first thought'],
    [null, [], null],
  ]);
  expect(await listBulkAnswers(workspace, concept, owner)).toMatchObject([{ isUndone: true }]);
  expect(await workspace.run(owner, undoBulkAnswer, { concept, bulk })).toEqual([]);
  expect((await answer('owner', 'c10', 'no'))[0].data.notBlind).toBe(true);
});

test('an annotator may answer in bulk only where nothing is hidden', async () => {
  const { workspace, owner, annotator, names } = await openClaims();
  const given = { ...choose('c5', 'c10'), answer: 'no' };
  await expect(workspace.run(annotator, answerInBulk, given)).rejects.toThrow(/blind/);
  await workspace.run(owner, setBlindness, { concept, blind: false });
  await expect(
    workspace.run(annotator, answerInBulk, { ...given, answer: 'maybe' }),
  ).rejects.toThrow(/one of/);
  await workspace.run(annotator, answerInBulk, given);
  expect(await names({ where: ['@standing:is:agreed'] })).toEqual(['c5', 'c10']);
});

test('a case that is sent to the queue comes first, even if its label was imported', async () => {
  const { workspace, owner, annotator, answer, names } = await openClaims();
  await answer('owner', 'c5', 'no');
  const [sent] = await workspace.run(owner, sendToQueue, choose('c2', 'c5'));
  expect(sent.data.instances).toEqual([identify('c2')]);
  const member = { member: annotator, assigned: 0, reserved: 0 };
  const scope = { concept, inquiry: null };
  const { value } = await candidates(
    workspace,
    scope,
    await loadConcept(workspace, concept),
    member,
  ).next();
  expect(value.map(({ text }) => text)).toEqual(['paid(c2)', 'paid(c10)']);
  await answer('annotator', 'c2', 'yes');
  expect(await names({ where: ['@standing:is:disputed'] })).toEqual(['c2']);
});

test('chosen cases are shared out among the chosen members', async () => {
  const { workspace, owner, annotator, reviewer, names } = await openClaims();
  const input = { ...choose('c1', 'c10'), members: [annotator, reviewer] };
  await expect(workspace.run(owner, assignChosenCases, input)).rejects.toThrow(
    /shared to assigned/,
  );
  await workspace.run(owner, setWorkflow, { concept, queue: 'assigned' });
  await workspace.run(owner, assignChosenCases, input);
  expect(await names({ where: ['@assigned-to:includes:The annotator'] })).toEqual(['c1']);
  expect(await names({ where: ['@assigned-to:includes:The reviewer'] })).toEqual(['c10']);
});
