/** Tells the sheets that hold tables from those that hold notes for the reader. */
import { isFilled, showCell } from './grid-cells';
import { slugify } from './names';
import { quoted } from './refusal';
import type { Grid } from './table';

const NAMES_OF_NOTES =
  /^(read_?me|about|instructions?|cover|info|information|contents|legend|codebook|(data_)?dictionary|help|hinweise|anleitung|legende|lisez_moi|notice|léame|instrucciones)$/;

export function setSheetAside(grid: Grid, reason: string): Grid {
  const message = `The sheet ${quoted(grid.name)} is not read, because ${reason}.`;
  const corrections = [{ label: 'Read that sheet', sheet: grid.name }];
  return { ...grid, setAside: { kind: 'unused', message, corrections } };
}

/** Notes are sentences, mostly one to a row. A single column of ids or names is a table. */
function holdsNotes({ name, rows }: Grid): boolean {
  const filled = rows
    .slice(0, 200)
    .map((row) => row.filter(isFilled))
    .filter((row) => row.length > 0);
  const lone = filled.filter((row) => row.length === 1).map(([cell]) => showCell(cell));
  const sentences = lone.filter((text) => text.trim().split(' ').length > 2);
  const isProse =
    filled[0]?.length === 1 &&
    lone.length > filled.length / 2 &&
    sentences.length >= lone.length / 3;
  return isProse || NAMES_OF_NOTES.test(slugify(name));
}

/** The sheets that have rows. Notes and hidden sheets are set aside, unless there is nothing else. */
export function sortSheets(sheets: readonly Grid[]): Grid[] {
  const filled = sheets.filter(({ rows }) => rows.length > 1);
  if (filled.length === 0)
    return sheets.slice(0, 1).map((one) => ({ ...one, setAside: undefined }));
  const visible = filled.filter(({ setAside }) => !setAside);
  if (visible.length === 0) {
    return filled.map((sheet) => {
      const message = `The sheet ${quoted(sheet.name)} is hidden. It is read, because no other has rows.`;
      const notes = [
        { kind: 'caution' as const, message, corrections: [] },
        ...(sheet.notes ?? []),
      ];
      return { ...sheet, notes, setAside: undefined };
    });
  }
  if (visible.every(holdsNotes)) return filled;
  return filled.map((sheet) =>
    !sheet.setAside && holdsNotes(sheet) ? setSheetAside(sheet, 'it looks like notes') : sheet,
  );
}
