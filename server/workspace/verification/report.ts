import { counted } from '@/server/workspace/review/impact/check';
import type { Verification } from './verify';

/**
 * Puts a verification into sentences, with the verdict first. It claims no more than a hash chain
 * can show.
 */
export function describeVerification({
  firstBad,
  events,
  contents,
  releases,
  checkpoints,
  learners,
}: Verification): string[] {
  const reruns = learners.map(
    ({ proposal, method, result }) => `Proposal ${proposal} (${method}): ${result}.`,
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
    `Verified: ${counted(events, 'event')} in an unbroken chain, and ${counted(contents, 'piece')} of content.`,
    releases === 0
      ? 'There are no releases.'
      : `The log replays to the same ${counted(releases, 'release')}, each with its approvals.`,
    ...reruns,
    last === undefined
      ? 'No checkpoint was given. A chain alone does not show a cut-off end or a full rewrite.'
      : `It is tamper-evident against the saved checkpoint up to event ${last}, and agrees with it.`,
  ];
}
