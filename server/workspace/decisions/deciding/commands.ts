import { PrecedentError } from '@/server/errors';
import { defineCommand, nothing } from '@/server/workspace/core/command';
import { may, type Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { type PreparedSource, saveSource } from '@/server/workspace/data/knowledge/commands';
import { queueCase } from '@/server/workspace/labelling/labels/adjudication';
import { type Decided, decisionAt, decisionOf } from './decisions';
import { DecisionChallenged, DecisionMade } from './events';
import { keeping } from '@/server/workspace/data/knowledge/kept-facts';

export const recordDecisions = defineCommand({
  name: 'RecordDecisions',
  permission: 'contribute',
  load: nothing,
  decide: (decided: readonly Decided[]) => decided.map((one) => DecisionMade.with(one)),
});

interface Challenge {
  readonly decision: number;
  readonly note: string;
  /** The source that keeps the case's own facts, with them added. */
  readonly source?: PreparedSource;
}

/** A case can be classified and learned from only if its facts become part of the knowledge. */
export const prepareChallenge = defineTask({
  name: 'prepare-challenge',
  async run(
    view,
    { viewer, ...input }: Omit<Challenge, 'source'> & { viewer: Viewer },
  ): Promise<Challenge> {
    const { facts, id } = await decisionOf(view, viewer, input.decision);
    if (facts === '') return input;
    if (!may(viewer.role, 'curate')) {
      throw new PrecedentError(
        'forbidden',
        'This case brought facts of its own, which would become knowledge. Ask a reviewer to challenge it.',
      );
    }
    return { ...input, source: await keeping(view, id, facts) };
  },
});

/** "This is wrong": the case goes to the queue, where the team's policy settles what is right. */
export const challengeDecision = defineCommand({
  name: 'ChallengeDecision',
  permission: 'contribute',
  contents: ({ source }: Challenge) => (source ? [source.content] : []),
  async load(view, { decision: id, source }: Challenge, actor) {
    const decision = await decisionAt(view, id);
    const asked = {
      concept: decision.concept,
      text: decision.case,
      reason: 'Someone has challenged a decision on it.',
    };
    const [queue, saved] = await Promise.all([
      queueCase.load(view, asked, actor),
      source && saveSource.load(view, source, actor),
    ]);
    return { decision, asked, queue, saved };
  },
  decide({ note, source }, { decision: { id, concept, challenge }, asked, queue, saved }, moment) {
    if (challenge) return [];
    return [
      ...(source && saved ? saveSource.decide(source, saved, moment) : []),
      DecisionChallenged.with({ concept, decision: id, note }),
      ...queueCase.decide(asked, queue, moment),
    ];
  },
});
