import { stringify } from 'csv-stringify/sync';
import { showCell } from './grid-cells';
import type { GridCell, TypedCell } from './table';

export type OutputCell = GridCell | null;

export interface OutputSheet {
  readonly name: string;
  /** The header comes first. The rows may be gone through more than once. */
  readonly rows: Iterable<readonly OutputCell[]>;
}

/** Text that a spreadsheet would run as a formula, and text that looks as if we had guarded it. */
const FORMULA = /^'*\s*[=+\-@]|^'*[\t\r]/;
const NEGATIVE_NUMBER = /^-\d+([.,]\d+)?$/;
const CELLS_AT_ONCE = 20_000;

/** A leading apostrophe makes a spreadsheet take the cell as text (OWASP, "CSV Injection"). */
function guard(text: string): string {
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
}

/** Undoes the guard, so that an export is imported as the same cells. */
export function unguard(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** Rows that are made afresh each time they are gone through, so that they are never all in memory. */
export const makeLazyRows = (
  generate: () => Iterator<readonly OutputCell[]>,
): OutputSheet['rows'] => ({
  [Symbol.iterator]: generate,
});

/** UTF-8 with a byte-order mark, without which Excel assumes a local code page. */
export function* streamCsv({ rows }: Pick<OutputSheet, 'rows'>): Generator<Uint8Array> {
  const write = (some: (readonly OutputCell[])[], bom: boolean) =>
    new TextEncoder().encode(
      stringify(some, {
        bom,
        record_delimiter: 'windows',
        // Excel splits at semicolons in many countries, which would start a new, unguarded cell.
        quoted_match: /^\s|[\n\r;\t]/,
        cast: { string: guard, object: (cell) => guard(showCell(cell as unknown as TypedCell)) },
      }),
    );
  const batch: (readonly OutputCell[])[] = [];
  let isFirst = true;
  for (const row of rows) {
    if (batch.push(row) * row.length < CELLS_AT_ONCE) continue;
    yield write(batch.splice(0), isFirst);
    isFirst = false;
  }
  yield write(batch, isFirst);
}

export const writeCsv = (sheet: Pick<OutputSheet, 'rows'>): Uint8Array =>
  new Uint8Array(Buffer.concat([...streamCsv(sheet)]));

/** One row for a terminal or a pipe, without its line end. Text is guarded as in a file. */
export function writeCsvLine(row: readonly OutputCell[]): string {
  const cells = row.map((cell) => (typeof cell === 'string' ? guard(cell) : showCell(cell ?? '')));
  return cells
    .map((cell) => (/^\s|[",\n\r;\t]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell))
    .join();
}
