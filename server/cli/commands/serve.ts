import type { Command } from 'commander';
import { readEnvironment } from '../../environment';
import { startWorker } from '../../jobs/worker';
import { listenForDeletions } from '../../store/log/notifications';
import { openStore } from '../open-store';
import { runService } from '../service';
import { startWeb } from '../web/web';

const SETTINGS = `
Settings come from the environment:
  PORT            3000 unless set
  HOST            127.0.0.1 unless set
  DATABASE_URL    PostgreSQL 15 or later; without it, an embedded one is used
  PRECEDENT_DATA  the folder of the embedded database, ./.precedent unless set
  PRECEDENT_URL   the address that people open, if it is not HOST and PORT
docs/operators/settings.md has the rest.`;

export function define(command: Command): void {
  command
    .option('--no-worker', 'leave background jobs to `precedent worker`')
    .addHelpText('after', SETTINGS)
    .action((options: { worker: boolean }) =>
      runService(async (onStop) => {
        const environment = readEnvironment();
        const store = await openStore(environment);
        onStop(() => store.close());
        const deletions = listenForDeletions(store.database);
        onStop(() => deletions.stop());
        if (options.worker) {
          const worker = startWorker(store.database);
          onStop(() => worker.stop());
        }
        await startWeb(store.database, environment, { onStop });
      }),
    );
}
