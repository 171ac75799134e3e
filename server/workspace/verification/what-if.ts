/** "What would we have learned without this answer, this member or this upload?" */
import { isPrecedentError, PrecedentError } from '@/server/errors';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { Ancestry } from '@/server/workspace/audit/provenance/ancestry';
import { findErasedCases } from '@/server/workspace/audit/provenance/erased';
import { loadGrounds } from '@/server/workspace/audit/provenance/grounds';
import { readMeaning, saySame } from '@/server/workspace/audit/provenance/meaning';
import { compareCases, compareRules } from '@/server/workspace/audit/what-if/compare';
import type { Omission } from '@/server/workspace/audit/what-if/omission';
import { dropCases, leaveOut } from '@/server/workspace/audit/what-if/without';
import type { Viewer } from '@/server/workspace/core/roles';
import type { LearnedRules } from '@/server/workspace/core/subject';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { QueryAsked } from '@/server/workspace/data/queries/events';
import { LearningFinished } from '@/server/workspace/inquiries/learning/events';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import { catalogue } from '@/server/workspace/registry';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { findLearner } from './learners';

export interface WhatIfRequest {
  readonly rule: number;
  readonly without: Omission;
  /** If several runs of a learner lie behind the rule, the proposal of the one meant. It defaults to the latest. */
  readonly proposal?: number;
  /** Cases that are hidden from this member are counted, but not listed. */
  readonly viewer?: Viewer;
}

async function findRun(view: View, phrasebook: Phrasebook, request: WhatIfRequest) {
  const versions = await new Ancestry(view, phrasebook).listVersions(request.rule);
  const learned = versions.findLast(
    ({ how, proposal }) => how === 'learned' && proposal.id === (request.proposal ?? proposal.id),
  );
  const origin = learned?.proposal.origin;
  const today = origin?.kind === 'induced' ? await findLearner(origin.run.method) : undefined;
  const change =
    learned && ProposalOpened.is(learned.event) ? learned.event.data.change : undefined;
  if (!learned || origin?.kind !== 'induced' || !today || change?.kind !== 'edit') {
    throw new PrecedentError(
      'conflict',
      'No learner of this version made this rule or an earlier version of it, so there is nothing to run again.',
    );
  }
  return { proposal: learned.proposal, origin, change, ...today };
}

export const relearnWithout = defineTask({
  name: 'relearn-without',
  async run(view, request: WhatIfRequest) {
    const phrasebook = await loadPhrasebook(view);
    const { proposal, origin, change, learner, version } = await findRun(view, phrasebook, request);
    const { then, events } = await loadGrounds(view, proposal.id);
    const { run } = origin;
    const relearn = (seen: View): Promise<LearnedRules & { refusal?: string }> =>
      (
        learner.relearnWithHelpers?.(seen, run) ??
        learner.relearn(seen, run).then((rules) => ({ rules }))
      ).catch((error: unknown) => {
        if (isPrecedentError(error)) return { rules: [], refusal: error.message };
        throw error;
      });

    const evidence = {
      scope: {
        concept: proposal.concept,
        inquiry: origin.labels === 'inquiry' ? run.inquiry : null,
      },
      queries: new Set(events.filter((event) => QueryAsked.is(event)).map((one) => one.position)),
    };
    const without = await leaveOut(catalogue, then, evidence, request.without);
    const erased = await findErasedCases(
      view,
      await loadInstances(then, evidence.scope),
      run.position,
    );
    const replayed = without.cases.filter(({ real }) => !erased.has(real.id));
    const proposed = { rules: change.add, helpers: change.helpers };
    const read = ({ rules }: LearnedRules) => rules.map((text) => readMeaning(phrasebook, text));
    const after = await relearn(dropCases(without.view, evidence.scope, erased));
    // A difference may have another cause than the omission, such as a new version of the method or
    // erased cases. The run is then repeated with every answer, and that result is compared instead.
    const isAsProposed =
      version === run.methodVersion && erased.size === 0 && saySame(read(proposed), read(after));
    const before = isAsProposed ? proposed : await relearn(dropCases(then, evidence.scope, erased));
    if (
      before.rules.length === 0 ||
      events.some((event) => event.erased && !LearningFinished.is(event))
    ) {
      throw new PrecedentError(
        'conflict',
        'This learning can no longer be repeated, because part of its evidence has been erased or its method has changed.',
      );
    }

    return {
      proposal: proposal.id,
      omitted: without.omitted,
      settledOnFewer: replayed.filter(({ isOnFewer }) => isOnFewer).length,
      erased: erased.size,
      unreadUploads: [...without.unreadUploads],
      isRepeatable: saySame(read(proposed), read(before)),
      refusal: after.refusal ?? null,
      rows: await compareRules(view, phrasebook, proposal, before, after),
      ...(await compareCases(view, request.viewer, {
        proposal,
        retire: change.retire,
        before,
        after,
        replayed,
      })),
    };
  },
});
