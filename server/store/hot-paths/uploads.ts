/** An upload's bytes bypass Prisma, which would copy up to 100 MB into Base64 and back. */
import type pg from 'pg';
import type { Content } from '@/server/workspace/core/content';

/** Stores the file, or keeps it for longer if it is there already. */
export async function writeUpload(
  pool: pg.Pool,
  workspaceId: string,
  { hash, bytes }: Content,
  expiresAt: Date,
): Promise<void> {
  await pool.query(
    `INSERT INTO uploads (workspace_id, hash, size, bytes, expires_at) VALUES ($1, $2, $3, $4, $5)
     ON CONFLICT (workspace_id, hash) DO UPDATE SET expires_at = excluded.expires_at`,
    [workspaceId, hash, bytes.length, bytes, expiresAt],
  );
}

export async function readUploadBytes(pool: pg.Pool, workspaceId: string, hash: string) {
  const { rows } = await pool.query<{ bytes: Buffer }>(
    'SELECT bytes FROM uploads WHERE workspace_id = $1 AND hash = $2',
    [workspaceId, hash],
  );
  return rows[0]?.bytes;
}
