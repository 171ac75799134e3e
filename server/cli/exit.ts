import type { ErrorCode } from '../errors';

/** Exit statuses. Scripts rely on them, so a failure to run never looks like the answer "no". */
export const EXIT = { done: 0, no: 1, badInput: 2, gaveUp: 3, failed: 4 } as const;

export const EXIT_FOR_ERROR: Record<ErrorCode, number> = {
  'bad-input': EXIT.badInput,
  'too-large': EXIT.badInput,
  'not-found': EXIT.badInput,
  conflict: EXIT.badInput,
  'key-reused': EXIT.badInput,
  'signed-out': EXIT.badInput,
  forbidden: EXIT.badInput,
  'gave-up': EXIT.gaveUp,
  'rate-limited': EXIT.gaveUp,
  unavailable: EXIT.failed,
};

let tidyUp: (() => Promise<unknown>) | undefined;
let leaving = false;

/** Registers a clean-up step to run if the command is cut short, as by Ctrl-C or a closed pipe. */
export function beforeLeaving(step: () => Promise<unknown>): void {
  tidyUp = step;
}

/** Ends the process now, or as soon as it has tidied up. */
export function leave(status = process.exitCode): void {
  if (!tidyUp) process.exit(status);
  if (!leaving) void tidyUp().finally(() => process.exit(status));
  leaving = true;
}

/** Whether the process is shutting down. Work that fails during the shutdown is not reported. */
export const isLeaving = (): boolean => leaving;
