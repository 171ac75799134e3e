import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { INTERNAL_NAMES } from '@/scripts/internal-names.js';
import { readRelease } from '@/server/formats/release/read';
import { writeAtom } from '@/server/logic/syntax/atoms';
import { createFolder } from '../../support/command';
import { ROOT } from '../../support/paths';
import { withSources } from '../../workspace/review/releases/support';
import { exportRelease } from '@/server/workspace/review/exports/export-release';
import { bundleRuntime, LINKED_RULES, loadModule, releaseClaims, TABLE_RULES } from './support';

const table = await releaseClaims(TABLE_RULES);
const linked = await releaseClaims(LINKED_RULES);

describe('the exported module', () => {
  test('reads values, decides and gives reasons as the API does', async () => {
    const { decide } = loadModule(await table.exported('js'));
    const cases = [
      { Amount: '25,000.00' },
      { amount: 6000, Receipt: false },
      { Kind: ' hotel ', 'Filed on': '3 August 2025' },
      { Amount: 'n/a', kind: 'Boat', filed_on: null },
    ];
    for (const values of cases)
      expect(decide('route', values)).toEqual(await table.decideInApp(values));
    expect(cases.map((values) => decide('route/2', values).outcome)).toEqual([
      '(refer)',
      'refuse',
      "'Check first'",
      'pay',
    ]);
    expect(() => decide('route', { Amount: 'much' })).toThrow('Amount is a number');
    expect(() => decide('route', { Amuont: 1 })).toThrow('Did you mean amount/2?');
    expect(() => decide('rout', {})).toThrow('Its concepts are: route/2.');
  });

  test('takes linked rows, and holds the rows that rules look up but no past case', async () => {
    const text = await linked.exported('js');
    const { decide } = loadModule(text);
    const cases = [
      { bills: [{ state: 'late' }, { State: 'LATE' }] },
      { 'Shop id': 'S0', Amount: 2000 },
      { 'Shop id': 'S1', Amount: 2000 },
    ];
    for (const values of cases)
      expect(decide('route', values)).toEqual(await linked.decideInApp(values));
    expect(cases.map((values) => decide('route', values).rule)).toEqual([1, 2, 3]);
    expect(text).not.toMatch(/bill B4|900\.5/);
    expect(await linked.exported('js', { withFacts: true })).toMatch(/bill B4/);
  });

  test("runs rules that need the prover, and keeps users' text as text", async () => {
    const nasty = '</script>`${globalThis.hacked = 1}`\u2028"); */ \\ é';
    const team = await withSources({
      family: `next(a, b). next(b, ${writeAtom(nasty)}). goal(${writeAtom(nasty)}).
        reaches(X) :- goal(X). reaches(X) :- next(X, Y), reaches(Y).`,
    });
    await team.release('approved', 'approved(C) :- cost(C, N), N < 200, reaches(C).');
    const text = await team.workspace.compute(exportRelease, {
      release: 1,
      format: 'js',
      runtime: bundleRuntime(),
    });
    const { decide } = loadModule(text);
    const decided = decide('approved', { cost: 5, next: 'a' }, { id: 'z' });
    const { outcome, rule, reasons } = await team.decide(
      'approved',
      'z',
      'cost(z, 5). next(z, a).',
    );
    expect(decided).toEqual({ outcome, rule, reasons });
    expect([outcome, reasons.join().includes(nasty)]).toEqual(['yes', true]);
    expect(decide('approved', { cost: 5 }).outcome).toBe('no');
    expect(text).not.toContain('</script>');
    expect(globalThis.hacked).toBeUndefined();
  });

  test('is under 300 kB, and runs in a fresh project whose types are checked', async () => {
    const module = await linked.exported('js');
    expect(Buffer.byteLength(module)).toBeLessThan(300_000);
    const main = `import { concepts, decide, release } from './release.js';
      const { outcome, rule } = decide('route', { Amount: 5, bills: [{ State: 'late' }, { State: 'late' }] });
      const known: 'pay' | "'Check first'" | 'refuse' | \`(\${string})\` = outcome;
      // @ts-expect-error: no column has this name
      const slip = () => decide('route', { Amuont: 5 });
      console.log(JSON.stringify([known, rule, concepts, release.number]));`;
    const cwd = createFolder({
      'package.json': '{"type": "module"}',
      'release.js': module,
      'release.d.ts': await linked.exported('dts'),
      'main.ts': main,
    });
    const run = (...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    expect(
      run(tsc, '--strict', '--module', 'nodenext', '--skipDefaultLibCheck', 'main.ts').stdout,
    ).toBe('');
    expect(JSON.parse(run('main.js').stdout)).toEqual(['refuse', 1, ['route/2'], 1]);
  });
});

test('the bundle shortens no name that the data or JavaScript itself uses', async () => {
  const keys = new Set();
  JSON.stringify(
    readRelease(await linked.exported('js'), 'r.js'),
    (key, value) => (keys.add(key), value),
  );
  const builtIn = [
    Object,
    Array,
    String,
    Number,
    Math,
    JSON,
    Map,
    Set,
    RegExp,
    Date,
    Error,
    Int32Array,
  ];
  const isBuiltIn = (name) =>
    builtIn.some((one) => name in one || name in (one.prototype ?? {})) ||
    name in /./ ||
    name in /./.exec('a');
  expect(INTERNAL_NAMES.filter((name) => keys.has(name) || isBuiltIn(name))).toEqual([]);
});

test('the JavaScript and the JSON hold the same data, and any other file is refused', async () => {
  const json = await table.exported('json');
  expect(readRelease(await table.exported('js'), 'r.js')).toEqual(readRelease(json, 'r.json'));
  const changed = (runnable) => () =>
    readRelease(JSON.stringify({ ...JSON.parse(json), runnable }), 'r.json');
  expect(changed(undefined)).toThrow('an earlier version');
  expect(changed({ version: 99 })).toThrow('a later version');
  expect(changed({ version: 1 })).toThrow('is damaged');
  expect(() => readRelease('route(_, pay).', 'rules.pl')).toThrow('use "precedent predict"');
});
