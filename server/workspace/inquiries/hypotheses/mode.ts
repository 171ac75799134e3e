import { loadMethod } from '@/server/learn/registry';
import { runMethod } from '@/server/learn/run';
import { isPositive } from '@/server/learn/task';
import type { Clause } from '@/server/logic/term';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import type { Inquiry } from '../inquiry/inquiries';
import type { InquiryModeHandler } from '../inquiry/mode';
import { inOneGo } from '../learning/mode';
import { clauseText } from '../learning/result';
import { taskOfConcept } from '../learning/task';
import { loadFollowingInquiry } from './settings';
import { whyNotFollowed } from './state';

async function isFollowed(view: View, { concept }: Inquiry): Promise<boolean> {
  return (await whyNotFollowed(view, await loadConcept(view, concept))) === undefined;
}

/**
 * An inquiry whose rules are worked out afresh from the labels and the knowledge as they are, so
 * they are never out of date. If its concept is too large for that, it is learned in one go.
 */
export const answerByAnswer: InquiryModeHandler = {
  async loadProgress(view, inquiry) {
    if (!(await isFollowed(view, inquiry))) return inOneGo.loadProgress(view, inquiry);
    return { status: 'asking', waitsFor: inquiry.startedBy, since: inquiry.id };
  },

  async loadResult(view, inquiry, choice) {
    if (choice.run !== undefined || !(await isFollowed(view, inquiry))) {
      return inOneGo.loadResult(view, inquiry, choice);
    }
    const [{ settings, seed }, { task }, phrasebook, method] = await Promise.all([
      loadFollowingInquiry(view, inquiry.id),
      taskOfConcept(view, inquiry.concept),
      loadPhrasebook(view),
      loadMethod(inquiry.method),
    ]);
    if (!task.examples.some(isPositive)) return undefined;
    const { rules, helpers = [] } = runMethod(method, task, settings, { seed });
    const write = (clause: Clause) => clauseText(phrasebook, clause);
    return {
      rules: rules.map(({ clause }) => write(clause)),
      helpers: helpers.map(write),
      methodVersion: method.version,
      settings,
      position: view.position,
      labels: 'concept',
      cases: task.examples.length,
      evidence: [],
    };
  },
};
