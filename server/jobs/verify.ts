import type { Checkpoint } from '@/server/formats/audit-file';
import { asAuditFile, readCheckpoint } from '@/server/store/audit';
import { openPool } from '@/server/store/pool';
import { type Verification, verify } from '@/server/workspace/verification/verify';
import type { StandaloneTask } from '@/server/workspace/core/task';

interface Request {
  readonly url: string;
  readonly workspace: string;
  readonly checkpoints: readonly Checkpoint[];
  readonly relearn: boolean;
}

/** Verifies a stored workspace from its events alone, exactly as its audit file would be. */
export const verifyStored: StandaloneTask<Request, Verification> = {
  name: 'verify-stored',
  async run({ url, workspace, ...options }) {
    const pool = openPool(url, 1);
    try {
      return await verify(asAuditFile(pool, await readCheckpoint(pool, workspace)), options);
    } finally {
      await pool.end();
    }
  },
};
