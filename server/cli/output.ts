import { writeSync } from 'node:fs';
import { formatProblem, PrecedentError, type Problem } from '../errors';
import { getErrorCode, getErrorMessage } from '../system-error';
import { leave } from './exit';

const STDOUT = 1;
const STDERR = 2;
const BUFFER_CHARACTERS = 16_384;

let pending = '';

/**
 * Writes synchronously, because a long proof never yields to the event loop. A slow reader
 * therefore holds us back instead of filling memory. Returns false if the reader has gone, as with
 * `| head`.
 */
function writeFully(descriptor: number, text: string): boolean {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (getErrorCode(error) === 'EPIPE') return false;
      if (getErrorCode(error) !== 'EAGAIN') {
        throw new PrecedentError(
          'unavailable',
          `Cannot write the output: ${getErrorMessage(error)}`,
        );
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
  return true;
}

export function flush(): void {
  const text = pending;
  pending = '';
  if (!writeFully(STDOUT, text)) leave();
}

/**
 * Prints one line of data on standard output. It is flushed before the command next waits for
 * anything.
 */
export function print(line: string): void {
  if (pending === '') process.nextTick(flush);
  pending += `${line}\n`;
  if (pending.length >= BUFFER_CHARACTERS || process.stdout.isTTY) flush();
}

/** One line of progress or explanation on standard error. */
export function say(line: string): void {
  flush();
  writeFully(STDERR, `${line}\n`);
}

/** Shows the warnings among the problems. Errors are thrown, with `refuseErrors`. */
export function warn(problems: readonly Problem[]): void {
  for (const problem of problems) {
    if (problem.severity === 'warning') say(`warning: ${formatProblem(problem)}`);
  }
}
