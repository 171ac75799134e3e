/** Sends chosen cases to the queue, or to named members. A case with an imported label is asked again. */
import { defineCommand } from '@/server/workspace/core/command';
import type { NewEvent } from '@/server/workspace/core/event';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { assignCases } from '@/server/workspace/labelling/labels/assignment';
import { InstancesRequested } from '@/server/workspace/labelling/labels/events';
import { type Instance, isQueued } from '@/server/workspace/labelling/labels/instance';
import { findRole } from '@/server/workspace/team/members/members';
import { loadNamedCases } from './bulk-answers';

interface ChosenCases {
  readonly concept: string;
  readonly instances: readonly string[];
}

const hasRoom = ({ workflow }: Concept, instance: Instance) =>
  isQueued({ ...instance, requested: true }) && instance.answers.length < workflow.overlap;

function requestCases({ id: concept }: Concept, instances: readonly string[]): NewEvent[] {
  return instances.length > 0
    ? [InstancesRequested.with({ concept, inquiry: null, instances: [...instances] })]
    : [];
}

export const sendToQueue = defineCommand({
  name: 'SendToQueue',
  permission: 'curate',
  load: (view, input: ChosenCases) => loadNamedCases(view, input.concept, input.instances),
  decide: (_input, { concept, instances }) =>
    requestCases(
      concept,
      instances.filter((instance) => hasRoom(concept, instance)).map(({ id }) => id),
    ),
});

export const assignChosenCases = defineCommand({
  name: 'AssignChosenCases',
  permission: 'curate',
  load: (view, input: ChosenCases & { members: readonly string[] }) =>
    Promise.all([
      loadNamedCases(view, input.concept, input.instances),
      Promise.all(input.members.map((member) => findRole(view, member))),
    ]),
  decide(input, [{ concept, instances }, roles], moment) {
    const cases = instances.filter((instance) => hasRoom(concept, instance));
    const unqueued = cases.filter((instance) => !isQueued(instance)).map(({ id }) => id);
    return [
      ...requestCases(concept, unqueued),
      ...assignCases.decide({ ...input, count: cases.length }, { concept, roles, cases }, moment),
    ];
  },
});
