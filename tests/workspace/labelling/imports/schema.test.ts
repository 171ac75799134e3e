import { expect, test } from 'vitest';
import { holds } from '@/server/logic/solve';
import { readGoal } from '@/server/logic/syntax/read';
import { getSchema } from '@/server/model/schema/get-schema';
import { createContent } from '@/server/workspace/core/content';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { listStoredSources } from '@/server/workspace/data/sources/sources';
import { readStoredDataset } from '@/server/workspace/data/tables/dataset';
import { loadSchema, loadSourceSchema } from '@/server/workspace/data/tables/load-schema';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { memoryWorkspace } from '@/tests/support/workspace';

const CLAIMS =
  'id;Amount;Filed;Sex;Clerk;Notes;Paid;approved\n' +
  'c1;1,5;04/25/2021;female;Zebedee;It broke;1;yes\nc2;2;01/02/2021;male;Yolanda;It leaks;0;no\n';
const COLUMNS = [
  { name: 'Sex', role: 'protected' },
  { name: 'Clerk', role: 'shown' },
  { name: 'Notes', type: 'text' },
  { name: 'Paid', omit: true },
];

async function imported(prolog?) {
  const { workspace, owner } = await memoryWorkspace();
  if (prolog) await addSource(workspace, owner, 'other.pl', prolog);
  const tables = [{ name: 'claims', columns: COLUMNS }];
  await importFiles(workspace, owner, { 'claims.csv': CLAIMS }, { tables });
  const source = (await listStoredSources(workspace)).at(-1);
  return {
    workspace,
    source,
    update: (text, choices = {}) =>
      importFiles(workspace, owner, { 'claims.csv': text }, { source: source.id, ...choices }),
    holds: async (goal) => holds(await loadBasicKnowledge(workspace), readGoal(goal)),
  };
}

const listRoles = ({ tables }) => tables[0].columns.map((one) => `${one.predicate} ${one.role}`);
const ROLES = [
  'amount usable',
  'filed usable',
  'sex protected',
  'clerk shown',
  'notes usable',
  'paid left-out',
];

test('an import settles each column’s role, and only usable and protected ones have facts', async () => {
  const { workspace, holds, update } = await imported();
  const knowledge = await loadBasicKnowledge(workspace);
  expect(listRoles(getSchema(knowledge))).toEqual(ROLES);
  expect(await loadSchema(workspace)).toEqual(getSchema(knowledge));
  expect(await holds("sex(c1, female), notes(c2, 'It leaks')")).toBe('yes');
  expect([knowledge.has('clerk/2'), knowledge.has('paid/2')]).toEqual([false, false]);

  await update(CLAIMS.replace('1,5', '3'));
  expect(listRoles(await loadSchema(workspace))).toEqual(ROLES);
});

test('no event holds a value of a row, and the schema is read without the rows', async () => {
  const { workspace, source } = await imported();
  const positions = Array.from({ length: workspace.position }, (_, index) => index + 1);
  expect(JSON.stringify(await workspace.events(positions))).not.toMatch(/female|Zebedee|leaks/);

  const read = [];
  const content = (hash) => (read.push(hash), workspace.content(hash));
  const schema = await loadSourceSchema({ workspace: 'unseen', content }, source);
  expect(read).toEqual([source.schema]);
  expect(schema.tables[0].columns[2].values).toEqual(['female', 'male']);
});

test('an import that stored no schema gets it from its dataset and its remembered choices', async () => {
  const { workspace, source } = await imported();
  const schema = await loadSourceSchema(workspace, source);
  const { tables } = await readStoredDataset(workspace, source.content);
  const { hash, bytes } = createContent(JSON.stringify({ version: 1, tables }));
  const view = { workspace: 'early', get: workspace.get.bind(workspace), content: () => bytes };
  const early = { ...source, schema: undefined, content: hash };
  expect(await loadSourceSchema(view, early)).toEqual(schema);
});

test('added rows are read with the table’s date order and decimal mark', async () => {
  const { holds, update } = await imported();
  await update('id,Amount,Filed,Sex\nc3,1.500,03/04/2021,FEMALE\n', { keepRows: true });
  expect(await holds('amount(c3, 1500), filed(c3, 20210304), sex(c3, female)')).toBe('yes');
});

test('a text column whose name is taken gets its own, and keeps it', async () => {
  const { holds, update } = await imported('notes(x, y).');
  expect(await holds("claim_notes(c1, 'It broke'), amount(c1, 1.5), \\+ notes(c1, _)")).toBe('yes');
  await update(CLAIMS.replace('broke', 'fell'));
  expect(await holds("claim_notes(c1, 'It fell')")).toBe('yes');
});

test('an update keeps a link, however few of its ids are found', async () => {
  const { workspace, owner } = await memoryWorkspace();
  const files = (ids) => ({
    'orders.csv': `id,customer_id,approved\n${ids.map((id, n) => `o${n},${id},yes`).join('\n')}`,
    'customers.csv': 'customer_id,region\n7,North\n8,South\n',
  });
  await importFiles(workspace, owner, files([7, 8]));
  const [{ id: source }] = await listStoredSources(workspace);
  await importFiles(workspace, owner, files([7, 11, 12]), { source });
  const goal = readGoal("customer_id(o0, C), customer_region(C, 'North')");
  expect(holds(await loadBasicKnowledge(workspace), goal)).toBe('yes');
});
