import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listValues, randomLocale, randomTable, saveAsCsv, saveAsXlsx } from './random-tables';
import { read } from './support';

test('a typed table is read back with the same values, from CSV in any locale and from XLSX', async () => {
  await fc.assert(
    fc.asyncProperty(randomTable, randomLocale, fc.boolean(), async (columns, locale, from1904) => {
      for (const bytes of [saveAsCsv(columns, locale), saveAsXlsx(columns, from1904)]) {
        const table = await read(bytes);
        expect(listValues(table.columns)).toEqual(listValues(columns));
        expect([table.warnings, table.questions]).toEqual([[], []]);
      }
    }),
    { seed: 1, numRuns: 120 },
  );
});
