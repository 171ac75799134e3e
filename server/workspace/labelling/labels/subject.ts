import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { readAhead } from '@/server/workspace/core/command';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { blinded, withCasesHidden, withLabelsHidden } from './blindness';
import { describeCases } from './cards';
import { describeCaseChanges } from './case-changes';
import { AnswersRenamed, AnswersSetAside } from './class-events';
import { classify } from './commands';
import * as events from './events';
import { exportLabels } from './export';
import { freeAssignments } from './free-assignments';
import { instanceKey, instances } from './instances';
import { casesToReview, ownCases } from './listings';
import { resettle } from './resettle';
import { lineups, pairings, progress } from './tallies';
import { listWaitingQueues } from './waiting';

export const labelsSubject: WorkspaceSubject = {
  events: [
    withLabelsHidden(events.InstancesAdded, ({ instances }) =>
      instances.some(({ label }) => label),
    ),
    withLabelsHidden(events.LabelsImported, () => true),
    withLabelsHidden(events.AnswersImported, () => true),
    events.InstancesRevised,
    events.InstancesExpedited,
    events.InstancesWithdrawn,
    events.InstancesRemoved,
    events.InstancesFlagged,
    events.InstancesRequested,
    events.InstancesAssigned,
    events.InstancesUnassigned,
    events.QueueRanked,
    events.OutcomesShown,
    withCasesHidden(AnswersRenamed),
    withCasesHidden(AnswersSetAside),
    blinded(events.Classified, 'answered'),
    blinded(events.ClassificationRetracted, 'took back the answer to'),
    blinded(events.Adjudicated, 'decided'),
    blinded(events.DisputeChanged, 'changed the standing of'),
    blinded(events.LabelChanged, 'changed the standing of'),
  ],
  projections: [instances, progress, lineups, pairings, ownCases, casesToReview],
  tasks: [describeCases, describeCaseChanges, exportLabels],
  jobs: [resettle, freeAssignments],
  readAhead: [
    readAhead(classify, (input) => [
      [concepts, input.concept],
      [instances, instanceKey(input, input.instance)],
    ]),
  ],
  waiting: listWaitingQueues,
};
