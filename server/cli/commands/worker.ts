import type { Command } from 'commander';
import { readEnvironment } from '../../environment';
import { startWorker } from '../../jobs/worker';
import { listenForDeletions } from '../../store/log/notifications';
import { openStore } from '../open-store';
import { print } from '../output';
import { runService } from '../service';

export function define(command: Command): void {
  command.addHelpText('after', '\nSet DATABASE_URL to the database that the app uses.').action(() =>
    runService(async (onStop) => {
      const store = await openStore(readEnvironment());
      onStop(() => store.close());
      const deletions = listenForDeletions(store.database);
      onStop(() => deletions.stop());
      const worker = startWorker(store.database);
      onStop(() => worker.stop());
      print('The worker is waiting for jobs.');
    }),
  );
}
