/** A description as plain data, with its support and with how it came about. */
import type { Callable, Term } from '@/server/logic/term';
import type { CasePatterns } from '../descriptions/patterns';
import { spellHead, spellConditions } from '../descriptions/spell';
import type { StructureLearner } from './learner';
import { changesBetween, type GeneralisingOperator } from './operators';
import { measureSupport, type ConditionSupport } from './support';
import type { ClassDescription } from './training';

interface ReportedCondition {
  /**
   * An id of the condition that stays the same from one report to the next, however the condition
   * is generalised.
   */
  readonly source: number;
  /** The condition's goals, only for reading: an interval or a class is given as a phrase. */
  readonly goals: readonly Term[];
  readonly support: ConditionSupport;
  /** What was done to it since the description that this one is compared with. */
  readonly operators: readonly GeneralisingOperator[];
}

export interface Report {
  /** How many of the examples had been seen. */
  readonly seen: number;
  readonly positives: number;
  readonly negatives: number;
  /**
   * The description. It is absent before the first positive example, and when no description fits.
   */
  readonly description?: {
    readonly head: Callable;
    readonly conditions: readonly ReportedCondition[];
    /** The sources of the conditions that were dropped. */
    readonly dropped: readonly number[];
    /** How many negative examples are covered. Only a characteristic description covers any. */
    readonly negativesCovered: number;
  };
}

export function buildStructureReport(
  { vocabulary, depth }: CasePatterns,
  { description, training }: StructureLearner,
  before: ClassDescription | undefined,
): Report {
  const [positives, negatives] = [training.positives.length, training.negatives.length];
  const counts = { seen: positives + negatives, positives, negatives };
  if (!description) return counts;
  const changes = changesBetween(before, description);
  const conditions = spellConditions(vocabulary, description, { inWords: true }).flatMap(
    ({ condition, goals }) =>
      condition
        ? {
            source: condition.source,
            goals,
            support: measureSupport(condition, description, training, depth),
            operators: changes
              .filter(({ source }) => source === condition.source)
              .map(({ operator }) => operator),
          }
        : [],
  );
  return {
    ...counts,
    description: {
      head: spellHead(vocabulary, description),
      conditions,
      dropped: changes.filter(({ operator }) => operator === 'drop').map(({ source }) => source),
      negativesCovered: training.negatives.filter((negative) =>
        training.matcher.covers(description, negative),
      ).length,
    },
  };
}
