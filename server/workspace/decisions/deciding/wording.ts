import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { Sentence } from '@/server/model/wording/sentence';
import { readGoal, readProgram } from '@/server/logic/syntax/read';
import { splitPredicate } from '@/server/logic/term';
import { questionText } from '@/server/workspace/labelling/labels/wording';

/** With classes, an ellipsis stands where the class would. */
export function caseInWords(phrasebook: Phrasebook, concept: string, text: string): Sentence {
  return phrasebook.goal(readGoal(questionText({ concept, inquiry: null, text })));
}

/** The facts that a case brought, a sentence each. */
export function factsInWords(phrasebook: Phrasebook, facts: string): Sentence[] {
  return readProgram(facts).clauses.map(({ head }) => phrasebook.goal(head));
}

/** For a sentence such as "the days w/o heating of Ticket is Days", what stands for the header. */
export function fieldInWords(phrasebook: Phrasebook, predicate: string): string {
  const [lead, , link, , ...rest] = phrasebook.predicate(predicate);
  const phrase = /^the (?:“(.+)” answer|(.+)) of $/.exec(lead?.text ?? '');
  const isColumn = phrase && link?.text === ' is ' && rest.length === 0;
  return isColumn ? (phrase[1] ?? phrase[2]!) : splitPredicate(predicate).name.replaceAll('_', ' ');
}
