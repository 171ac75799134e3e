/** The case table of one concept, as one member may see it. */
import { PrecedentError } from '@/server/errors';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import type { CaseQuery } from './address';
import { loadCaseIndex } from './case-index';
import type { CaseColumn } from './column';
import { loadValueColumns } from './kept-values';
import { loadLearnedColumns } from './learned-columns';
import { buildRowColumn } from './row-column';
import { listChangeColumns, listCoverageColumns, listOutcomeColumns } from './rule-columns';
import { loadShownRules, type ShownRules } from './shown-rules';
import { listTeamColumns, type Reader, Sight } from './team-columns';
import type { ValueColumns } from './value-columns';

export type TableRequest = CaseQuery & Reader;

export interface CaseTable {
  readonly sight: Sight;
  readonly values: ValueColumns;
  readonly rules?: ShownRules;
  /** By id, in the order in which they are shown. */
  readonly columns: ReadonlyMap<string, CaseColumn>;
}

export async function openTable(view: View, request: TableRequest): Promise<CaseTable> {
  const concept = await loadConcept(view, request.concept);
  const index = await loadCaseIndex(view, concept.id);
  const values = await loadValueColumns(view, concept, index);
  const rules = await loadShownRules(view, request);
  const sight = new Sight(concept, index, request.viewer);
  const ofRules = rules && [
    ...listOutcomeColumns(sight, rules),
    ...listChangeColumns(sight, rules),
    ...(rules.caseLists ? await loadLearnedColumns(view, sight, rules.caseLists) : []),
    // A proposal's own counts for each rule take the place of those from when it was learned.
    ...(rules.isLearned
      ? []
      : [...listCoverageColumns(sight, rules), buildRowColumn(sight, rules)]),
  ];
  const [name, ...others] = values.columns;
  const columns = [name!, ...listTeamColumns(sight, request.people), ...(ofRules ?? []), ...others];
  return { sight, values, rules, columns: new Map(columns.map((one) => [one.id, one])) };
}

/** Finds a column by its id or, as scripts find easier, by its header. */
export function requireColumn({ columns, values }: CaseTable, name: string): CaseColumn {
  const found = columns.get(name) ?? values.columns.find(({ schema }) => schema.header === name);
  if (found) return found;
  const known = [...columns.keys()].slice(0, 40).join(', ');
  const message = `These cases have no column “${name.slice(0, 100)}”. Their columns are: ${known}.`;
  throw new PrecedentError('bad-input', message);
}

export function listChosenColumns(table: CaseTable, { columns }: CaseQuery): CaseColumn[] {
  return columns
    ? columns.map((name) => requireColumn(table, name))
    : [...table.columns.values()].filter(({ isUsual }) => isUsual);
}
