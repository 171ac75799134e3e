import type { Knowledge } from '../knowledge';
import { type FactBlock, isFactBlock } from './source';
import { type Callable, callable, splitPredicate, type Term } from '../term';

/** The blocks of a predicate's stored facts, from whichever sources have any. */
export const listBlocks = (knowledge: Knowledge, predicate: string): FactBlock[] =>
  knowledge.definition(predicate)?.parts.filter(isFactBlock) ?? [];

/** The stored facts whose first argument is the subject. It looks them up, and scans nothing. */
export function findFactsAbout(
  knowledge: Knowledge,
  subject: Term,
  predicates: readonly string[],
  source?: string,
): Callable[] {
  const { constants } = knowledge;
  const value = constants.find(subject);
  return predicates.flatMap((predicate) =>
    listBlocks(knowledge, predicate)
      .filter((block) => block.facts.arity > 0 && (source === undefined || block.source === source))
      .flatMap(({ facts }) =>
        Array.from(facts.index(0).rowsOf(value), (row) =>
          callable(
            splitPredicate(predicate).name,
            facts.row(row).map((part) => constants.termOf(part)),
          ),
        ),
      ),
  );
}

/** The stored facts of a predicate whose second argument is the term. */
export function findFactsNaming(knowledge: Knowledge, term: Term, predicate: string): Callable[] {
  const { constants } = knowledge;
  const value = constants.find(term);
  return listBlocks(knowledge, predicate).flatMap(({ facts }) =>
    Array.from(facts.index(1).rowsOf(value), (row) =>
      callable(
        splitPredicate(predicate).name,
        facts.row(row).map((part) => constants.termOf(part)),
      ),
    ),
  );
}

/** Whether any stored fact has the term as one of its arguments. */
export function isMentioned(knowledge: Knowledge, term: Term): boolean {
  const value = knowledge.constants.find(term);
  return knowledge
    .predicates()
    .some((predicate) =>
      listBlocks(knowledge, predicate).some(({ facts }) =>
        facts.columns.some((_, position) => facts.index(position).rowsOf(value).length > 0),
      ),
    );
}
