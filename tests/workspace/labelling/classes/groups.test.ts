import { expect, test } from 'vitest';
import { list } from '@/server/workspace/core/view';
import { setWorkflow } from '@/server/workspace/data/concepts/commands';
import { concepts, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { classifyGroup, retractGroup } from '@/server/workspace/labelling/groups/commands';
import { describeCases } from '@/server/workspace/labelling/labels/cards';
import { getFactsVersion } from '@/server/workspace/labelling/labels/instance';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import { listQueues } from '@/server/workspace/labelling/labels/queue';
import { readCaseId } from '@/server/workspace/labelling/labels/wording';
import { importTable } from '../imports/support';

const ROWS = [
  'm0,atm,Cards',
  'm1,atm,Cards; Fees',
  'm2,billing,fees',
  'm3,credit,Loans',
  'm4,atm,',
  'm5,post,',
];
const toFile = (rows) => ({ 'messages.csv': ['Id,Desk,Topic', ...rows].join('\n') });
const BOXES = ['topic_cards/1', 'topic_fees/1', 'topic_loans/1'];

async function importGroup(files = toFile(ROWS), choices = { label: 'Topic' }) {
  const team = await importTable(files, choices);
  const { workspace, annotator } = team;
  const listBox = (concept) => loadInstances(workspace, { concept, inquiry: null });
  return {
    ...team,
    listBox,
    tick: (id, ticked, more = {}) =>
      workspace.run(annotator, classifyGroup, { ...team.named(id), ticked, ...more }),
    read: (id, boxes = BOXES) =>
      Promise.all(
        boxes.map(
          async (box) => (await listBox(box)).find(({ text }) => readCaseId(text) === id).label,
        ),
      ),
    text: async (part) => new TextDecoder().decode(await team.export(part)),
  };
}

test('a label column with several values in a cell becomes a yes-or-no concept for each', async () => {
  const { workspace, annotator, read } = await importGroup();
  expect((await list(workspace, concepts)).map(({ id, group }) => [id, group])).toEqual(
    BOXES.map((id) => [id, BOXES[0]]),
  );
  expect(await read('m1')).toEqual(['yes', 'yes', 'no']);
  expect(await read('m2')).toEqual(['no', 'yes', 'no']);
  expect(await read('m4')).toEqual([null, null, null]);
  expect(
    (await listQueues(workspace, { id: annotator, role: 'annotator' })).map(({ open }) => open),
  ).toEqual([2, 0, 0]);
  const [card] = await workspace.compute(describeCases, {
    concept: BOXES[2],
    texts: ['topic_loans(m1)'],
  });
  expect(card.fields).toMatchObject([{ name: 'Desk', value: 'atm' }]);
});

test('cells stay whole if the user says so, and in later updates', async () => {
  const tables = [{ name: 'messages', columns: [{ name: 'Topic', type: 'category' }] }];
  const team = await importGroup(toFile(ROWS), { label: 'Topic', tables });
  await team.update(toFile([...ROWS, 'm6,atm,Fees; Loans']));
  expect((await list(team.workspace, concepts)).map(({ id }) => id)).toEqual(['topic/2']);
  expect((await team.labels()).m6).toBe("'Fees; Loans'");
});

test('one answer ticks the boxes together, and is taken back as one', async () => {
  const { workspace, annotator, named, tick, read, listBox } = await importGroup();
  await tick('m4', ['loans', BOXES[0]]);
  expect(await read('m4')).toEqual(['yes', 'no', 'yes']);
  await workspace.run(annotator, retractGroup, named('m4'));
  expect(await read('m4')).toEqual([null, null, null]);
  await tick('m5', null);
  expect((await listBox(BOXES[1])).filter(({ disputed }) => disputed)).toHaveLength(1);
  await expect(tick('m4', ['Other'])).rejects.toThrow('The boxes are: Cards, Fees, Loans.');
});

test('the export has one column, which can be imported again here or elsewhere', async () => {
  const team = await importGroup();
  await team.tick('m4', []);
  const cases = await team.text('cases');
  expect(cases.trim().split(/\r?\n/).slice(1)).toEqual([
    ...['m0,atm,Cards', 'm1,atm,"Cards; Fees"', 'm2,billing,Fees', 'm3,credit,Loans'],
    ...['m4,atm,(none)', 'm5,post,'],
  ]);
  expect(await team.text('answers')).toContain('m4,(none)');
  expect((await team.preview({ 'topic-cases.csv': cases })).changes.relabelled).toBe(0);

  const elsewhere = await importGroup({ 'topic.xlsx': await team.export('workbook') }, {});
  expect([await elsewhere.read('m1'), await elsewhere.read('m4')]).toEqual([
    ['yes', 'yes', 'no'],
    ['no', 'no', 'no'],
  ]);
});

test('an update changes ticks, and a new value adds a box with the set-up of the others', async () => {
  const team = await importGroup();
  const { workspace, owner, read } = team;
  await workspace.run(owner, setWorkflow, { concept: BOXES[1], policy: 'majority' });
  const file = toFile(['m0,atm,Fees', 'm5,mail,', 'm6,post,Travel']);
  expect((await team.preview(file, { keepRows: true })).changes).toMatchObject({
    relabelled: 1,
    labels: [{ id: 'm0', before: 'Cards', after: 'Fees' }],
  });
  await team.update(file, { keepRows: true });

  const boxes = [...BOXES, 'topic_travel/1'];
  expect((await loadConcept(workspace, boxes[3])).workflow.policy).toBe('majority');
  expect(await read('m0', boxes)).toEqual(['no', 'yes', 'no', 'no']);
  expect(await read('m6', boxes)).toEqual(['no', 'no', 'no', 'yes']);
  expect(await read('m1', boxes)).toEqual(['yes', 'yes', 'no', null]);

  // The card was loaded after its row changed, but before the page knew of the fourth box.
  await team.tick('m5', ['Fees'], { boxes: 3, seen: getFactsVersion(await team.instance('m5')) });
  expect(await read('m5', boxes)).toEqual(['no', 'yes', 'no', null]);
  expect((await team.listBox(BOXES[2])).filter(({ flagged }) => flagged)).toEqual([]);
});
