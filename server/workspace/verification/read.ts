/** Reads an audit file, checking every hash and the chain as it goes. */
import canonicalize from 'canonicalize';
import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import {
  type Checkpoint,
  contentPart,
  splitLines,
  parseJson,
  readHeader,
  splitEventLine,
} from '@/server/formats/audit-file';
import { EMPTY_LOG, type Head, joinParts, type SealedEvent } from '@/server/workspace/core/chain';
import { type Content, hashSchema, sha256 } from '@/server/workspace/core/content';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { checkRowBlock } from '@/server/workspace/core/row-block';
import { catalogue } from '@/server/workspace/registry';
import { MissingContent } from './missing-content';

export interface AuditFile {
  readonly name: string;
  /**
   * Opens the file from its start. It must work more than once, because verifying reads the file
   * twice.
   */
  open(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** The first thing found wrong with a log. `event` is the position that should have stood there. */
export class Tampering extends PrecedentError {
  constructor(
    readonly event: number,
    readonly line: number | null,
    readonly finding: string,
  ) {
    super('bad-input', `Event ${event}${line === null ? '' : ` (line ${line})`}: ${finding}`);
  }
}

const envelope = z.object({
  workspace: z.string(),
  position: z.int(),
  type: z.string(),
  version: z.int().min(1),
  actor: z.uuid().nullable(),
  time: z.iso.datetime({ precision: 3 }),
  cause: z.object({
    command: z.string(),
    id: z.string().regex(/^[ -~]{1,300}$/),
    event: z.int().optional(),
    request: z.string().optional(),
  }),
  previous: z.string(),
  commitments: z.record(z.string(), hashSchema).optional(),
  // Reading an event adds these fields, so its stored text may not claim them.
  erased: z.never().optional(),
  salts: z.never().optional(),
});
const reformatted = z.object({
  hash: hashSchema,
  event: z.unknown(),
  erasable: z.unknown().optional(),
});
const storedParts = z.record(
  z.string(),
  z.object({ salt: z.string(), values: z.record(z.string(), z.unknown()) }).nullable(),
);

export class AuditReader {
  /** The checkpoint at which the header says that the log ends. */
  claimed: Checkpoint | undefined;
  head: Head = EMPTY_LOG;
  readonly contents = new Set<string>();
  readonly missing = new MissingContent();
  private line = 0;
  private parts: Buffer[] = [];

  constructor(private readonly file: AuditFile) {}

  /**
   * Yields bulk content and batches of events. It throws `Tampering` only after yielding all the
   * sound parts before the fault.
   */
  async *read(): AsyncGenerator<Content | SealedEvent[]> {
    for await (const lines of splitLines(this.file.open(), this.file.name)) {
      let events: SealedEvent[] = [];
      try {
        for (const line of lines) {
          const part = this.readLine(line.trim());
          if (!part) continue;
          if ('event' in part) events.push(part);
          else {
            yield* [events, part];
            events = [];
          }
        }
      } catch (error) {
        yield events;
        throw error;
      }
      yield events;
    }
    this.checkEnd(this.claimed ?? readHeader(undefined, this.file.name));
  }

  private readLine(line: string): Content | SealedEvent | undefined {
    this.line++;
    if (line === '') return undefined;
    if (!this.claimed) return void (this.claimed = readHeader(line, this.file.name));
    const exact = splitEventLine(line);
    if (exact && sha256(exact.body) === exact.hash) {
      const parts = exact.erasable === undefined ? undefined : (parseJson(exact.erasable) ?? null);
      return this.readEvent(exact.body, exact.hash, parts);
    }

    const parsed = parseJson(line);
    const { data: part } = contentPart.safeParse(parsed);
    if (part) return this.readPart(part);
    const { data: other } = reformatted.safeParse(parsed);
    if (!other)
      throw this.fault('the line is neither an event nor content. It may be damaged or cut short.');
    // A tool may have reformatted the JSON. That is accepted, because the hash is of the canonical
    // form.
    const body = canonicalOrNothing(other.event);
    if (sha256(body) !== other.hash)
      throw this.fault('it does not match its hash, so it has been edited.');
    return this.readEvent(body, other.hash, other.erasable);
  }

  private readEvent(body: string, hash: string, parts: unknown): SealedEvent {
    const stored = parseJson(body);
    if (!envelope.safeParse(stored).success)
      throw this.fault('it lacks the fields that every event has.');
    const event = Object.assign(stored as RecordedEvent, { hash });
    if (event.position !== this.head.position + 1) {
      throw this.fault(
        `event ${event.position} stands in its place, so events have been dropped or reordered.`,
      );
    }
    if (event.previous !== this.head.hash) {
      throw this.fault(
        'it does not follow from the event before it, so that one or this one has been replaced.',
      );
    }
    if (event.workspace !== this.claimed?.workspace)
      throw this.fault('it belongs to another workspace.');
    if (event.time < this.head.time)
      throw this.fault('it is dated before the event that it follows.');

    const type = catalogue.typeOf(event);
    if (parts !== undefined || event.commitments) joinParts(event, this.checkParts(event, parts));
    const lifted = catalogue.upcast(event);
    if (!type.schema.safeParse(lifted.data).success)
      throw this.fault(`its data is not that of a ${event.type}.`);
    const absent = type.contents?.(lifted.data).find((named) => !this.contents.has(named));
    if (absent) throw this.fault(`the content that it names, ${absent}, is missing.`);
    this.missing.follow(lifted, this.line);
    this.head = event;
    return { event: lifted, body, erasable: parts === undefined ? null : JSON.stringify(parts) };
  }

  /** Each erasable part that is present must be the one that the event commits to. */
  private checkParts({ commitments = {} }: RecordedEvent, given: unknown = {}) {
    const { data: parts } = storedParts.safeParse(given);
    if (!parts) throw this.fault('its erasable content cannot be read.');
    for (const [key, part] of Object.entries(parts)) {
      if (part && sha256(canonicalOrNothing(part)) !== commitments[key])
        throw this.fault('its erasable content does not match its hash, so it has been edited.');
    }
    return parts;
  }

  private readPart({
    content,
    part,
    parts,
    base64,
  }: z.infer<typeof contentPart>): Content | undefined {
    if (this.parts.push(Buffer.from(base64, 'base64')) !== part)
      throw this.fault(`a part of its content ${content} is missing.`);
    if (part < parts) return undefined;
    const bytes = Buffer.concat(this.parts.splice(0));
    const hash = sha256(bytes);
    if (hash !== content) {
      const place = { event: this.head.position + 1, line: this.line };
      const erasedRows = checkRowBlock({ hash: content, bytes });
      if (erasedRows) this.missing.noteRows(content, erasedRows, place);
      else this.missing.noteRewritten(content, hash, place);
    }
    this.contents.add(content);
    return { hash: content, bytes };
  }

  private checkEnd({ position, hash }: Checkpoint): void {
    if (this.head.position < position) {
      throw new Tampering(
        this.head.position + 1,
        null,
        `it is missing. The header promises ${position} events, so the end has been cut off.`,
      );
    }
    if (this.head.hash !== hash)
      throw new Tampering(
        this.head.position,
        null,
        'the log ends here, and not in the event that the header names.',
      );
    const unexplained = this.missing.findUnexplained();
    if (unexplained) throw new Tampering(unexplained.event, unexplained.line, unexplained.finding);
  }

  private fault(finding: string): Tampering {
    return new Tampering(this.head.position + 1, this.line, finding);
  }
}

function canonicalOrNothing(value: unknown): string {
  try {
    return canonicalize(value) ?? '';
  } catch {
    return '';
  }
}
