import { advise, profileLabels } from '@/server/learn/evaluate/recommend';
import { loadMethods, SOLUTION_METHOD } from '@/server/learn/registry';
import type { LabelProfile } from '@/server/learn/suitability';
import { NO_AND_YES } from '@/server/workspace/data/concepts/classes';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { sampleOfCases } from '@/server/workspace/labelling/labels/sample';
import { loadProgress } from '@/server/workspace/labelling/labels/tallies';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { listSettingFields } from './setting-fields';
import { taskOfConcept } from './task';

/**
 * This many labelled cases are enough to tell whether the concept's cases are features or have
 * parts.
 */
const ENOUGH_FOR_SHAPE = 10;

/**
 * Profiles a sample of the labels. All are read only if there are basic rules to score, or the
 * sample is too small.
 */
async function profileConcept(view: View, concept: string): Promise<LabelProfile> {
  const [{ task, labelled }, { classes }, progress] = await Promise.all([
    taskOfConcept(view, concept, sampleOfCases),
    loadConcept(view, concept),
    loadProgress(view, { concept, inquiry: null }),
  ]);
  if (labelled.length === progress.labelled) return profileLabels(task);
  if (task.theory.length > 0 || labelled.length < ENOUGH_FOR_SHAPE) {
    return profileLabels((await taskOfConcept(view, concept)).task);
  }
  const countOf = (name: string) => progress.labels.find(({ label }) => label === name)?.count ?? 0;
  return profileLabels(task, (classes ?? NO_AND_YES).map(countOf));
}

/**
 * The methods that learn from labels, each with its form and how well it suits a concept's labels.
 * With `everyMode`, the method that starts from a solution is listed too.
 */
export const adviseOnMethods = defineTask({
  name: 'advise-on-methods',
  async run(view, { concept, everyMode }: { concept: string; everyMode?: boolean }) {
    const [labels, fromLabels, release] = await Promise.all([
      profileConcept(view, concept),
      loadMethods(),
      view.get(inForce, concept),
    ]);
    const hasPolicy = release?.kind === 'definition' && release.rules.length > 0;
    const profile = { ...labels, hasPolicy };
    const methods = everyMode ? [...fromLabels, SOLUTION_METHOD] : fromLabels;
    const forms = new Map(fromLabels.map((method) => [method.name, listSettingFields(method)]));
    return advise(profile, methods).map((advice) => {
      const {
        name,
        title,
        mode,
        summary,
        revisesPolicy = false,
      } = methods.find(({ name }) => name === advice.method)!;
      return {
        ...advice,
        title,
        mode,
        summary,
        revisesPolicy,
        hasBasicRules: profile.theory !== undefined,
        settings: forms.get(name) ?? [],
      };
    });
  },
});
