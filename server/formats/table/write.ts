import { stringify } from 'csv-stringify/sync';
import { PrecedentError } from '@/server/errors';
import { formatDate } from '@/server/model/values/dates';
import { showCell } from './grid-cells';
import { count } from './refusal';
import type { GridCell, TypedCell } from './table';

export type OutputCell = GridCell | null;

export interface OutputSheet {
  readonly name: string;
  /** The header comes first. */
  readonly rows: readonly (readonly OutputCell[])[];
}

/** Text that a spreadsheet would run as a formula, and text that looks as if we had guarded it. */
const FORMULA = /^'*\s*[=+\-@]|^'*[\t\r]/;
const NEGATIVE_NUMBER = /^-\d+([.,]\d+)?$/;
/** Excel counts a 29 February 1900 that never was, so its earlier dates are a day out. */
const EXCEL = { rows: 1_048_576, cellLength: 32_767, nameLength: 31, firstDate: 19_000_301 };
const COLUMN_WIDTH = 19;

/** A leading apostrophe makes a spreadsheet take the cell as text (OWASP, "CSV Injection"). */
function guard(text: string): string {
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
}

/** Undoes the guard, so that an export is imported as the same cells. */
export function unguard(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** UTF-8 with a byte-order mark, without which Excel assumes a local code page. */
export function writeCsv({ rows }: Pick<OutputSheet, 'rows'>): Uint8Array {
  const text = stringify(rows as OutputCell[][], {
    bom: true,
    record_delimiter: 'windows',
    // Excel splits at semicolons in many countries, which would start a new, unguarded cell.
    quoted_match: /^\s|[\n\r;\t]/,
    cast: { string: guard, object: (cell) => guard(showCell(cell as unknown as TypedCell)) },
  });
  return new TextEncoder().encode(text);
}

/** The names that sheets get in a workbook. Excel takes names that differ only in case for one. */
export function nameSheets(wanted: readonly string[]): string[] {
  const taken = new Set(['history']);
  return wanted.map((name) => {
    const plain = name.replace(/[\\/?*[\]:']/g, ' ').slice(0, EXCEL.nameLength - 4);
    const base = plain.trim() || 'Sheet';
    let free = base;
    for (let number = 2; taken.has(free.toLowerCase()); number++) free = `${base} ${number}`;
    taken.add(free.toLowerCase());
    return free;
  });
}

/** One row for a terminal or a pipe, without its line end. Text is guarded as in a file. */
export function writeCsvLine(row: readonly OutputCell[]): string {
  const cells = row.map((cell) => (typeof cell === 'string' ? guard(cell) : showCell(cell ?? '')));
  return cells
    .map((cell) => (/^\s|[",\n\r;\t]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell))
    .join();
}

/** Every text is stored as a string cell, which a spreadsheet never evaluates. */
export async function writeXlsx(sheets: readonly OutputSheet[]): Promise<Uint8Array> {
  const { default: writeWorkbook } = await import('write-excel-file/universal');
  const names = nameSheets(sheets.map(({ name }) => name));
  const workbook = sheets.map(({ rows }, at) => {
    if (rows.length > EXCEL.rows) throw beyondExcel(`${count(EXCEL.rows)} rows in a sheet`);
    return {
      sheet: names[at]!,
      stickyRowsCount: 1,
      // A date in a column that is too narrow shows as ####.
      columns: rows[0]?.map(() => ({ width: COLUMN_WIDTH })),
      data: rows.map((row, index) => row.map((cell) => toXlsxCell(cell, index === 0))),
    };
  });
  return new Uint8Array(await (await writeWorkbook(workbook).toBlob()).arrayBuffer());
}

function toXlsxCell(cell: OutputCell, isHeader: boolean) {
  if (cell === null || cell === '') return null;
  if (typeof cell === 'number') return cell;
  if (typeof cell === 'object') return toTypedXlsxCell(cell);
  if (cell.length > EXCEL.cellLength) {
    throw beyondExcel(`${count(EXCEL.cellLength)} characters in a cell`);
  }
  return { value: cell, type: String, ...(isHeader && { fontWeight: 'bold' as const }) };
}

/** A spreadsheet holds dates and times as a number of days, and tells them apart by their format. */
function toTypedXlsxCell(cell: TypedCell) {
  const { type, value, unit } = cell;
  const number = (days: number, format?: string) => ({ value: days, type: Number, format });
  if (type === 'number') {
    if (unit === '%') return number(value, '0.0#%');
    return number(value, unit ? `General" ${unit.replace(/["<>&]/g, '')}"` : undefined);
  }
  const cannotBeShown = type === 'date' ? value < EXCEL.firstDate : value < 0;
  if (cannotBeShown || (type === 'time' && value >= 24))
    return { value: showCell(cell), type: String };
  if (type !== 'date') return number(value / 24, type === 'time' ? 'hh:mm:ss' : '[h]:mm:ss');
  const [day, clock] = formatDate(value).split(' ');
  const date = new Date(`${day}T${clock ?? '00:00:00'}Z`);
  return { value: date, type: Date, format: clock ? 'yyyy-mm-dd hh:mm:ss' : 'yyyy-mm-dd' };
}

function beyondExcel(limit: string): PrecedentError {
  return new PrecedentError('too-large', `XLSX holds at most ${limit}. Export as CSV instead.`);
}
