/** Reads the cells of one sheet, and notes what is merged, hidden or unreadable. */
import { parseDate } from '@/server/model/values/dates';
import { parseDuration, parseTime } from '@/server/model/values/times';
import type { GridCell } from '../table';
import { applyNumberFormat, GENERAL } from './number-formats';
import type { Workbook } from './workbook';
import { isTrue, unescapeText, visitXml, type Attributes } from './xml';

/** Lines and columns count from 1. */
export interface CellAddress {
  readonly line: number;
  readonly column: number;
}

export interface SheetContent {
  /** The rows that have content, by their line. A row has holes where cells are empty. */
  readonly rows: Map<number, GridCell[]>;
  readonly merges: (readonly [first: CellAddress, last: CellAddress])[];
  readonly hiddenLines: number[];
  readonly hiddenColumns: (readonly [first: number, last: number])[];
  /** Formulas whose results the program that wrote the file did not store. */
  readonly uncalculated: CellAddress[];
  readonly impossibleDates: (CellAddress & { readonly number: string })[];
}

function parseAddress(reference: string): CellAddress {
  let [column, at] = [0, 0];
  for (; reference.charCodeAt(at) >= 65; at++)
    column = column * 26 + (reference.charCodeAt(at) & 31);
  return { line: Number(reference.slice(at)), column };
}

/** Some programs store dates, times and durations as ISO 8601 text in place of numbers. */
function parseIsoCell(text: string): GridCell {
  const clock = text.replace(/^1899-12-3[01]T/, '');
  const readings = [
    ['time', parseTime(clock)],
    ['date', parseDate(text, 'day-first')],
    ['duration', parseDuration(text, '.')],
  ] as const;
  const [type, value] = readings.find((reading) => reading[1] !== null) ?? [];
  return type ? { type, value: value! } : text;
}

/** `checkSize` is told the furthest line and column that have content, whenever they grow. */
export function readSheet(
  part: Uint8Array,
  { texts, formats, countsFrom1904 }: Workbook,
  checkSize: (lines: number, columns: number) => void,
): SheetContent {
  const content: SheetContent = {
    rows: new Map(),
    merges: [],
    hiddenLines: [],
    hiddenColumns: [],
    uncalculated: [],
    impossibleDates: [],
  };
  let [line, column, lastLine, lastColumn] = [0, 0, 0, 0];
  let cell: Attributes = {};
  let [value, inValue, inPronunciation, hasFormula] = ['', false, false, false];

  function readCell(): GridCell {
    const { t: type = 'n', s: style = '0' } = cell;
    if (hasFormula && value === '' && type !== 'str') content.uncalculated.push({ line, column });
    if (value === '') return '';
    if (type === 's') return texts[Number(value)] ?? '#REF!';
    if (type === 'b') return isTrue(value) ? 'TRUE' : 'FALSE';
    if (type === 'd') return parseIsoCell(value);
    const number = type === 'n' && value.trim() !== '' ? Number(value) : NaN;
    if (!Number.isFinite(number)) return unescapeText(value);
    // A long code keeps the digits that a number would lose.
    if (!Number.isSafeInteger(number) && /^\d+$/.test(value)) return value;
    const typed = applyNumberFormat(number, formats[Number(style)] ?? GENERAL, countsFrom1904);
    if (typed === undefined) content.impossibleDates.push({ line, column, number: value });
    return typed ?? '#NUM!';
  }

  function storeCell(): void {
    const read = readCell();
    if (read === '') return;
    if (!(line >= 1 && column >= 1)) throw new Error('A cell has no valid address.');
    if (line > lastLine || column > lastColumn)
      checkSize((lastLine = Math.max(line, lastLine)), (lastColumn = Math.max(column, lastColumn)));
    let row = content.rows.get(line);
    if (!row) content.rows.set(line, (row = []));
    row[column - 1] = read;
  }

  visitXml(part, {
    open(name, getAttributes) {
      if (name === 'c') {
        cell = getAttributes();
        column = cell.r ? parseAddress(cell.r).column : column + 1;
        value = '';
        hasFormula = false;
      } else if (name === 'v' || name === 't') inValue = !inPronunciation;
      else if (name === 'f') hasFormula = true;
      else if (name === 'rPh') inPronunciation = true;
      else if (name === 'row') {
        const { r, hidden } = getAttributes();
        [line, column] = [r ? Number(r) : line + 1, 0];
        if (isTrue(hidden)) content.hiddenLines.push(line);
      } else if (name === 'col') {
        const { min, max, hidden } = getAttributes();
        if (isTrue(hidden)) content.hiddenColumns.push([Number(min), Number(max)]);
      } else if (name === 'mergeCell') {
        const [first, last] = (getAttributes().ref ?? '').split(':').map(parseAddress);
        if (first && last) content.merges.push([first, last]);
      }
    },
    text(text) {
      if (inValue) value += text;
    },
    close(name) {
      inValue = false;
      if (name === 'c') storeCell();
      else if (name === 'rPh') inPronunciation = false;
    },
  });
  return content;
}
