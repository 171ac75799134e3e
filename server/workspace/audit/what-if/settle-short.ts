import type { RecordedEvent } from '@/server/workspace/core/event';
import { changesBy } from '@/server/workspace/core/projection';
import type { Workflow } from '@/server/workspace/data/concepts/events';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import { instances } from '@/server/workspace/labelling/labels/instances';
import { settle } from '@/server/workspace/labelling/labels/settle';
import { JUST_AFTER } from './history';

/**
 * A case that had all the answers it needed would wait for ever for one that is left out. It is
 * settled by the same policy on those that remain. This gives the case as that leaves it, or
 * nothing if it is not such a case.
 */
export function settleOnRemaining(
  replayed: Instance,
  real: Instance,
  workflow: Workflow,
): Instance | undefined {
  const { label, disputed, removed, answers } = replayed;
  const hadEnough =
    real.answers.length >= workflow.overlap || (real.label !== null && real.quorum !== undefined);
  const isShort = answers.length > 0 && answers.length < real.answers.length;
  if (label !== null || disputed || removed || !hadEnough || !isShort) return undefined;
  const position = Math.max(...answers.map((one) => one.position)) + JUST_AFTER;
  return settle(replayed, { ...workflow, overlap: answers.length })
    .flatMap((event) => changesBy(instances.folds, { ...event, position } as RecordedEvent))
    .reduce((instance, change) => change.evolve(instance)!, replayed);
}
