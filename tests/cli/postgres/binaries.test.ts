import { chmodSync, realpathSync, symlinkSync } from 'node:fs';
import { delimiter, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { findBinaries, installedBinaries } from '@/server/cli/postgres/binaries';
import { createFolder } from '../../support/command';

/** A folder whose programs do no more than give a version. */
function claiming(version, { programs = ['postgres', 'initdb'], status = 0 } = {}) {
  const script = `#!/bin/sh\necho 'postgres (PostgreSQL) ${version}'\nexit ${status}\n`;
  const folder = createFolder(Object.fromEntries(programs.map((name) => [name, script])));
  for (const name of ['.', ...programs]) chmodSync(join(folder, name), 0o755);
  return realpathSync(folder);
}

test('a PostgreSQL 18 on the PATH is used, and not the one from npm', () => {
  const installed = claiming('18.1 (Debian 18.1-2)');
  const PATH = ['/no/such/folder', installed, claiming('18.6')].join(delimiter);
  expect(findBinaries(createFolder(), { PATH })).toBe(installed);
});

test('other versions, betas, broken programs and relative folders are passed over', () => {
  const unfit = [
    ...['15.18', '19.0', '180.1', '18beta2'].map((version) => claiming(version)),
    claiming('18.6', { programs: ['postgres'] }),
    claiming('18.6', { status: 127 }),
    relative('.', claiming('18.6')),
    createFolder({ 'postgres/PG_VERSION': '18' }),
  ];
  const fit = claiming('18.0');
  expect(installedBinaries(unfit)).toBeUndefined();
  expect(installedBinaries([...unfit, fit])).toBe(fit);
});

test('a link to the server leads to the programs beside it', () => {
  const [installed, links] = [claiming('18.6'), createFolder()];
  symlinkSync(join(installed, 'postgres'), join(links, 'postgres'));
  expect(installedBinaries([links])).toBe(installed);
});

test('PRECEDENT_POSTGRES comes before the PATH', () => {
  const named = claiming('18.2');
  const variables = { PRECEDENT_POSTGRES: named, PATH: claiming('18.6') };
  expect(findBinaries(createFolder(), variables)).toBe(named);
});

test.each([
  [() => claiming('15.18'), 'has PostgreSQL 15.18.'],
  [() => claiming('18.6', { programs: ['postgres'] }), 'has no program named initdb.'],
  [() => claiming('18.6', { status: 1 }), 'has a postgres that'],
  [() => '/no/such/folder', 'has no program named postgres.'],
])('a named folder that will not do is refused, and nothing is used instead: %#', (make, cause) => {
  const variables = { PRECEDENT_POSTGRES: make(), PATH: claiming('18.6') };
  expect(() => findBinaries(createFolder(), variables)).toThrow(
    `PostgreSQL 18, but ${variables.PRECEDENT_POSTGRES} ${cause}`,
  );
});
