import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { readEnvironment } from '../../environment';
import { PrecedentError } from '../../errors';
import { packagedBinaries } from './packaged';
import { getMinimalEnvironment, IS_ROOT, NOBODY } from './process';

/** A data folder opens only in the major version that made it, so every machine uses this one. */
const MAJOR = 18;

/** Where Debian, PostgreSQL's own RPMs and Homebrew put the server, which is not on the PATH. */
const USUAL_FOLDERS = [
  `/usr/lib/postgresql/${MAJOR}/bin`,
  `/usr/pgsql-${MAJOR}/bin`,
  `/opt/homebrew/opt/postgresql@${MAJOR}/bin`,
];

/**
 * Says why the PostgreSQL programs in a folder cannot be used, or returns undefined if they can.
 */
function faultOf(folder: string): string | undefined {
  const missing = ['postgres', 'initdb'].find((name) => !existsSync(join(folder, name)));
  if (missing) return `has no program named ${missing}`;
  const { status, stdout } = spawnSync(join(folder, 'postgres'), ['--version'], {
    ...getMinimalEnvironment(),
    ...(IS_ROOT ? { uid: NOBODY, gid: NOBODY } : {}),
    encoding: 'utf8',
    timeout: 10_000,
  });
  if (status !== 0) {
    return `has a postgres that ${IS_ROOT ? 'the user nobody cannot run' : 'does not run'}`;
  }
  const version = /\(PostgreSQL\) (\S+)/.exec(stdout)?.[1] ?? 'of an unknown version';
  // A beta has no dot in its version, and its data format may differ from the release's.
  return version.startsWith(`${MAJOR}.`) ? undefined : `has PostgreSQL ${version}`;
}

/** The first of these folders that has a PostgreSQL of the right version, with links followed. */
export function installedBinaries(folders: readonly string[]): string | undefined {
  return folders
    .filter((folder) => isAbsolute(folder) && existsSync(join(folder, 'postgres')))
    .map((folder) => dirname(realpathSync(join(folder, 'postgres'))))
    .find((folder) => faultOf(folder) === undefined);
}

/**
 * The folder of PostgreSQL's programs: the one named, or else one that the machine has. The
 * third-party build from npm comes last, and is there so that Node alone is enough to start.
 */
export function findBinaries(dataFolder: string, variables = process.env): string {
  const named = readEnvironment(variables).PRECEDENT_POSTGRES;
  if (named === undefined) {
    const onPath = variables.PATH?.split(delimiter) ?? [];
    return installedBinaries([...onPath, ...USUAL_FOLDERS]) ?? packagedBinaries(dataFolder);
  }
  const fault = faultOf(named);
  if (fault === undefined) return named;
  throw new PrecedentError(
    'bad-input',
    `PRECEDENT_POSTGRES must name the bin folder of PostgreSQL ${MAJOR}, but ${named} ${fault}.`,
  );
}
