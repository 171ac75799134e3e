import { formatCount } from '@/server/counts';
import type { Verification } from './verify';

const CANNOT_BE_REPEATED =
  'can no longer be repeated, because cases that it learned from were erased';

/** Giving the wrong checkpoint is a slip, which must not read as tampering. */
export const describeForeignCheckpoint = (foreign: string, own: string): string[] => [
  'Not checked: that checkpoint belongs to another workspace.',
  `It names the workspace ${foreign}, and this one is ${own}. That says nothing about this log. Give a checkpoint that was saved from this workspace.`,
];

/**
 * Puts a verification into sentences, with the verdict first. It claims no more than a hash chain
 * can show.
 */
export function describeVerification({
  workspace,
  foreignCheckpoint,
  firstBad,
  events,
  contents,
  releases,
  checkpoints,
  learners,
  erasures,
  expiredDecisions,
}: Verification): string[] {
  if (foreignCheckpoint !== null) return describeForeignCheckpoint(foreignCheckpoint, workspace);
  const reruns = learners.map(
    ({ proposal, method, result }) =>
      `Proposal ${proposal} (${method}): ${result === 'rests on erased cases' ? CANNOT_BE_REPEATED : result}.`,
  );
  if (firstBad) {
    const { event, line, finding } = firstBad;
    return [
      `Not verified. The first bad event is event ${event}${line === null ? '' : `, at line ${line}`}: ${finding}`,
      ...reruns,
    ];
  }
  const last = checkpoints.at(-1);
  return [
    `Verified: ${formatCount(events, 'event')} in an unbroken chain, and ${formatCount(contents, 'piece')} of content.`,
    releases === 0
      ? 'There are no releases.'
      : `The log replays to the same ${formatCount(releases, 'release')}, each with its approvals.`,
    ...erasures.map(
      ({ event, time, cases, reason }) =>
        `An owner erased ${formatCount(cases, 'case')} on ${time.slice(0, 10)}, at event ${event}: “${reason}”.`,
    ),
    ...(expiredDecisions > 0
      ? [
          `The retention period has erased the values of ${formatCount(expiredDecisions, 'decision')}.`,
        ]
      : []),
    ...reruns,
    last === undefined
      ? 'No checkpoint was given. A chain alone does not show a cut-off end or a full rewrite.'
      : `It is tamper-evident against the saved checkpoint up to event ${last}, and agrees with it.`,
  ];
}
