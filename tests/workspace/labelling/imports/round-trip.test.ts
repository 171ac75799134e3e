import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  randomLocale,
  randomTable,
  saveAsCsv,
  saveAsXlsx,
} from '@/tests/formats/table/random-tables';
import { importTable } from './support';

/** The stored values of a random table. A set is stored as a text, so only its being missing is compared. */
function expectValues(stored, columns) {
  for (const { name, type, values } of columns.slice(1)) {
    const mask = (all) => (type === 'set' ? all.map((value) => value === null) : all);
    expect(mask(stored[name])).toEqual(mask(values));
  }
}

test('a typed table keeps its values through every export, in its own workspace and a new one', async () => {
  await fc.assert(
    fc.asyncProperty(
      randomTable,
      randomLocale,
      fc.boolean(),
      async (columns, locale, asWorkbook) => {
        const values = columns[0].values.map((_, row) => ['yes', 'no', null][row % 3]);
        const labelled = [...columns, { name: 'Payable', values }];
        const bytes = asWorkbook ? saveAsXlsx(labelled) : saveAsCsv(labelled, locale);
        const team = await importTable({ claims: bytes }, { label: 'Payable' });
        const before = [await team.values(), await team.labels()];
        expectValues(before[0][0], columns);

        const exports = [
          { 'payable.xlsx': await team.export('workbook') },
          { 'payable-cases.csv': await team.export('cases') },
        ];
        for (const files of exports) {
          expect(await team.update(files)).toMatchObject({ added: 0, changed: 0, removed: 0 });
          for (const one of [team, await importTable(files)])
            expect([await one.values(), await one.labels()]).toEqual(before);
        }
      },
    ),
    { seed: 1, numRuns: 30 },
  );
}, 60_000);
