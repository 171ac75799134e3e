import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { splitPredicate } from '@/server/logic/term';
import { conceptOf } from '@/server/workspace/data/concepts/concepts';
import type { DataOf } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { inquiryOf } from '../inquiry/inquiries';
import type { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { readStored, type StoredResult } from './result';
import { learningRunOf } from './runs';

export interface ProposalRequest {
  readonly inquiry: number;
  /** The run that the member was looking at. Left out, the latest. */
  readonly run?: number;
  readonly title?: string;
  readonly description?: string;
}

/** The proposal of a finished run's rules. A definition's rules replace those in force. */
export async function proposalFromRun(
  view: View,
  request: ProposalRequest,
): Promise<DataOf<typeof ProposalOpened>> {
  const { inquiry } = request;
  const { id, concept, finished } = await learningRunOf(view, inquiry);
  if (request.run !== undefined && request.run !== id) {
    throw new PrecedentError(
      'conflict',
      'The rules have been learned again since. Look at the new ones first.',
    );
  }
  if (!finished?.rules)
    throw new PrecedentError('conflict', 'This inquiry has no rules to propose.');
  const [{ method, settings, seed }, { kind }, promoted, { rules, helpers, heldOut }] =
    await Promise.all([
      inquiryOf(view, inquiry),
      conceptOf(view, concept),
      view.get(inForce, concept),
      readStored<StoredResult>(view, finished.result),
    ]);
  const { position, methodVersion, cases, event } = finished;
  const words = splitPredicate(concept).name.replaceAll('_', ' ');
  return {
    concept,
    title: request.title ?? `Learned rules for ${words}`.slice(0, LIMITS.nameLength),
    description:
      request.description ??
      `Learned by ${method} from ${cases.toLocaleString('en-GB')} labelled case${cases === 1 ? '' : 's'}.`,
    change: {
      kind: 'edit',
      add: rules.map(({ clause }) => clause),
      retire: kind === 'definition' ? (promoted?.rules ?? []).map((rule) => rule.id) : [],
      ...(helpers.length > 0 && { helpers: [...helpers] }),
    },
    origin: {
      kind: 'induced',
      run: { inquiry, method, methodVersion, settings, seed, position },
      labels: 'concept',
      evidence: [event],
      ...(heldOut && {
        heldOut: {
          precision: heldOut.score.precision,
          recall: heldOut.score.recall,
          folds: heldOut.folds,
        },
      }),
    },
  };
}
