import { advise, evidenceOf } from '@/server/learn/evaluate/recommend';
import { loadMethods } from '@/server/learn/registry';
import { NO_AND_YES } from '../concepts/classes';
import { conceptOf } from '../concepts/concepts';
import { defineTask } from '../core/task';
import { sampleOfCases } from '../labels/sample';
import { progressIn } from '../labels/tallies';
import { settingFieldsOf } from './setting-fields';
import { taskOfConcept } from './task';

/** Every registered method, with its form and how well it suits a concept's labels. */
export const adviseOnMethods = defineTask({
  name: 'advise-on-methods',
  async run(view, { concept }: { concept: string }, control) {
    const [{ task }, { classes }, { labels }, methods] = await Promise.all([
      taskOfConcept(view, concept, sampleOfCases),
      conceptOf(view, concept),
      progressIn(view, { concept, inquiry: null }),
      loadMethods(),
    ]);
    await control.doneReading();
    const counts = (classes ?? NO_AND_YES).map(
      (name) => labels.find(({ label }) => label === name)?.count ?? 0,
    );
    return advise(evidenceOf(task, counts), methods).map((advice) => {
      const method = methods.find(({ name }) => name === advice.method)!;
      return { ...advice, summary: method.summary, settings: settingFieldsOf(method) };
    });
  },
});
