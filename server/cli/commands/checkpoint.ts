import type { Command } from 'commander';
import { readCheckpoint } from '../../store/audit';
import { withDatabase } from '../open-store';
import { print } from '../output';
import { workspaceNamed } from '../find-workspace';

export function define(command: Command): void {
  command
    .argument('<workspace>', 'its id or its name')
    .addHelpText('after', '\nKeep it somewhere that whoever runs the database cannot reach.')
    .action((given: string) =>
      withDatabase(async (database) => {
        print(
          JSON.stringify(
            await readCheckpoint(database.pool, await workspaceNamed(database, given)),
          ),
        );
      }),
    );
}
