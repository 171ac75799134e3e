import { findKey } from '@/server/formats/table/joins';
import { slugify } from '@/server/formats/table/names';
import { matchColumnName, refuseQuestions } from '@/server/formats/table/read';
import type { Column, Table } from '@/server/formats/table/table';
import { LIMITS } from '@/server/limits';
import { requireFound, type View } from '@/server/workspace/core/view';
import type { StoredSource } from '@/server/workspace/data/sources/sources';
import type { ImportChoices, Upload } from '@/server/workspace/data/tables/choices';
import { readStoredDataset } from '@/server/workspace/data/tables/dataset';
import { type ImportedTable, listImportedTables } from '@/server/workspace/data/tables/imports';
import {
  type Earlier,
  likelyLabel,
  likelyNoun,
  type ReadTable,
  readUploadedTables,
} from './reading';

/** Uploaded tables, with every choice made: by the user, as last time, or by detection. */
export interface ImportDraft {
  readonly read: readonly ReadTable[];
  readonly earlier?: Earlier & ImportedTable & { readonly stored: StoredSource };
  readonly keepRows: boolean;
  /** Those that are imported, the cases first. */
  readonly tables: readonly Table[];
  readonly keys: ReadonlyMap<Table, string | null>;
  readonly omit: ReadonlySet<Column>;
  readonly name: string;
  readonly noun: string;
  readonly label: string | null;
  readonly concept: string;
  readonly classes: readonly string[];
}

async function earlierImport(view: View, source: number) {
  const table = requireFound(
    (await listImportedTables(view)).find((one) => one.source === source),
    'such table',
  );
  return { ...table, dataset: await readStoredDataset(view, table.stored.content) };
}

export async function buildImportDraft(
  view: View,
  uploads: readonly Upload[],
  choices: ImportChoices,
): Promise<ImportDraft> {
  const earlier =
    choices.source === undefined ? undefined : await earlierImport(view, choices.source);
  const read = await readUploadedTables(uploads, choices, earlier);
  const readable = read.flatMap(({ table, ...rest }) => (table ? [{ table, ...rest }] : []));
  const main =
    readable.find(({ sheet }) => sheet === choices.cases) ??
    readable.find(({ isEarlierCases }) => isEarlierCases) ??
    readable.find(({ table }) => likelyLabel(table)) ??
    readable[0];
  const tables = [...new Set([main, ...readable])].flatMap((one) => (one ? [one.table] : []));
  const keys = new Map<Table, string | null>();
  const omit = new Set<Column>();
  for (const { table, choice } of readable) {
    const chosen = choice.id && matchColumnName(table.columns, choice.id);
    keys.set(table, choice.id === null ? null : ((chosen || findKey(table, tables))?.name ?? null));
    for (const { name } of choice.columns?.filter((column) => column.omit) ?? []) {
      const column = matchColumnName(table.columns, name);
      if (column) omit.add(column);
    }
  }

  const wanted = choices.label === undefined ? earlier?.choices.label : choices.label;
  const column =
    main &&
    wanted !== null &&
    (wanted ? matchColumnName(main.table.columns, wanted) : likelyLabel(main.table));
  const label = column ? column.name : null;
  const sameLabel = label === null || label === earlier?.choices.label;
  return {
    ...{ read, earlier, tables, keys, omit, label },
    keepRows: earlier !== undefined && choices.keepRows === true,
    name:
      choices.name?.trim() ||
      (earlier?.stored.name ?? uploads[0]!.name.slice(0, LIMITS.nameLength)),
    noun:
      earlier?.choices.noun ??
      (slugify(choices.noun ?? '') || (main ? likelyNoun(main.table) : 'case')),
    concept:
      choices.concept?.trim() ?? (sameLabel ? earlier?.choices.concept : undefined) ?? label ?? '',
    classes: choices.classes ?? [],
  };
}

/** Dates of unknown order matter only in the columns that become facts. */
export function refuseOpenQuestions({ tables, omit, label }: ImportDraft): void {
  const unused = new Set([label, ...[...omit].map(({ name }) => name)]);
  for (const table of tables) {
    const questions = table.questions.filter(({ column }) => !unused.has(column!));
    refuseQuestions({ ...table, questions }, 'Choose the order of that column.');
  }
}
