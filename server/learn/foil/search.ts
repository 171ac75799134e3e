import { LIMITS } from '@/server/limits';
import { Coverage } from '../coverage/coverage';
import { inferLanguage, type Language } from '../coverage/language';
import { Meter } from '../meter';
import type { Run } from '../method';
import type { LearningProblem } from '../task';
import type { FoilLiteral } from './partial-clause';
import type { FoilSettings } from './settings';
import { Termination } from './termination';
import { FoilVocabulary } from './vocabulary';

/** All that one run of FOIL or FOCL shares. */
export class FoilSearch {
  readonly meter: Meter;
  readonly coverage: Coverage;
  readonly language: Language;
  readonly vocabulary: FoilVocabulary;
  readonly termination: Termination;
  /** The most tuples that a clause may have. */
  readonly tupleLimit: number;
  /** The bodies of the clauses so far. */
  readonly definition: (readonly FoilLiteral[])[] = [];
  /** The paper's measure of the size of the search. */
  gainComputations = 0;
  /** The limits that turned away a literal with the best gain so far, to say why no rule fits. */
  readonly obstacles = new Set<'bits' | 'tuples' | 'length'>();

  constructor(
    readonly task: LearningProblem,
    readonly settings: FoilSettings,
    readonly run: Run,
  ) {
    this.meter = new Meter(run.budget ?? LIMITS.foilSteps, run.cancelled);
    this.coverage = new Coverage(task, this.meter);
    this.language = inferLanguage(task, this.coverage);
    this.vocabulary = new FoilVocabulary(this.coverage, this.language, settings);
    this.termination = new Termination(this.coverage, this.language);
    this.tupleLimit = Math.max(LIMITS.foilTuples, 20 * task.examples.length);
  }

  /** Whether the definition, with one more clause of this body, ends on every call. */
  terminatesWith(body: readonly FoilLiteral[]): boolean {
    const { termination, definition } = this;
    return !body.some(termination.isRecursive) || termination.isGuaranteed([...definition, body]);
  }
}
