import type { Command } from 'commander';
import { PrecedentError } from '../../errors';
import { rebuildProjections } from '../../store/rebuild';
import { withDatabase } from '../open-store';
import { print } from '../output';

const NOTES = `
The app may keep running. Pages go on working, and changes to a workspace wait for its rebuild.
Prints the id of each workspace and the number of events replayed.`;

export function define(command: Command): void {
  command
    .argument('[workspaces...]', 'ids of workspaces; all of them unless given')
    .addHelpText('after', NOTES)
    .action((wanted: string[]) =>
      withDatabase(async (database) => {
        // Workspaces are named by id here, because their names are in the projections, which may be
        // broken.
        const all = (await database.prisma.workspace.findMany()).map(({ id }) => id);
        const unknown = wanted.find((id) => !all.includes(id));
        if (unknown !== undefined) {
          throw new PrecedentError('not-found', `No workspace has the id ${unknown}.`);
        }
        for (const id of wanted.length > 0 ? wanted : all) {
          print(`${id} ${await rebuildProjections(database, id)}`);
        }
      }),
    );
}
