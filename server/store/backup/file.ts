/**
 * A backup file is gzip over a first line and then some sections. A section is a run of chunks,
 * each with its length on a line before it, and ends with a chunk of length 0.
 */
import { PrecedentError } from '@/server/errors';

export const FIRST_LINE = 'Precedent backup, format 1\n';

const LONGEST_LINE = 100;
const NEWLINE = 0x0a;

export async function* encodeSection(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>) {
  for await (const chunk of chunks) {
    if (chunk.length > 0) yield* [Buffer.from(`${chunk.length}\n`), chunk];
  }
  yield Buffer.from('0\n');
}

export const encodeJsonSection = (value: unknown) =>
  encodeSection([Buffer.from(JSON.stringify(value))]);

export function refuseBackup(cause: string): PrecedentError {
  return new PrecedentError('bad-input', `${cause} Nothing was restored.`);
}

export const notABackup = () =>
  refuseBackup(
    'That file is not a backup made by `precedent backup`. An audit file goes to `precedent import`.',
  );

export const damagedBackup = () => refuseBackup('The backup is damaged or incomplete.');

/** Reads the sections of an unzipped backup in order, holding little more than one chunk at a time. */
export class SectionReader {
  private readonly source: AsyncIterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);

  constructor(bytes: AsyncIterable<Buffer>) {
    this.source = bytes[Symbol.asyncIterator]();
  }

  async readLine(): Promise<string | undefined> {
    while (!this.held.includes(NEWLINE)) {
      if (this.held.length > LONGEST_LINE || !(await this.fill())) return undefined;
    }
    return this.take(this.held.indexOf(NEWLINE) + 1).toString();
  }

  async *readSection(): AsyncGenerator<Buffer> {
    for (;;) {
      const line = (await this.readLine()) ?? '';
      if (!/^\d+\n$/.test(line)) throw damagedBackup();
      let left = Number(line);
      if (left === 0) return;
      while (left > 0) {
        if (this.held.length === 0 && !(await this.fill())) throw damagedBackup();
        const part = this.take(left);
        left -= part.length;
        yield part;
      }
    }
  }

  async readJson(): Promise<unknown> {
    const parts = [];
    for await (const part of this.readSection()) parts.push(part);
    try {
      return JSON.parse(Buffer.concat(parts).toString());
    } catch {
      throw damagedBackup();
    }
  }

  /** gzip checks its checksum only at the end, so a restore must read that far before it commits. */
  async readEnd(): Promise<void> {
    if (this.held.length > 0 || (await this.fill())) throw damagedBackup();
  }

  private take(length: number): Buffer {
    const taken = this.held.subarray(0, length);
    this.held = this.held.subarray(taken.length);
    return taken;
  }

  private async fill(): Promise<boolean> {
    const next = await this.source.next();
    if (next.done) return false;
    this.held = this.held.length > 0 ? Buffer.concat([this.held, next.value]) : next.value;
    return true;
  }
}
