import { PrecedentError } from '@/server/errors';
import { KeyedSemaphore } from '@/server/store/keyed-semaphore';

export interface ThreadClaim {
  /** Marks work whose duration grows with the number of a concept's cases. */
  readonly lengthy?: boolean;
  /**
   * Fires when the caller has gone. Work that has begun still finishes, because the thread caches
   * its result.
   */
  readonly abandoned?: AbortSignal;
}

/**
 * Shares out a pool's threads. One workspace never holds them all, so it cannot starve another, and
 * its lengthy work never holds all of its share, so that its other pages still answer.
 */
export class Admission {
  private readonly all: KeyedSemaphore;
  private readonly lengthy: KeyedSemaphore;

  constructor(threads: number) {
    this.all = new KeyedSemaphore(threads - 1);
    this.lengthy = new KeyedSemaphore(Math.max(threads - 2, 1));
  }

  admit<Result>(
    workspace: string,
    claim: ThreadClaim,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const inTurn = () =>
      this.all.run(workspace, () => {
        if (claim.abandoned?.aborted) throw new PrecedentError('gave-up', 'The caller has gone.');
        return work();
      });
    return claim.lengthy ? this.lengthy.run(workspace, inTurn) : inTurn();
  }
}
