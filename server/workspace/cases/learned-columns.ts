/**
 * The cases behind the figures of a learner's result. They are read from the lists that the run
 * stored, so a count opens the same cases even after their labels have changed.
 */
import { REFERRED } from '@/server/learn/evaluate/score';
import { NO_RULE, type Outcome, REFER } from '@/server/runtime/outcome';
import type { View } from '@/server/workspace/core/view';
import { NO_AND_YES, YES_OR_NO } from '@/server/workspace/data/concepts/classes';
import { type CaseLists, readStored } from '@/server/workspace/inquiries/learning/result';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { COLUMN } from './address';
import type { CaseIndex } from './case-index';
import type { CaseColumn } from './column';
import { describeOutcomes } from './rule-columns';
import type { Sight } from './team-columns';

interface LearnedCase {
  readonly label: string;
  readonly outcome?: Outcome;
  readonly heldOutOutcome?: Outcome;
  readonly covered: string[];
  readonly wrong: string[];
  readonly finding: string[];
  isMissed: boolean;
}

interface Learned {
  readonly hash: string;
  readonly bySlot: ReadonlyMap<number | undefined, LearnedCase>;
  readonly rules: readonly string[];
  readonly findings: readonly string[];
}

const kept = new WeakMap<CaseIndex, Learned>();

async function loadLearned(view: View, index: CaseIndex, hash: string): Promise<Learned> {
  const known = kept.get(index);
  if (known?.hash === hash) return known;
  const lists = await readStored<CaseLists>(view, hash);
  const { classes, training, heldOut } = lists.predictions ?? {};
  const toOutcome = (prediction: number | undefined) => {
    if (prediction === undefined) return undefined;
    return prediction === REFERRED ? REFER : ((classes ?? NO_AND_YES)[prediction] ?? NO_RULE);
  };
  const cases = lists.cases.map(([, label], at): LearnedCase => ({
    ...{ label, outcome: toOutcome(training?.[at]), heldOutOutcome: toOutcome(heldOut?.[at]) },
    ...{ covered: [], wrong: [], finding: [], isMissed: false },
  }));
  const number = (_: unknown, at: number) => String(at + 1);
  for (const kind of ['covered', 'wrong', 'finding'] as const) {
    lists[kind].map(number).forEach((name, at) => {
      for (const member of lists[kind][at]!) cases[member]![kind].push(name);
    });
  }
  for (const member of lists.missed) cases[member]!.isMissed = true;
  const learned = {
    hash,
    bySlot: new Map(
      lists.cases.map(([text], at) => [index.findSlot(instanceId(text)), cases[at]!]),
    ),
    rules: lists.covered.map(number),
    findings: lists.finding.map(number),
  };
  kept.set(index, learned);
  return learned;
}

export async function loadLearnedColumns(
  view: View,
  sight: Sight,
  caseLists: string,
): Promise<CaseColumn[]> {
  const { bySlot, rules, findings } = await loadLearned(view, sight.index, caseLists);
  const buildColumn = (
    [id, header, type, values]: readonly [string, string, 'set' | 'category', readonly string[]],
    read: (one: LearnedCase) => string | readonly string[] | undefined,
  ) =>
    sight.buildColumn({ id, header, type, values, group: 'rules' }, (_, slot) => {
      const one = bySlot.get(slot);
      return one && read(one);
    });
  const outcomes = describeOutcomes(sight).values;
  return [
    buildColumn([COLUMN.labelThen, 'Label when learned', 'category', sight.listClasses()], (one) =>
      sight.spell(one.label),
    ),
    buildColumn(
      [COLUMN.outcomeThen, 'Outcome when learned', 'category', outcomes],
      ({ outcome }) => outcome && sight.spell(outcome),
    ),
    buildColumn(
      [COLUMN.heldOutOutcome, 'Outcome when held back', 'category', outcomes],
      ({ heldOutOutcome }) => heldOutOutcome && sight.spell(heldOutOutcome),
    ),
    buildColumn([COLUMN.covered, 'Covered by row', 'set', rules], ({ covered }) => covered),
    buildColumn([COLUMN.right, 'Right by row', 'set', rules], ({ covered, wrong, outcome }) =>
      outcome === REFER ? [] : covered.filter((row) => !wrong.includes(row)),
    ),
    buildColumn([COLUMN.wrong, 'Wrong by row', 'set', rules], ({ wrong }) => wrong),
    buildColumn([COLUMN.finding, 'Named in finding', 'set', findings], ({ finding }) => finding),
    buildColumn([COLUMN.missed, 'Missed by the rules', 'category', YES_OR_NO], ({ isMissed }) =>
      isMissed ? 'yes' : 'no',
    ),
  ];
}
