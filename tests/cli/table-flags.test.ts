import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addTableOptions, explainNote, toTableOptions } from '@/server/cli/table-flags';

const parse = (args) =>
  toTableOptions(
    addTableOptions(new Command().exitOverride()).parse(args, { from: 'user' }).opts(),
  );

test.each([
  { type: 'duration' },
  { type: 'category', mergeSpellings: false },
  { order: ['<=1,000', '>1,000'] },
  { order: ['1=Poor', '2=Fair'] },
  { setSeparator: '\n' },
  { unit: '' },
  { centuryStart: 1920 },
  { clockUnit: 'minutes' },
  { missing: ['-99', 'n/a'] },
  { missing: [] },
])('the flag that is advised for %j gives that option', (column) => {
  const note = { message: 'Hm.', column: 'age>=40', corrections: [{ label: 'Mend it', column }] };
  const [, flag, value] = /^Hm\. To mend it, add (\S+) '(.*)'\.$/.exec(explainNote(note));
  expect(parse([flag, value]).columns).toEqual([{ name: 'age>=40', ...column }]);
});

test('a header stays text in the advice', () => {
  const note = { message: '', column: "it's $(x)", corrections: [{ label: 'Drop', omit: true }] };
  expect(explainNote(note)).toContain(`--ignore 'it'\\''s $(x)'`);
});
