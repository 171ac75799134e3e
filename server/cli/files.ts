import { readFileSync, statSync } from 'node:fs';
import { PrecedentError } from '../errors';
import { decodeText } from '../formats/text';
import { LIMITS } from '../limits';
import { getErrorCode } from '../system-error';

const REASONS = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EISDIR', 'it is a folder, and a file is needed here'],
  ['EACCES', 'you do not have permission to read it'],
  ['EPERM', 'you do not have permission to read it'],
  ['ELOOP', 'it is a link that leads back to itself'],
  ['ENAMETOOLONG', 'the name is too long for a file'],
]);

/** Turns the system's complaint about a user's path into a refusal; other errors pass through. */
export function fileRefusal(path: string, error: unknown): unknown {
  const reason = REASONS.get(getErrorCode(error) ?? '');
  return reason ? new PrecedentError('bad-input', `Cannot read ${path}: ${reason}.`) : error;
}

/** The bytes of a file that the user named. `-` is standard input. */
export function readBytes(path: string): Buffer {
  try {
    if (path === '-') return readFileSync(0);
    if (statSync(path).size > LIMITS.commandFileBytes) {
      const megabytes = LIMITS.commandFileBytes / 1_000_000;
      throw new PrecedentError('too-large', `Cannot read ${path}: it is over ${megabytes} MB.`);
    }
    return readFileSync(path);
  } catch (error) {
    throw fileRefusal(path, error);
  }
}

/** The text of a file that the user named, whatever its encoding. */
export function readText(path: string): string {
  return decodeText(readBytes(path), { file: path }).text;
}
