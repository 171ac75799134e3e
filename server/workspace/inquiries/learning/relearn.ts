import { loadMethod, METHODS } from '@/server/learn/registry';
import { runMethod } from '@/server/learn/run';
import type { Learner } from '@/server/workspace/core/subject';
import { loadInquiry } from '../inquiry/inquiries';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { clauseText } from './result';
import { learningRuns } from './runs';
import { addStartingRules } from './starting-point';
import { taskOfConcept } from './task';

/** Runs any registered method again as a job once did, from the view alone. */
export const labelLearner: Learner = {
  versionOf: async (name) => (METHODS.has(name) ? (await loadMethod(name)).version : undefined),

  async relearn(view, { inquiry, method, settings, seed }) {
    const { task: plain } = await taskOfConcept(view, (await loadInquiry(view, inquiry)).concept);
    const task = await addStartingRules(
      view,
      plain,
      (await view.get(learningRuns, inquiry))?.start,
    );
    const phrasebook = await loadPhrasebook(view);
    const { rules } = runMethod(await loadMethod(method), task, settings, {
      seed,
      rulesOnly: true,
    });
    return rules.map(({ clause }) => clauseText(phrasebook, clause));
  },
};
