/**
 * In the workspace one id is one case, but a service may send one id many times with other values.
 * So a case that is to be kept is prepared in up to two forms: under its own id, and under an id
 * that is marked with a digest of its values.
 */
import type { Knowledge } from '@/server/logic/knowledge';
import { findFactsAbout } from '@/server/logic/knowledge/facts-about';
import { readTerm } from '@/server/logic/syntax/read';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import { atom, type Callable, getArguments, getPredicate, type Term } from '@/server/logic/term';
import { isConstant, mapLeaves } from '@/server/logic/terms';
import { writeId } from '@/server/runtime/cases/places';
import { sha256 } from '@/server/workspace/core/content';
import { isStored, parseQueuedFacts } from '@/server/workspace/data/knowledge/queued-facts';

export interface CaseForm {
  readonly case: string;
  /** Empty if there are no facts to keep. */
  readonly facts: string;
}

/** A case that is ready to join the team's cases, under the first of its forms that is free. */
export interface PreparedCase {
  readonly forms: readonly CaseForm[];
  /** The predicates of the columns that it was never asked for. */
  readonly unasked?: string[];
}

/** `knowledge` is that which decided the case. */
export function listForms(knowledge: Knowledge, concept: string, given: CaseForm): CaseForm[] {
  if (given.facts === '') return [{ case: given.case, facts: '' }];
  const { subjects, facts: own } = parseQueuedFacts(given);
  const stored =
    subjects.length === 1
      ? findFactsAbout(knowledge, subjects[0]!, knowledge.predicates()).filter(
          (fact) => getPredicate(fact) !== concept,
        )
      : [];
  const facts = [...stored, ...own];
  const lines = facts.map((fact) => writeTerm(fact)).sort();
  const mark = sha256([given.case, ...lines].join('\n')).slice(0, 8);

  function rename(things: readonly Term[]): CaseForm {
    const names = new Set(things.filter(isConstant).map((thing) => writeTerm(thing)));
    // A number is an id only as the first argument of a fact. Elsewhere it is an amount.
    const renameArguments = (term: Callable, isGoal = false) =>
      term.kind === 'compound'
        ? {
            ...term,
            args: term.args.map((argument, at) =>
              mapLeaves(argument, (leaf) =>
                names.has(writeTerm(leaf)) && (leaf.kind === 'atom' || at === 0 || isGoal)
                  ? atom(`${writeId(leaf)} (${mark})`)
                  : leaf,
              ),
            ),
          }
        : term;
    const clauses = facts.map((fact) => writeClause({ head: renameArguments(fact), body: [] }));
    return {
      case: writeTerm(renameArguments(readTerm(given.case) as Callable, true)),
      facts: [...new Set(clauses)].sort().join('\n'),
    };
  }

  // Linked rows are always marked, so that the rows of two cases never run together.
  const rows = new Map(
    own.flatMap((fact) => getArguments(fact).slice(0, 1)).map((row) => [writeTerm(row), row]),
  );
  for (const subject of subjects) rows.delete(writeTerm(subject));
  const linked = [...rows.values()].filter(
    (row) => row.kind === 'atom' && !isStored(knowledge, row),
  );
  const renamable =
    subjects.length === 1 ? subjects : subjects.filter((one) => !isStored(knowledge, one));
  const marked = rename([...linked, ...renamable]);
  return stored.length > 0 ? [marked] : [rename(linked), marked];
}
