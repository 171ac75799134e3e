import type { Command } from 'commander';
import { formatNumber } from '@/server/counts';
import { importLog } from '../../store/import';
import { openAuditFile } from '../audit-file';
import { withDatabase } from '../open-store';
import { print, say } from '../output';

export function define(command: Command): void {
  command
    .argument('<file>', 'an audit file, or - for standard input')
    .addHelpText(
      'after',
      "\nThe file is checked as it is read, and stored whole or not at all. Prints the workspace's id.",
    )
    .action((path: string) =>
      withDatabase(async (database) => {
        const { workspace, events } = await importLog(database, openAuditFile(path));
        print(workspace);
        say(
          `Imported ${formatNumber(events)} events. An administrator can join it from the list of workspaces.`,
        );
      }),
    );
}
