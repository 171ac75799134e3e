import { createWriteStream, existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { readEnvironment } from '../../environment';
import { PrecedentError } from '../../errors';
import { describeBackup } from '../../store/backup/contents';
import { writeBackup } from '../../store/backup/write';
import { getErrorMessage } from '../../system-error';
import { withDatabase } from '../open-store';
import { say } from '../output';

const HELP = `
It holds every workspace and account, as they were at one moment. The app may be running.
Keep the file as safe as the database: it includes password hashes and signing keys.`;

/** Writes under another name first, so that a file with the right name is always complete. */
async function writeFile(url: string, file: string) {
  const draft = `${file}.${process.pid}.partial`;
  try {
    const summary = await writeBackup(url, createWriteStream(draft, { mode: 0o600, flush: true }));
    renameSync(draft, file);
    return summary;
  } catch (error) {
    const isOfFile = error instanceof Error && 'syscall' in error && !('address' in error);
    if (!isOfFile) throw error;
    throw new PrecedentError('unavailable', `Cannot write ${file}: ${getErrorMessage(error)}`);
  } finally {
    rmSync(draft, { force: true });
  }
}

function refuseMistakes(file: string | undefined): void {
  const { DATABASE_URL, PRECEDENT_DATA } = readEnvironment();
  if (!DATABASE_URL && !existsSync(join(PRECEDENT_DATA, 'postgres'))) {
    const where = `There is no database in ${PRECEDENT_DATA}.`;
    throw new PrecedentError('not-found', `${where} Set PRECEDENT_DATA or DATABASE_URL.`);
  }
  if (file === undefined && process.stdout.isTTY) {
    throw new PrecedentError('bad-input', 'Name a file to write, or redirect standard output.');
  }
  if (file !== undefined && existsSync(file)) {
    throw new PrecedentError('conflict', `${file} exists already. Choose another name.`);
  }
}

export function define(command: Command): void {
  command
    .argument('[file]', 'the file to write; standard output if left out')
    .addHelpText('after', HELP)
    .action(async (file: string | undefined) => {
      refuseMistakes(file);
      const summary = await withDatabase(
        ({ url }) => (file === undefined ? writeBackup(url, process.stdout) : writeFile(url, file)),
        { migrating: false },
      );
      say(`Backed up ${describeBackup(summary)}.`);
    });
}
