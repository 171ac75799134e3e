/** Every way in which Precedent refuses. The API and the command each map these once. */
export type ErrorCode =
  | 'bad-input'
  | 'too-large'
  | 'gave-up'
  | 'not-found'
  | 'conflict'
  | 'key-reused'
  | 'signed-out'
  | 'forbidden'
  | 'rate-limited'
  | 'unavailable';

/** A place in a user's text. Lines and columns count from 1. */
export interface Place {
  readonly file?: string;
  readonly line: number;
  readonly column: number;
}

/** One finding about a user's input: what is wrong, how to mend it, and where. */
export interface Problem {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly place?: Place;
}

export function formatProblem({ place, message }: Problem): string {
  if (!place) return message;
  return `${place.file ? `${place.file}:` : ''}${place.line}:${place.column}: ${message}`;
}

/** A refusal whose message is written for the user. Anything else that is thrown is a defect. */
export class PrecedentError extends Error {
  override readonly name = 'PrecedentError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }
}

/** Goes by name, because the pages, the launcher and the threads each bundle their own class. */
export function isPrecedentError(error: unknown): error is PrecedentError {
  return error instanceof Error && error.name === 'PrecedentError';
}

/** Throws if any of the problems is an error, reporting all of them. */
export function refuseErrors(problems: readonly Problem[]): void {
  const errors = problems.filter((problem) => problem.severity === 'error');
  if (errors.length === 0) return;
  throw new PrecedentError('bad-input', errors.map(formatProblem).join('\n'), problems);
}
