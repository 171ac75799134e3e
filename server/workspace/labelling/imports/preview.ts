import { formatProblem, isPrecedentError } from '@/server/errors';
import { findGiveAways } from '@/server/formats/table/give-away';
import type { ReadingNote } from '@/server/formats/table/notes';
import type { Column } from '@/server/formats/table/table';
import { listUnused } from '@/server/formats/table/unused';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { className, YES_OR_NO } from '@/server/workspace/data/concepts/classes';
import type { ImportChoices, Upload } from '@/server/workspace/data/tables/choices';
import { describeAnswerSheet } from './answer-sheet';
import { warnOfStrayIds } from './attach-labels';
import { listClassNotes } from './class-changes';
import { summariseColumn } from './column-summary';
import { type ImportDraft, buildImportDraft, refuseOpenQuestions } from './draft';
import { findWhetherCellsSplit } from './group';
import { listIdNotes } from './id-notes';
import { planTables, type TablePlan } from './plan-table';
import { planTask } from './plan-task';
import { type ChangesRequest, previewChanges } from './preview-changes';
import type { ReadTable } from './reading';
import { findSimilarTable } from './similar-table';

interface ImportSubmission {
  readonly uploads: readonly Upload[];
  readonly choices: ImportChoices;
}

const WARNINGS_SHOWN = 50;

/** All that is said about a table. A column that is left out or holds the labels needs no note. */
function listNotes({ table, sheet, choice }: ReadTable, draft: ImportDraft, plan?: TablePlan) {
  if (!table) return choice.omit && sheet?.grid.setAside ? [sheet.grid.setAside] : [];
  if (!draft.tables.includes(table)) return sheet?.part === 'answers' ? [...table.notes] : [];
  const label =
    table === draft.tables[0] ? table.columns.find(({ name }) => name === draft.label) : undefined;
  const kept = table.columns.filter((column) => column !== label && !draft.omit.has(column));
  const fields = plan?.mapping.fields.filter(({ rows }) => rows.table.name === table.name);
  const isUsable = ({ name }: Column) =>
    (choice.columns?.find((one) => one.name === name)?.role ?? 'usable') === 'usable';
  const usable = fields?.map(({ column }) => column).filter(isUsable) ?? [];
  const rows = plan?.mapping.tables.find((one) => one.table.name === table.name);
  const notes = new Set<ReadingNote>([
    ...table.questions,
    ...(label ? findGiveAways(label, usable) : []),
    ...(plan && rows
      ? listUnused(plan.mapping, rows).filter(({ column }) => !column || column !== rows.key?.name)
      : []),
    ...table.notes,
  ]);
  return [...notes].filter(({ column }) => !column || kept.some(({ name }) => name === column));
}

function previewColumn(column: Column, { table, choice }: ReadTable, plan?: TablePlan) {
  const own = choice.columns?.find(({ name }) => name === column.name);
  const join = plan?.mapping.joins.find((one) => one.column === column);
  return {
    ...summariseColumn(column),
    omit: own?.omit ?? false,
    role: own?.role ?? 'usable',
    /** A cell whose reading has to be chosen. */
    question: table?.questions.find((one) => one.column === column.name)?.example ?? null,
    join: join ? { table: join.to.table.name, unmatched: join.unmatched } : null,
  };
}

function previewTable(read: ReadTable, draft: ImportDraft, plan?: TablePlan) {
  const { name, sheet, choice, table, mistake } = read;
  const answered = read === draft.answers?.read ? draft.answers.answers?.cases : undefined;
  const stray =
    answered && plan
      ? warnOfStrayIds(
          sheet!.file,
          answered.map(({ id }) => id),
          plan.dataset.tables[0]!.ids,
        )
      : [];
  const warnings = [...stray, ...(table?.warnings ?? [])].map(formatProblem);
  const more = warnings.splice(WARNINGS_SHOWN).length;
  const isUsed = table !== undefined && draft.tables.includes(table);
  return {
    sheet: name,
    file: sheet?.file ?? '',
    /** No file replaces this table of the earlier import. */
    isKept: !sheet,
    /** The sheet gives labels or answers to the cases of another table. */
    givesAnswers: table !== undefined && !isUsed,
    omit: choice.omit ?? false,
    isCases: table !== undefined && table === draft.tables[0],
    mistake: mistake ?? null,
    encoding: sheet?.grid.encoding ?? null,
    separator: sheet?.grid.separator ?? null,
    headerLine: table?.headerLine ?? choice.headerLine ?? null,
    headerRows: table?.headerRows ?? choice.headerRows ?? null,
    rows: table?.rowCount ?? 0,
    id: (table && draft.keys.get(table)) ?? null,
    warnings: more > 0 ? [...warnings, `There are ${more} more warnings.`] : warnings,
    notes: listNotes(read, draft, plan),
    columns: isUsed ? table.columns.map((column) => previewColumn(column, read, plan)) : [],
  };
}

/** The plan, as far as there is one, and what stands in its way. */
export async function tryPlan(view: View, draft: ImportDraft) {
  let plan: TablePlan | undefined;
  try {
    plan = await planTables(view, draft);
    refuseOpenQuestions(draft);
    return { plan, mistake: null };
  } catch (error) {
    if (!isPrecedentError(error)) throw error;
    return { plan, mistake: error.message };
  }
}

/** What stands in the way of an import, or null. */
export const checkTables = defineTask({
  name: 'check-tables',
  run: async (view, { uploads, choices }: ImportSubmission) =>
    (await tryPlan(view, await buildImportDraft(view, uploads, choices))).mistake,
});

/** All that an import would do. What stands in its way is reported beside the controls to fix it. */
export const previewTables = defineTask({
  name: 'preview-tables',
  async run(view, { uploads, choices, ...request }: ImportSubmission & ChangesRequest) {
    const draft = await buildImportDraft(view, uploads, choices);
    const { plan, mistake } = await tryPlan(view, draft);
    const { name, noun, label, concept } = draft;
    const tables = draft.read.map((read) => previewTable(read, draft, plan));
    if (plan)
      tables
        .find(({ isCases }) => isCases)
        ?.notes.unshift(...(await listIdNotes(view, draft, plan)));
    return {
      ...{ name, noun, label, concept, mistake },
      classes: plan?.concept ? (plan.concept.classes ?? YES_OR_NO).map(className) : [],
      boxes: plan?.grouped?.group.boxes.map((box) => box.name) ?? null,
      splitsCells: await findWhetherCellsSplit(view, draft),
      classNotes: plan ? listClassNotes(plan) : [],
      cases: draft.tables[0]?.rowCount ?? 0,
      labels: plan?.labels ?? 0,
      tables,
      changes: plan ? previewChanges(draft, plan, request) : null,
      answers: draft.answers ? describeAnswerSheet(draft.answers) : null,
      similar: draft.earlier ? null : await findSimilarTable(view, draft),
    };
  },
});

export const previewTask = defineTask({
  name: 'preview-task',
  async run(view, { uploads }: ImportSubmission) {
    const { plan, warnings, unused } = await planTask(view, uploads);
    return {
      concept: plan.concept!.id,
      labels: plan.labels,
      sources: plan.sources.map(({ data: { name, facts, rules, source } }) => ({
        name,
        facts,
        rules,
        replaces: source !== null,
      })),
      warnings: warnings.slice(0, WARNINGS_SHOWN).map(formatProblem),
      unused,
    };
  },
});
