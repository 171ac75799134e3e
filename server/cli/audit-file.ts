import { createReadStream, statSync } from 'node:fs';
import type { AuditFile } from '@/server/workspace/verification/read';
import { fileRefusal } from './files';

const CHUNK_BYTES = 1 << 20;

/**
 * Opens an audit file as a stream. A pipe, or `-` for standard input, can be read only once, so its
 * bytes are kept in memory.
 */
export function openAuditFile(path: string): AuditFile {
  let kept: Uint8Array[] | undefined;
  return {
    name: path === '-' ? 'standard input' : path,
    async *open() {
      try {
        if (path !== '-' && statSync(path).isFile()) {
          yield* createReadStream(path, { highWaterMark: CHUNK_BYTES });
          return;
        }
        kept ??= (await (
          path === '-' ? process.stdin : createReadStream(path)
        ).toArray()) as Uint8Array[];
        yield* kept;
      } catch (error) {
        throw fileRefusal(path, error);
      }
    },
  };
}
