import { open } from 'node:fs/promises';
import type { Command } from 'commander';
import { describeBackup } from '../../store/backup/contents';
import { restoreBackup } from '../../store/backup/restore';
import { fileRefusal } from '../files';
import { withDatabase } from '../open-store';
import { say } from '../output';

const HELP = `
It restores into an empty database at DATABASE_URL, or into a new folder at PRECEDENT_DATA.
It never replaces an installation, and restores either everything or nothing.`;

export function define(command: Command): void {
  command
    .argument('<file>', 'a file made by `precedent backup`, or - for standard input')
    .addHelpText('after', HELP)
    .action(async (file: string) => {
      try {
        const input = file === '-' ? process.stdin : (await open(file)).createReadStream();
        const summary = await withDatabase(({ url }) => restoreBackup(url, input), {
          migrating: false,
        });
        say(`Restored ${describeBackup(summary)}, as they were at ${summary.time}.`);
      } catch (error) {
        throw fileRefusal(file, error);
      }
    });
}
