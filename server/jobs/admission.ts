import { PrecedentError } from '@/server/errors';
import { Turns } from '@/server/store/turns';

export interface Claim {
  /** It takes as long as a concept has cases. */
  readonly lengthy?: boolean;
  /** Says that the caller has gone. Work that has begun goes on, since a thread keeps what it finds. */
  readonly abandoned?: AbortSignal;
}

/**
 * Shares out a pool's threads. One workspace never holds them all, so it cannot starve another, and
 * its lengthy work never holds all of its share, so that its other pages still answer.
 */
export class Admission {
  private readonly all: Turns;
  private readonly lengthy: Turns;

  constructor(threads: number) {
    this.all = new Turns(threads - 1);
    this.lengthy = new Turns(Math.max(threads - 2, 1));
  }

  admit<Result>(workspace: string, claim: Claim, work: () => Promise<Result>): Promise<Result> {
    const inTurn = () =>
      this.all.take(workspace, () => {
        if (claim.abandoned?.aborted) throw new PrecedentError('gave-up', 'The caller has gone.');
        return work();
      });
    return claim.lengthy ? this.lengthy.take(workspace, inTurn) : inTurn();
  }
}
