import { formatProblem, isPrecedentError } from '@/server/errors';
import { presentTexts, valueCounts } from '@/server/formats/table/spellings';
import { getCellText, type Column } from '@/server/formats/table/table';
import { formatDate } from '@/server/model/values/dates';
import { className, YES_OR_NO } from '@/server/workspace/data/concepts/classes';
import { defineTask } from '@/server/workspace/core/task';
import { cellChanges, counterpart } from '@/server/workspace/data/tables/changes';
import type { ImportChoices, Upload } from '@/server/workspace/data/tables/choices';
import { type ImportDraft, buildImportDraft, refuseOpenQuestions } from './draft';
import { takesMoreRows } from './more-rows';
import { planTables, type TablePlan } from './plan-table';
import { planTask } from './plan-task';
import type { ReadTable } from './reading';

export interface ImportSubmission {
  readonly uploads: readonly Upload[];
  readonly choices: ImportChoices;
}

const ROWS_SHOWN = 5;
const ITEMS_SHOWN = 8;
const LONGEST_CELL = 80;

const short = (text: string) =>
  text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text;

function rangeOf({ type, meanings }: Column): string | null {
  const numbers = meanings.filter((value) => typeof value === 'number');
  if (numbers.length === 0) return null;
  const ends = [numbers.reduce((a, b) => Math.min(a, b)), numbers.reduce((a, b) => Math.max(a, b))];
  return ends.map(type === 'date' ? formatDate : String).join(' to ');
}

function previewColumn(column: Column, { table, choice }: ReadTable, plan?: TablePlan) {
  const own = choice.columns?.find(({ name }) => name === column.name);
  const values = column.type === 'category' ? valueCounts(column) : [];
  const merged = values.filter(({ spellings }) => spellings.length > 1);
  const join = plan?.mapping.joins.find((one) => one.column === column);
  return {
    name: column.name,
    type: column.type,
    omit: own?.omit ?? false,
    role: own?.role ?? 'usable',
    keptApart: own?.mergeSpellings === false,
    decimalMark: presentTexts(column).some((text) => text && /[.,]/.test(text))
      ? (column.decimalMark ?? null)
      : null,
    dateOrder: column.dateOrder ?? null,
    /** A date whose order has to be chosen. */
    question: table?.questions.find((one) => one.column === column.name)?.example ?? null,
    missing: column.counts.reduce(
      (sum, count, at) => (column.meanings[at] === null ? sum + count : sum),
      0,
    ),
    distinct: values.length,
    values: values
      .slice(0, ITEMS_SHOWN)
      .map(({ value, count }) => ({ value: short(value), count })),
    merged: merged.slice(0, ITEMS_SHOWN).map(({ value, spellings }) => ({
      value: short(value),
      spellings: spellings.slice(0, ITEMS_SHOWN).map(short),
    })),
    moreMerged: Math.max(0, merged.length - ITEMS_SHOWN),
    range: rangeOf(column),
    join: join ? { table: join.to.table.name, unmatched: join.unmatched } : null,
    cells: Array.from(column.cells.slice(0, ROWS_SHOWN), (_, row) =>
      short(getCellText(column, row)),
    ),
  };
}

function previewTable(read: ReadTable, draft: ImportDraft, plan?: TablePlan) {
  const { sheet, upload, choice, table, mistake } = read;
  return {
    sheet,
    file: upload.name,
    omit: choice.omit ?? false,
    isCases: table !== undefined && table === draft.tables[0],
    mistake: mistake ?? null,
    encoding: read.encoding ?? null,
    separator: read.separator ?? null,
    headerLine: table?.headerLine ?? choice.headerLine ?? null,
    rows: table?.rowCount ?? 0,
    id: (table && draft.keys.get(table)) ?? null,
    warnings: table?.warnings.slice(0, ITEMS_SHOWN).map(formatProblem) ?? [],
    columns: table?.columns.map((column) => previewColumn(column, read, plan)) ?? [],
  };
}

function previewChanges(
  { earlier }: ImportDraft,
  { changes, dataset, plan, flagged, withdrawn }: TablePlan,
) {
  if (!earlier || !changes) return null;
  const some = (ids: readonly string[]) => ({
    count: ids.length,
    ids: ids.slice(0, ITEMS_SHOWN).map(short),
  });
  const tables = changes.map(({ added, removed, changed, ...rest }, at) => ({
    ...rest,
    added: some(added),
    removed: some(removed),
    changed: changed.length,
    examples: changed.slice(0, ITEMS_SHOWN).map((id) => {
      const table = dataset.tables[at]!;
      const cells = cellChanges(counterpart(table, dataset, earlier.dataset)!, table, id);
      return {
        id,
        cells: cells.map((cell) => ({
          ...cell,
          before: short(cell.before),
          after: short(cell.after),
        })),
      };
    }),
  }));
  const revised = plan.revisions.flatMap((revision) => revision.revised);
  return {
    tables,
    flagged,
    withdrawn,
    takesMoreRows: takesMoreRows(earlier.dataset),
    relabelled: revised.filter(({ label }) => label).length,
  };
}

/** All that an import would do. What stands in its way is reported beside the controls to mend it. */
export const previewTables = defineTask({
  name: 'preview-tables',
  async run(view, { uploads, choices }: ImportSubmission) {
    const draft = await buildImportDraft(view, uploads, choices);
    let plan: TablePlan | undefined;
    let mistake: string | null = null;
    try {
      plan = await planTables(view, draft);
      refuseOpenQuestions(draft);
    } catch (error) {
      if (!isPrecedentError(error)) throw error;
      mistake = error.message;
    }
    const { name, noun, label, concept } = draft;
    return {
      ...{ name, noun, label, concept, mistake },
      classes: plan?.concept ? (plan.concept.classes ?? YES_OR_NO).map(className) : [],
      cases: draft.tables[0]?.rowCount ?? 0,
      labels: plan?.plan.labels ?? 0,
      tables: draft.read.map((read) => previewTable(read, draft, plan)),
      changes: plan ? previewChanges(draft, plan) : null,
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
      warnings: warnings.slice(0, ITEMS_SHOWN).map(formatProblem),
      unused,
    };
  },
});
