import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, getPredicate } from '@/server/logic/term';
import { isConstant } from '@/server/logic/terms';
import { findArgumentColumn } from '@/server/model/schema/schema';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { Sentence } from '@/server/model/wording/sentence';
import { readGoal, readProgram } from '@/server/logic/syntax/read';
import { sayConstant, words } from '@/server/model/wording/values';
import { questionText } from '@/server/workspace/labelling/labels/wording';

/** With classes, an ellipsis stands where the class would. */
export function caseInWords(phrasebook: Phrasebook, concept: string, text: string): Sentence {
  return phrasebook.goal(readGoal(questionText({ concept, inquiry: null, text })));
}

/** The facts that a case brought, a sentence each. Its own columns read as "Amount is 310". */
export function factsInWords(phrasebook: Phrasebook, facts: string): Sentence[] {
  const heads = readProgram(facts).clauses.map(({ head }) => head);
  const rows = new Set(
    heads.flatMap((head) => getArguments(head).slice(0, 1)).map((row) => writeTerm(row)),
  );
  return heads.map((head) => {
    const [, value] = getArguments(head);
    const found = findArgumentColumn(phrasebook.schema, {
      predicate: getPredicate(head),
      position: 1,
    });
    // With linked rows, each sentence has to say which row it is about.
    if (rows.size > 1 || !found || !value || !isConstant(value)) return phrasebook.goal(head);
    return [words(`${found.column.header} is `), ...sayConstant(found.column, value)];
  });
}
