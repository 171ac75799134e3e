import { mineRules, type LoggedQuery } from '@/server/learn/combined-induction/mining';
import { LIMITS } from '@/server/limits';
import { readGoal } from '@/server/logic/syntax/read';
import { defineTask } from '@/server/workspace/core/task';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { latestQueries } from '@/server/workspace/data/queries/queries';

/** Shortcuts that would have saved steps on the latest queries, the best first. */
export const suggestRules = defineTask({
  name: 'suggest-rules',
  async run(view, _: Record<string, never>, control) {
    const [knowledge, phrasebook, latest] = await Promise.all([
      loadWorkspaceKnowledge(view),
      loadPhrasebook(view),
      latestQueries(view, LIMITS.minedQueries),
    ]);
    const asked = [...new Set(latest.flatMap(({ concept }) => concept ?? []))];
    const declared = await Promise.all(asked.map((concept) => view.get(concepts, concept)));
    await control.doneReading();

    // A promoted definition replaces the basic rules, so it is no place for a shortcut.
    const wanted = new Set<string | null>(
      asked.filter((_, i) => declared[i]?.kind !== 'definition'),
    );
    const log = new Map<string, LoggedQuery & { id: number }>();
    for (const { id, goal } of latest.filter(({ concept }) => wanted.has(concept))) {
      const earlier = log.get(goal) ?? { id, goal: readGoal(goal), times: 0 };
      log.set(goal, { ...earlier, times: earlier.times + 1 });
    }
    return {
      queries: latest.length,
      suggestions: mineRules(knowledge, [...log.values()]).map(
        ({ clause, example, ...figures }) => ({
          ...figures,
          rule: phrasebook.rule(clause),
          example: { query: example.id, goal: phrasebook.goal(example.goal) },
        }),
      ),
    };
  },
});
