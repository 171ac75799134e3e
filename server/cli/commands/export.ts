import type { Command } from 'commander';
import { formatNumber } from '@/server/counts';
import { readCheckpoint, exportLog } from '../../store/audit';
import { withDatabase } from '../open-store';
import { print, say } from '../output';
import { workspaceNamed } from '../find-workspace';

export function define(command: Command): void {
  command
    .argument('<workspace>', 'its id or its name')
    .addHelpText(
      'after',
      '\nWrites JSON Lines to standard output. The file is complete, so it is also a backup.',
    )
    .action((given: string) =>
      withDatabase(async (database) => {
        const head = await readCheckpoint(database.pool, await workspaceNamed(database, given));
        for await (const text of exportLog(database.pool, head)) print(text.slice(0, -1));
        say(`Exported ${formatNumber(head.position)} events.`);
      }),
    );
}
