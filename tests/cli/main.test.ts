import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { FOR_NODE } from '../../scripts/bundles.js';
import { createFolder, precedent } from '../support/command';
import { COMMAND, ROOT } from '../support/paths';

test('help goes to standard output, and bad usage to standard error with status 2', () => {
  expect(precedent(['help', 'query'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--goal'),
  });
  expect(precedent(['qeury'])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('Did you mean query?'),
  });
});

test('a file that cannot be read is named, with the reason and no stack', () => {
  const folder = createFolder();
  const stderrFor = (path) => precedent(['query', path, '--goal', 'true']).stderr;
  expect(stderrFor(join(folder, 'gone.pl'))).toBe(
    `Cannot read ${folder}/gone.pl: there is no such file.\n`,
  );
  expect(stderrFor(folder)).toMatch(/^Cannot read .*: it is a folder[^\n]*\n$/);
});

test('endless output ends quietly when its reader has had enough', () => {
  const file = join(createFolder({ 'p.pl': 'p.' }), 'p.pl');
  const query = [...COMMAND, 'query', file, '--goal', 'between(1, 1000000000, X)', '--json'];
  const result = spawnSync(
    'bash',
    ['-o', 'pipefail', '-c', '"$@" | head -1', '-', process.execPath, ...query],
    { cwd: ROOT, encoding: 'utf8' },
  );
  expect(result).toMatchObject({ status: 0, stdout: '{"bindings":{"X":"1"}}\n', stderr: '' });
});

test.each(['query', 'teach', 'learn', 'predict', 'agreement'])(
  '%s loads neither Next nor the database',
  async (name) => {
    const { metafile } = await build({
      ...FOR_NODE,
      entryPoints: [`server/cli/commands/${name}.ts`],
      metafile: true,
      write: false,
    });
    const packages = Object.values(metafile.outputs).flatMap(({ imports }) =>
      imports.map(({ path }) => path),
    );
    expect(packages).toContain('node:fs');
    expect(packages.filter((path) => /^(next|@prisma|pg$|graphile|react)/.test(path))).toEqual([]);
  },
);
