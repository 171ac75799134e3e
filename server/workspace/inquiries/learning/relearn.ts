import { withRuleCount } from '@/server/learn/evaluate/rule-count';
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
    const { start, ruleCount } = (await view.get(learningRuns, inquiry)) ?? {};
    const task = await addStartingRules(view, plain, start);
    const phrasebook = await loadPhrasebook(view);
    const chosen = withRuleCount(await loadMethod(method), ruleCount);
    const { rules } = runMethod(chosen, task, settings, { seed, rulesOnly: true });
    return rules.map(({ clause }) => clauseText(phrasebook, clause));
  },
};
