import { type Checkpoint, contentLines, eventLine, headerLine } from '@/server/formats/audit-file';
import { sha256 } from '@/server/workspace/core/content';
import { catalogue } from '@/server/workspace/registry';

export interface Exported {
  readonly head: Checkpoint;
  /** The stored events up to the head, in order and in batches. */
  readonly batches:
    | AsyncIterable<readonly { body: string; hash: string }[]>
    | Iterable<readonly { body: string; hash: string }[]>;
  content(hash: string): Promise<Uint8Array>;
}

/** The lines of an audit file, in batches. Only one batch and one piece of content are held at a time. */
export async function* auditLines(log: Exported): AsyncGenerator<string[]> {
  yield [headerLine(log.head)];
  const written = new Set<string>();
  for await (const batch of log.batches) {
    let lines: string[] = [];
    for (const { body, hash } of batch) {
      for (const named of contentsNamedBy(body, hash)) {
        if (written.has(named)) continue;
        written.add(named);
        for (const line of contentLines(named, await log.content(named))) {
          yield [...lines, line];
          lines = [];
        }
      }
      lines.push(eventLine(body, hash));
    }
    yield lines;
  }
}

/** An event that has been tampered with is exported all the same, for `verify` to name. */
function contentsNamedBy(body: string, hash: string): readonly string[] {
  if (sha256(body) !== hash) return [];
  const event = catalogue.open(body, hash);
  return catalogue.typeOf(event).contents?.(event.data) ?? [];
}
