import { setTimeout as sleep } from 'node:timers/promises';
import { getSharedDatabase } from '@/server/store/database';

const PATIENCE_MS = 3000;

/** Whether this process can serve requests now. */
export function isReady(): Promise<boolean> {
  const answered = getSharedDatabase()
    .prisma.workspace.findFirst({ select: { id: true } })
    .then(
      () => true,
      () => false,
    );
  return Promise.race([answered, sleep(PATIENCE_MS, false, { ref: false })]);
}
