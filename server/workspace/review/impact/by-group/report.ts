import { defineTask } from '@/server/workspace/core/task';
import { compileBeforeAndAfter, type Situation } from '../situation';
import { surveyCases } from '../survey';
import type { Survey } from '../trial';
import { loadLearnedChange } from '@/server/workspace/review/proposals/learned-change';
import type { ColumnFigures } from './figures';
import { describeGaps } from './gaps';
import { loadProtectedColumns } from './tally';

export interface GroupReport {
  readonly columns: readonly ColumnFigures[];
  /** The large gaps, in words. */
  readonly gaps: readonly string[];
  /** Whether any rules decide these cases today. */
  readonly hasBefore: boolean;
}

export function reportGroups(
  { before, concept }: Situation,
  { byGroup: columns }: Pick<Survey, 'byGroup'>,
): GroupReport {
  const hasBefore = before.forConcept(concept.id).rules(concept.id).length > 0;
  return { columns, gaps: columns.flatMap(describeGaps), hasBefore };
}

/** Tries a learner's result as if it replaced the rules in force, unless no column is protected. */
export const reportGroupsOfResult = defineTask({
  name: 'report-groups-of-result',
  lane: 'trial',
  async run(view, { inquiry, sample }: { inquiry: number; sample?: boolean }) {
    const { concept, change } = await loadLearnedChange(view, inquiry);
    const situation = await compileBeforeAndAfter(view, concept, change, { isDraft: true });
    const survey =
      (await loadProtectedColumns(situation)).length > 0
        ? await surveyCases(situation, { learnedUpTo: Infinity, sample })
        : { byGroup: [], untried: 0 };
    return { ...reportGroups(situation, survey), untried: survey.untried };
  },
});
