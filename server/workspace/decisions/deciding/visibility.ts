/** Who may have a case decided, and who may read a decision. An outcome can sway a later answer. */
import { PrecedentError } from '@/server/errors';
import { getArguments } from '@/server/logic/term';
import { may, type Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { maySeeOutcome, maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import { instanceId, instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { namingPlace, writeId } from '@/server/runtime/cases/places';
import type { DataOf } from '@/server/workspace/core/event';
import { type DecisionMade, getAskedCase, isOpenTo } from './events';
import { readCase } from './judge';

function describeHiddenCase({ text, label, adjudication }: Instance, others = 0): PrecedentError {
  const name = getArguments(readCase(text)).map(writeId).join(', ');
  // A gold case is asked like any other, and must not be told from them.
  const why =
    label === null || adjudication?.gold
      ? `The case ${name} is waiting for answers, so what the rules make of it stays hidden until you have answered it.`
      : `The case ${name} has a label that you did not give. An annotator sees what the rules make of a known case only after answering it. Ask a reviewer to decide it.`;
  const more = others > 0 ? ` Other cases of this batch that are hidden from you: ${others}.` : '';
  return new PrecedentError('forbidden', why + more);
}

async function findHidden(
  view: View,
  id: string,
  cases: readonly { case: string }[],
  maySee: (...seen: [Awaited<ReturnType<typeof loadConcept>>, Instance]) => boolean,
) {
  const [concept, known] = await Promise.all([
    loadConcept(view, id),
    instancesNamed(
      view,
      { concept: id, inquiry: null },
      cases.map((one) => instanceId(one.case)),
    ),
  ]);
  return known.filter((instance) => !maySee(concept, instance));
}

/** Reviewers and owners may have any case decided: the log then says that they saw its outcome. */
export async function refuseHiddenCases(
  view: View,
  viewer: Viewer,
  concept: string,
  cases: readonly { case: string; facts: string; place?: string }[],
): Promise<void> {
  if (may(viewer.role, 'audit')) return;
  // A service may send an id again with new values, whether or not an earlier case of it went to the team.
  const byIdAlone = new Set(cases.filter(({ facts }) => facts === '').map((one) => one.case));
  const [first, ...others] = await findHidden(
    view,
    concept,
    cases,
    (known, instance) =>
      (instance.expedited && !byIdAlone.has(instance.text)) || maySeeLabel(viewer, known, instance),
  );
  if (!first) return;
  namingPlace(cases.find((one) => one.case === first.text)?.place, () => {
    throw describeHiddenCase(first, others.length);
  });
}

export async function refuseHiddenDecision(
  view: View,
  viewer: Viewer,
  decision: DataOf<typeof DecisionMade> & { by: string | null },
): Promise<void> {
  if (isOpenTo(viewer, decision)) return;
  const [hidden] = await findHidden(
    view,
    decision.concept,
    [{ case: getAskedCase(decision) }],
    (...seen) => maySeeOutcome(viewer, ...seen),
  );
  if (hidden) throw describeHiddenCase(hidden);
}
