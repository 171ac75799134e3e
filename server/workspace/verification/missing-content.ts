/**
 * Keeps account of what an audit file lacks. An erasure is recorded after the content that it
 * destroys, so a gap is a fault only if no event has named it by the end of the file.
 */
import { ContentErased } from '@/server/workspace/core/erasure-events';
import type { RecordedEvent } from '@/server/workspace/core/event';

interface Place {
  readonly event: number;
  readonly line: number;
}

interface Gap extends Place {
  readonly finding: string;
}

const namePart = (position: number, key: string) => `part ${position} ${key}`;
const nameRow = (content: string, line: number) => `row ${content} ${line}`;
const nameRewritten = (content: string, hash: string) => `rewritten ${content} ${hash}`;

const UNNAMED = 'and no erasure accounts for that.';

export class MissingContent {
  /** The content that does not match its hash. Unless the file is refused, an erasure rewrote it. */
  readonly rewritten = new Set<string>();
  /** In the order of the file. */
  private readonly gaps = new Map<string, Gap>();

  noteRows(content: string, lines: readonly number[], place: Place): void {
    const gap = { ...place, finding: `rows of its content ${content} are missing, ${UNNAMED}` };
    for (const line of lines) this.gaps.set(nameRow(content, line), gap);
  }

  noteRewritten(content: string, hash: string, place: Place): void {
    const finding = `its content ${content} does not match that hash, so it has been edited.`;
    this.rewritten.add(content);
    this.gaps.set(nameRewritten(content, hash), { ...place, finding });
  }

  /** Notes the parts that an event lacks, and closes the gaps that it names if it is an erasure. */
  follow(event: RecordedEvent, line: number): void {
    for (const key of event.erased ?? []) {
      const finding = `some of its content is missing, ${UNNAMED}`;
      this.gaps.set(namePart(event.position, key), { event: event.position, line, finding });
    }
    if (!ContentErased.is(event)) return;
    const { parts, rows, rewritten } = event.data;
    for (const { key, events } of parts)
      for (const position of events) this.gaps.delete(namePart(position, key));
    for (const { content, lines } of rows)
      for (const erased of lines) this.gaps.delete(nameRow(content, erased));
    for (const { content, hash } of rewritten) this.gaps.delete(nameRewritten(content, hash));
  }

  findUnexplained(): Gap | undefined {
    return this.gaps.values().next().value;
  }
}
