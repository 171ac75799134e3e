/** Finds a table's header among its first rows: under any titles, of one row or of several. */
import { parseAmount } from '@/server/model/values/amounts';
import { parseDate } from '@/server/model/values/dates';
import { isMissing, isNoQuantity, tidy } from '@/server/model/values/spellings';
import { countFilled, isFilled, isNumberCell, showCell } from './grid-cells';
import { mayNameAnId, namesAnId, slugify } from './names';
import type { GridCell } from './table';

export type Row = readonly GridCell[];

/** A row that has content. */
export interface Line {
  readonly row: Row;
  readonly line: number;
  /** How many empty rows stand directly above it. */
  readonly gap: number;
}

export const SAMPLE_ROWS = 50;
const LONGEST_PREAMBLE = 20;
const MOST_DETECTED_ROWS = 3;
/** Qualtrics puts a row of these under its header, for its own use. */
const SURVEY_MARK = /^\{\s*["']ImportId["']/;
const QUESTION_CODE = /^[A-Za-z]{1,4}_?\d+([._]\w+)*$/;

const readText = (cell: GridCell | undefined) => tidy(showCell(cell));
const namesRows = ({ row }: Line) => namesAnId(readText(row[0])) || mayNameAnId(readText(row[0]));
const hasIdHeader = ({ row }: Line) => row.some((cell) => namesAnId(readText(cell)));
const isSurveyRow = (line: Line | undefined) => SURVEY_MARK.test(readText(line?.row[0]));

const isQuantityCell = (cell: GridCell | undefined) =>
  typeof cell !== 'string' ||
  (parseAmount(tidy(cell), '.') ?? parseAmount(tidy(cell), ',')) !== null ||
  (parseDate(tidy(cell), 'day-first') ?? parseDate(tidy(cell), 'month-first')) !== null;

/** The cells of the first row that have nothing but numbers under them. */
export function listCellsAboveNumbers(lines: readonly Line[], test = isNumberCell): GridCell[] {
  const sample = lines.slice(1, SAMPLE_ROWS);
  return (lines[0]?.row ?? []).filter((_, index) => {
    const cells = sample.map(({ row }) => row[index] ?? '').filter((x) => !isMissing(readText(x)));
    return cells.length > 0 && cells.every((cell) => test(cell));
  });
}

/** The first row is data if it has a number wherever the rows under it have numbers. */
export function isHeader(lines: readonly Line[]): boolean {
  if (namesRows(lines[0]!)) return true;
  const aboveNumbers = listCellsAboveNumbers(lines);
  const texts = aboveNumbers.map(readText);
  const years = texts.every((cell) => /^(19|20)\d\d$/.test(cell));
  const numbered = texts.every((cell, at) => Number(cell) === Number(texts[0]) + at);
  return years || (numbered && texts.length > 1) || !aboveNumbers.every(isNumberCell);
}

/** R leaves out the header of its first column, which holds the names of the rows. */
export function lacksFirstHeader([first, ...rest]: readonly Line[]): boolean {
  const [header, body] = [first!.row, rest.slice(0, SAMPLE_ROWS)];
  if (body.length < 2 || body[0]!.gap > 0 || countFilled(header) < header.length) return false;
  if (!body.every(({ row }) => row.length === header.length + 1)) return false;
  const names = new Set(body.map(({ row }) => row[0]));
  if (names.size < body.length || !body.some(({ row }) => isFilled(row.at(-1)))) return false;
  // Otherwise the short row is a title above the header, or it is the last name that is missing.
  const isCounted = body.every(({ row }) => /^\d+$/.test(readText(row[0])));
  const isData = body[0]!.row.some(isNumberCell) && header.length > 1;
  return !namesRows(first!) && (isCounted || isData);
}

/** Skips titles and notes: rows that are much emptier than the table under them. */
function skipTitles(all: readonly Line[]): number {
  const sample = all.slice(0, SAMPLE_ROWS);
  const fullest = sample.reduce((most, { row }) => Math.max(most, countFilled(row)), 0);
  const lengths = sample.map(({ row }) => row.findLastIndex(isFilled) + 1).sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1] ?? 0;
  const index = sample.slice(0, LONGEST_PREAMBLE).findIndex(({ row }, at) => {
    if (showCell(row[0]).startsWith('# ')) return false;
    if (row.length < usual) return lacksFirstHeader(sample.slice(at));
    const [next, filled] = [sample[at + 1], countFilled(row)];
    if (!next || filled === fullest) return true;
    const nextMayBeHeader = countFilled(next.row) > filled && !next.row.some(isNumberCell);
    if (nextMayBeHeader && next.gap > 0) return false;
    // An index column often has no name.
    return filled > usual / 2 || (usual === 2 && isFilled(row[1]));
  });
  return Math.max(index, 0);
}

/** Whether a row has a name twice, or none above a cell that the next row fills. */
function isIncomplete({ row }: Line, next?: Line): boolean {
  const names = row.filter(isFilled).map(readText);
  const hasHole = row.some((cell, at) => at > 0 && !isFilled(cell) && isFilled(next?.row[at]));
  return hasHole || new Set(names).size < names.length;
}

/** How many columns of numbers or dates have a word in this row, or 0 if the row could be data. */
function countHeadings(lines: readonly Line[]): number {
  const [first, ...rest] = lines.slice(0, SAMPLE_ROWS);
  if (!first || rest.length < 2 || first.row.some((cell) => isFilled(cell) && isQuantityCell(cell)))
    return 0;
  const recurs = (cell: GridCell, at: number) =>
    isFilled(cell) &&
    rest
      .slice(MOST_DETECTED_ROWS - 1)
      .some(({ row }) => row[at] === cell && !row.every((one, index) => one === first.row[index]));
  if (first.row.some(recurs)) return 0;
  const words = listCellsAboveNumbers(lines, isQuantityCell).map(readText);
  return words.filter((word) => !isMissing(word) && !isNoQuantity(word)).length;
}

/** Whether the second row is a heading too, and not the first case. */
function continuesHeader(lines: readonly Line[]): boolean {
  const [upper, lower, next] = lines;
  if (!upper || !lower || upper.row.every((cell, at) => cell === lower.row[at])) return false;
  if (isSurveyRow(lower) || isSurveyRow(next)) return true;
  const headings = countHeadings(lines.slice(1));
  if (headings === 0) return false;
  if (isIncomplete(upper, lower))
    return headings > 1 || !isFilled(lower.row[0]) || lower.row[0] === upper.row[0];
  // A row with empty cells under a whole header gives units, and one odd word is a slip in the first case.
  const isWhole = countFilled(lower.row) >= countFilled(upper.row);
  return (
    isWhole &&
    (headings > 1 || hasIdHeader(lower) || lower.row.some((cell) => readText(cell).endsWith('?')))
  );
}

/** A full row above the header, such as "Prepared by, Finance, March", names no columns. */
function isRemark(lines: readonly Line[], followsTitle: boolean): boolean {
  const [upper, lower] = lines;
  if (!upper || !lower || isIncomplete(lower, lines[2]) || lines.slice(1, 3).some(isSurveyRow))
    return false;
  const texts = upper.row.filter(isFilled).map(readText);
  const areCodes = texts.filter((text) => QUESTION_CODE.test(text)).length >= texts.length / 2;
  if (areCodes || hasIdHeader(upper) || !isFilled(lower.row[0])) return false;
  const startsTable =
    namesAnId(readText(lower.row[0])) &&
    !lower.row.some(isQuantityCell) &&
    lines.slice(2, SAMPLE_ROWS).every(({ row }) => row[0] !== lower.row[0]);
  if (startsTable) return true;
  const looksLikeNote =
    followsTitle ||
    lower.gap > 0 ||
    texts[0]!.endsWith(':') ||
    upper.row.some((cell) => isFilled(cell) && isQuantityCell(cell));
  return (
    looksLikeNote && countFilled(lower.row) >= texts.length && countHeadings(lines.slice(1)) > 0
  );
}

/** The index of the header's first row. */
export function findHeaderStart(all: readonly Line[]): number {
  let start = skipTitles(all);
  const from = (index: number) => all.slice(index, index + SAMPLE_ROWS);
  // The table may start a few remarks further down.
  for (let at = start; at < Math.min(start + 5, LONGEST_PREAMBLE); at++) {
    if (
      !all[at] ||
      hasIdHeader(all[at]!) ||
      (at > start && all[at]!.row.filter(isNumberCell).length > 1)
    )
      break;
    if (isRemark(from(at), at > 0) && (at === start || countHeadings(from(at + 1)) > 0))
      start = at + 1;
  }
  // Names of groups, such as "Before" above "min" and "max", are too few to be taken for a header alone.
  const [above, header] = [all[start - 1], all[start]];
  const namesGroups =
    above && header?.gap === 0 && countFilled(above.row) > 1 && isIncomplete(header);
  if (!namesGroups) return start;
  const names = joinHeaderRows([above.row, header.row])
    .map((parts) => parts.join(' '))
    .filter(Boolean);
  const own = header.row.filter(isFilled).map(readText);
  return new Set(own).size < own.length && new Set(names).size === names.length ? start - 1 : start;
}

export function countHeaderRows(lines: readonly Line[]): number {
  let rows = 1;
  while (rows < MOST_DETECTED_ROWS && !isSurveyRow(lines[rows - 1])) {
    const third =
      rows === 1 &&
      lines[1] &&
      isIncomplete(lines[0]!, lines[1]) &&
      isIncomplete(lines[1]) &&
      !lines[1].row.some(isNumberCell) &&
      continuesHeader(lines.slice(1));
    if (!third && !continuesHeader(lines.slice(rows - 1))) break;
    rows++;
  }
  return rows;
}

/** For each column, the parts of its name. The name of a group also counts for the columns to its right. */
export function joinHeaderRows(all: readonly Row[]): string[][] {
  const rows = all.filter((row) => !SURVEY_MARK.test(readText(row[0])));
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const groups = rows.map(() => '');
  // Where groups repeat their names, a name that stands once, as a label's does, is in none of them.
  const names = (rows.at(-1) ?? []).map(readText);
  const isRepeated = (name = '') => name !== '' && names.indexOf(name) !== names.lastIndexOf(name);
  const hasRepeats = names.some(isRepeated);
  const needsGroup = (column: number) => !hasRepeats || isRepeated(names[column]);
  return Array.from({ length: width }, (_, column) => {
    const parts = rows.map((row, level) => {
      const isAboveName = rows.slice(level + 1).some((lower) => isFilled(lower[column]));
      const own = readText(row[column]);
      if (own === '') return isAboveName && needsGroup(column) ? groups[level]! : '';
      groups.fill('', level);
      // A cell with nothing under it names its own column, and no group.
      if (isAboveName) groups[level] = own;
      return own;
    });
    const keys = parts.map((part) => slugify(part).replaceAll('_', '') || part);
    return parts.filter((part, level) => part !== '' && keys.indexOf(keys[level]!) === level);
  });
}
