/** How a case stands after a merge, which can make its answers agree in hindsight. */
import type { View } from '@/server/workspace/core/view';
import { DEFAULT_WORKFLOW } from '@/server/workspace/data/concepts/concepts';
import { type Workflow, WorkflowSet } from '@/server/workspace/data/concepts/events';
import type { Instance } from '../labels/instance';
import { applyPolicy, type Settlement } from '../labels/settle';

const WORKFLOWS_READ = 1000;

/**
 * A label outlasts a rise of the overlap. So a case that lacks answers today has a label if its answers
 * agreed when there were enough of them, and finding that out means going through them in their order.
 */
function replayAnswers(
  instance: Instance,
  history: readonly { position: number; data: Workflow }[],
): Settlement {
  const steps = [...instance.answers, ...history].sort((a, b) => a.position - b.position);
  let workflow = DEFAULT_WORKFLOW;
  let then: Instance = { ...instance, answers: [], label: null, quorum: undefined };
  for (const step of steps) {
    if ('data' in step) workflow = step.data;
    else then = { ...then, answers: [...then.answers, step] };
    const { label } = applyPolicy(then, workflow);
    if (label !== then.label) then = { ...then, label, quorum: then.answers.length };
  }
  return applyPolicy(then, workflow);
}

/** Gives the function that settles a case whose answers have been merged. */
export async function prepareSettling(view: View, concept: string, workflow: Workflow) {
  const history = await view.latest(WorkflowSet, { concept, limit: WORKFLOWS_READ });
  return (merged: Instance): Settlement => {
    const settlement = applyPolicy(merged, workflow);
    const isOpen = settlement.label === null && !settlement.disputed;
    return isOpen && merged.answers.length > 1 ? replayAnswers(merged, history) : settlement;
  };
}
