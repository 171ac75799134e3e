/** What is done with some of the table's cases, short of changing them: listing them and exporting them. */
import { PrecedentError } from '@/server/errors';
import { claim } from '@/server/formats/table/names';
import { makeLazyRows, streamCsv } from '@/server/formats/table/write';
import { streamXlsx } from '@/server/formats/table/xlsx/write-xlsx';
import { LIMITS } from '@/server/limits';
import { formatCount } from '@/server/counts';
import { defineFileTask } from '@/server/workspace/core/file-task';
import { defineTask } from '@/server/workspace/core/task';
import { isPresent } from '@/server/workspace/labelling/labels/instance';
import { COLUMN } from './address';
import { exportCell } from './column';
import { selectCases } from './select';
import { type CaseTable, listChosenColumns, openTable, type TableRequest } from './table';

/** The cases that are named in `only`, or else all that the query finds but those in `except`. */
interface Selection {
  readonly only?: readonly string[];
  readonly except?: readonly string[];
  /** How many cases the member saw selected. If the query now finds another number, nothing is done. */
  readonly expected?: number;
}

function listSelected(table: CaseTable, request: TableRequest & Selection): readonly number[] {
  const { only, except, expected } = request;
  const { index } = table.sight;
  const left = new Set(except);
  const slots = only
    ? [...new Set(only)].map((id) => {
        const slot = index.findSlot(id);
        if (slot !== undefined && isPresent(index.cases[slot]!)) return slot;
        throw new PrecedentError('not-found', `There is no case ${id}.`);
      })
    : selectCases(table, request).slots.filter((slot) => !left.has(index.cases[slot]!.id));
  if (expected === undefined || expected === slots.length) return slots;
  const now = formatCount(slots.length, 'case');
  throw new PrecedentError('conflict', `The selection now has ${now}. Look at it again first.`);
}

export const resolveSelection = defineTask({
  name: 'resolve-case-selection',
  async run(view, request: TableRequest & Selection): Promise<string[]> {
    const table = await openTable(view, request);
    const slots = listSelected(table, request);
    if (slots.length <= LIMITS.casesAtOnce)
      return slots.map((at) => table.sight.index.cases[at]!.id);
    const most = formatCount(LIMITS.casesAtOnce, 'case');
    const message = `At most ${most} can be changed at once. Narrow the filter, and do the rest afterwards.`;
    throw new PrecedentError('too-large', message);
  },
});

/** It runs in the threads of pages, because those already hold the table that is on the screen. */
export const exportCases = defineFileTask({
  name: 'export-cases',
  async open(view, request: TableRequest & Selection & { format: 'csv' | 'xlsx' }) {
    const table = await openTable(view, request);
    const slots = listSelected(table, request);
    const columns = listChosenColumns(table, request);
    // A reader of the file must be able to tell a hidden label, or one given in bulk, from the others.
    const [standing, bulk] = [COLUMN.standing, COLUMN.bulk].map((id) => table.columns.get(id));
    const marks = [
      slots.some(table.sight.hidesLabel) && standing,
      slots.some((slot) => bulk?.read(slot) !== undefined) && bulk,
    ];
    for (const mark of marks) if (mark && !columns.includes(mark)) columns.push(mark);
    const taken = new Set<string>();
    const headers = columns.map(({ schema: { header } }) =>
      claim(taken, header, (n) => `${header} (${n})`),
    );
    const rows = makeLazyRows(function* () {
      yield headers;
      for (const slot of slots) yield columns.map((column) => exportCell(column, slot));
    });
    return request.format === 'csv' ? streamCsv({ rows }) : streamXlsx([{ name: 'cases', rows }]);
  },
});
