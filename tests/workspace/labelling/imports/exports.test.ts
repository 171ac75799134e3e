import { describe, expect, test } from 'vitest';
import { readGrids } from '@/server/formats/table/read';
import { loadSchema } from '@/server/workspace/data/tables/load-schema';
import { importTable } from './support';

const FILES = {
  'claims.csv':
    'Claim id;Amount;Rate;Filed;Zip;Clerk;Payable\n' +
    'a;1.587,98;1,125;03/04/2021;10115;Ann;yes\nb;12.500;2,250;05/06/2021;20095;Bob;no\nc;-7;3,375;01/02/2021;10115;Ann;\n',
  'Notes.csv': 'Claim id,Hours\na,1.5\na,2\nc,3\n',
};
const COLUMNS = [
  { name: 'Filed', dateOrder: 'month-first' },
  { name: 'Rate', decimalMark: ',' },
  { name: 'Clerk', role: 'protected' },
];
const NAMES = {
  workbook: 'payable.xlsx',
  cases: 'payable-cases.csv',
  labels: 'payable-labels.csv',
};
const LABELS = { a: 'yes', b: 'no', c: 'yes' };

async function exportPart(part) {
  const team = await importTable(FILES, {
    label: 'Payable',
    tables: [{ name: 'claims', columns: COLUMNS }],
  });
  await team.answer('c', 'yes', { note: 'Looks fine' });
  return { team, files: { [NAMES[part]]: await team.export(part) } };
}

test.each(Object.keys(NAMES))(
  'the %s export changes nothing in its own workspace',
  async (part) => {
    const { team, files } = await exportPart(part);
    const [values, schema] = [await team.values(), await loadSchema(team.workspace)];
    expect(values[0].Amount).toEqual([1587.98, 12500, -7]);
    expect((await team.preview(files, { source: undefined })).similar?.source).toBe(team.source);
    expect(await team.update(files)).toMatchObject({ added: 0, changed: 0, removed: 0, labels: 3 });
    expect([await team.values(), await team.labels()]).toEqual([values, LABELS]);
    const describeColumns = ({ tables }) =>
      tables.map(({ columns }) =>
        columns.map(({ predicate, type, role }) => [predicate, type, role]),
      );
    expect(describeColumns(await loadSchema(team.workspace))).toEqual(describeColumns(schema));
    expect((await team.instance('c')).imported).toBeUndefined();
  },
);

describe('in a new workspace', () => {
  test('the workbook gives the same tables, roles and labels, and no answers as facts', async () => {
    const { team, files } = await exportPart('workbook');
    const other = await importTable(files);
    expect([await other.values(), await other.labels()]).toEqual([await team.values(), LABELS]);
    const { tables } = await loadSchema(other.workspace);
    expect(tables.map(({ name }) => name)).toEqual(['claims', 'Notes']);
    expect(tables[0].columns.at(-1)).toMatchObject({ header: 'Clerk', role: 'protected' });
  });

  test('the Cases file gives the same values and labels', async () => {
    const { team, files } = await exportPart('cases');
    const other = await importTable(files);
    expect([await other.values(), await other.labels()]).toEqual([
      [(await team.values())[0]],
      LABELS,
    ]);
  });

  test('the Labels file gives labelled cases and no facts', async () => {
    const other = await importTable((await exportPart('labels')).files);
    expect(other.result.concept).toBe('payable/1');
    expect([await other.values(), await other.labels()]).toEqual([
      [{ ids: ['a', 'b', 'c'] }],
      LABELS,
    ]);
  });
});

test('an edited Labels file changes that label, and names an id that is no case', async () => {
  const { team, files } = await exportPart('labels');
  const text =
    new TextDecoder().decode(files[NAMES.labels]).replace('b,no', 'b,yes') + 'z,no,,,,\r\n';
  const { tables } = await team.preview({ 'edited.csv': text });
  expect(tables.flatMap(({ warnings }) => warnings).join()).toContain('"z"');
  await team.update({ 'edited.csv': text });
  expect(await team.labels()).toEqual({ ...LABELS, b: 'yes' });
});

test('no two sheets have names that differ only in case', async () => {
  const { files } = await exportPart('workbook');
  const names = (await readGrids({ name: 'a.xlsx', bytes: files[NAMES.workbook] })).map(
    ({ name }) => name,
  );
  expect(names).toContain('Notes 2');
  expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
});

test('numbered rows, labelled only here, come back in any order', async () => {
  const team = await importTable(
    { 'claims.csv': 'amount,kind\n10,x\n25,y\n' },
    { concept: 'Needs a check' },
  );
  await team.answer('claim_2', 'yes');
  const [header, ...rows] = new TextDecoder()
    .decode(await team.export('cases'))
    .trim()
    .split('\r\n');
  const sorted = { 'sorted.csv': [header, ...rows.reverse()].join('\n') };
  expect(await team.update(sorted)).toMatchObject({ added: 0, changed: 0, removed: 0, labels: 1 });
  expect(Object.keys((await team.values())[0])).toEqual(['ids', 'amount', 'kind']);
});
