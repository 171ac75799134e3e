import { withRuleCount } from '@/server/learn/evaluate/rule-count';
import { loadMethod, METHODS } from '@/server/learn/registry';
import { runMethod } from '@/server/learn/run';
import type { Clause } from '@/server/logic/term';
import type { Learner, LearnerRun } from '@/server/workspace/core/subject';
import type { View } from '@/server/workspace/core/view';
import { loadInquiry } from '../inquiry/inquiries';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { clauseText } from './result';
import { learningRuns } from './runs';
import { addStartingRules } from './starting-point';
import { taskOfConcept } from './task';

async function relearnWithHelpers(view: View, { inquiry, method, settings, seed }: LearnerRun) {
  const { task: plain } = await taskOfConcept(view, (await loadInquiry(view, inquiry)).concept);
  const { start, ruleCount } = (await view.get(learningRuns, inquiry)) ?? {};
  const task = await addStartingRules(view, plain, start);
  const phrasebook = await loadPhrasebook(view);
  const chosen = withRuleCount(await loadMethod(method), ruleCount);
  const { rules, helpers = [] } = runMethod(chosen, task, settings, { seed, rulesOnly: true });
  const write = (clause: Clause) => clauseText(phrasebook, clause);
  return { rules: rules.map(({ clause }) => write(clause)), helpers: helpers.map(write) };
}

/** Runs any registered method again as a job once did, from the view alone. */
export const labelLearner: Learner = {
  versionOf: async (name) => (METHODS.has(name) ? (await loadMethod(name)).version : undefined),
  relearn: async (view, run) => (await relearnWithHelpers(view, run)).rules,
  relearnWithHelpers,
};
