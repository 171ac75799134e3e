import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCsv } from '@/server/formats/table/csv';

test('a text without quotes is cut into the cells that csv-parse finds', () => {
  const characters = fc.constantFrom(...'a1é😀\\#,,;\t \u00a0\u2028\u3000\ufeff\u200b\0\n\n');
  const separators = fc.constantFrom(',', ';', '\t', ' ', 'é');
  fc.assert(
    fc.property(fc.string({ unit: characters, maxLength: 30 }), separators, (text, delimiter) => {
      const options = { delimiter, record_delimiter: '\n', relax_column_count: true, ltrim: true };
      expect(parseCsv('cases.csv', text, delimiter).rows).toEqual(parse(text, options));
    }),
    { seed: 1, numRuns: 500 },
  );
});
