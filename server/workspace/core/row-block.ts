/**
 * A block of rows is bulk content from which single rows can be erased without changing its hash.
 * Each line is a JSON array that starts with a salt. An erased line is replaced by its own SHA-256,
 * as a JSON string, and the block's hash is made from the hashes of its lines.
 */
import { hash } from 'node:crypto';
import { type Content, decodeContent, sha256 } from './content';
import { createSalt } from './salt';

const ERASED_LINE = /^"[0-9a-f]{64}"$/;

const isErased = (line: string) => line[0] === '"' && ERASED_LINE.test(line);
const splitLines = (bytes: Uint8Array) => decodeContent(bytes).split('\n');
const joinLines = (lines: readonly string[]) => new TextEncoder().encode(lines.join('\n'));

/**
 * The outer hash is not SHA-256, because a mere list of the lines' hashes would then pass for the
 * block as ordinary content.
 */
function hashLines(lines: readonly string[]): string {
  const hashes = lines.map((line) => (isErased(line) ? line.slice(1, -1) : sha256(line)));
  return hash('sha512-256', hashes.join(''), 'hex');
}

/** Each row is given as the JSON of its items, joined by commas and without the brackets. */
export function createRowBlock(rows: readonly string[]): Content {
  const lines = rows.map((row) => `["${createSalt()}",${row}]`);
  return { hash: hashLines(lines), bytes: joinLines(lines) };
}

/** A row as it is stored, with its salt first, or null if it was erased. */
export type StoredRow = readonly [salt: string, ...items: unknown[]] | null;

export function parseRowBlock(bytes: Uint8Array): StoredRow[] {
  const lines = JSON.parse(`[${decodeContent(bytes).replaceAll('\n', ',')}]`) as unknown[];
  return lines.map((line) => (typeof line === 'string' ? null : (line as StoredRow)));
}

/** Returns the block's bytes without some rows. Lines count from 0. */
export function eraseRows(bytes: Uint8Array, erased: Iterable<number>): Uint8Array {
  const lines = splitLines(bytes);
  for (const at of erased) if (!isErased(lines[at]!)) lines[at] = `"${sha256(lines[at]!)}"`;
  return joinLines(lines);
}

/** Lists the erased lines of a block, or returns undefined if the bytes are not the block with that hash. */
export function checkRowBlock(content: Content): number[] | undefined {
  const lines = splitLines(content.bytes);
  if (hashLines(lines) !== content.hash) return undefined;
  return lines.flatMap((line, at) => (isErased(line) ? at : []));
}
