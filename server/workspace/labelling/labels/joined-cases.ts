/** One row of a table is a case of each box of a group. This joins those cases into one again. */
import { writeAtom } from '@/server/logic/syntax/atoms';
import { readGoal } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { callable, getArguments, isCallable, splitPredicate } from '@/server/logic/term';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { UNSURE } from '@/server/workspace/data/concepts/classes';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import type { ConceptGroup } from '@/server/workspace/data/concepts/groups';
import { maySeeLabel } from './blindness';
import type { ExportedCase } from './export-answers';
import { type Answer, findAnswer, type Instance } from './instance';
import { loadInstances } from './instances';
import { readCaseId } from './wording';

/** Stands in a cell for a case with no box ticked, since an empty cell means that it has no label yet. */
export const NOTHING_TICKED = '(none)';

/** The text of the same case for another box. */
export function restateCase(text: string, concept: string): string {
  const goal = readGoal(text);
  const subjects = isCallable(goal) ? getArguments(goal) : [];
  return writeTerm(callable(splitPredicate(concept).name, subjects));
}

/** The cell for one answer or label of each box. It is null unless every box has one. */
export function writeTicks(
  { boxes, separator }: ConceptGroup,
  answers: readonly (string | null | undefined)[],
) {
  if (answers.some((answer) => answer == null)) return null;
  if (answers.includes(UNSURE)) return UNSURE;
  const names = boxes.filter((_, at) => answers[at] === 'yes').map(({ name }) => name);
  const cell = names.join(/^[;,]$/.test(separator) ? `${separator} ` : separator);
  return writeAtom(cell || NOTHING_TICKED);
}

function joinCase(group: ConceptGroup, parts: readonly (Instance | undefined)[]): Instance {
  const known = parts.filter((part) => part !== undefined);
  const label = writeTicks(
    group,
    parts.map((part) => part?.label),
  );
  const answers = known[0]!.answers.flatMap((given): Answer[] => {
    const own = parts.map((part) => part && findAnswer(part, given.member)?.answer);
    const answer = writeTicks(group, own);
    return answer === null ? [] : [{ ...given, answer }];
  });
  const adjudication = known.find((part) => part.adjudication)?.adjudication;
  return {
    ...known[0]!,
    ...{ label, answers },
    adjudication: adjudication && label !== null ? { ...adjudication, label } : undefined,
    disputed: known.some(({ disputed }) => disputed),
    flagged: known.some(({ flagged }) => flagged),
  };
}

/** The group's cases for an export, each as if it had one class that lists its ticked boxes. */
export async function loadJoinedCases(view: View, group: ConceptGroup, viewer: Viewer) {
  const byId = new Map<string, { parts: (Instance | undefined)[]; visible: boolean }>();
  for (const [at, { concept: id }] of group.boxes.entries()) {
    const concept = await loadConcept(view, id);
    for (const instance of await loadInstances(view, { concept: id, inquiry: null })) {
      const name = readCaseId(instance.text);
      const joined = byId.get(name) ?? { parts: group.boxes.map(() => undefined), visible: true };
      joined.parts[at] = instance;
      joined.visible &&= maySeeLabel(viewer, concept, instance);
      byId.set(name, joined);
    }
  }
  return [...byId].map(([id, { parts, visible }]): ExportedCase => ({
    id,
    instance: joinCase(group, parts),
    visible,
  }));
}
