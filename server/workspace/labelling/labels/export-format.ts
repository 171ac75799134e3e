/** What an export writes and an import looks for, so that an export can be imported again. */
import { z } from 'zod';
import type { GridCell } from '@/server/formats/table/table';
import { importChoices, tableChoice } from '@/server/workspace/data/tables/choices';

export const EXPORTS = ['cases', 'answers', 'labels', 'notes'] as const;
export type LabelExportPart = (typeof EXPORTS)[number];

/** The headers of these two parts, after that of the id. */
export const LABELS_HEADERS = ['label', 'standing', 'answers', 'decided by', 'imported from'];
export const NOTES_HEADERS = ['person', 'answer', 'note'];

export const SETTINGS_SHEET = 'settings';
const SETTINGS_TITLE = 'How Precedent reads this workbook when it is imported again';

const workbookSettings = importChoices
  .pick({ noun: true, label: true, concept: true, classes: true })
  // The table of cases comes first. `sheet` is the name that a table has in the workbook.
  .extend({ tables: z.array(tableChoice.extend({ sheet: z.string() })).min(1) });
export type WorkbookSettings = z.infer<typeof workbookSettings>;

/** A cell holds at most 32,767 characters, and a spreadsheet may trim the spaces at its ends. */
const CELL = /.{1,30000}/gsu;

export function writeSettings(settings: WorkbookSettings): string[][] {
  const json = JSON.stringify(settings).replaceAll(' ', '\\u0020');
  return [[SETTINGS_TITLE], ...json.match(CELL)!.map((part) => [part])];
}

export const isSettingsSheet = (rows: readonly (readonly GridCell[])[]) =>
  rows[0]?.[0] === SETTINGS_TITLE;

/** Undefined if someone has edited the sheet so that it no longer holds settings. */
export function readSettings(rows: readonly (readonly GridCell[])[]): WorkbookSettings | undefined {
  const parts = rows.slice(1).map(([cell]) => (typeof cell === 'string' ? cell : ''));
  try {
    return workbookSettings.parse(JSON.parse(parts.join('')));
  } catch {
    return undefined;
  }
}
