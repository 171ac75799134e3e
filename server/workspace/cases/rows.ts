/** The tasks that the table's page and the API read it with. */
import { isPrecedentError } from '@/server/errors';
import { isQuantity } from '@/server/model/schema/schema';
import { defineTask } from '@/server/workspace/core/task';
import { describeValues, listTests } from '@/server/workspace/review/impact/editor/typed-test';
import { COLUMN } from './address';
import { exportCell, listMembers, showCell } from './column';
import { canCompare, readFilter, sayFilter } from './filters';
import { selectCases } from './select';
import { type CaseTable, listChosenColumns, openTable, type TableRequest } from './table';

const MOST_PEERS = 60;
/** A cell of the page has one line, so the rest of a long text is left to the case's own page. */
const LONGEST_CELL = 300;

function describeRow(table: CaseTable, slot: number) {
  const { id, text } = table.sight.index.cases[slot]!;
  const show = (name: string) => {
    const column = table.columns.get(name);
    return column ? showCell(column, slot) : null;
  };
  const own = table.values.columns.slice(1).filter(({ group }) => group === 'case');
  return {
    id,
    name: show(COLUMN.case)!,
    case: text,
    values: Object.fromEntries(own.map((column) => [column.id, exportCell(column, slot)])),
    hidden: table.sight.hidesLabel(slot),
    label: show(COLUMN.label),
    standing: show(COLUMN.standing)!,
    answers: listMembers(table.columns.get(COLUMN.answers)!.read(slot)).map(String),
    isBulk: show(COLUMN.bulk) !== null,
    outcome: show(COLUMN.outcome),
    rule: show(COLUMN.rule),
    result: show(COLUMN.result),
  };
}

export const listRows = defineTask({
  name: 'list-case-rows',
  async run(view, request: TableRequest & { offset: number; limit: number }) {
    const { offset, limit } = request;
    const table = await openTable(view, request);
    const columns = request.columns ? listChosenColumns(table, request) : undefined;
    const { slots, hidden } = selectCases(table, request);
    return {
      items: slots.slice(offset, offset + limit).map((slot) => ({
        ...describeRow(table, slot),
        cells:
          columns &&
          Object.fromEntries(
            columns.map((one) => [one.id, showCell(one, slot)?.slice(0, LONGEST_CELL) ?? null]),
          ),
      })),
      nextCursor: offset + limit < slots.length ? String(offset + limit) : null,
      total: slots.length,
      hidden,
    };
  },
});

export const listColumns = defineTask({
  name: 'list-case-columns',
  async run(view, request: TableRequest) {
    const columns = [...(await openTable(view, request)).columns.values()];
    return columns.map((column) => ({
      id: column.id,
      header: column.schema.header,
      group: column.group,
      isUsual: column.isUsual,
      isSecret: column.isHidden !== undefined,
      isQuantity: isQuantity(column.schema.type),
      tests: listTests(column.schema.type),
      peers: columns
        .filter((peer) => canCompare(column, peer))
        .slice(0, MOST_PEERS)
        .map(({ id }) => id),
      ...describeValues(column.schema),
    }));
  },
});

/** Each filter in words, or why it cannot be used, so that a page can offer to remove just that one. */
export const sayFilters = defineTask({
  name: 'say-case-filters',
  async run(view, request: TableRequest) {
    const table = await openTable(view, request);
    return (request.where ?? []).map((filter) => {
      try {
        return { filter, words: sayFilter(readFilter(table, filter)), problem: null };
      } catch (error) {
        if (!isPrecedentError(error)) throw error;
        return { filter, words: filter, problem: error.message };
      }
    });
  },
});
