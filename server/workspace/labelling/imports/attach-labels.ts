/** The Labels export has ids and labels but no facts, so its labels go to the rows of another table. */
import { formatNumber } from '@/server/counts';
import { findKey, keyed } from '@/server/formats/table/joins';
import { matchColumnName } from '@/server/formats/table/read';
import { quoted } from '@/server/formats/table/refusal';
import { getCellValue, type Column, type Table } from '@/server/formats/table/table';
import { countSpellings } from './kept-tables';
import type { ReadTable } from './reading';

/** What the facts call each row of a table of cases. */
function listRowIds({ table, choice }: ReadTable, noun: string): readonly string[] {
  const chosen = choice.id ? matchColumnName(table!.columns, choice.id) : undefined;
  return keyed(table!, choice.id === null ? undefined : (chosen ?? findKey(table!, [])), noun).ids;
}

/** Says which of a file's ids are those of no case. */
export function warnOfStrayIds(file: string, named: Iterable<string>, ids: readonly string[]) {
  const known = new Set(ids);
  const stray = [...named].filter((id) => !known.has(id));
  if (stray.length === 0) return [];
  const more = stray.length > 1 ? ` and ${formatNumber(stray.length - 1)} more` : '';
  const message = `${file} names ${quoted(stray[0]!)}${more}, which the table of cases does not have. What it says about them is not imported.`;
  return [{ severity: 'warning', message } as const];
}

/** The cases with a further column of this name, which holds the labels. */
export function attachLabels(cases: ReadTable, noun: string, from: Table, name: string): ReadTable {
  const [idColumn, labels] = from.columns as [Column, Column];
  const rows = new Map(keyed(from, idColumn, noun).ids.map((id, row) => [id, row]));
  const ids = listRowIds(cases, noun);
  const places = new Map<string, number>([['', 0]]);
  const cells = Int32Array.from(ids, (id) => {
    const label = String((rows.has(id) ? getCellValue(labels, rows.get(id)!) : null) ?? '');
    if (!places.has(label)) places.set(label, places.size);
    return places.get(label)!;
  });
  const spellings = [...places.keys()];
  const table = cases.table!;
  const column: Column = {
    ...{ name, header: name, position: table.columns.length + 1, type: 'category' },
    ...{ spellings, cells, counts: countSpellings(cells, spellings.length) },
    meanings: spellings.map((text) => text || null),
  };
  const columns = [...table.columns.filter((one) => one.name !== name), column];
  const warnings = [...table.warnings, ...warnOfStrayIds(from.file, rows.keys(), ids)];
  return { ...cases, table: { ...table, columns, warnings } };
}
