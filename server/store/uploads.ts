import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Content } from '@/server/workspace/core/content';
import type { Database } from './database';
import { readUploadBytes, writeUpload } from './hot-paths/uploads';

const KEPT_FOR_MS = 24 * 3_600_000;

/**
 * Stores a file so that its import can be previewed. A workspace's oldest uploads are deleted once
 * they take too much room.
 */
export async function saveUpload({ pool, prisma }: Database, workspaceId: string, file: Content) {
  await writeUpload(pool, workspaceId, file, new Date(Date.now() + KEPT_FOR_MS));
  const newestFirst = await prisma.upload.findMany({
    where: { workspaceId },
    select: { hash: true, size: true },
    orderBy: { expiresAt: 'desc' },
  });
  let total = 0;
  const evicted = newestFirst.filter(({ size }) => (total += size) > 2 * LIMITS.tableBytes);
  await prisma.upload.deleteMany({
    where: {
      OR: [
        { expiresAt: { lt: new Date() } },
        { workspaceId, hash: { in: evicted.map(({ hash }) => hash) } },
      ],
    },
  });
}

/**
 * Loads the bytes of the named files. Together they may be no larger than the limit for one table.
 */
export async function readUploads<File extends { name: string; hash: string }>(
  { pool }: Database,
  workspaceId: string,
  files: readonly File[],
): Promise<(File & Content)[]> {
  const read: (File & Content)[] = [];
  let room: number = LIMITS.tableBytes;
  for (const file of files) {
    const bytes = await readUploadBytes(pool, workspaceId, file.hash);
    if (!bytes) {
      throw new PrecedentError(
        'not-found',
        `${file.name} is no longer on the server. Choose it again.`,
      );
    }
    if ((room -= bytes.length) < 0) {
      const limit = LIMITS.tableBytes / 1e6;
      throw new PrecedentError(
        'too-large',
        `The files of one import may have ${limit} MB together.`,
      );
    }
    read.push({ ...file, bytes });
  }
  return read;
}
