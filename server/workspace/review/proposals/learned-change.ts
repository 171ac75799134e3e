import { requireFound, type View } from '@/server/workspace/core/view';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { readStored, type StoredResult } from '@/server/workspace/inquiries/learning/result';
import { loadLearningRun } from '@/server/workspace/inquiries/learning/runs';
import type { RuleChange } from './events';

/** The change that would put a learner's latest result in place of the rules in force. */
export async function loadLearnedChange(view: View, inquiry: number) {
  const { concept, finished } = await loadLearningRun(view, inquiry);
  const { result, caseLists } = requireFound(finished, 'result yet');
  const [learned, released] = await Promise.all([
    readStored<StoredResult>(view, result),
    view.get(inForce, concept),
  ]);
  const change: RuleChange = {
    kind: 'edit',
    add: learned.rules.map(({ clause }) => clause),
    retire: released?.rules.map(({ id }) => id) ?? [],
    helpers: [...learned.helpers],
  };
  return { concept, change, caseLists };
}
