/**
 * Lets long work stop when its caller has gone, without ending its thread and losing what the thread
 * has compiled. A thread runs one task at a time, so one variable is enough. Stopping never shapes
 * a result, because nobody is left to take one.
 */

/** It is no `PrecedentError`, so that nothing takes it for a refusal and carries on. */
export class Abandoned extends Error {}

let isAbandoned: (() => boolean) | undefined;

/** The thread calls this before each task. */
export function watchForAbandonment(check: (() => boolean) | undefined): void {
  isAbandoned = check;
}

/** Call this in any loop over cases, at a point where no cache is half changed. */
export function stopIfAbandoned(): void {
  if (isAbandoned?.()) throw new Abandoned('The caller has gone.');
}
