/** Finds which rows of a grid are data, and cuts them into columns. */
import { formatNumber } from '@/server/counts';
import { PrecedentError, type Problem } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { isMissing, tidy } from '@/server/model/values/spellings';
import { countFilled, encodeCells, isFilled, isNumberCell, showCell } from './grid-cells';
import { countHeaderRows, findHeaderStart, isHeader, joinHeaderRows } from './header';
import { lacksFirstHeader, listCellsAboveNumbers, SAMPLE_ROWS } from './header';
import type { Line, Row } from './header';
import { claim } from './names';
import type { Correction, ReadingNote } from './notes';
import { quoted, makeRefusal, tooLarge } from './refusal';
import type { Cells, Grid } from './table';

/** Where the header and the data are. */
export interface TableLayout {
  readonly headerLine: number;
  readonly headerRows: number;
  readonly lines: readonly number[];
  readonly columns: readonly Cells[];
  readonly warnings: readonly Problem[];
  readonly notes: readonly ReadingNote[];
}

const CODE_FENCE = /^```\w*$/;
const TOTAL = /^(grand )?(totals?|sum|summe|gesamt|totale|totaal|合计|总计):?$/i;

type Warn = (line: number, message: string) => void;

export function layOut(grid: Grid, headerLine?: number, headerRows?: number): TableLayout {
  const { file } = grid;
  const warnings: Problem[] = [];
  const warn: Warn = (line, message) =>
    void warnings.push({ severity: 'warning', message, place: { file, line, column: 1 } });

  const all = listFilledLines(grid);
  const { start, rows, isShifted, notes } = grid.isRecords
    ? { start: 0, rows: 1, isShifted: false, notes: [] }
    : placeHeader(file, all, headerLine, headerRows);
  const first = all[start];
  if (!first) throw noRows(file);
  if (rows === 0 && headerLine === undefined)
    warn(first.line, 'The first row looks like data, so the columns are named by their position.');
  const heading = all.slice(start, start + rows).map(({ row }) => (isShifted ? ['', ...row] : row));
  const header =
    rows > 1 ? joinHeaderRows(heading) : (heading[0] ?? []).map((cell) => [showCell(cell)]);

  const body = all.slice(start + rows);
  const data = grid.isRecords ? body : keepDataRows(body, heading, countFilled(first.row), warn);
  if (data.length === 0) throw noRows(file);
  if (data.length > LIMITS.tableRows) {
    throw tooLarge(file, `${formatNumber(data.length)} rows`, formatNumber(LIMITS.tableRows));
  }

  const width = rows > 0 ? header.length : first.row.length;
  const long = data.find(({ row }) => row.length > width && row.slice(width).some(isFilled));
  if (long) {
    throw makeRefusal(
      { file, line: long.line, column: width + 1 },
      `This row has ${long.row.length} cells, and the table has ${width} columns. ` +
        `Put quotes round a cell that contains ${quoted(grid.separator ?? ',')}, or name the column.`,
    );
  }
  const named = header.findLastIndex((parts) => parts.some(isFilled)) + 1;
  const short = data.find(({ row }) => row.length < named);
  if (short) warn(short.line, 'This row is shorter than the header. Its last values are missing.');

  return {
    headerLine: rows > 0 ? first.line : 0,
    headerRows: rows,
    lines: data.map(({ line }) => line),
    columns: cutColumns(file, header, width, data),
    warnings,
    notes,
  };
}

/** Where the header starts and how many rows it has, with a note on whatever the user did not state. */
function placeHeader(file: string, all: readonly Line[], givenLine?: number, givenRows?: number) {
  const start = givenLine ? all.findIndex(({ line }) => line >= givenLine) : findHeaderStart(all);
  if (!all[start]) throw noRows(file);
  const lines = all.slice(start, start + SAMPLE_ROWS);
  const hasHeader =
    givenLine === undefined ? givenRows !== undefined || isHeader(lines) : givenLine > 0;
  const rows = hasHeader ? (givenRows ?? countHeaderRows(lines)) : 0;
  const isShifted = rows === 1 && lacksFirstHeader(lines);

  const notes: ReadingNote[] = [];
  const place = { file, line: lines[0]!.line, column: 1 };
  const note = (message: string, ...corrections: Correction[]) =>
    notes.push({ kind: 'guessed', message, place, corrections });
  if (start > 0 && !givenLine) {
    const table = { headerLine: all[0]!.line };
    note('The table is taken to start here, and what stands above is left out.', {
      label: `Start on line ${table.headerLine}`,
      table,
    });
  }
  if (rows > 1 && givenRows === undefined) {
    note(`The ${rows} rows from here are read as one header.`, {
      label: 'Take one row as the header',
      table: { headerRows: 1 },
    });
  }
  if (isShifted)
    note(
      'The header is one cell short, so the first column is taken to name the rows, as R writes it. If it is another column that has no name, add that name in the file.',
    );
  return { start, rows, isShifted, notes };
}

function listFilledLines({ rows, lines }: Grid): Line[] {
  const filled: Line[] = [];
  let previous = -1;
  rows.forEach((row, index) => {
    if (!row.some(isFilled) || (row.length === 1 && CODE_FENCE.test(showCell(row[0])))) return;
    filled.push({ row, line: lines[index]!, gap: index - previous - 1 });
    previous = index;
  });
  return filled;
}

function noRows(file: string): PrecedentError {
  return new PrecedentError(
    'bad-input',
    `${file} has no rows of data. A table needs a header, and at least one row under it.`,
  );
}

function keepDataRows(body: Line[], heading: readonly Row[], width: number, warn: Warn): Line[] {
  const footer = body.splice(findFooterStart(body, width));
  if (footer[0]) warn(footer[0].line, 'This looks like a note under the table, and is left out.');
  if (endsInTotals(body))
    warn(body.pop()!.line, 'This looks like a row of totals, and is left out.');
  if (startsWithUnits(body))
    warn(body.shift()!.line, 'This looks like a row of units, and is left out.');
  return body.filter(({ row, line }) => {
    const repeated = heading.some(
      (header) => header.length > 1 && header.every((cell, index) => cell === row[index]),
    );
    if (repeated) warn(line, 'This row repeats the header, and is left out.');
    return !repeated;
  });
}

/** Under the header: words such as "kg" above the numbers, and nothing above anything else. */
function startsWithUnits(body: readonly Line[]): boolean {
  const units = listCellsAboveNumbers(body)
    .map(showCell)
    .filter((cell) => !isMissing(tidy(cell)) && !/\d/.test(cell));
  if (body.length <= 2 || units.length !== countFilled(body[0]!.row)) return false;
  // In a narrow table, one word alone may be a row whose other cell is missing.
  return units.length > 1 || body[0]!.row.length > 2;
}

/** The last row: the word "Total", which no earlier row has there, and then only numbers. */
function endsInTotals(body: readonly Line[]): boolean {
  const [label = '', ...sums] = body.at(-1)?.row.filter(isFilled) ?? [];
  if (!TOTAL.test(showCell(label).trim()) || sums.length === 0 || !sums.every(isNumberCell))
    return false;
  return body.findIndex(({ row }) => row.includes(label)) === body.length - 1;
}

/** Notes under a table stand after an empty line, and have one cell each. */
function findFooterStart(body: readonly Line[], width: number): number {
  if (width < 3) return body.length;
  let start = body.length;
  for (let index = body.length - 1; index > 0 && countFilled(body[index]!.row) === 1; index--) {
    if (body[index]!.gap > body[index - 1]!.gap) start = index;
  }
  return start;
}

function cutColumns(
  file: string,
  header: readonly string[][],
  width: number,
  data: readonly Line[],
): Cells[] {
  const used = new Set(header.flatMap((parts, index) => (parts.some(isFilled) ? [index] : [])));
  for (let index = 0; index < width && used.size <= LIMITS.tableColumns; index++) {
    if (!used.has(index) && data.some(({ row }) => isFilled(row[index]))) used.add(index);
  }
  if (used.size > LIMITS.tableColumns) {
    throw tooLarge(file, `${formatNumber(width)} columns`, formatNumber(LIMITS.tableColumns));
  }
  const rows = data.map(({ row }) => row);
  const taken = new Set<string>();
  return [...used]
    .sort((a, b) => a - b)
    .map((index) => {
      const parts = header[index] ?? [];
      const written = parts.join(' ');
      const base = tidy(written) || `Column ${index + 1}`;
      return {
        name: claim(taken, base, (number) => `${base} (${number})`),
        header: written,
        ...(parts.length > 1 && { headerParts: parts }),
        position: index + 1,
        ...encodeCells(rows, index),
      };
    });
}
