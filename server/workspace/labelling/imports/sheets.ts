/** The sheets of the uploaded files, with those of Precedent's own exports recognised. */
import { LRUCache } from 'lru-cache';
import { readSheets } from '@/server/formats/table/read';
import type { Grid } from '@/server/formats/table/table';
import type { TableChoice, Upload } from '@/server/workspace/data/tables/choices';
import {
  isSettingsSheet,
  LABELS_HEADERS,
  NOTES_HEADERS,
  readSettings,
  type WorkbookSettings,
} from '../labels/export-format';
import { clearedOnErasure } from '@/server/workspace/core/caches';

export interface Sheet {
  readonly grid: Grid;
  /** The name of the uploaded file. */
  readonly file: string;
  /** Set for the parts of an export that hold no facts. */
  readonly part?: 'labels' | 'answers' | 'notes';
  /** How an exported workbook says that the sheet is read. */
  readonly stated?: TableChoice;
  readonly settings?: WorkbookSettings;
  /** The concept that the file's name speaks of, as in `approved-cases.csv`. */
  readonly concept?: string;
}

/** Each correction in a preview reads the same files again, and parsing is most of the work. */
const parsed = clearedOnErasure(
  new LRUCache<string, Grid[]>({
    maxSize: 20_000_000,
    ttl: 600_000,
    ttlAutopurge: true,
  }),
);

async function parseUpload(upload: Upload): Promise<Grid[]> {
  const key = JSON.stringify([upload.hash, upload.name, upload.encoding, upload.separator]);
  const grids = parsed.get(key) ?? (await readSheets(upload, upload));
  parsed.set(key, grids, { size: upload.bytes.length + 1 });
  return grids;
}

/** A browser numbers a second download of the same name. */
const EXPORTED_FILE = /^(.+)-(cases|answers|labels|notes)( ?\(\d+\))?\.\w+$/;

const hasHeaders = ({ rows }: Grid, headers: readonly string[]) =>
  headers.every((header, at) => rows[0]?.[at + 1] === header);

function setAside(grid: Grid, why: string): Grid {
  const message = `“${grid.name}” is left out. ${why}`;
  return { ...grid, setAside: { kind: 'unused', message, corrections: [] } };
}

const NO_FACTS =
  'It says what people answered, and as an ordinary column it would show that on their colleagues’ cards.';

/** A workbook of an earlier version has no settings, and is known by its sheets alone. */
function recogniseWorkbook(grids: readonly Grid[], file: string): Sheet[] | undefined {
  const settingsGrid = grids.find(({ rows }) => isSettingsSheet(rows));
  const hasLabels = grids.some((one) => one.name === 'labels' && hasHeaders(one, LABELS_HEADERS));
  if (!settingsGrid && !(hasLabels && grids[0]!.name === 'cases')) return undefined;
  const settings = settingsGrid && readSettings(settingsGrid.rows);
  const lastHeader = grids[0]!.rows[0]?.at(-1);
  const concept = typeof lastHeader === 'string' ? lastHeader : undefined;
  return grids.flatMap((grid): Sheet[] => {
    if (grid === settingsGrid)
      return settings ? [] : [{ file, grid: setAside(grid, 'It was edited, and cannot be read.') }];
    const table = settings?.tables.find(({ sheet }) => sheet === grid.name);
    if (table) {
      const { sheet: _sheet, ...stated } = table;
      const asTable = { ...grid, name: table.name, setAside: undefined };
      const isCases = table === settings!.tables[0];
      return [{ file, grid: asTable, stated, ...(isCases && { settings }) }];
    }
    const part = (['answers', 'labels', 'notes'] as const).find((name) => name === grid.name);
    if (!part) return [{ file, grid, concept }];
    const why = part === 'labels' ? 'Labels are taken from the sheet of cases.' : NO_FACTS;
    // A joined table may have the same name.
    return [{ file, part, grid: setAside({ ...grid, name: `exported ${part}` }, why) }];
  });
}

function recogniseSheet(grid: Grid, { name: file, bytes }: Upload): Sheet {
  // Many files are called "survey-answers.csv". An export also starts with a byte-order mark.
  const isOwnCsv = bytes[0] === 0xef && grid.separator === ',';
  const [, concept, named] = EXPORTED_FILE.exec(file) ?? [];
  if (hasHeaders(grid, LABELS_HEADERS)) return { file, grid, concept, part: 'labels' };
  if (named === 'answers' && isOwnCsv) return { file, grid, concept, part: 'answers' };
  if (named === 'notes' && hasHeaders(grid, NOTES_HEADERS))
    return { file, grid: setAside(grid, NO_FACTS), part: 'notes' };
  return { file, grid, concept };
}

export async function listSheets(uploads: readonly Upload[]): Promise<Sheet[]> {
  const sheets: Sheet[] = [];
  for (const upload of uploads) {
    const grids = await parseUpload(upload);
    const { name } = upload;
    sheets.push(
      ...(recogniseWorkbook(grids, name) ?? grids.map((one) => recogniseSheet(one, upload))),
    );
  }
  return sheets;
}
