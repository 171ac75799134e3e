import { PrecedentError } from '@/server/errors';
import type { Proof } from './proofs/proof';
import { describeFault, describeGivingUp, type GaveUp } from './prover/faults';
import type { Machine } from './prover/machine';
import { OutOfBudget, ProgramFault, Thrown } from './prover/stops';
import type { Term } from './term';

export type { GaveUp };

export interface Budget {
  /**
   * The most steps to take. A step is a call, a return to a choice point, or a few cells of a
   * built-in's work.
   */
  readonly budget?: number;
  /** The most bytes to use for terms, choice points, proofs and tables. */
  readonly memory?: number;
}

export interface Solution {
  /** The value of each variable of the query. Unbound ones are `_G1`, `_G2` and so on. */
  readonly bindings: ReadonlyMap<string, Term>;
  /** The query with those values. */
  readonly goal: Term;
  /** The steps taken since the search began. */
  readonly steps: number;
  readonly proof?: Proof;
}

export interface ProvedSolution extends Solution {
  readonly proof: Proof;
}

/**
 * Solutions, each found when it is asked for. When they run out, `status` says whether there are no
 * more or the budget is spent. A mistake in the program is thrown as a `PrecedentError`.
 */
export class Search<Found extends Solution = Solution> implements Iterable<Found> {
  status: 'open' | 'no-more' | 'gave-up' = 'open';
  gaveUp: GaveUp | undefined;
  /** The exception that ended the search, if nothing caught one. */
  thrown: Term | undefined;
  steps = 0;
  private refusal: PrecedentError | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly goal: Term,
    private readonly advance: () => Found | undefined,
  ) {}

  next(): Found | undefined {
    if (this.refusal) throw this.refusal;
    if (this.status !== 'open') return undefined;
    const { machine } = this;
    try {
      const found = this.advance();
      if (!found) this.status = 'no-more';
      this.steps = machine.steps;
      return found;
    } catch (error) {
      machine.spoiled = true;
      if (error instanceof Thrown || error instanceof ProgramFault) {
        this.steps = machine.steps;
        if (error instanceof Thrown) this.thrown = error.ball;
        throw (this.refusal = describeFault(machine, error, this.goal));
      }
      if (!(error instanceof OutOfBudget)) throw error;
      this.status = 'gave-up';
      this.gaveUp = describeGivingUp(machine, error);
      this.steps = this.gaveUp.steps;
      return undefined;
    }
  }

  /** Goes on from where the search stands. Leaving the loop early does not end the search. */
  *[Symbol.iterator](): Generator<Found, void, undefined> {
    for (let found = this.next(); found; found = this.next()) yield found;
  }

  /** Up to `count` more solutions. */
  take(count: number): Found[] {
    const taken: Found[] = [];
    for (let found; taken.length < count && (found = this.next());) taken.push(found);
    return taken;
  }

  /** All the remaining solutions. Throws `gave-up` rather than return only some. */
  all(): Found[] {
    const found = this.take(Infinity);
    if (this.gaveUp) throw new PrecedentError('gave-up', this.gaveUp.message);
    return found;
  }
}
