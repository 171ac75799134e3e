import type { Callable, Clause } from '@/server/logic/term';
import type { LearnerFinding } from '../method';

/**
 * What the searches need of a language of hypotheses. A case is given as the narrowest hypothesis
 * that covers it, so one test serves for coverage and for generality.
 */
export interface HypothesisLanguage<Hypothesis> {
  /** Whether `general` covers all that `specific` does. */
  covers(general: Hypothesis, specific: Hypothesis): boolean;
  /** The least generalisations of the hypothesis that cover the case too. */
  generalise(hypothesis: Hypothesis, positive: Hypothesis): Hypothesis[];
  /** The hypotheses from which the general boundary starts, given the specific one. */
  broadest(specific: readonly Hypothesis[]): Hypothesis[];
  /** Includes every least specialisation that leaves out the case and covers one of `specific`. */
  specialise(
    hypothesis: Hypothesis,
    negative: Hypothesis,
    specific: readonly Hypothesis[],
  ): Iterable<Hypothesis>;
  /** Set where general hypotheses are made of a specific one's parts, and must change with it. */
  readonly drawsOnSpecific?: boolean;
  /** How far a case is from a hypothesis. Near misses are taken first, as they branch least. */
  distance?(hypothesis: Hypothesis, negative: Hypothesis): number;
  /** The number of conditions. */
  size(hypothesis: Hypothesis): number;
  /** `inWords` gives a clause that is only for reading: see `Scale.spell`. */
  clause(hypothesis: Hypothesis, inWords?: boolean): Clause;
}

export interface LabelledCase<Hypothesis> {
  readonly case: Hypothesis;
  readonly positive: boolean;
}

/** A task put into a language. The answers are its examples, in order. */
export interface VersionSpaceProblem<Hypothesis> {
  readonly language: HypothesisLanguage<Hypothesis>;
  readonly answers: readonly LabelledCase<Hypothesis>[];
  readonly findings: readonly LearnerFinding[];
  /** Another case of the target. Nothing if it is too large to describe. */
  read(instance: Callable): Hypothesis | undefined;
}
