import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { Sentence } from '@/server/model/wording/sentence';
import { readGoal, readProgram } from '@/server/logic/syntax/read';
import { questionText } from '@/server/workspace/labelling/labels/wording';

/** With classes, an ellipsis stands where the class would. */
export function caseInWords(phrasebook: Phrasebook, concept: string, text: string): Sentence {
  return phrasebook.goal(readGoal(questionText({ concept, inquiry: null, text })));
}

/** The facts that a case brought, a sentence each. */
export function factsInWords(phrasebook: Phrasebook, facts: string): Sentence[] {
  return readProgram(facts).clauses.map(({ head }) => phrasebook.goal(head));
}
