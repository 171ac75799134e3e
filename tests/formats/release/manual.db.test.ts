// Runs each example of the manual's page for developers, and compares what it prints with the page.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createFolder, precedent } from '../../support/command';
import { freshDatabase } from '../../support/database';
import { ROOT } from '../../support/paths';
import { releaseClaims, TABLE_RULES } from './support';

const { pool } = await freshDatabase();
const { exported } = await releaseClaims(TABLE_RULES);
const page = readFileSync(join(ROOT, 'docs/developers/deploy-a-release.md'), 'utf8');
const blocks = [...page.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, text]) => ({
  language,
  text,
}));
const listExamples = (wanted) =>
  blocks.flatMap(({ language, text }, at) =>
    language === wanted ? [{ text, prints: blocks[at + 1].text }] : [],
  );
const [{ text: claims }] = listExamples('csv');

test('JavaScript and the command', async () => {
  const [[script], [command]] = [listExamples('js'), listExamples('sh')];
  const files = {
    'release.js': await exported('js'),
    'claims.csv': claims,
    'main.js': script.text,
  };
  const cwd = createFolder({ ...files, 'package.json': '{"type": "module"}' });
  expect(spawnSync(process.execPath, ['main.js'], { cwd, encoding: 'utf8' }).stdout).toBe(
    script.prints,
  );
  const words = command.text.trim().split(' ').slice(1);
  expect(precedent(words.map((word) => (word in files ? join(cwd, word) : word))).stdout).toBe(
    command.prints,
  );
});

test('SQL', async () => {
  await pool.query(
    'CREATE TABLE claims ("Claim id" text, "Amount" numeric, "Kind" text, "Receipt" boolean, "Filed on" date)',
  );
  for (const line of claims.trim().split('\n').slice(1))
    await pool.query(
      'INSERT INTO claims VALUES ($1, $2, $3, $4, $5)',
      line.split(',').map((cell) => cell || null),
    );
  await pool.query(await exported('sql'));
  const expression = await exported('sql-case');
  expect(listExamples('sql')).toHaveLength(2);
  for (const { text, prints } of listExamples('sql')) {
    const results = await pool.query({
      text: text.replace('/* the export */', () => expression),
      rowMode: 'array',
    });
    expect(
      [results]
        .flat()
        .at(-1)
        .rows.map((row) => `${row.join(' ')}\n`)
        .join(''),
    ).toBe(prints);
  }
  const renamed = await exported('sql-case', { names: { table: 'c', columns: 'predicates' } });
  const { rows } = await pool.query(
    `SELECT ${renamed} AS outcome FROM claims AS c(id, amount, kind, receipt, filed_on) ORDER BY id`,
  );
  expect(rows.map(({ outcome }) => outcome)).toEqual(['Check first', '(refer)', 'refuse']);
});

test.skipIf(spawnSync('swipl', ['--version']).error)('Prolog', async () => {
  const [{ text, prints }] = listExamples('prolog');
  const cwd = createFolder({ 'release.pl': await exported('prolog') });
  const { stdout, stderr } = spawnSync('swipl', ['-q', '-g', text, '-t', 'halt', 'release.pl'], {
    cwd,
    encoding: 'utf8',
  });
  expect(stderr + stdout).toBe(prints);
});
