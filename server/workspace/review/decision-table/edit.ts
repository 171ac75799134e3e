/** Edits of a decision table. Each gives the rows as they would be, and records nothing. */
import { PrecedentError } from '@/server/errors';
import type { OutcomeNames } from '@/server/formats/policy/outcomes';
import { readCell, readConditions } from '@/server/formats/policy/read-conditions';
import { readPolicy } from '@/server/formats/policy/read-policy';
import type { Vocabulary } from '@/server/formats/policy/vocabulary';
import { readClause } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { splitPredicate } from '@/server/logic/term';
import type { Outcome } from '@/server/runtime/outcome';
import { keepReferral } from '@/server/runtime/refer';
import { defineTask } from '@/server/workspace/core/task';
import { findColumnName } from './cells';
import { openLayout, type RowRule, type TableLayout } from './layout';
import { OTHER_CONDITIONS } from './other-column';
import { makeNewRow } from './show';

/** A column of the decision table. One that the schema lacks comes with its formula. */
export interface ColumnChoice {
  readonly column: string;
  readonly formula?: string | null;
}

const refuse = (message: string) => new PrecedentError('bad-input', message);

function requireVocabulary({ vocabulary }: TableLayout): Vocabulary {
  if (vocabulary) return vocabulary;
  throw refuse(
    'These cases are not the rows of an imported table, so they have no columns to test.',
  );
}

/** A row's conditions, divided into those of one of its cells and all the others. */
export function openCell(layout: TableLayout, text: string, { column, formula }: ColumnChoice) {
  const vocabulary = requireVocabulary(layout);
  const clause = readClause(text);
  const conditions = layout.readConditions(clause)?.conditions;
  if (!conditions) throw refuse('This rule does not fit the table. Open its row to edit it.');
  const names = conditions.map((one) => findColumnName(one, vocabulary));
  const isOther = column === OTHER_CONDITIONS;
  const testable =
    vocabulary.find(column) ?? (formula ? vocabulary.includeFormula(formula) : undefined);
  if (!testable && !isOther) throw refuse(vocabulary.explainUnknown(column));
  return {
    vocabulary,
    clause,
    testable,
    others: conditions.filter((_, at) => names[at] !== column),
    place: names.includes(column) ? names.indexOf(column) : names.length,
  };
}

export const editCell = defineTask({
  name: 'edit-table-cell',
  async run(view, input: RowRule & ColumnChoice & { concept: string; text: string }) {
    const layout = await openLayout(view, input.concept, [input.clause]);
    const { vocabulary, clause, testable, others, place } = openCell(layout, input.clause, input);
    const notes = new Set<string>();
    const note = (one: string) => void notes.add(one);
    const typed = testable
      ? readCell(input.text, testable, vocabulary, note)
      : readConditions(input.text, vocabulary, note);
    const edited = layout.setConditions(clause, others.toSpliced(place, 0, ...typed));
    const row = layout.layOut({
      clause: writeClause(keepReferral(clause, edited)),
      saysNo: input.saysNo,
    });
    return { row, notes: [...notes], columns: listFormulaColumns(layout) };
  },
});

const listFormulaColumns = (layout: TableLayout) =>
  layout.listColumns().filter(({ formula }) => formula !== null);

export const editOutcome = defineTask({
  name: 'edit-table-outcome',
  async run(
    view,
    { concept, clause, outcome }: { concept: string; clause: string; outcome: Outcome },
  ) {
    const layout = await openLayout(view, concept, [clause]);
    return layout.layOut(layout.setOutcome(readClause(clause), outcome));
  },
});

/** Checks a formula, and gives the column in which rules can test it. */
export const addFormulaColumn = defineTask({
  name: 'add-table-formula',
  async run(view, { concept, formula }: { concept: string; formula: string }) {
    const layout = await openLayout(view, concept);
    const { header } = requireVocabulary(layout).includeFormula(formula).format;
    return layout.listColumns().find(({ name }) => name === header)!;
  },
});

export const readWrittenPolicy = defineTask({
  name: 'read-written-policy',
  async run(view, input: { concept: string; text: string } & Pick<OutcomeNames, 'meanings'>) {
    const layout = await openLayout(view, input.concept);
    const read = readPolicy(input.text, requireVocabulary(layout), {
      concept: splitPredicate(input.concept).name.replaceAll('_', ' '),
      isYesOrNo: layout.concept.classes === null,
      choices: layout.outcomes,
      meanings: input.meanings,
    });
    const lines = read.map(({ line, text, rule, problem, unknownOutcome, notes }) => {
      const clause = rule && layout.setConditions(layout.makeBlank(), rule.conditions);
      return {
        line,
        text,
        row: clause
          ? makeNewRow(layout.layOut(layout.setOutcome(clause, rule.outcome)), rule)
          : null,
        problem: problem ?? null,
        unknownOutcome: unknownOutcome ?? null,
        notes,
      };
    });
    return { lines, columns: listFormulaColumns(layout) };
  },
});
