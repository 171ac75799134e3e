import { LRUCache } from 'lru-cache';
import { PrecedentError } from '@/server/errors';
import {
  type KnownColumn,
  readTableBySchema,
  reportUnreadable,
} from '@/server/formats/table/by-schema';
import { deriveRowNoun } from '@/server/formats/table/joins';
import { layOut } from '@/server/formats/table/layout';
import { slugify } from '@/server/formats/table/names';
import { matchColumnName, readGrids, buildTable } from '@/server/formats/table/read';
import { valueCounts } from '@/server/formats/table/spellings';
import type { Column, Grid, Table } from '@/server/formats/table/table';
import type {
  ColumnChoice,
  ImportChoices,
  TableChoice,
  Upload,
} from '@/server/workspace/data/tables/choices';
import type { Dataset, StoredTable } from '@/server/workspace/data/tables/dataset';
import { describeForUpdate } from '@/server/workspace/data/tables/describe-dataset';

/** The import that a new one replaces. */
export interface Earlier {
  readonly choices: Omit<ImportChoices, 'files'>;
  readonly dataset: Dataset;
}

export interface ReadTable {
  /** As the user's choices name it. */
  readonly sheet: string;
  readonly upload: Upload;
  readonly encoding?: string;
  readonly separator?: string;
  readonly choice: TableChoice;
  /** Absent if the sheet is left out or cannot be read. */
  readonly table?: Table;
  /** The columns that the earlier import had too. */
  readonly known?: readonly KnownColumn[];
  readonly mistake?: string;
  readonly isEarlierCases: boolean;
}

const LABEL_HEADERS =
  /^(class|label|target|outcome|decision|result|verdict|answer|approved|klasse|classe)$/;

/** Each correction in a preview reads the same files again, and parsing is most of the work. */
const grids = new LRUCache<string, Grid[]>({
  maxSize: 20_000_000,
  ttl: 600_000,
  ttlAutopurge: true,
});

async function gridsOf(upload: Upload): Promise<Grid[]> {
  const key = JSON.stringify([upload.hash, upload.name, upload.encoding, upload.separator]);
  const read = grids.get(key) ?? (await readGrids(upload, upload));
  grids.set(key, read, { size: upload.bytes.length + 1 });
  return read;
}

/** The earlier table with this one's name, or else the one that has most of its columns. */
function findEarlierTable(grid: Grid, { headerLine }: TableChoice, { tables }: Dataset) {
  const namesake = tables.find(({ name }) => name === grid.name);
  if (namesake) return namesake;
  const own = layOut(grid, headerLine).columns;
  const shared = ({ columns }: StoredTable) =>
    columns.filter(({ name }) => matchColumnName(own, name)).length / columns.length;
  return tables.filter((one) => shared(one) > 0.5).sort((a, b) => shared(b) - shared(a))[0];
}

function merged(
  earlier: TableChoice | undefined,
  given: TableChoice | undefined,
  name: string,
): TableChoice {
  const columns = new Map<string, ColumnChoice>();
  for (const column of [...(earlier?.columns ?? []), ...(given?.columns ?? [])]) {
    columns.set(column.name, { ...columns.get(column.name), ...column });
  }
  return { omit: earlier?.omit, id: earlier?.id, ...given, name, columns: [...columns.values()] };
}

/** Keeps each column's type, notation and spellings, on which rules depend, and its link. */
function readAsBefore(grid: Grid, was: StoredTable, dataset: Dataset, choice: TableChoice) {
  const { table, known } = readTableBySchema(grid, describeForUpdate(dataset, was), choice);
  return {
    // It goes under its earlier name, so that its predicates keep theirs.
    table: { ...table, name: was.name, warnings: [...table.warnings, ...reportUnreadable(known)] },
    known,
  };
}

function readOne(grid: Grid, upload: Upload, choices: ImportChoices, earlier?: Earlier): ReadTable {
  const given = choices.tables?.find(({ name }) => name === grid.name);
  const earlierChoice = (name: string) => earlier?.choices.tables?.find((one) => one.name === name);
  const { name: sheet, encoding, separator } = grid;
  const base = { sheet, encoding, separator, upload, isEarlierCases: false };
  const first = merged(earlierChoice(grid.name), given, grid.name);
  if (first.omit) return { ...base, choice: first };
  try {
    const was =
      earlier &&
      (choices.keepRows
        ? earlier.dataset.tables[0]
        : findEarlierTable(grid, first, earlier.dataset));
    if (!was) return { ...base, choice: first, table: buildTable(grid, first) };
    const choice = merged(earlierChoice(was.name), given, was.name);
    return {
      ...base,
      choice,
      ...readAsBefore(grid, was, earlier.dataset, choice),
      isEarlierCases: was === earlier.dataset.tables[0],
    };
  } catch (error) {
    if (!(error instanceof PrecedentError) || error.code === 'too-large') throw error;
    return { ...base, choice: first, mistake: error.message };
  }
}

/** Every sheet of every file. One that cannot be read is reported, so that it can be corrected. */
export async function readUploadedTables(
  uploads: readonly Upload[],
  choices: ImportChoices,
  earlier?: Earlier,
) {
  const read: ReadTable[] = [];
  for (const upload of uploads) {
    for (const grid of await gridsOf(upload)) read.push(readOne(grid, upload, choices, earlier));
  }
  return read;
}

/** A column named like a label, or a last column that is still to be filled in. */
export function likelyLabel({ columns }: Table): Column | undefined {
  const last = columns.at(-1)!;
  const named = columns.findLast((one) => LABEL_HEADERS.test(slugify(one.name)));
  const empty = last.header.trim() !== '' && valueCounts(last).length === 0;
  return columns.length > 1 ? (named ?? (empty ? last : undefined)) : undefined;
}

/** "loans.csv" holds loans. "Export 3 (final).csv" says nothing, and holds cases. */
export function likelyNoun(table: Table): string {
  const noun = deriveRowNoun(table);
  return /^\p{L}+$/u.test(noun) &&
    !/^(sheet|data|table|export|book|train|test|tabelle|feuil)$/.test(noun)
    ? noun
    : 'case';
}
