/**
 * A case from a decision may have come with only the columns that the rules consulted. Its other columns
 * were never asked for, which is not the same as their being empty. A learner cannot tell the two
 * apart, and would explain the case by what it lacks, so it is not given such a case.
 */
import type { LearnerFinding } from '@/server/learn/method';
import type { Knowledge } from '@/server/logic/knowledge';
import { getArguments } from '@/server/logic/term';
import { formatCount } from '@/server/counts';
import { on, type Projection, put } from '@/server/workspace/core/projection';
import { list, type View } from '@/server/workspace/core/view';
import { findFactsAbout, listBlocks } from '@/server/logic/knowledge/facts-about';
import {
  CaseFactsKept,
  KEPT_FACTS,
  QUEUED_FACTS,
} from '@/server/workspace/data/knowledge/queued-facts';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import type { CaseSchema } from '@/server/runtime/cases/case-schema';
import { listOpenFields } from './cases';
import { writeId } from '@/server/runtime/cases/places';
import { DecisionChallenged } from './events';
import { readCase } from './judge';
import type { StoredCase } from './stored-case';

export interface IncompleteCase {
  readonly case: string;
  /** The predicates of the columns that it was never asked for. */
  readonly unasked: string[];
}

export const incompleteCases: Projection<IncompleteCase> = {
  name: 'incomplete-case',
  folds: [
    on(DecisionChallenged, ({ data: { concept, incomplete } }) =>
      incomplete ? put([concept, instanceId(incomplete.case)], incomplete) : [],
    ),
    on(CaseFactsKept, ({ data: { concept, cases } }) =>
      cases.flatMap(({ case: text, unasked }) =>
        unasked ? put<IncompleteCase>([concept, instanceId(text)], { case: text, unasked }) : [],
      ),
    ),
  ],
};

/**
 * The columns that a new case lacks although no rule consulted them and every other case has them.
 * Where other cases lack a column too, one more empty value sets this case apart from none of them.
 */
export function findUnaskedColumns(schema: CaseSchema, decided: StoredCase): string[] {
  const countCases = (predicate: string) =>
    listBlocks(schema.knowledge, predicate)
      .filter(({ source }) => source !== KEPT_FACTS && source !== QUEUED_FACTS)
      .reduce((sum, block) => sum + block.facts.index(0).distinct, 0);
  const all = Math.max(
    ...[...schema.consulted, ...schema.others].map(({ predicate }) => countCases(predicate)),
  );
  return listOpenFields(schema, decided)
    .map(({ predicate }) => predicate)
    .filter((predicate) => countCases(predicate) === all);
}

/** The texts of the cases that are still incomplete. A row in a table, or more facts, completes one. */
export async function listIncompleteCases(view: View, knowledge: Knowledge, concept: string) {
  const noted = await list(view, incompleteCases, { prefix: concept });
  const stillIncomplete = noted.filter(({ case: text, unasked }) => {
    const subject = getArguments(readCase(text))[0]!;
    const isKept = [KEPT_FACTS, QUEUED_FACTS].some(
      (source) => findFactsAbout(knowledge, subject, knowledge.predicates(), source).length > 0,
    );
    const isLacking = (predicate: string) =>
      knowledge.has(predicate) && findFactsAbout(knowledge, subject, [predicate]).length === 0;
    return isKept && unasked.some(isLacking);
  });
  return new Set(stillIncomplete.map((one) => one.case));
}

const MOST_NAMED = 5;

/** Tells whoever reads a learner's result which labelled cases it was not given, and why. */
export function reportIncompleteCases(cases: readonly { text: string }[]): LearnerFinding[] {
  if (cases.length === 0) return [];
  const ids = cases
    .slice(0, MOST_NAMED)
    .map(({ text }) => writeId(getArguments(readCase(text))[0]!));
  const named = ids.join(', ') + (cases.length > ids.length ? ' and others' : '');
  const message = `Learning left out ${formatCount(cases.length, 'case')} from decisions (${named}) for which some columns were never given. Add a row to the table for each id, and learn again.`;
  return [{ kind: 'incomplete-cases', message }];
}
