import { runService } from '@/server/cli/service';
import { startWeb } from '@/server/cli/web/web';
import { readEnvironment } from '@/server/environment';
import { getSharedDatabase } from '@/server/store/database';

await runService((onStop) =>
  startWeb(getSharedDatabase(), readEnvironment(), { onStop, development: true }),
);
