/** What the reader says about a column or a sheet. It is plain data, for a page or a command to show. */
import type { Place } from '@/server/errors';
import type { ColumnOptions, TableOptions } from './options';

/** One way to read the file differently. A page offers it as a button, and a command as flags. */
export interface Correction {
  /** An imperative without a full stop, as in "Read it as a category". */
  readonly label: string;
  /** What to merge into the options of the note's column. */
  readonly column?: Omit<ColumnOptions, 'name'>;
  /** What to merge into the options of the table. */
  readonly table?: Pick<TableOptions, 'headerLine' | 'headerRows' | 'encoding'>;
  /** The name of a sheet to read after all. */
  readonly sheet?: string;
  /** True where the remedy is to leave the note's column out. */
  readonly omit?: boolean;
}

export interface ReadingNote {
  /**
   * - `unused`: rules will not use the column or the sheet.
   * - `guessed`: the file left room for doubt, and the reader chose.
   * - `caution`: nothing was chosen, but the user should know.
   * - `question`: the file does not settle it. The table must not be used until a correction is chosen.
   */
  readonly kind: 'unused' | 'guessed' | 'caution' | 'question';
  /** The name of the column. A note about a whole sheet has none. */
  readonly column?: string;
  /** Whole sentences that name the column or the sheet, and say what was done and why. */
  readonly message: string;
  /** A cell that shows the matter, as it was written. */
  readonly example?: string;
  readonly place?: Place;
  readonly corrections: readonly Correction[];
}

/** A note as it is first made, before it is given its column and its place. */
export type ColumnNote = Omit<ReadingNote, 'column' | 'place'>;
