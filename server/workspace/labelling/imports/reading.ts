import { LRUCache } from 'lru-cache';
import { PrecedentError } from '@/server/errors';
import { nounOf } from '@/server/formats/table/joins';
import { slugOf } from '@/server/formats/table/names';
import { numberEvidence } from '@/server/model/values/numbers';
import { findIn, readGrids, reinterpret, tableOf } from '@/server/formats/table/read';
import { tidy, valueCounts } from '@/server/formats/table/spellings';
import type { Column, Grid, Table } from '@/server/formats/table/table';
import type {
  ColumnChoice,
  ImportChoices,
  TableChoice,
  Upload,
} from '@/server/workspace/data/tables/choices';
import type { Dataset, StoredTable } from '@/server/workspace/data/tables/dataset';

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
function earlierTable(table: Table, { dataset }: Earlier): StoredTable | undefined {
  const shared = ({ columns }: StoredTable) =>
    columns.filter(({ name }) => findIn(table.columns, name)).length / columns.length;
  const [closest] = dataset.tables
    .filter((one) => shared(one) > 0.5)
    .sort((a, b) => shared(b) - shared(a));
  return dataset.tables.find(({ name }) => name === table.name) ?? closest;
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

/** Keeps a column's type and the spellings of its values, on which rules depend. */
function asBefore(table: Table, was: StoredTable, choice: TableChoice): Table {
  return was.columns.reduce((result, { name, type, values }) => {
    const column = findIn(result.columns, name);
    if (!column || values.every((value) => value === null)) return result;
    const own = choice.columns?.find((one) => one.name === name);
    const known = type === 'category' ? values.filter((value) => typeof value === 'string') : [];
    if (type !== 'category' && column.type === (own?.type ?? type)) return result;
    return reinterpret(result, column, { type, ...own, known });
  }, table);
}

/** A few more rows seldom settle what 2.300 means, so they are read as the table's were. */
function withDecimalMarks(table: Table, was: StoredTable, choice: TableChoice): Table {
  const markIn = (spellings: readonly string[]) => numberEvidence(spellings.map(tidy)).mark;
  return was.columns.reduce((result, { name, type, spellings }) => {
    const column = findIn(result.columns, name);
    const own = choice.columns?.find((one) => one.name === name);
    const decimalMark = type === 'number' ? markIn(spellings) : undefined;
    if (!column || !decimalMark || markIn(column.spellings)) return result;
    return reinterpret(result, column, { type, decimalMark, ...own });
  }, table);
}

function readOne(grid: Grid, upload: Upload, choices: ImportChoices, earlier?: Earlier): ReadTable {
  const given = choices.tables?.find(({ name }) => name === grid.name);
  const earlierChoice = (name: string) => earlier?.choices.tables?.find((one) => one.name === name);
  const { name: sheet, encoding, separator } = grid;
  const base = { sheet, encoding, separator, upload, isEarlierCases: false };
  const first = merged(earlierChoice(grid.name), given, grid.name);
  if (first.omit) return { ...base, choice: first };
  try {
    const detected = tableOf(grid, first);
    const was =
      earlier && (choices.keepRows ? earlier.dataset.tables[0] : earlierTable(detected, earlier));
    if (!was) return { ...base, choice: first, table: detected };
    // Under its earlier name, so that its predicates keep theirs.
    const choice = merged(earlierChoice(was.name), given, was.name);
    const table = {
      ...(was.name === grid.name ? detected : tableOf(grid, choice)),
      name: was.name,
    };
    return {
      ...base,
      choice,
      table: asBefore(choices.keepRows ? withDecimalMarks(table, was, choice) : table, was, choice),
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
  const named = columns.findLast((one) => LABEL_HEADERS.test(slugOf(one.name)));
  const empty = last.header.trim() !== '' && valueCounts(last).length === 0;
  return columns.length > 1 ? (named ?? (empty ? last : undefined)) : undefined;
}

/** "loans.csv" holds loans. "Export 3 (final).csv" says nothing, and holds cases. */
export function likelyNoun(table: Table): string {
  const noun = nounOf(table);
  return /^\p{L}+$/u.test(noun) &&
    !/^(sheet|data|table|export|book|train|test|tabelle|feuil)$/.test(noun)
    ? noun
    : 'case';
}
