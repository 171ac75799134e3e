import { scoreCells, UNDECIDED } from '@/server/learn/evaluate/score';
import { NO_AND_YES } from '@/server/workspace/data/concepts/classes';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { countGroupedCases, type Group } from './groups';

/** How the rules before and after fare on some groups of labelled cases. */
export function scoresOn({ classes }: Concept, labelled: readonly Group[]) {
  const names = classes ?? NO_AND_YES;
  function scoreOf(side: 'before' | 'after') {
    const cells = labelled.map((group) => ({
      label: names.indexOf(group.label ?? ''),
      prediction: names.includes(group[side]) ? names.indexOf(group[side]) : UNDECIDED,
      count: group.count,
    }));
    const { correct, accuracy, precision, recall } = scoreCells(classes?.length, cells);
    return { correct, accuracy, precision, recall };
  }
  return { cases: countGroupedCases(labelled), before: scoreOf('before'), after: scoreOf('after') };
}
