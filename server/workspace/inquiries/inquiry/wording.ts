/** Words about an inquiry that the server and the pages must agree on. */
import { LIMITS } from '@/server/limits';
import { conceptName } from '@/server/workspace/core/concept-name';
import type { InquiryChanges } from './changes';

/** The title that a proposal of learned rules gets unless its author gives another. */
export function suggestProposalTitle(concept: string, rules: number): string {
  const words = conceptName(concept);
  return `Learned ${rules === 1 ? 'rule' : 'rules'} for ${words}`.slice(0, LIMITS.nameLength);
}

/** As in "The labels have changed". Null if nothing has. */
export function describeChanges({ knowledge, labels }: InquiryChanges): string | null {
  if (knowledge && labels) return 'The knowledge and the labels have changed';
  if (knowledge) return 'The knowledge has changed';
  return labels ? 'The labels have changed' : null;
}
