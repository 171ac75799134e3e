import { CsvError, parse, type Options } from 'csv-parse/sync';
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { makeRefusal, tooLarge } from './refusal';
import type { Grid } from './table';
import { unguard } from './write';

/** In order of preference: a comma is the likeliest to be part of a value. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_CHARACTERS = 65_536;
const SAMPLE_ROWS = 200;
/** Excel's own first line, which names the separator. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?=\n|$)/i;

/** R's write.table puts spaces between quoted names. */
const SPACED_HEADER = /^"[^"\n]*"( "[^"\n]*")+\n/;

const DIALECT: Options = { record_delimiter: '\n', relax_column_count: true, ltrim: true };

/** Cuts a text into cells. Its line ends must be single line feeds. */
export function parseCsv(
  file: string,
  whole: string,
  given: string | undefined,
): Pick<Grid, 'rows' | 'lines' | 'separator'> {
  const declared = SEPARATOR_LINE.exec(whole);
  const text = declared ? whole.slice(declared[0].length) : whole;
  const separator = given ?? declared?.[1] ?? detectSeparator(text);
  if (/["\n\r]/.test(separator)) {
    throw new PrecedentError('bad-input', 'A quote or a line break cannot be the separator.');
  }
  refuseOversized(file, text, separator);
  const rows = parseRows(file, text, separator);
  return {
    rows: text.includes("'") ? rows.map((row) => row.map(unguard)) : rows,
    lines: startLines(rows),
    separator,
  };
}

function sample(text: string, separator: string): string[][] {
  return parse(text.slice(0, SAMPLE_CHARACTERS), {
    ...DIALECT,
    delimiter: separator,
    relax_quotes: true,
    skip_empty_lines: true,
    skip_records_with_error: true,
    to: SAMPLE_ROWS,
  });
}

/** The separator under which most rows have one and the same width, of two cells or more. */
function detectSeparator(text: string): string {
  if (SPACED_HEADER.test(text)) return ' ';
  let best = { separator: ',', share: 0, width: 1 };
  for (const separator of SEPARATORS) {
    const rows = sample(text, separator);
    const widths = new Map<number, number>();
    for (const { length } of rows) widths.set(length, (widths.get(length) ?? 0) + 1);
    const unsplit = widths.get(1) ?? 0;
    for (const [width, times] of widths) {
      const share = times / rows.length;
      if (width < 2 || unsplit > rows.length / 2 + 1) continue;
      if (share > best.share || (share === best.share && width > best.width + 1)) {
        best = { separator, share, width };
      }
    }
  }
  return best.separator;
}

/** One pass over the text, so that nothing is built for a file that is past a limit. */
function refuseOversized(file: string, text: string, separator: string): void {
  for (const row of sample(text, separator)) {
    if (row.filter((cell) => cell !== '').length <= LIMITS.tableColumns) continue;
    throw tooLarge(
      file,
      `at least ${formatNumber(row.length)} columns`,
      formatNumber(LIMITS.tableColumns),
    );
  }
  const separatorCode = separator.charCodeAt(0);
  let cells = 0;
  let inQuotes = false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 0x22) inQuotes = !inQuotes;
    else if (code === 0x0a || (code === separatorCode && !inQuotes)) cells++;
  }
  if (cells > LIMITS.tableCells) {
    throw tooLarge(file, `${formatNumber(cells)} cells`, formatNumber(LIMITS.tableCells));
  }
}

/**
 * Where nothing is quoted, every separator ends a cell. Splitting then gives the rows that the parser
 * would, and is much quicker, because the parser looks at one byte at a time.
 */
function splitUnquoted(text: string, separator: string): string[][] {
  const rows = text.split('\n').map((line) => {
    const row = line.split(separator);
    for (let at = 0; at < row.length; at++) row[at] = row[at]!.trimStart();
    return row;
  });
  const last = rows.at(-1)!;
  if (last.length === 1 && last[0] === '') rows.pop();
  return rows;
}

function parseRows(file: string, text: string, separator: string): string[][] {
  if (!text.includes('"')) return splitUnquoted(text, separator);
  const dialect = { ...DIALECT, delimiter: separator };
  try {
    return parse(text, dialect);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
  }
  // A quote inside a cell, as in 5" disk, is harmless. One that swallows the next lines is not.
  const rows: string[][] = [];
  const unclosed = (column: number) =>
    makeRefusal(
      { file, line: startLines([...rows, []]).at(-1)!, column },
      'A quote opens here and is never closed. Close it, or write a quote inside a cell as "".',
    );
  const keep = (row: string[]) => {
    const runaway = row.findIndex((cell) => cell.startsWith('"') && cell.includes('\n'));
    if (runaway >= 0) throw unclosed(runaway + 1);
    rows.push(row);
    return null;
  };
  try {
    parse(text, { ...dialect, relax_quotes: true, on_record: keep });
  } catch (error) {
    throw error instanceof CsvError ? unclosed(Number(error.index) + 1) : error;
  }
  return rows;
}

function startLines(rows: readonly (readonly string[])[]): number[] {
  let line = 1;
  return rows.map((row) => {
    const start = line++;
    for (const cell of row) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    return start;
  });
}
