import { PrecedentError, type Problem } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { claim, mayNameAnId, namesAnId } from './names';
import { parseNumber } from '@/server/model/values/numbers';
import { count, quoted, makeRefusal, tooLarge } from './refusal';
import { isMissing, tidy } from '@/server/model/values/spellings';
import { showCell } from './grid-cells';
import type { Cells, Grid } from './table';

type Row = readonly string[];
interface Line {
  readonly row: Row;
  readonly line: number;
  /** How many empty rows stand directly above it. */
  readonly gap: number;
}

/** Where the header and the data are. */
export interface TableLayout {
  readonly headerLine: number;
  readonly headerRows: number;
  readonly lines: readonly number[];
  readonly columns: readonly Cells[];
  readonly warnings: readonly Problem[];
}

const SAMPLE_ROWS = 50;
const LONGEST_PREAMBLE = 20;
const CODE_FENCE = /^```\w*$/;
const TOTAL = /^(grand )?(totals?|sum|summe|gesamt|totale|totaal|合计|总计):?$/i;

const isFilled = (cell: string | undefined) => cell !== undefined && cell.trim() !== '';
const filled = (row: Row) => row.filter(isFilled).length;
const isNumber = (cell = '') =>
  (parseNumber(cell.trim(), '.') ?? parseNumber(cell.trim(), ',')) !== null;

export function layOut(grid: Grid, headerLine: number | undefined): TableLayout {
  const { file } = grid;
  const warnings: Problem[] = [];
  const warn = (line: number, message: string) =>
    warnings.push({ severity: 'warning', message, place: { file, line, column: 1 } });

  const all = filledLines(grid);
  const start = headerLine ? all.findIndex(({ line }) => line >= headerLine) : firstOfTable(all);
  const first = all[start];
  if (!first) throw noRows(file);
  const hasHeader = headerLine === undefined ? isHeader(all.slice(start)) : headerLine > 0;
  if (!hasHeader && headerLine === undefined) {
    warn(first.line, 'The first row looks like data, so the columns are named by their position.');
  }
  const header = hasHeader ? first.row : [];

  const body = all.slice(start + Number(hasHeader));
  const footer = body.splice(footerStart(body, filled(first.row)));
  if (footer[0]) warn(footer[0].line, 'This looks like a note under the table, and is left out.');
  if (isTotal(body)) warn(body.pop()!.line, 'This looks like a row of totals, and is left out.');
  if (isUnits(body)) warn(body.shift()!.line, 'This looks like a row of units, and is left out.');
  const data = body.filter(({ row, line }) => {
    const repeated = header.length > 1 && header.every((cell, index) => cell === row[index]);
    if (repeated) warn(line, 'This row repeats the header, and is left out.');
    return !repeated;
  });
  if (data.length === 0) throw noRows(file);
  if (data.length > LIMITS.tableRows) {
    throw tooLarge(file, `${count(data.length)} rows`, count(LIMITS.tableRows));
  }

  const width = hasHeader ? header.length : first.row.length;
  const long = data.find(({ row }) => row.length > width && row.slice(width).some(isFilled));
  if (long) {
    throw makeRefusal(
      { file, line: long.line, column: width + 1 },
      `This row has ${long.row.length} cells, and the table has ${width} columns. ` +
        `Put quotes round a cell that contains ${quoted(grid.separator ?? ',')}, or name the column.`,
    );
  }
  const named = header.findLastIndex(isFilled) + 1;
  const short = data.find(({ row }) => row.length < named);
  if (short) warn(short.line, 'This row is shorter than the header. Its last values are missing.');

  return {
    headerLine: hasHeader ? first.line : 0,
    headerRows: Number(hasHeader),
    lines: data.map(({ line }) => line),
    columns: columnsOf(file, header, width, data),
    warnings,
  };
}

function filledLines({ rows, lines }: Grid): Line[] {
  let previous = -1;
  return rows.flatMap((cells, index) => {
    const row = cells.map(showCell);
    if (!row.some(isFilled) || (row.length === 1 && CODE_FENCE.test(row[0]!))) return [];
    const gap = index - previous - 1;
    previous = index;
    return [{ row, line: lines[index]!, gap }];
  });
}

function noRows(file: string): PrecedentError {
  return new PrecedentError(
    'bad-input',
    `${file} has no rows of data. A table needs a header, and at least one row under it.`,
  );
}

/** Skips titles and notes: rows that are much emptier than the table under them. */
function firstOfTable(all: readonly Line[]): number {
  const sample = all.slice(0, SAMPLE_ROWS);
  const fullest = sample.reduce((most, { row }) => Math.max(most, filled(row)), 0);
  const lengths = sample.map(({ row }) => row.findLastIndex(isFilled) + 1).sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1] ?? 0;
  const index = sample.slice(0, LONGEST_PREAMBLE).findIndex(({ row }, at) => {
    if (row.length < usual || row[0]!.startsWith('# ')) return false;
    const next = sample[at + 1];
    if (!next || filled(row) === fullest) return true;
    const nextMayBeHeader = filled(next.row) > filled(row) && !next.row.some(isNumber);
    if (nextMayBeHeader && next.gap > 0) return false;
    // An index column often has no name.
    return filled(row) > usual / 2 || (usual === 2 && isFilled(row[1]));
  });
  return Math.max(index, 0);
}

/** The first row is data if it has a number wherever the rows under it have numbers. */
function isHeader(lines: readonly Line[]): boolean {
  const header = lines[0]!.row;
  if (namesAnId(header[0]!) || mayNameAnId(header[0]!)) return true;
  const aboveNumbers = cellsAboveNumbers(lines);
  const years = aboveNumbers.every((cell) => /^(19|20)\d\d$/.test(cell));
  const numbered = aboveNumbers.every((cell, at) => Number(cell) === Number(aboveNumbers[0]) + at);
  return years || (numbered && aboveNumbers.length > 1) || !aboveNumbers.every(isNumber);
}

/** The cells of the first row that have nothing but numbers under them. */
function cellsAboveNumbers(lines: readonly Line[]): string[] {
  const sample = lines.slice(1, SAMPLE_ROWS);
  return (lines[0]?.row ?? []).filter((_, index) => {
    const cells = sample.map(({ row }) => tidy(row[index] ?? '')).filter((x) => !isMissing(x));
    return cells.length > 0 && cells.every(isNumber);
  });
}

/** Under the header: words such as "kg" above the numbers, and nothing above anything else. */
function isUnits(body: readonly Line[]): boolean {
  const units = cellsAboveNumbers(body).filter(
    (cell) => !isMissing(tidy(cell)) && !/\d/.test(cell),
  );
  if (body.length <= 2 || units.length !== filled(body[0]!.row)) return false;
  // In a narrow table, one word alone may be a row whose other cell is missing.
  return units.length > 1 || body[0]!.row.length > 2;
}

/** The last row: the word "Total", which no earlier row has there, and then only numbers. */
function isTotal(body: readonly Line[]): boolean {
  const [label = '', ...sums] = body.at(-1)?.row.filter(isFilled) ?? [];
  if (!TOTAL.test(label.trim()) || sums.length === 0 || !sums.every(isNumber)) return false;
  return body.findIndex(({ row }) => row.includes(label)) === body.length - 1;
}

/** Notes under a table stand after an empty line, and have one cell each. */
function footerStart(body: readonly Line[], width: number): number {
  if (width < 3) return body.length;
  let start = body.length;
  for (let index = body.length - 1; index > 0 && filled(body[index]!.row) === 1; index--) {
    if (body[index]!.gap > body[index - 1]!.gap) start = index;
  }
  return start;
}

function columnsOf(file: string, header: Row, width: number, data: readonly Line[]): Cells[] {
  const used = new Set(header.flatMap((cell, index) => (isFilled(cell) ? [index] : [])));
  for (let index = 0; index < width && used.size <= LIMITS.tableColumns; index++) {
    if (!used.has(index) && data.some(({ row }) => isFilled(row[index]))) used.add(index);
  }
  if (used.size > LIMITS.tableColumns) {
    throw tooLarge(file, `${count(width)} columns`, count(LIMITS.tableColumns));
  }
  const taken = new Set<string>();
  return [...used]
    .sort((a, b) => a - b)
    .map((index) => {
      const written = header[index] ?? '';
      const base = tidy(written) || `Column ${index + 1}`;
      const name = claim(taken, base, (number) => `${base} (${number})`);
      return { name, header: written, position: index + 1, ...encode(data, index) };
    });
}

function encode(data: readonly Line[], column: number) {
  const indexes = new Map<string, number>();
  const counts: number[] = [];
  const cells = new Int32Array(data.length);
  for (let row = 0; row < data.length; row++) {
    const spelling = data[row]!.row[column] ?? '';
    let index = indexes.get(spelling);
    if (index === undefined) indexes.set(spelling, (index = counts.push(0) - 1));
    counts[index]!++;
    cells[row] = index;
  }
  return { spellings: [...indexes.keys()], counts, cells };
}
