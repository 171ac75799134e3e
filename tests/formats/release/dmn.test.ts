import { describe, expect, test } from 'vitest';
import { readDmn } from '@/server/formats/dmn/read';
import { writeName, writeNumber } from '@/server/formats/dmn/syntax';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { draftFromDmn } from '@/server/workspace/review/exports/import-dmn';
import { outline, SCHEMA } from '../../model/conditions/support';
import { withSources } from '../../workspace/review/releases/support';
import { LINKED_RULES, loadDmn, releaseClaims, TABLE_RULES } from './support';

const claims = await releaseClaims(TABLE_RULES);

describe('the export', () => {
  test('has a column for each predicate, and ordinary cells', async () => {
    const xml = await claims.exported('dmn');
    for (const text of ['amount', '&gt; 5000', '"No"', '&gt;= @"2025-08-01"'])
      expect(xml).toContain(`<text>${text}</text>`);
    const run = await loadDmn(xml);
    const cases = [
      { amount: 30_000 },
      { amount: 6000, receipt: 'No' },
      { amount: null, receipt: 'No' },
    ];
    expect(cases.map((values) => run('route', values))).toEqual(['(refer)', 'refuse', 'pay']);
  });

  test('writes a helper out in place', async () => {
    const { release, exported } = await withSources({
      policy: 'modest(C) :- cost(C, N), N =< 100.\nmodest(C) :- cost(C, 250).',
    });
    await release('approved', 'approved(C) :- \\+ modest(C).');
    const run = await loadDmn(await exported(1, 'dmn'));
    expect([50, 150, 250, null].map((cost) => run('approved', { cost }))).toEqual([
      'no',
      'yes',
      'no',
      'yes',
    ]);
  });

  test('refuses by name what a decision table cannot hold', async () => {
    const linked = await releaseClaims(LINKED_RULES);
    await expect(linked.exported('dmn')).rejects.toThrow(
      'route/2 cannot be written in DMN: it uses the count of linked rows in bills',
    );
    const { release, exported } = await withSources({
      policy: 'next(a, b). far(X) :- next(X, Y), far(Y).',
    });
    await release('approved', 'approved(C) :- far(C).');
    await expect(exported(1, 'dmn')).rejects.toThrow('far/1 is recursive');
  });

  test('writes names and numbers that FEEL can read', () => {
    expect(['return', '2nd_loan', 'größe'].map(writeName)).toEqual([
      '_return',
      '_2nd_loan',
      'größe',
    ]);
    expect([1e21, -1.5e-7].map(writeNumber)).toEqual(['1000000000000000000000', '-0.00000015']);
  });
});

function writeTable(inputs, rows, { hitPolicy = 'FIRST', outputs = '<output/>' } = {}) {
  const cell = (tag, text) => `<${tag}><text><![CDATA[${text}]]></text></${tag}>`;
  const rules = rows.map(
    (row) =>
      `<rule>${row.map((text, at) => cell(at < row.length - 1 ? 'inputEntry' : 'outputEntry', text)).join('')}</rule>`,
  );
  return `<definitions xmlns="http://www.omg.org/spec/DMN/20180521/MODEL/" name="n" namespace="n"><decision id="d" name="Check">
    <decisionTable hitPolicy="${hitPolicy}">${inputs.map((name) => `<input>${cell('inputExpression', name)}</input>`).join('')}
    ${outputs}${rules.join('')}</decisionTable></decision></definitions>`;
}

async function read(xml) {
  const { clauses } = await readDmn(xml, {
    concept: 'ok/1',
    schema: SCHEMA,
    columns: SCHEMA.tables[0].columns,
  });
  return clauses.map((clause) =>
    toConditions(clause, SCHEMA).conditions.map(outline).join('; ').replaceAll('Case.', ''),
  );
}

describe('the import', () => {
  test('gives back the rules of an export, in the place of those in force', async () => {
    const dmn = await claims.exported('dmn');
    const { change } = await claims.workspace.compute(draftFromDmn, { concept: 'route/2', dmn });
    expect(change.retire).toEqual([1, 2, 3, 4]);
    const again = await releaseClaims(change.add);
    const keepRules = (xml) => xml.slice(xml.indexOf('<decisionTable'));
    expect(keepRules(await again.exported('dmn'))).toBe(keepRules(dmn));
  });

  test.each([
    ['spent', '[1..5]', 'spent between 1 5'],
    ['spent', ']1..5[', 'spent above 1; spent below 5'],
    ['Spent', '< -2.5, >= 9', '1 of [spent below -2.5, spent at-least 9]'],
    ['colour', '"red", "light, green"', "colour one-of red 'light, green'"],
    ['colour', 'not("red")', 'not [colour is red]'],
    ['colour', 'null', 'colour missing'],
    ['colour', 'not(null)', 'colour present'],
    ['spent', '(? != null and ? > 2) and (? != null and ? < 4)', 'spent above 2; spent below 4'],
    ['filed', '<= date("2025-08-31")', 'filed at-most 20250831'],
  ])('reads %s %s', async (input, entry, expected) => {
    expect(await read(writeTable([input], [[entry, 'true']]))).toEqual([expected]);
  });

  test('makes a row that says no an exception to the rows after it', async () => {
    const rows = [
      ['"red"', '-', '"no"'],
      ['-', '> 5', '"yes"'],
    ];
    expect(await read(writeTable(['colour', 'spent'], rows))).toEqual([
      'spent above 5; not [colour is red]',
    ]);
  });

  test.each([
    ['a,b\n1,2', 'not a DMN file'],
    [writeTable(['spent'], [['1', 'true']], { hitPolicy: 'COLLECT' }), 'hit policy COLLECT'],
    [writeTable(['spent'], [['1', 'true']], { outputs: '<output/><output/>' }), 'has 2 outputs'],
    [writeTable(['spent * 2'], [['1', 'true']]), '“spent * 2” is an expression'],
    [writeTable(['cost'], [['1', 'true']]), '“cost” is no column'],
    [
      writeTable(
        ['spent'],
        [
          ['1', 'true'],
          ['> budget', 'true'],
        ],
      ),
      'Row 2, spent: “budget” is not a simple test',
    ],
    [writeTable(['spent'], [['"much"', 'true']]), 'Row 1, spent: spent is a number'],
    [writeTable(['colour'], [['< "red"', 'true']]), 'cannot be compared by size'],
    [writeTable(['spent'], [['1', 'spent + 1']]), 'not a plain value'],
    [writeTable(['spent'], [['1', '"maybe"']]), 'yes or no, not “maybe”'],
  ])('refuses what is not simple (%#)', (xml, message) =>
    expect(read(xml)).rejects.toThrow(message),
  );
});
