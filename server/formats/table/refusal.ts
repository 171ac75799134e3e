import { formatNumber } from '@/server/counts';
import { formatProblem, PrecedentError, type ErrorCode, type Place } from '@/server/errors';

export function makeRefusal(place: Place, message: string, code: ErrorCode = 'bad-input') {
  const problem = { severity: 'error', message, place } as const;
  return new PrecedentError(code, formatProblem(problem), [problem]);
}

export function tooLarge(file: string, found: string, limit: string): PrecedentError {
  return new PrecedentError(
    'too-large',
    `${file} has ${found}, and the limit is ${limit}. Split it, or leave out what is not needed.`,
  );
}

export const megabytes = (bytes: number): string => `${formatNumber(Math.ceil(bytes / 1e6))} MB`;

/** A user's text inside a message: on one line, and short. */
export function quoted(text: string): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return `"${line.length > 60 ? `${line.slice(0, 59)}…` : line}"`;
}
