import { advise, type Evidence, evidenceOf } from '@/server/learn/evaluate/recommend';
import { loadMethods } from '@/server/learn/registry';
import { NO_AND_YES } from '@/server/workspace/data/concepts/classes';
import { conceptOf } from '@/server/workspace/data/concepts/concepts';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { sampleOfCases } from '@/server/workspace/labelling/labels/sample';
import { progressIn } from '@/server/workspace/labelling/labels/tallies';
import { settingFieldsOf } from './setting-fields';
import { taskOfConcept } from './task';

/** So many labelled cases show what shape the rest have. */
const ENOUGH_FOR_SHAPE = 10;

/** A sample will do, unless there are basic rules to score on the labels that it leaves out. */
async function evidenceOn(view: View, concept: string): Promise<Evidence> {
  const [{ task, labelled }, { classes }, progress] = await Promise.all([
    taskOfConcept(view, concept, sampleOfCases),
    conceptOf(view, concept),
    progressIn(view, { concept, inquiry: null }),
  ]);
  if (labelled.length === progress.labelled) return evidenceOf(task);
  if (task.theory.length > 0 || labelled.length < ENOUGH_FOR_SHAPE) {
    return evidenceOf((await taskOfConcept(view, concept)).task);
  }
  const countOf = (name: string) => progress.labels.find(({ label }) => label === name)?.count ?? 0;
  return evidenceOf(task, (classes ?? NO_AND_YES).map(countOf));
}

/** Every registered method, with its form and how well it suits a concept's labels. */
export const adviseOnMethods = defineTask({
  name: 'advise-on-methods',
  async run(view, { concept }: { concept: string }) {
    const [evidence, methods] = await Promise.all([evidenceOn(view, concept), loadMethods()]);
    return advise(evidence, methods).map((advice) => {
      const method = methods.find(({ name }) => name === advice.method)!;
      return { ...advice, summary: method.summary, settings: settingFieldsOf(method) };
    });
  },
});
