import { formatNumber } from '@/server/counts';
import { classifyCases, conceptOfTask, programOfLearned } from '@/server/learn/evaluate/classify';
import { crossValidate } from '@/server/learn/evaluate/cross-validate';
import { reportQuality } from '@/server/learn/evaluate/quality';
import { withRuleCount } from '@/server/learn/evaluate/rule-count';
import { evaluateRules } from '@/server/learn/evaluate/rules';
import { scorePredictions, toCells } from '@/server/learn/evaluate/score';
import type { LearnerProgress } from '@/server/learn/method';
import { loadMethod } from '@/server/learn/registry';
import { runMethod } from '@/server/learn/run';
import type { LearningProblem } from '@/server/learn/task';
import type { Knowledge } from '@/server/logic/knowledge';
import { createContent } from '@/server/workspace/core/content';
import { defineJob, when } from '@/server/workspace/core/task';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadStakes, loadWishes } from '@/server/workspace/data/concepts/wishes';
import { loadInquiry } from '../inquiry/inquiries';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { reportIncompleteCases } from '@/server/workspace/decisions/deciding/incomplete-cases';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { listFormerNames } from '@/server/workspace/data/concepts/class-changes';
import { readTerm } from '@/server/logic/syntax/read';
import { isConstant } from '@/server/logic/terms';
import {
  type LearningOutput,
  recordLearning,
  recordLearningFailure,
  type RunNamed,
} from './commands';
import { LearningRequested } from './events';
import { buildCaseLists, describeLearned, type StoredResult } from './result';
import { isAwaited, loadLearningRun, learningRuns } from './runs';
import { addStartingRules, storeRevision } from './starting-point';
import { taskOfConcept } from './task';

export const learnFromLabels = defineJob<RunNamed, LearningOutput>({
  name: 'learn-from-labels',
  lane: 'long',
  triggers: [
    when(LearningRequested, ({ data, position }) => ({ inquiry: data.inquiry, run: position })),
  ],
  wanted: async (view, { inquiry, run }) => isAwaited(await view.get(learningRuns, inquiry), run),
  record: recordLearning,
  recordFailure: recordLearningFailure,

  async run(view, named, control) {
    control.progress(0, 'Reading the cases');
    const { position } = view;
    const { concept, settings, seed, method: name } = await loadInquiry(view, named.inquiry);
    const { folds, start, ruleCount } = await loadLearningRun(view, named.inquiry);
    const { task: plain, labelled, incomplete } = await taskOfConcept(view, concept);
    const task = await addStartingRules(view, plain, start);
    const known = await loadConcept(view, concept);
    const [method, phrasebook, knowledge, promoted, wishes, stakes] = await Promise.all([
      loadMethod(name).then((loaded) => withRuleCount(loaded, ruleCount)),
      loadPhrasebook(view),
      loadWorkspaceKnowledge(view),
      view.get(inForce, concept),
      loadWishes(view, concept),
      loadStakes(view, known),
    ]);
    await control.doneReading();

    const share = 1 / (1 + folds);
    const reporting = (from: number, to: number) => ({
      seed,
      onProgress: ({ fraction = 0, message }: LearnerProgress) =>
        control.progress(from + fraction * (to - from), message),
    });
    control.progress(0, `Learning from ${formatNumber(labelled.length)} cases`);
    const found = runMethod(method, task, settings, reporting(0, share));
    const learned = {
      ...found,
      findings: [...found.findings, ...reportIncompleteCases(incomplete)],
    };
    const evaluation = evaluateRules(task, programOfLearned(task, learned));
    const isChecked = folds > 0 && learned.rules.length > 0;
    const checked = isChecked
      ? crossValidate(method, task, settings, reporting(share, 1), folds)
      : undefined;

    const current = classifyByCurrentRules(task, knowledge, known);
    const report = (predictions: readonly number[], heldOut = false) =>
      reportQuality(toCells(task, predictions), { ...stakes, heldOut });

    const result: StoredResult = {
      ...describeLearned(task, learned, evaluation, phrasebook),
      training: evaluation.score,
      heldOut: checked ? { folds: checked.folds, score: checked.score } : null,
      revision: storeRevision(
        task.policy,
        learned,
        start,
        promoted?.rules.map(({ id }) => id) ?? [],
      ),
      current: current && {
        rules: promoted?.rules.length ? 'promoted' : 'basic',
        score: scorePredictions(task, current),
      },
      quality: {
        training: report(evaluation.predictions),
        heldOut: checked ? report(checked.predictions, true) : null,
        current: current && report(current),
      },
      wishes,
    };
    return {
      ...named,
      position,
      methodVersion: method.version,
      rules: learned.rules.length,
      cases: labelled.length,
      result: createContent(JSON.stringify(result)),
      caseLists: createContent(
        JSON.stringify(
          buildCaseLists(labelled, learned, evaluation, {
            classes: result.classes,
            training: [...evaluation.predictions],
            heldOut: checked ? [...checked.predictions] : undefined,
          }),
        ),
      ),
    };
  },
});

/** Null if no rules decide the concept yet. They may still give a class by an earlier name. */
function classifyByCurrentRules(
  task: LearningProblem,
  knowledge: Knowledge,
  concept: Concept,
): number[] | null {
  const hasRules = knowledge.definition(conceptOfTask(task))?.parts.length;
  if (!hasRules) return null;
  const former = listFormerNames(concept);
  const classes = task.classes?.concat(former.map(({ name }) => readTerm(name)).filter(isConstant));
  return classifyCases(knowledge, { ...task, classes }).map((label) => {
    const renamed = former[label - (task.classes?.length ?? 0)];
    return renamed ? concept.classes!.indexOf(renamed.now) : label;
  });
}
