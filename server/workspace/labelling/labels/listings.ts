import { disagreement } from '../agreement/tally';
import { listing } from '@/server/workspace/core/follower';
import { findAnswer, type Instance, isOverruled, isPresent, isQueued, scopeKey } from './instance';
import { instances } from './instances';
import { comparableAnswers } from './tallies';

/** An entry of a list. It only names its instance, which the page then loads. */
interface Listed {
  readonly id: string;
}

/** What is listed for a member: overruled answers by position, assignments by id. */
type OwnList = 'overruled' | 'assigned';

export const ownCases = listing<Instance, Listed>({
  name: 'own-case',
  version: 2,
  source: instances,
  entries(instance) {
    const { id, answers, assignees = [] } = instance;
    const entry = (member: string, kind: OwnList, order: number | string) =>
      [[...scopeKey(instance), member, kind, order], { id }] as const;
    const waiting = assignees.filter(
      (member) => isQueued(instance) && !findAnswer(instance, member),
    );
    return [
      ...answers
        .filter((given) => isOverruled(instance, given))
        .map(({ member, position }) => entry(member, 'overruled', position)),
      ...waiting.map((member) => entry(member, 'assigned', id)),
    ];
  },
});

/** What is listed for reviewers. `contested` holds every disagreement, the sharpest first. */
export const REVIEW_LISTS = ['waiting', 'contested', 'decided', 'gold'] as const;
export type ReviewList = (typeof REVIEW_LISTS)[number];

const STEPS = 1000;

export const casesToReview = listing<Instance, Listed>({
  name: 'case-to-review',
  source: instances,
  entries(instance) {
    if (!isPresent(instance)) return [];
    const { id, disputed, flagged, adjudication } = instance;
    const entry = (kind: ReviewList, order: number) =>
      [[...scopeKey(instance), kind, order, id], { id }] as const;
    const split = disagreement(comparableAnswers(instance));
    const latestFirst = Number.MAX_SAFE_INTEGER - (adjudication?.position ?? 0);
    return [
      ...(disputed || flagged ? [entry('waiting', disputed ? 0 : 1)] : []),
      ...(split > 0 ? [entry('contested', Math.round((1 - split) * STEPS))] : []),
      ...(adjudication ? [entry(adjudication.gold ? 'gold' : 'decided', latestFirst)] : []),
    ];
  },
});
