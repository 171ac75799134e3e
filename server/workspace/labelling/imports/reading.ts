/** Reads each uploaded sheet as a table: by the schema of the table that it replaces, or afresh. */
import { PrecedentError } from '@/server/errors';
import {
  type KnownColumn,
  readTableBySchema,
  reportUnreadable,
} from '@/server/formats/table/by-schema';
import { layOut } from '@/server/formats/table/layout';
import { matchColumnName, buildTable } from '@/server/formats/table/read';
import type { Grid, Table } from '@/server/formats/table/table';
import type {
  ColumnChoice,
  ImportChoices,
  TableChoice,
} from '@/server/workspace/data/tables/choices';
import type { Dataset, StoredTable } from '@/server/workspace/data/tables/dataset';
import { describeForUpdate } from '@/server/workspace/data/tables/describe-dataset';
import { restoreTable } from './kept-tables';
import type { Sheet } from './sheets';

export type Choices = Omit<ImportChoices, 'files'>;

/** The import that a new one replaces. */
export interface Earlier {
  readonly choices: Choices;
  readonly dataset: Dataset;
}

export interface ReadTable {
  /** As the user's choices name it. */
  readonly name: string;
  /** Absent for a table of the earlier import that no file replaces, and that is kept as it is. */
  readonly sheet?: Sheet;
  readonly choice: TableChoice;
  /** Absent if the sheet is left out or cannot be read. */
  readonly table?: Table;
  /** The table of the earlier import whose place it takes. */
  readonly replaces?: StoredTable;
  /** The columns that the earlier import had too. */
  readonly known?: readonly Pick<KnownColumn, 'column' | 'schema'>[];
  readonly mistake?: string;
}

/** The earlier table with this one's name, or else the one that has most of its columns. */
function findEarlierTable(grid: Grid, choice: TableChoice, { tables }: Dataset) {
  const namesake = tables.find(({ name }) => name === grid.name);
  if (namesake) return namesake;
  const own = layOut(grid, choice.headerLine).columns;
  const shared = ({ columns }: StoredTable) =>
    columns.filter(({ name }) => matchColumnName(own, name)).length / columns.length;
  return tables.filter((one) => shared(one) > 0.5).sort((a, b) => shared(b) - shared(a))[0];
}

function mergeChoices(name: string, earlier?: TableChoice, given?: TableChoice): TableChoice {
  const columns = new Map<string, ColumnChoice>();
  for (const column of [...(earlier?.columns ?? []), ...(given?.columns ?? [])]) {
    const was = columns.get(column.name);
    // What was said about one type, such as an order, does not hold for another.
    const isRetyped = column.type !== undefined && was?.type && was.type !== column.type;
    const kept = isRetyped ? { omit: was.omit, role: was.role, missing: was.missing } : was;
    columns.set(column.name, { ...kept, ...column });
  }
  return { omit: earlier?.omit, id: earlier?.id, ...given, name, columns: [...columns.values()] };
}

const findChoice = (choices: Choices | undefined, name: string) =>
  choices?.tables?.find((one) => one.name === name);

/** Keeps each column's type, notation and spellings, on which rules depend, and its link. */
function readAsBefore(grid: Grid, was: StoredTable, dataset: Dataset, choice: TableChoice) {
  const { table, known } = readTableBySchema(grid, describeForUpdate(dataset, was), choice);
  return {
    // It goes under its earlier name, so that its predicates keep theirs.
    table: { ...table, name: was.name, warnings: [...table.warnings, ...reportUnreadable(known)] },
    known,
  };
}

/** The Labels export, whose other columns say how each label was settled and are no facts. */
function chooseLabelsReading({ name, rows: [header = []] }: Grid): TableChoice {
  const [id, label, ...others] = header.map(String);
  const columns: ColumnChoice[] = [
    { name: id!, type: 'id' },
    { name: label!, type: 'category' },
    ...others.map((other) => ({ name: other, type: 'text' as const, omit: true })),
  ];
  return { name, id, columns };
}

export function readSheet(sheet: Sheet, choices: Choices, earlier?: Earlier): ReadTable {
  const { grid, part, stated } = sheet;
  const { name } = grid;
  const given = findChoice(choices, name);
  const remembered =
    part === 'labels' ? chooseLabelsReading(grid) : findChoice(earlier?.choices, name);
  const first = {
    ...((stated ?? part === 'labels') && { headerLine: 1, headerRows: 1 }),
    ...mergeChoices(name, remembered ?? stated, given),
  };
  const omit = first.omit ?? grid.setAside !== undefined;
  if (omit) return { name, sheet, choice: { ...first, omit } };
  try {
    const replaces =
      earlier && part !== 'labels'
        ? choices.keepRows || sheet.settings
          ? earlier.dataset.tables[0]
          : findEarlierTable(grid, first, earlier.dataset)
        : undefined;
    if (!earlier || !replaces)
      return { name, sheet, choice: first, table: buildTable(grid, first) };
    const before = findChoice(earlier.choices, replaces.name);
    const choice = { ...first, ...mergeChoices(replaces.name, before, given) };
    return {
      name,
      sheet,
      choice,
      replaces,
      ...readAsBefore(grid, replaces, earlier.dataset, choice),
    };
  } catch (error) {
    if (!(error instanceof PrecedentError) || error.code === 'too-large') throw error;
    return { name, sheet, choice: first, mistake: error.message };
  }
}

/** A table of the earlier import that stays, unless the user leaves it out. */
export function keepTable(stored: StoredTable, choices: Choices, earlier: Earlier): ReadTable {
  const { name, key: id } = stored;
  const given = findChoice(choices, name);
  const choice = mergeChoices(name, { ...findChoice(earlier.choices, name), name, id }, given);
  if (choice.omit) return { name, choice };
  const table = restoreTable(stored, given?.columns);
  const known = describeForUpdate(earlier.dataset, stored).columns.map((schema) => ({
    schema,
    column: table.columns.find((column) => column.name === schema.header)!,
  }));
  return { name, choice, table, replaces: stored, known };
}
