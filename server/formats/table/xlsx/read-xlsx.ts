/** Unpacks a workbook within the limits, and turns each of its sheets into a grid. */
import { unzipSync } from 'fflate';
import { formatNumber } from '@/server/counts';
import { isPrecedentError, PrecedentError, type Problem } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { countFilled } from '../grid-cells';
import type { ReadingNote } from '../notes';
import { megabytes, tooLarge } from '../refusal';
import { setSheetAside } from '../sheets';
import type { Grid, TableFile } from '../table';
import { readSheet, type CellAddress, type SheetContent } from './sheet';
import { readWorkbook, type GetPart } from './workbook';

/** An entry is never inflated beyond the size that the archive declares for it. */
function openArchive({ name: file, bytes }: TableFile): GetPart {
  let unpacked = 0;
  unzipSync(bytes, {
    filter: ({ originalSize }) => {
      unpacked += originalSize;
      return false;
    },
  });
  if (unpacked > LIMITS.tableUnpackedBytes) {
    const limit = megabytes(LIMITS.tableUnpackedBytes);
    throw tooLarge(file, `${megabytes(unpacked)} of data when unpacked`, limit);
  }
  const simplify = (path: string) => path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
  const parts = unzipSync(bytes, { filter: ({ name }) => /\.(xml|rels)$/i.test(name) });
  const byPath = new Map(Object.entries(parts).map(([path, part]) => [simplify(path), part]));
  return (path) => byPath.get(simplify(path));
}

export function readXlsx(upload: TableFile): Grid[] {
  const { name: file } = upload;
  try {
    const getPart = openArchive(upload);
    const workbook = readWorkbook(getPart);
    let earlierCells = 0;
    return workbook.sheets.map(({ name, path, isHidden }) => {
      // Rows are padded to one width, so the limit is on the rectangle from A1 to the furthest cell.
      let cells = 0;
      const content = readSheet(getPart(path)!, workbook, (lines, columns) => {
        cells = lines * columns;
        if (earlierCells + cells <= LIMITS.tableCells) return;
        throw tooLarge(
          file,
          `at least ${formatNumber(earlierCells + cells)} cells`,
          formatNumber(LIMITS.tableCells),
        );
      });
      earlierCells += cells;
      const grid = buildGrid(
        name,
        workbook.sheets.length > 1 ? `${file} (${name})` : file,
        content,
      );
      return isHidden ? setSheetAside(grid, 'it is hidden') : grid;
    });
  } catch (error) {
    if (isPrecedentError(error)) throw error;
    throw new PrecedentError(
      'bad-input',
      `${file} is damaged or is not an XLSX workbook. Open it and save it again as XLSX or CSV.`,
    );
  }
}

/** Gives a merged cell's value to all the cells that it covers, but does not spread a title or a footnote. */
function fillMerges({ rows, merges }: SheetContent, lastLine: number, width: number): void {
  const starts = new Set(merges.map(([first]) => first.line));
  const lone = new Set([...starts].filter((line) => countFilled(rows.get(line) ?? []) < 2));
  // Merged cells never overlap in a sound file, so together they cover the sheet at most once.
  let room = lastLine * width;
  for (const [first, last] of merges) {
    const value = rows.get(first.line)?.[first.column - 1];
    if (
      value === undefined ||
      (lone.has(first.line) && last.column > first.column && first.column === 1)
    )
      continue;
    const end = Math.max(first.column, Math.min(last.column, width));
    for (let line = first.line; line <= Math.min(last.line, lastLine); line++) {
      if ((room -= end - first.column + 1) < 0) throw new Error('Merged cells overlap.');
      const row = rows.get(line);
      for (let column = first.column; row && column <= end; column++) row[column - 1] ??= value;
    }
  }
}

function buildGrid(name: string, file: string, content: SheetContent): Grid {
  const lastLine = [...content.rows.keys()].reduce((most, line) => Math.max(most, line), 0);
  const width = [...content.rows.values()].reduce((most, row) => Math.max(most, row.length), 0);
  fillMerges(content, lastLine, width);
  const lines = Array.from({ length: lastLine }, (_, index) => index + 1);
  const rows = lines.map((line) => {
    const row = content.rows.get(line) ?? [];
    for (let column = 0; row.length > 0 && column < width; column++) row[column] ??= '';
    return row;
  });
  return {
    name,
    file,
    rows,
    lines,
    warnings: listWarnings(file, content),
    notes: noteHidden(file, content, width),
  };
}

function listWarnings(file: string, { uncalculated, impossibleDates }: SheetContent): Problem[] {
  const warnOnce = <Cell extends CellAddress>(
    [first, ...others]: readonly Cell[],
    describe: (cell: Cell, more: string) => string,
  ): Problem[] => {
    if (!first) return [];
    const message = describe(
      first,
      others.length > 0 ? `, like ${formatNumber(others.length)} more` : '',
    );
    return [
      { severity: 'warning', message, place: { file, line: first.line, column: first.column } },
    ];
  };
  return [
    ...warnOnce(
      uncalculated,
      (_, more) =>
        `This formula has no stored result and counts as missing${more}. Open the file in a spreadsheet program and save it, so that its formulas are calculated.`,
    ),
    ...warnOnce(
      impossibleDates,
      ({ number }, more) =>
        `This cell is formatted as a date, but its number ${number} is no date. It counts as missing${more}.`,
    ),
  ];
}

function noteHidden(file: string, content: SheetContent, width: number): ReadingNote[] {
  const lines = content.hiddenLines.filter((line) => content.rows.has(line));
  const columns = content.hiddenColumns.filter(([first]) => first <= width);
  const note = (what: string, line: number, column: number): ReadingNote => ({
    kind: 'caution',
    message: `${what} read like any other. To leave out what is hidden, delete it in the file.`,
    place: { file, line, column },
    corrections: [],
  });
  const others =
    lines.length > 1 ? `, as are ${formatNumber(lines.length - 1)} more. Each is` : ', and is';
  return [
    ...lines.slice(0, 1).map((line) => note(`This row is hidden${others}`, line, 1)),
    ...columns.slice(0, 5).map(([first]) => note('This column is hidden, and is', 1, first)),
  ];
}
