import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readGrids, readTables } from '@/server/formats/table/read';
import { predict } from '@/server/formats/task/predict';
import { printSchema } from '@/server/formats/task/printed-schema';
import { writeLearnedProgram } from '@/server/formats/task/program';
import { taskOfTables } from '@/server/formats/task/tables';
import { DEFAULT_METHOD, loadMethod } from '@/server/learn/registry';
import { parseSettings, runMethod } from '@/server/learn/run';
import { getSchema } from '@/server/model/schema/get-schema';

const ROOT = 'tests/fixtures/inputs/tables';
const load = (name) => ({ name, bytes: readFileSync(`${ROOT}/${name}`) });

test.each(readdirSync(ROOT).filter((name) => !name.includes('.')))(
  'rules learned from %s predict its new cases',
  async (folder) => {
    const find = (stem) =>
      load(`${folder}/${readdirSync(`${ROOT}/${folder}`).find((name) => name.startsWith(stem))}`);
    const { task, notes } = taskOfTables(await readTables(find('train')));
    expect(notes.filter(({ kind }) => kind === 'question')).toEqual([]);
    const method = await loadMethod(DEFAULT_METHOD);
    const learned = runMethod(method, task, parseSettings(method, {}), { seed: 1 });
    const clauses = [...learned.rules.map(({ clause }) => clause), ...(learned.helpers ?? [])];
    const lines = [
      ...writeLearnedProgram(task, learned),
      ...printSchema(getSchema(task.knowledge), clauses),
    ];

    const { classes } = predict(lines.join('\n'), 'rules.pl', await readGrids(find('new')));
    const expected = find('expected').bytes.toString().trim().split('\n');
    expect(classes).toHaveLength(expected.length);
    // A case or two may lie between the learned threshold and the true one.
    expect(classes.filter((name, row) => name !== expected[row]).length).toBeLessThanOrEqual(2);
  },
);

test.each([
  ['german-thousands.csv', ['4711', 19500101, 38_500, 1]],
  ['notes-above-header.csv', ['c1', 5, 'no']],
  ['date-serial.csv', ['C100', 'Travel', 3308.07, 20250922, 'Visit to client number 0', 'no']],
])('the first case of %s', async (name, values) => {
  const [{ columns }] = await readTables(load(name));
  expect(columns.map(({ meanings }) => meanings[0])).toEqual(values);
});

test('unused columns are named, and so is one that gives the label away', async () => {
  const rows = Array.from({ length: 40 }, (_, n) =>
    [
      `c${n}`,
      `Remark ${n}`,
      'same',
      '',
      (n * 7) % 11,
      n % 2 ? `2025-01-${(n % 19) + 10}` : '',
      n % 2,
    ].join(),
  );
  const bytes = Buffer.from(['id,remark,site,empty,size,paid,class', ...rows].join('\n'));
  const lone = { name: 'other.csv', bytes: Buffer.from('a,b\nx,y') };
  const { notes } = taskOfTables([
    ...(await readTables({ name: 't.csv', bytes })),
    ...(await readTables(lone)),
  ]);
  expect(notes.map(({ kind, column }) => [kind, column])).toEqual([
    ...['id', 'remark', 'site', 'empty', undefined].map((column) => ['unused', column]),
    ['caution', 'paid'],
  ]);
});
