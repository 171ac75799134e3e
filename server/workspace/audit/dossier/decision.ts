/** The dossier of one decision: what was decided and why, and then the dossier of the rules that decided it. */
import { findFactsAbout } from '@/server/logic/knowledge/facts-about';
import { plainSentence } from '@/server/model/wording/sentence';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask, UNWATCHED } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { loadSourceKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { findConceptRelease } from '@/server/workspace/data/rule-base/releases';
import { tryToRedecide } from '@/server/workspace/decisions/deciding/decide';
import {
  loadVisibleDecision,
  type RecordedDecision,
} from '@/server/workspace/decisions/deciding/decisions';
import { parseCase } from '@/server/workspace/decisions/deciding/judge';
import { followDecision } from '@/server/workspace/decisions/outcomes/final-outcome';
import { readCaseId } from '@/server/workspace/labelling/labels/wording';
import { describeEdition, compileRelease } from './release';

const MOST_VALUES = 100;

/** The values that the case brought or, if it brought none, those that were stored for it then. */
async function listValues(then: View, decision: RecordedDecision) {
  const [phrasebook, knowledge] = await Promise.all([
    loadPhrasebook(then),
    loadSourceKnowledge(then),
  ]);
  const { subjects, facts: own } = parseCase(decision);
  const facts =
    own ?? subjects.flatMap((one) => findFactsAbout(knowledge, one, knowledge.predicates()));
  return {
    areOwn: own !== undefined,
    count: facts.length,
    sentences: facts.slice(0, MOST_VALUES).map((fact) => plainSentence(phrasebook.goal(fact))),
  };
}

async function decideAgain(view: View, decision: RecordedDecision, pinned?: number) {
  const { decided, problem } = await tryToRedecide.run(view, { ...decision, pinned }, UNWATCHED);
  return { outcome: decided?.outcome ?? null, release: decided?.release ?? null, problem };
}

export const compileDecisionDossier = defineTask({
  name: 'compile-decision-dossier',
  async run(view, { decision: id, viewer }: { decision: number; viewer: Viewer }) {
    const decision = await loadVisibleDecision(view, viewer, id);
    const then = view.at(decision.basis);
    const release = await findConceptRelease(view, decision.concept, decision.release);
    const isErased = (await view.events([id]))[0]?.erased !== undefined;
    const unknown = { outcome: null, release: null, problem: 'Its values have been erased.' };
    return {
      ...(await describeEdition(view)),
      decision: await followDecision(view, viewer, decision),
      caseName: readCaseId(decision.case),
      isErased,
      values: isErased
        ? { areOwn: false, count: 0, sentences: [] }
        : await listValues(then, decision),
      asItWas: isErased
        ? unknown
        : await decideAgain(then, decision, decision.release || undefined),
      asItIs: isErased ? unknown : await decideAgain(view, decision),
      release: release?.rules.length ? await compileRelease(view, release.release) : null,
    };
  },
});
