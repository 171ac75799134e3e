/** Reads what really became of cases, as people and files spell it. */
import { PrecedentError } from '@/server/errors';
import { type Cells, getCellText, type Table } from '@/server/formats/table/table';
import { splitPredicate } from '@/server/logic/term';
import { slugify } from '@/server/model/values/headers';
import { parseTruth } from '@/server/model/values/known-values';
import { isMissing, tidy } from '@/server/model/values/spellings';
import type { CaseConcept } from '@/server/runtime/cases/fields';
import type { View } from '@/server/workspace/core/view';
import { className, YES_OR_NO } from '@/server/workspace/data/concepts/classes';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { findClass } from '@/server/workspace/data/concepts/class-changes';
import { concepts } from '@/server/workspace/data/concepts/concepts';

/** The class that a spelling means, also by an earlier name. Undefined if it means none. */
function findOutcome(concept: CaseConcept, spelling: string): string | undefined {
  if (concept.classes) return findClass(concept, spelling);
  const holds = parseTruth(spelling);
  return holds === undefined ? undefined : holds ? 'yes' : 'no';
}

export function requireOutcome(concept: CaseConcept, spelling: string): string {
  const outcome = findOutcome(concept, tidy(spelling));
  if (outcome !== undefined) return outcome;
  const names = (concept.classes ?? YES_OR_NO).map(className).join(', ');
  throw new PrecedentError(
    'bad-input',
    `“${spelling.slice(0, 100)}” is not one of the outcomes: ${names}.`,
  );
}

/** It is called "True outcome", or as the concept is, or as the labels were in the imported table. */
export async function findTruthColumn(view: View, concept: string, columns: readonly Cells[]) {
  const imported = (await listImportedTables(view)).find(
    ({ concepts }) => concepts.at(-1) === concept,
  );
  // The label column of a group lists ticks, and is the outcome of no one box.
  const label = (await view.get(concepts, concept))?.group ? undefined : imported?.choices.label;
  const names = ['true outcome', label, splitPredicate(concept).name];
  return names
    .flatMap((name) =>
      name ? columns.filter((column) => slugify(column.name) === slugify(name)) : [],
    )
    .at(0);
}

/** One outcome for each row, and null where the cell is empty or cannot be read. */
export function readTruthColumn(concept: CaseConcept, { lines, rowCount }: Table, column: Cells) {
  const unreadable: { line: number; text: string }[] = [];
  const outcomes = Array.from({ length: rowCount }, (_, row) => {
    const text = tidy(getCellText(column, row));
    const outcome = findOutcome(concept, text);
    if (outcome === undefined && text !== '' && !isMissing(text))
      unreadable.push({ line: lines[row]!, text });
    return outcome ?? null;
  });
  return { outcomes, unreadable };
}
