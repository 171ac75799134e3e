import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FILES, LINKED_RULES, releaseClaims, TABLE_RULES } from '../formats/release/support';
import { createFolder, precedent } from '../support/command';

const [table, linked] = [await releaseClaims(TABLE_RULES), await releaseClaims(LINKED_RULES)];
const releases = {
  'table.js': await table.exported('js'),
  'linked.json': await linked.exported('json'),
};

function decide(files, ...args) {
  const all = { ...releases, ...files };
  const folder = createFolder(all);
  return precedent(['decide', ...args.map((arg) => (arg in all ? join(folder, arg) : arg))]);
}

const HEADER = 'Claim id;Amount;Kind;Receipt;Filed on;Note';

test('a long file is read in pieces, and a row that cannot be read does not stop the others', () => {
  const note = `"a note; with ""quotes""\r\nand a second line ${'é'.repeat(150)}"`;
  const rows = Array.from(
    { length: 5000 },
    (_, at) => `N${at};${at === 4900 ? 'lots' : `${at * 2},5`};Meals;no;;${note}`,
  );
  const text = ['Claims of May', '', HEADER, ...rows].join('\r\n');
  const { status, lines, stderr } = decide(
    { 'new.csv': Buffer.from(`\ufeff${text}`, 'utf16le') },
    'table.js',
    'new.csv',
  );
  const expected = rows.map((_, at) =>
    at === 4900 ? 'N4900,(error),' : at < 2500 ? `N${at},pay,4` : `N${at},refuse,2`,
  );
  expect(lines).toEqual(['Claim id,outcome,rule', ...expected]);
  expect(stderr).toMatch(/new\.csv:9804: Amount is a number/);
  expect(status).toBe(2);
});

test('a column that the rules consult must be there', () => {
  const { status, stdout, stderr } = decide(
    { 'new.csv': 'Claim id,Amount\nN1,5' },
    'table.js',
    'new.csv',
  );
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain('lacks a column for Receipt, Kind, Filed on');
});

test('linked rows come from further files, and rows that are looked up from the release', async () => {
  const files = {
    'new.csv': FILES['claims.csv'],
    'bills of may.csv': 'Claim id,State\nC1,late\nC1,LATE\nC3,late',
  };
  expect(decide(files, 'linked.json', 'new.csv').stderr).toContain(
    'The rules read the linked rows of bills.',
  );
  const { status, lines } = decide(
    files,
    'linked.json',
    'new.csv',
    'bills of may.csv',
    '--json',
    '--reasons',
  );
  const rows = lines.map((line) => JSON.parse(line));
  expect([status, ...rows.slice(0, 5).map(({ rule }) => rule)]).toEqual([0, 3, 1, 3, 3, 2]);
  expect(rows[4]).toEqual({
    line: 6,
    id: 'C4',
    ...(await linked.decideInApp({ Amount: 1800.5, 'Shop id': 'S0' })),
  });
});
