/** Which rule fits which case, each rule tried by itself. */
import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { Prover } from '@/server/logic/solve';
import { argsOf, callable, type Clause } from '@/server/logic/term';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { firstOutcome, goalOf, readCase } from '@/server/workspace/decisions/deciding/judge';
import { isUndecided, type Outcome } from '@/server/workspace/decisions/deciding/outcome';
import type { Instance } from '@/server/workspace/labelling/labels/instances';

/** For each case, what a rule concludes of it, or null where it does not fit. */
export type Fits = readonly (Outcome | null)[];

const nameOf = (index: number) => `$rule${index}`;

/** Under names of their own, so that a recursive call still reaches the concept's whole rule set. */
export function withCopies(knowledge: Knowledge, clauses: readonly Clause[]) {
  const copies = clauses.map(({ head, body }, index) => ({
    head: callable(nameOf(index), argsOf(head)),
    body,
  }));
  return { knowledge: knowledge.withClauses(copies), heads: copies.map(({ head }) => head) };
}

export function fitsOf(
  knowledge: Knowledge,
  concept: Pick<Concept, 'id' | 'classes'>,
  clauses: readonly Clause[],
  instances: readonly Pick<Instance, 'text'>[],
): Fits[] {
  const prover = new Prover(withCopies(knowledge, clauses).knowledge);
  const goals = instances.map(({ text }) => argsOf(goalOf(concept.id, readCase(text))));
  return clauses.map((_, index) =>
    goals.map((args) => {
      try {
        const search = prover.solve(callable(nameOf(index), args), { budget: LIMITS.scoringSteps });
        const { outcome, solution } = firstOutcome(search, concept.classes !== null);
        return solution && !isUndecided(outcome) ? outcome : null;
      } catch (error) {
        // The check for faults reports it, once.
        if (isPrecedentError(error)) return null;
        throw error;
      }
    }),
  );
}

/** Of ordered rules, one takes only the cases that none before it has taken. */
export function notTakenBy(earlier: readonly Fits[], fits: Fits): Fits {
  return fits.map((outcome, at) => (earlier.some((other) => other[at] !== null) ? null : outcome));
}

export interface Figures {
  /** Labelled cases that the rule takes and gets right, and gets wrong. */
  readonly support: number;
  readonly counterexamples: number;
  readonly unlabelled: number;
}

/** A case, or with a count, as many that are alike. */
export interface Counted {
  readonly label: string | null;
  readonly count?: number;
}

export function figuresOf(fits: Fits, cases: readonly Counted[]): Figures {
  const figures = { support: 0, counterexamples: 0, unlabelled: 0 };
  cases.forEach(({ label, count = 1 }, at) => {
    if (fits[at] === null) return;
    figures[label === null ? 'unlabelled' : label === fits[at] ? 'support' : 'counterexamples'] +=
      count;
  });
  return figures;
}
