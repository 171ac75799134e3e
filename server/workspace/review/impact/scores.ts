import { reportQuality, type QualityOptions } from '@/server/learn/evaluate/quality';
import { REFERRED, scoreCells, UNDECIDED } from '@/server/learn/evaluate/score';
import { REFER, type Outcome } from '@/server/runtime/outcome';
import { NO_AND_YES } from '@/server/workspace/data/concepts/classes';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { countGroupedCases, type Group } from './groups';

/** How the rules before and after fare on some groups of labelled cases. */
export function scoreChange(concept: Concept, labelled: readonly Group[], options: QualityOptions) {
  const { classes } = concept;
  const names = classes ?? NO_AND_YES;
  const toPrediction = (outcome: Outcome) =>
    outcome === REFER ? REFERRED : names.includes(outcome) ? names.indexOf(outcome) : UNDECIDED;
  function score(side: 'before' | 'after') {
    const cells = labelled.map((group) => ({
      label: names.indexOf(group.label ?? ''),
      prediction: toPrediction(resolveClass(concept, group[side])),
      count: group.count,
    }));
    const { correct, accuracy, precision, recall } = scoreCells(classes?.length, cells);
    return { correct, accuracy, precision, recall, quality: reportQuality(cells, options) };
  }
  return { cases: countGroupedCases(labelled), before: score('before'), after: score('after') };
}
