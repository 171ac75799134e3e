/** Notes who has seen what the rules make of a case, so that their later answer is marked as not blind. */
import { defineCommand, requireActor } from '@/server/workspace/core/command';
import type { NewEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { splitForEvents } from './commands';
import { OutcomesShown } from './events';
import { type Instance, wasShownOutcome } from './instance';
import { instanceId, instancesNamed } from './instances';

/** A case with an adjudicated label, or an imported one that nobody has questioned, is not offered to those who may see its outcome. */
const mayBeAnswered = ({ imported, requested, adjudication }: Instance) =>
  (!imported || requested) && !adjudication;

export function noteOutcomesShown(
  concept: string,
  member: string,
  ids: readonly string[],
): NewEvent[] {
  return splitForEvents([...new Set(ids)]).map((instances) =>
    OutcomesShown.with({ concept, inquiry: null, member, instances }),
  );
}

/** Records nothing for a case that is new to the workspace, or that the member has been shown before. */
export const showOutcomes = defineCommand({
  name: 'ShowOutcomes',
  permission: 'contribute',
  load: (view: View, { concept, texts }: { concept: string; texts: readonly string[] }) =>
    instancesNamed(view, { concept, inquiry: null }, texts.map(instanceId)),
  decide({ concept }, known, moment) {
    const member = requireActor(moment);
    const unseen = known.filter((one) => mayBeAnswered(one) && !wasShownOutcome(one, member));
    return noteOutcomesShown(
      concept,
      member,
      unseen.map(({ id }) => id),
    );
  },
});
