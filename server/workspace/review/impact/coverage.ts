/** Which rule fits which case, each rule tried by itself. */
import type { Knowledge } from '@/server/logic/knowledge';
import { getArguments, type Clause } from '@/server/logic/term';
import { decide } from '@/server/runtime/decide';
import { writeOutcome } from '@/server/runtime/decision';
import { type Outcome, REFER } from '@/server/runtime/outcome';
import { isTaken, separateRules } from '@/server/runtime/single-rules';
import { stopIfAbandoned } from '@/server/workspace/core/abandonment';
import { readCase } from '@/server/workspace/decisions/deciding/judge';
import type { Instance } from '@/server/workspace/labelling/labels/instances';
import { GiveUpAllowance } from './allowance';
import { type ClassList, resolveClass } from '@/server/workspace/data/concepts/class-changes';

/** For each case, what a rule concludes of it, or null where it does not fit. */
export type Fits = readonly (Outcome | null)[];

/**
 * A rule that gives up on a case does not fit it. Once it has spent its allowance, it is not tried
 * on further cases. The checks of a change report both.
 */
export function findFits(
  knowledge: Knowledge,
  clauses: readonly Clause[],
  instances: readonly Pick<Instance, 'text'>[],
  allowances = clauses.map(() => new GiveUpAllowance()),
): Fits[] {
  const cases = instances.map(({ text }) => ({ subjects: getArguments(readCase(text)) }));
  return separateRules(knowledge, clauses).map((single, at) =>
    cases.map((one) => {
      if (allowances[at]!.isSpent) return null;
      stopIfAbandoned();
      const decision = decide(single, one);
      allowances[at]!.count(decision.kind === 'gave-up' && decision.cause === 'budget');
      return isTaken(decision) ? writeOutcome(decision) : null;
    }),
  );
}

/** The same with today's name for each class, so that they can be compared with labels. */
export function renameFits(concept: ClassList, fits: Fits[]): Fits[] {
  if (!concept.formerNames) return fits;
  return fits.map((ofRule) => ofRule.map((outcome) => outcome && resolveClass(concept, outcome)));
}

/** Of ordered rules, one takes only the cases that none before it has taken. */
export function notTakenBy(earlier: readonly Fits[], fits: Fits): Fits {
  return fits.map((outcome, at) => (earlier.some((other) => other[at] !== null) ? null : outcome));
}

/** Rules that say yes may overlap, but where a rule refers a case, only the first that fits counts. */
export function notSettledByReferral(earlier: readonly Fits[], fits: Fits): Fits {
  return fits.map((outcome, at) => {
    const first = outcome === null ? undefined : earlier.find((other) => other[at] !== null)?.[at];
    return first && (first === REFER || outcome === REFER) ? null : outcome;
  });
}

export interface CoverageFigures {
  /** Labelled cases that the rule takes and gets right, and gets wrong. */
  readonly support: number;
  readonly counterexamples: number;
  readonly unlabelled: number;
  /** The cases that it leaves to a person, labelled or not. It is absent if there are none. */
  readonly referred?: number;
}

/** A case, or with a count, as many that are alike. */
interface Counted {
  readonly label: string | null;
  readonly count?: number;
}

export function computeRuleFigures(fits: Fits, cases: readonly Counted[]): CoverageFigures {
  const figures = { support: 0, counterexamples: 0, unlabelled: 0 };
  let referred = 0;
  cases.forEach(({ label, count = 1 }, at) => {
    if (fits[at] === null) return;
    if (fits[at] === REFER) referred += count;
    else
      figures[label === null ? 'unlabelled' : label === fits[at] ? 'support' : 'counterexamples'] +=
        count;
  });
  return referred > 0 ? { ...figures, referred } : figures;
}
