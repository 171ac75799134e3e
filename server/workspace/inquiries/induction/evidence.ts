import {
  implied,
  induce,
  type InductionAnswer,
  type Induction,
} from '@/server/learn/combined-induction/induction';
import { findLevels } from '@/server/learn/combined-induction/ladder';
import { matchInstance, type Space } from '@/server/learn/combined-induction/space';
import { readClause } from '@/server/logic/syntax/read';
import { sha256 } from '@/server/workspace/core/content';
import { requireEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { loadInstances, type Instance } from '@/server/workspace/labelling/labels/instances';
import { SolutionJudged } from '@/server/workspace/data/queries/events';
import {
  verdictKey,
  verdicts,
  verdictsOn,
  type SolutionVerdict,
} from '@/server/workspace/data/queries/queries';
import { SolutionAnalysed } from './events';
import { loadInduction, type InductionInquiry } from './inductions';
import { readSpace } from './space-record';

/**
 * One answer that the learner goes by, together with the verdict or the labelled question that it
 * came from.
 */
export type Testimony = InductionAnswer & { readonly position: number } & (
    | { readonly kind: 'verdict'; readonly verdict: SolutionVerdict }
    | { readonly kind: 'label'; readonly labelled: Instance }
  );

export interface InductionEvidence {
  readonly record: InductionInquiry;
  /** The answers that count, in the order in which they were given. */
  readonly answers: readonly Testimony[];
  readonly induction: Induction;
  /** False once nobody accepts the solution that the inquiry started from. */
  readonly founded: boolean;
  /** Questions with no label, the oldest first. */
  readonly unsettled: readonly Instance[];
  /** Questions that must not be put again: those skipped, and those that wait for a reviewer. */
  readonly setAside: readonly string[];
  /**
   * A digest of the answers and of the questions set aside. The next question can change only when
   * this does.
   */
  readonly basis: string;
}

export function toTestimony(verdict: SolutionVerdict): Testimony[] {
  if (verdict.instance === null) return [];
  const { id, accepted } = verdict;
  return [
    {
      kind: 'verdict',
      id: `verdict ${id}`,
      instance: readClause(verdict.instance),
      accepted,
      position: id,
      verdict,
    },
  ];
}

/** Of the verdicts at these positions, those that have been neither replaced nor withdrawn. */
export async function standingVerdicts(
  view: View,
  positions: readonly number[],
): Promise<SolutionVerdict[]> {
  const judged = (await view.events(positions)).filter((event) => SolutionJudged.is(event));
  const latest = await Promise.all(
    judged.map(({ data, actor }) =>
      view.get(verdicts, verdictKey(data.query, data.solution, actor)),
    ),
  );
  return latest.filter(
    (verdict, i): verdict is SolutionVerdict => verdict?.id === judged[i]!.position,
  );
}

async function spaceOf(view: View, { analysed }: InductionInquiry): Promise<Space> {
  return readSpace(requireEvent(await view.events([analysed]), SolutionAnalysed).data.space);
}

/** The inquiry's learner state: its standing verdicts and settled labels, put through `induce`. */
export async function loadInductionEvidence(
  view: View,
  inquiry: number,
): Promise<InductionEvidence> {
  const record = await loadInduction(view, inquiry);
  const [space, own, taken, instances] = await Promise.all([
    spaceOf(view, record),
    verdictsOn(view, record.query),
    standingVerdicts(view, record.takenIn),
    loadInstances(view, record),
  ]);
  const counted = [
    ...own.filter(({ id }) => !record.leftOut.includes(id)),
    ...taken.filter(({ query }) => query !== record.query),
  ];
  const labels = instances.flatMap((labelled): Testimony[] => {
    const { id, text, label, settled } = labelled;
    return label === null
      ? []
      : [
          {
            kind: 'label',
            id,
            instance: readClause(text),
            accepted: label === 'yes',
            position: settled!,
            labelled,
          },
        ];
  });
  const answers = [...counted.flatMap(toTestimony), ...labels].sort(
    (a, b) => a.position - b.position,
  );
  const unsettled = instances
    .filter(({ label }) => label === null)
    .sort((a, b) => a.added - b.added);
  const setAside = [
    ...record.skipped,
    ...unsettled.filter(({ disputed }) => disputed).map(({ text }) => text),
  ];
  return {
    record,
    answers,
    induction: induce(space, answers),
    founded: own.some(({ solution, accepted }) => accepted && solution === record.solution),
    unsettled,
    setAside,
    basis: sha256(
      JSON.stringify([
        answers.map(({ id, accepted }) => `${id} ${accepted}`).sort(),
        setAside.toSorted(),
      ]),
    ),
  };
}

export function isAsking({ record, founded }: InductionEvidence): boolean {
  return record.status === 'asking' && founded;
}

/**
 * The question to answer now: the oldest that would still teach something. So after an undo, the
 * question that was taken back comes again.
 */
export function openQuestion(evidence: InductionEvidence): Instance | undefined {
  const { induction, unsettled, setAside } = evidence;
  if (!isAsking(evidence) || induction.conflicts.length > 0) return undefined;
  return unsettled.find(({ text, withdrawn }) => {
    const values = matchInstance(induction.space, readClause(text));
    return (
      !withdrawn &&
      values &&
      !setAside.includes(text) &&
      !implied(induction, findLevels(induction.ladders, values))
    );
  });
}
