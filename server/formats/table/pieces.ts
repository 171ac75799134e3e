/** Cuts a long text table into pieces that each end with a whole row, so that it can be read in bounded memory. */
import iconv from 'iconv-lite';
import { PrecedentError } from '@/server/errors';

const PIECE_BYTES = 250_000;
const LONGEST_ROW_BYTES = 20_000_000;
const [QUOTE, LINE_FEED, RETURN] = [0x22, 0x0a, 0x0d];
/** A quote opens a quoted cell only after one of these, and not in the middle of `5" disk`. */
const BEFORE_A_CELL = new Set([...Buffer.from(',;|\t \n\r'), 0xbf]);

/** The position after the first line end at or past `from` that is not inside quotes, or -1. */
function findRowEnd(bytes: Buffer, from: number): number {
  let isQuoted = false;
  for (let at = 0; at < bytes.length - 1; at++) {
    const byte = bytes[at];
    if (byte === QUOTE && !isQuoted) isQuoted = at === 0 || BEFORE_A_CELL.has(bytes[at - 1]!);
    else if (byte === QUOTE && bytes[at + 1] === QUOTE) at++;
    else if (byte === QUOTE) isQuoted = false;
    else if (at >= from && !isQuoted) {
      const next = bytes[at + 1];
      if (byte === LINE_FEED || (byte === RETURN && next !== LINE_FEED && next !== RETURN))
        return at + 1;
    }
  }
  return -1;
}

/** In UTF-16 a line end is no single byte, so such a file is turned into UTF-8 as it is read. */
function makeTranscoder(start: Buffer): (bytes: Buffer) => Buffer {
  const mark = start.toString('hex', 0, 2);
  if (mark !== 'fffe' && mark !== 'feff' && !start.subarray(0, 100).includes(0))
    return (bytes) => bytes;
  const decoder = iconv.getDecoder('utf-16');
  return (bytes) => Buffer.from(decoder.write(bytes));
}

/** Workbooks and JSON cannot be cut at line ends. */
const isWhole = (name: string, start: Buffer) =>
  /\.(xlsx|json|jsonl|ndjson)$/i.test(name) || start.toString('latin1', 0, 4) === 'PK\x03\x04';

/**
 * A short file comes as one piece, with its bytes untouched. The last piece of a long one is never
 * short, so notes under the table stay with the rows above them. `mostWhole` limits a file that cannot be cut.
 */
export async function* cutIntoPieces(
  name: string,
  chunks: AsyncIterable<Buffer>,
  mostWhole: number,
): AsyncGenerator<Buffer> {
  let waiting: Buffer[] = [];
  let size = 0;
  let transcode: ((bytes: Buffer) => Buffer) | undefined;
  let wanted = 2 * PIECE_BYTES;
  for await (const chunk of chunks) {
    waiting.push(transcode?.(chunk) ?? chunk);
    size += waiting.at(-1)!.length;
    // Its reader refuses a file that is over the limit, so the rest is not needed.
    if (size > mostWhole) break;
    if (size < wanted) continue;
    let bytes: Buffer = Buffer.concat(waiting);
    if (!transcode && isWhole(name, bytes)) {
      wanted = Infinity;
      continue;
    }
    if (!transcode) bytes = (transcode = makeTranscoder(bytes))(bytes);
    const end = findRowEnd(bytes, PIECE_BYTES);
    if (end < 0 && size > LONGEST_ROW_BYTES) {
      const message = `${name} has a row of over ${LONGEST_ROW_BYTES / 1e6} MB. A quote is probably never closed.`;
      throw new PrecedentError('too-large', message);
    }
    const isCut = end > 0 && bytes.length - end >= PIECE_BYTES / 2;
    if (isCut) yield bytes.subarray(0, end);
    waiting = [bytes.subarray(isCut ? end : 0)];
    size = waiting[0]!.length;
    wanted = isCut ? 2 * PIECE_BYTES : 2 * size;
  }
  yield Buffer.concat(waiting);
}
