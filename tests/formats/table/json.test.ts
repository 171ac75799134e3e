import { expect, test } from 'vitest';
import { listRows, read } from './support';

const RECORDS = [
  '{"id": 12345678901234567890, "fee": 1.125, "paid": true, "tags": ["b", "a, c"], "note": "}"}',
  '{"fee": NaN, "id": 12345678901234567891, "paid": false, "tags": [], "note": null, "day": "2025-04-01"}',
];

test.each([
  ['a list', `[\n${RECORDS.join(',\n')}\n]`, [2, 3]],
  [
    'a list that was copied with remarks',
    `\`\`\`json\n// May\n[${RECORDS.join(',')}]\n\`\`\``,
    [3, 3],
  ],
  ['JSON Lines', `${RECORDS.join('\r\n\r\n')}\r\n`, [1, 3]],
  [
    'a list inside an object',
    `{"total": 2, "items": [${RECORDS.join(',')}], "next": null}`,
    [1, 1],
  ],
])('%s', async (_, text, lines) => {
  const table = await read(text);
  expect(listRows(table)).toEqual([
    ['id', 'fee', 'paid', 'tags', 'note', 'day'],
    ['12345678901234567890', 1.125, 'true', 'a, c,b', '}', null],
    ['12345678901234567891', null, 'false', null, null, 20250401],
  ]);
  expect([table.lines, table.columns[3].members[0]]).toEqual([lines, ['a, c', 'b']]);
});

test.each([
  ['{"a": 1}\n{"a": {"b": 2}}', /^t.csv:2:1: "a" holds nested data/],
  ['[{"a": 1},\n{"a": 2,}]', /^t.csv:2:1: .* not valid JSON/],
  ['[{"a": 1},\n{"a": 2', /^t.csv:2:1: The JSON is cut short/],
  ['[{"a": 1},\n5]', /^t.csv:2:1: Each row/],
  ['{"a": [{"x": 1}], "b": [{"y": 1}]}', /More follows/],
  ['[]', /has no rows/],
])('%j is refused', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('rows pasted from a spreadsheet keep empty cells, commas and line breaks', async () => {
  const pasted = 'Team\tFee\tRemark\r\n\t1,5\t"two\nlines"\r\nNorth\t\t5" disk, used\r\n';
  expect(listRows(await read(pasted, {}, 'Pasted rows')).slice(1)).toEqual([
    [null, 1.5, 'two lines'],
    ['North', null, '5" disk, used'],
  ]);
});
