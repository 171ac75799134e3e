/** Finds the formulas and summaries inside a rule, so that one click can keep each as a column. */
import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Clause } from '@/server/logic/term';
import type { Condition, Subject } from '@/server/model/conditions/condition';
import { listChildren, readExistence } from '@/server/model/conditions/subjects';
import { writeFormula } from '@/server/model/formulas/write-formula';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { type CalculatedTables, readDraft } from './draft';

export interface KeepableFormula {
  readonly source: number;
  readonly table: string;
  readonly formula: string;
  /** A name for the column, or the name of the column that has this formula already. */
  readonly name: string;
  readonly isKept: boolean;
}

function listFormulas(condition: Condition): Subject[] {
  if (condition.kind === 'not' || condition.kind === 'at-least')
    return condition.of.flatMap(listFormulas);
  // "There is a late bill" shows no number that a column could hold.
  if (readExistence(condition)) return [];
  return (listChildren(condition) as Subject[]).filter(({ kind }) => kind !== 'column');
}

function toName(words: string): string {
  const name = words.replace(/^the /, '').slice(0, LIMITS.nameLength).trim();
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** One list for each line of the rule. */
export function listKeepableFormulas(
  state: CalculatedTables,
  phrasebook: Phrasebook,
  clause: Clause,
): KeepableFormula[][] {
  const wording = phrasebook.wordRule(clause);
  const { caseTable, caseRow } = wording;
  // The phrasebook's schema lists the same tables in the same order.
  const home = caseTable && state.tables[phrasebook.schema.tables.indexOf(caseTable)];

  function describe(subject: Subject): KeepableFormula[] {
    if (!home) return [];
    try {
      const context = { schema: state.schema, table: home.table, naming: 'headers' } as const;
      const draft = {
        source: home.source,
        table: home.table.name,
        formula: writeFormula(subject, context, caseRow),
      };
      const { formula } = readDraft(state, draft);
      const kept = state.columns.find(
        (one) =>
          one.source === draft.source && one.table === draft.table && one.formula === formula,
      );
      const name = kept?.header ?? toName(plainSentence(wording.subject(subject)));
      return [{ ...draft, name, isKept: kept !== undefined }];
    } catch (error) {
      // It uses plain Prolog, or a column that has gone since the rule was learned.
      if (isPrecedentError(error)) return [];
      throw error;
    }
  }
  return wording.lines.map(({ conditions }) => conditions.flatMap(listFormulas).flatMap(describe));
}
