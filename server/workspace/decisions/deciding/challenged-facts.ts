/** A challenged case becomes knowledge exactly as it was decided, and never mixed with another. */
import { PrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { writeClause } from '@/server/logic/syntax/write';
import { getArguments, type Callable, getPredicate } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import { findFactsAbout } from '@/server/logic/knowledge/facts-about';
import {
  isColumnTaken,
  KEPT_FACTS,
  QUEUED_FACTS,
} from '@/server/workspace/data/knowledge/queued-facts';
import { writeId } from '@/server/runtime/cases/places';
import { parseCase } from './judge';
import type { StoredCase } from './stored-case';

const includes = (facts: readonly Callable[], fact: Callable) =>
  facts.some((one) => equal(one, fact));

/**
 * The facts of a decided case that the knowledge lacks, as Prolog. It refuses a case whose id was
 * kept for another decision with other facts, and one that would get two values in one column.
 */
export function findFactsToKeep(knowledge: Knowledge, decided: StoredCase): string {
  const { subjects, facts = [] } = parseCase(decided);
  const findRivals = (fact: Callable) =>
    getArguments(fact)
      .slice(0, 1)
      .flatMap((subject) => findFactsAbout(knowledge, subject, [getPredicate(fact)]));
  const fresh = facts.filter((fact) => !includes(findRivals(fact), fact));
  const kept =
    subjects.length === 1
      ? [KEPT_FACTS, QUEUED_FACTS].flatMap((source) =>
          findFactsAbout(knowledge, subjects[0]!, knowledge.predicates(), source),
        )
      : [];
  const differsFromKept =
    kept.length > 0 && (fresh.length > 0 || kept.some((fact) => !includes(facts, fact)));
  if (differsFromKept || fresh.some((fact) => isColumnTaken(knowledge, fact))) {
    const source = differsFromKept ? ', from an earlier challenge or referral' : '';
    throw new PrecedentError(
      'conflict',
      `The workspace already has other values for ${subjects.map(writeId).join(', ')}${source}, and one case cannot have both. Decide this case again under a new id, and challenge that decision.`,
    );
  }
  return fresh.map((head) => writeClause({ head, body: [] })).join('\n');
}
