import { concepts } from '@/server/workspace/data/concepts/concepts';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { list } from '@/server/workspace/core/view';
import { visibleTo } from '../deciding/decisions';
import { getCachedJudge } from '../deciding/judge';
import { caseInWords, factsInWords } from '../deciding/wording';
import { loadRuleBase } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { testCases } from './test-cases';

/** Every saved test, with its outcome under the rules in force. */
export const runTestCases = defineTask({
  name: 'run-test-cases',
  async run(view, { viewer }: { viewer: Viewer }) {
    const [ruleBase, known, tests, phrasebook] = await Promise.all([
      loadRuleBase(view),
      list(view, concepts),
      list(view, testCases),
      loadPhrasebook(view),
    ]);
    const judge = getCachedJudge(
      ruleBase,
      known.map(({ id }) => id),
    );
    const visible = await visibleTo(view, viewer, tests);
    const rename = (concept: string, name: string, asOf?: number) =>
      resolveClass(known.find(({ id }) => id === concept) ?? {}, name, asOf);
    return {
      hidden: tests.length - visible.length,
      tests: visible.map((test) => ({
        ...test,
        sentence: caseInWords(phrasebook, test.concept, test.case),
        values: factsInWords(phrasebook, test.facts),
        expected: rename(test.concept, test.expected, test.id),
        outcome: rename(test.concept, judge.outcomeOf(test.concept, test)),
      })),
    };
  },
});
