/**
 * The audit file: JSON Lines. A header, then the events in order, each after the bulk content
 * that it is the first to name.
 * docs/developers/audit-file.md describes it for whoever writes another reader.
 */
import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { decodeText } from './text';

const AUDIT_FORMAT = { format: 'precedent-audit', version: 2 } as const;

/** A multiple of three, so that only the last part's base64 is padded. */
const PART_BYTES = 600_000;
/** An event and its erasable parts with every character escaped, as another tool may write them. */
const LONGEST_LINE = 14 * LIMITS.eventBytes;

const hash = z.string().regex(/^[0-9a-f]{64}$/);

/** A workspace, a position of its log, and the hash there. */
const checkpoint = z.object({ workspace: z.uuid(), position: z.int().min(1), hash });
export type Checkpoint = z.infer<typeof checkpoint>;

export const contentPart = z.object({
  content: hash,
  part: z.int(),
  parts: z.int().min(1),
  base64: z.string(),
});

export function headerLine({ workspace, position, hash }: Checkpoint): string {
  return JSON.stringify({ ...AUDIT_FORMAT, workspace, position, hash });
}

/** The event stands in the line as it is stored, so the line holds the very bytes that were hashed. */
export const eventLine = (body: string, hash: string, erasable?: string | null): string =>
  `{"hash":"${hash}","event":${body}${erasable ? PARTS_FIELD + erasable : ''}}`;

const PARTS_FIELD = ',"erasable":';

const BODY_START = eventLine('', '0'.repeat(64)).length - 1;

/**
 * A quick way to split a line that `eventLine` wrote. If it gives nothing, or a body that does not
 * match the hash, the line has to be parsed as JSON.
 */
export function splitEventLine(line: string) {
  if (!line.startsWith('{"hash":"') || !line.startsWith('","event":', 73) || !line.endsWith('}'))
    return undefined;
  const hash = line.slice(9, 73);
  const end = line.indexOf(PARTS_FIELD, BODY_START);
  if (end < 0) return { hash, body: line.slice(BODY_START, -1) };
  const erasable = line.slice(end + PARTS_FIELD.length, -1);
  return { hash, body: line.slice(BODY_START, end), erasable };
}

export function* contentLines(content: string, bytes: Uint8Array): Generator<string> {
  const parts = Math.max(1, Math.ceil(bytes.length / PART_BYTES));
  for (let part = 1; part <= parts; part++) {
    const base64 = Buffer.from(bytes.subarray((part - 1) * PART_BYTES, part * PART_BYTES)).toString(
      'base64',
    );
    yield JSON.stringify({ content, part, parts, base64 });
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The header names the end of the log, as the exporter saw it. */
export function readHeader(line: string | undefined, file: string): Checkpoint {
  const header = parseJson(line ?? '');
  const { data: stamp } = z
    .object({ format: z.literal(AUDIT_FORMAT.format), version: z.int() })
    .safeParse(header);
  if (stamp && stamp.version > AUDIT_FORMAT.version) {
    throw new PrecedentError(
      'bad-input',
      `${file} is in version ${stamp.version} of the audit format. Open it with a later Precedent.`,
    );
  }
  const { data: head } = checkpoint.safeParse(header);
  if (stamp && head) return head;
  throw new PrecedentError(
    'bad-input',
    `${file}:1:1: This is not the header of an audit file. Make one with \`precedent export\`.`,
  );
}

/** One checkpoint, or several, one to a line. */
export function readCheckpoints(bytes: Uint8Array, file: string): Checkpoint[] {
  const { text } = decodeText(bytes, { file });
  const whole = parseJson(text);
  const lines = whole === undefined ? text.split(/\r\n?|\n/) : [text];
  const checkpoints = lines.flatMap((line, index) => {
    if (line.trim() === '' && lines.length > 1) return [];
    const { data } = checkpoint.safeParse(parseJson(line));
    if (data) return [data];
    throw new PrecedentError(
      'bad-input',
      `${file}:${index + 1}:1: A checkpoint is JSON with a workspace, a position and a hash.`,
    );
  });
  if (checkpoints.length > 0) return checkpoints;
  throw new PrecedentError('bad-input', `${file} holds no checkpoint.`);
}

/** A shell's `>` may write UTF-16, and an editor may add a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return (first === 0xff && second === 0xfe) || second === 0 ? 'utf-16le' : 'utf-8';
}

/** The lines of a stream of bytes, in batches, with any line ending. */
export async function* splitLines(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  file: string,
): AsyncGenerator<string[]> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = '';
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    const text = rest + decoder.decode(chunk, { stream: true });
    // A carriage return at the very end may be half of a line ending.
    const lines = text.split(text.includes('\r') ? /\r\n|\r(?!$)|\n/ : '\n');
    rest = lines.pop() ?? '';
    if (rest.length > LONGEST_LINE)
      throw new PrecedentError('too-large', `${file} has a line longer than any in an audit file.`);
    if (lines.length > 0) yield lines;
  }
  yield [rest + (decoder?.decode() ?? '')];
}
