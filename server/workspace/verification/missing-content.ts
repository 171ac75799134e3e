/**
 * Keeps account of what an audit file lacks. An erasure is recorded after the content that it
 * destroys, so a gap is a fault only if no event has named it by the end of the file.
 */
import { CasesErased, ContentErased } from '@/server/workspace/core/erasure-events';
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
  /** For each erasure of cases, by its position: the first event that lost something by it. */
  readonly firstAffected = new Map<number, number>();
  /** The latest erasure of cases. What it destroyed is named by later events of the same command. */
  private erasure?: RecordedEvent;
  /** In the order of the file. */
  private readonly gaps = new Map<string, Gap>();

  noteRows(content: string, lines: readonly number[], place: Place): void {
    const gap = { ...place, finding: `rows of its content ${content} are missing, ${UNNAMED}` };
    for (const line of lines) this.gaps.set(nameRow(content, line), gap);
  }

  noteRewritten(content: string, hash: string, place: Place): void {
    const finding = `its content ${content} does not match that hash, so it has been edited.`;
    this.gaps.set(nameRewritten(content, hash), { ...place, finding });
  }

  /** Notes the parts that an event lacks, and closes the gaps that it names if it is an erasure. */
  follow(event: RecordedEvent, line: number): void {
    for (const key of event.erased ?? []) {
      const finding = `some of its content is missing, ${UNNAMED}`;
      this.gaps.set(namePart(event.position, key), { event: event.position, line, finding });
    }
    if (CasesErased.is(event)) this.erasure = event;
    if (!ContentErased.is(event)) return;
    const { parts, rows, rewritten } = event.data;
    for (const { key, events } of parts)
      for (const position of events) this.close(namePart(position, key), event);
    for (const { content, lines } of rows)
      for (const erased of lines) this.close(nameRow(content, erased), event);
    for (const { content, hash } of rewritten) this.close(nameRewritten(content, hash), event);
  }

  private close(name: string, { cause }: RecordedEvent): void {
    const gap = this.gaps.get(name);
    this.gaps.delete(name);
    if (!gap || cause.id !== this.erasure?.cause.id) return;
    const { position } = this.erasure;
    this.firstAffected.set(
      position,
      Math.min(gap.event, this.firstAffected.get(position) ?? Infinity),
    );
  }

  findUnexplained(): Gap | undefined {
    return this.gaps.values().next().value;
  }
}
