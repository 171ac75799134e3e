import { PrecedentError } from '@/server/errors';
import { defineCommand } from '@/server/workspace/core/command';
import { may, type Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import {
  CaseFactsKept,
  keyBySubjects,
  queuedFacts,
} from '@/server/workspace/data/knowledge/queued-facts';
import { queueCase } from '@/server/workspace/labelling/labels/adjudication';
import { wasShownOutcome } from '@/server/workspace/labelling/labels/instance';
import { noteOutcomesShown } from '@/server/workspace/labelling/labels/outcomes-shown';
import type { CaseInput } from '@/server/runtime/cases/read-case';
import { InstancesFlagged } from '@/server/workspace/labelling/labels/events';
import { completeCase } from './cases';
import { bringsNewFacts } from './brings-new-facts';
import { findFactsToKeep } from './challenged-facts';
import { openCaseSchema } from './decide';
import { loadDecision, loadVisibleDecision, refuseErased, summariseDecision } from './decisions';
import { DecisionChallenged, getAskedCase } from './events';
import { findUnaskedColumns, type IncompleteCase } from './incomplete-cases';

export { recordDecisions } from './record';

interface Challenge {
  readonly decision: number;
  readonly note: string;
  /** The case's own facts, and the position of the facts that were kept for its id before, or 0. */
  readonly kept?: { readonly facts: string; readonly replaces: number };
  readonly incomplete?: IncompleteCase;
}

interface ChallengeRequest extends Pick<Challenge, 'decision' | 'note'> {
  readonly viewer: Viewer;
  /** For the columns that the case was decided without. */
  readonly values?: CaseInput['values'];
}

/** A case can be classified and learned from only if its facts become part of the knowledge. */
export const prepareChallenge = defineTask({
  name: 'prepare-challenge',
  async run(view, { viewer, values, ...input }: ChallengeRequest): Promise<Challenge> {
    const decision = await loadVisibleDecision(view, viewer, input.decision);
    refuseErased(decision, 'challenged');
    if (decision.queued && values) {
      throw new PrecedentError(
        'bad-input',
        'This case is with the team already, so no values can be added to it.',
      );
    }
    if ((!bringsNewFacts(decision) && !values) || decision.challenge) return input;
    if (!may(viewer.role, 'curate')) {
      throw new PrecedentError(
        'forbidden',
        'This case brought values of its own, which would be added to the workspace’s data. Ask a reviewer to challenge it.',
      );
    }
    const schema = await openCaseSchema(view, decision.concept);
    const completed = completeCase(schema, decision, values);
    const facts = findFactsToKeep(await loadBasicKnowledge(view), completed);
    if (facts === '') return input;
    const unasked = findUnaskedColumns(schema, completed);
    const earlier = await view.get(queuedFacts, keyBySubjects(decision.case));
    return {
      ...input,
      kept: {
        facts: earlier ? `${earlier.facts}\n${facts}` : facts,
        replaces: earlier?.position ?? 0,
      },
      incomplete: unasked.length > 0 ? { case: decision.case, unasked } : undefined,
    };
  },
});

/** "This is wrong": the case goes to the queue or, if it has a label already, to a reviewer. */
export const challengeDecision = defineCommand({
  name: 'ChallengeDecision',
  permission: 'contribute',
  async load(view, { decision: id, kept }: Challenge, actor) {
    const decision = await loadDecision(view, id);
    const asked = {
      concept: decision.concept,
      text: getAskedCase(decision),
      reason: 'Someone has challenged a decision on it.',
    };
    const [queue, earlier] = await Promise.all([
      queueCase.load(view, asked, actor),
      kept && view.get(queuedFacts, keyBySubjects(decision.case)),
    ]);
    return { decision, asked, queue, earlier };
  },
  decide({ note, kept, incomplete }, { decision, asked, queue, earlier }, moment) {
    const { id, concept, challenge, by } = decision;
    if (challenge) return [];
    refuseErased(decision, 'challenged');
    if (kept && kept.replaces !== (earlier?.position ?? 0))
      throw new PrecedentError(
        'conflict',
        'Other values were kept for this case meanwhile. Try again.',
      );
    const cases = kept && [{ case: decision.case, facts: kept.facts, isChallenged: true as const }];
    const about = { ...summariseDecision(decision, id, decision.time), case: asked.text };
    // The queue offers no case that has a label, so a reviewer is asked to look at it again.
    const flag = {
      concept,
      inquiry: null,
      instances: [queue.instance.id],
      challenge: { decision: id, note },
    };
    // Whoever had the case decided has seen the outcome, and so has whoever objects to it.
    const witnesses = new Set([by, moment.actor].filter((member) => member !== null));
    return [
      ...(cases ? [CaseFactsKept.with({ concept, cases })] : []),
      DecisionChallenged.with({ concept, decision: id, note, about, incomplete }),
      ...queueCase.decide(asked, queue, moment),
      ...(queue.instance.label === null ? [] : [InstancesFlagged.with(flag)]),
      ...[...witnesses]
        .filter((member) => !wasShownOutcome(queue.instance, member))
        .flatMap((member) => noteOutcomesShown(concept, member, [queue.instance.id])),
    ];
  },
});
