import { isDeepStrictEqual } from 'node:util';
import { PrecedentError } from '@/server/errors';
import { loadMethod } from '@/server/learn/registry';
import { learnWith } from '@/server/learn/run';
import { LIMITS } from '@/server/limits';
import { splitPredicate } from '@/server/logic/term';
import { conceptOf } from '@/server/workspace/data/concepts/concepts';
import type { DataOf } from '@/server/workspace/core/event';
import { defineTask } from '@/server/workspace/core/task';
import { phrasebookOf } from '@/server/workspace/data/knowledge/phrasebook';
import { cases } from '@/server/workspace/labelling/labels/wording';
import { clauseText } from '../learning/result';
import { taskOfConcept } from '../learning/task';
import type { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { followingInquiryOf, requireOpen } from './settings';
import { whyNotFollowed } from './state';

export interface ProposalRequest {
  readonly inquiry: number;
  /** The clauses that the member was looking at. If the inquiry now has others, it is refused. */
  readonly seen?: readonly string[];
  readonly title?: string;
}

/** The proposal of the rules that the labels give now. A definition's rules replace those in force. */
export const prepareProposal = defineTask({
  name: 'prepare-hypothesis-proposal',
  async run(view, request: ProposalRequest): Promise<DataOf<typeof ProposalOpened>> {
    const inquiry = await followingInquiryOf(view, request.inquiry);
    requireOpen(inquiry);
    const { concept, settings, seed } = inquiry;
    const declared = await conceptOf(view, concept);
    const notFollowed = await whyNotFollowed(view, declared);
    if (notFollowed) throw new PrecedentError('conflict', notFollowed);
    const [{ task }, phrasebook, method, promoted] = await Promise.all([
      taskOfConcept(view, concept),
      phrasebookOf(view),
      loadMethod(inquiry.method),
      view.get(inForce, concept),
    ]);
    const add = learnWith(method, task, settings, { seed }).rules.map(({ clause }) =>
      clauseText(phrasebook, clause),
    );
    if (add.length === 0)
      throw new PrecedentError('conflict', 'This inquiry has no rules to propose.');
    if (request.seen && !isDeepStrictEqual(request.seen, add)) {
      throw new PrecedentError(
        'conflict',
        'A new answer has changed the rules. Look at them again first.',
      );
    }
    const words = splitPredicate(concept).name.replaceAll('_', ' ');
    return {
      concept,
      title:
        request.title ??
        `Learned ${add.length === 1 ? 'rule' : 'rules'} for ${words}`.slice(0, LIMITS.nameLength),
      description: `Learned by ${method.name} from the labels of ${cases(task.examples.length)}.`,
      change: {
        kind: 'edit',
        add,
        retire: declared.kind === 'definition' ? (promoted?.rules ?? []).map(({ id }) => id) : [],
      },
      origin: {
        kind: 'induced',
        run: {
          inquiry: inquiry.id,
          method: method.name,
          methodVersion: method.version,
          settings,
          seed,
          position: view.position,
        },
        labels: 'concept',
        evidence: [],
      },
    };
  },
});
