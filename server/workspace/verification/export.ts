import { isPrecedentError } from '@/server/errors';
import { type Checkpoint, contentLines, eventLine, headerLine } from '@/server/formats/audit-file';
import type { StoredText } from '@/server/workspace/core/chain';
import { sha256 } from '@/server/workspace/core/content';
import { catalogue } from '@/server/workspace/registry';

type Stored = StoredText & { readonly hash: string };

export interface Exported {
  readonly head: Checkpoint;
  /** The stored events up to the head, in order and in batches. */
  readonly batches: AsyncIterable<readonly Stored[]> | Iterable<readonly Stored[]>;
  content(hash: string): Promise<Uint8Array>;
}

/** The lines of an audit file, in batches. Only one batch and one piece of content are held at a time. */
export async function* auditLines(log: Exported): AsyncGenerator<string[]> {
  yield [headerLine(log.head)];
  const written = new Set<string>();
  for await (const batch of log.batches) {
    let lines: string[] = [];
    for (const stored of batch) {
      for (const named of listNamedContents(stored)) {
        if (written.has(named)) continue;
        written.add(named);
        const bytes = await readIfPresent(log, named);
        for (const line of bytes ? contentLines(named, bytes) : []) {
          yield [...lines, line];
          lines = [];
        }
      }
      lines.push(eventLine(stored.body, stored.hash, stored.erasable));
    }
    yield lines;
  }
}

/** Content that was deleted from the database is left out of the file, for `verify` to name. */
function readIfPresent(log: Exported, hash: string): Promise<Uint8Array | undefined> {
  return log.content(hash).catch((error: unknown) => {
    if (isPrecedentError(error) && error.code === 'not-found') return undefined;
    throw error;
  });
}

/** An event that has been tampered with is exported all the same, for `verify` to name. */
function listNamedContents({ body, hash, erasable }: Stored): readonly string[] {
  if (sha256(body) !== hash) return [];
  const event = catalogue.open(body, hash, erasable);
  return catalogue.typeOf(event).contents?.(event.data) ?? [];
}
