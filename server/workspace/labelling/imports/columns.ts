/**
 * The columns of an imported source, and changing one of them. A change is planned as an update that
 * brings no file: the stored cells are read again, and all else follows as it does in an import.
 */
import { PrecedentError } from '@/server/errors';
import type { Schema } from '@/server/model/schema/schema';
import { loadCalculatedTables } from '@/server/workspace/data/calculated-columns/draft';
import { calculateSchema } from '@/server/workspace/data/tables/calculate-schema';
import { defineCommand } from '@/server/workspace/core/command';
import { defineTask } from '@/server/workspace/core/task';
import { requireFound, type View } from '@/server/workspace/core/view';
import { currentRelease } from '@/server/workspace/data/rule-base/releases';
import type { ColumnChoice } from '@/server/workspace/data/tables/choices';
import { ColumnChanged } from '@/server/workspace/data/tables/events';
import { loadSourceSchema } from '@/server/workspace/data/tables/load-schema';
import { summariseColumn } from './column-summary';
import { carryOutPlan, type ImportPlan, listPlanContents, loadPlanState } from './commands';
import { buildImportDraft, loadEarlierImport } from './draft';
import { restoreColumn } from './kept-tables';
import { tryPlan } from './preview';
import { previewChanges } from './preview-changes';
import { listReleasedColumns } from './released-columns';

export const listSourceColumns = defineTask({
  name: 'list-source-columns',
  async run(view, { source }: { source: number }) {
    const { stored, dataset, choices } = await loadEarlierImport(view, source);
    const schema = await loadSourceSchema(view, stored);
    const released = await listReleasedColumns(view);
    const tables = dataset.tables.map(({ name, key, ids, columns }, at) => {
      const described = schema.tables[at]!.columns;
      const chosen = choices.tables?.find((one) => one.name === name)?.columns;
      const listed = columns.map((column, index) => ({
        ...summariseColumn(restoreColumn(column, index)),
        role: described.find(({ header }) => header === column.name)?.role ?? 'shown',
        /** It differs from `role` for an id that joins nothing, which has no facts. */
        chosenRole: chosen?.find((one) => one.name === column.name)?.role ?? 'usable',
        link: column.link === undefined ? null : dataset.tables[column.link]!.name,
        release: released.get(column.predicate ?? '') ?? null,
      }));
      const leftOut = described
        .filter(({ role }) => role === 'left-out')
        .map(({ header }) => header);
      return { name, id: key, rows: ids.length, columns: listed, leftOut };
    });
    return { name: stored.name, revision: stored.revision, tables };
  },
});

interface ColumnChange {
  readonly source: number;
  readonly table: string;
  readonly change: ColumnChoice;
  /** The revision of the source whose preview the member saw. */
  readonly basedOn?: number;
}

async function planChange(view: View, { source, table: name, change, basedOn }: ColumnChange) {
  const choices = { source, label: null, tables: [{ name, columns: [change] }] };
  const draft = await buildImportDraft(view, [], choices);
  if (basedOn !== undefined && basedOn !== draft.earlier!.stored.revision)
    throw new PrecedentError('conflict', 'The table was changed meanwhile. Look at it again.');
  const table = requireFound(
    draft.tables.find((one) => one.name === name),
    `table “${name}”`,
  );
  const column = requireFound(
    table.columns.find((one) => one.name === change.name),
    `column “${change.name}” in “${name}”`,
  );
  if (draft.keys.get(table) === column.name)
    throw new PrecedentError(
      'bad-input',
      'The id column can be changed only by importing the table again.',
    );
  return { draft, table, column, ...(await tryPlan(view, draft)) };
}

/** The names of the calculated columns whose formulas would no longer fit the table. */
async function listBrokenFormulas(view: View, source: number, { tables }: Schema) {
  const { imported, columns, problems } = await loadCalculatedTables(view);
  const others = imported.filter((one) => one.source !== source);
  const changed = [...others, ...tables.map((table) => ({ source, table }))];
  const later = calculateSchema(changed, columns).problems;
  return columns
    .filter(({ predicate }) => later.has(predicate) && !problems.has(predicate))
    .map(({ header }) => header);
}

export const previewColumnChange = defineTask({
  name: 'preview-column-change',
  async run(view, input: ColumnChange) {
    const { draft, table, column, plan, mistake } = await planChange(view, input);
    const changes = plan && previewChanges(draft, plan, {});
    const own = changes?.tables.find(({ name }) => name === table.name);
    return {
      mistake,
      revision: draft.earlier!.stored.revision,
      column: summariseColumn(column),
      notes: [...new Set([...table.questions, ...table.notes])],
      factsBefore: draft.earlier!.stored.facts,
      factsAfter: plan?.facts ?? null,
      changed: own?.changed ?? 0,
      examples: own?.examples ?? [],
      brokenFormulas: plan ? await listBrokenFormulas(view, input.source, plan.schema) : [],
      flagged: changes?.flagged ?? 0,
    };
  },
});

interface PreparedChange extends ColumnChange {
  readonly plan: ImportPlan;
  /** The latest release when the change was checked against the released rules. */
  readonly release: number;
}

export const prepareColumnChange = defineTask({
  name: 'prepare-column-change',
  async run(view, input: ColumnChange): Promise<PreparedChange> {
    const { plan, mistake } = await planChange(view, input);
    if (mistake !== null) throw new PrecedentError('conflict', mistake);
    return { ...input, plan: plan.store(), release: await currentRelease(view) };
  },
});

export const changeColumn = defineCommand({
  name: 'ChangeColumn',
  permission: 'curate',
  contents: ({ plan }: PreparedChange) => listPlanContents(plan),
  load: (view, { plan }) => Promise.all([loadPlanState(view, plan), currentRelease(view)]),
  decide({ source, table, change, plan, release }, [state, latest]) {
    if (release !== latest)
      throw new PrecedentError(
        'conflict',
        'Rules were released meanwhile. Look at the change again.',
      );
    const { events } = carryOutPlan(plan, state);
    if (events.length === 0) return [];
    return [...events, ColumnChanged.with({ source, table, change, choices: plan.table!.choices })];
  },
});
