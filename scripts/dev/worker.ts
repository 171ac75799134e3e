import { runService } from '@/server/cli/service';
import { startWorker } from '@/server/jobs/worker';
import { getSharedDatabase } from '@/server/store/database';

await runService((onStop) => {
  const worker = startWorker(getSharedDatabase());
  onStop(() => worker.stop());
});
