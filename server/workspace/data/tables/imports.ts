import type { DataOf } from '@/server/workspace/core/event';
import { on, type Projection, put, update, upsert } from '@/server/workspace/core/projection';
import { list, type View } from '@/server/workspace/core/view';
import { listStoredSources, type StoredSource } from '../sources/sources';
import { ColumnChanged, ImportCompleted, ImportFailed, ImportRequested } from './events';

type Completion = DataOf<typeof ImportCompleted>;

export interface Import {
  readonly id: number;
  readonly files: readonly string[];
  readonly by: string | null;
  readonly time: string;
  readonly result?: Omit<Completion, 'request' | 'table'>;
  readonly failure?: string;
}

export const imports: Projection<Import> = {
  name: 'import',
  folds: [
    on(ImportRequested, ({ data, position, actor, time }) =>
      put(position, {
        id: position,
        files: data.choices.files.map(({ name }) => name),
        by: actor,
        time,
      }),
    ),
    on(ImportCompleted, ({ data: { request, table: _table, ...result } }) =>
      update(request, (was) => ({ ...was, result })),
    ),
    on(ImportFailed, ({ data }) =>
      update(data.request, (was) => ({ ...was, failure: data.message })),
    ),
  ],
};

export interface ImportedTable extends NonNullable<Completion['table']> {
  /** The concepts whose cases are its rows. */
  readonly concepts: readonly string[];
}

export const importedTables: Projection<ImportedTable> = {
  name: 'imported-table',
  version: 2,
  folds: [
    on(ColumnChanged, ({ data: { source, choices } }) =>
      update(source, (was) => ({ ...was, choices })),
    ),
    on(ImportCompleted, ({ data: { table, concept, boxes } }) =>
      table
        ? upsert<ImportedTable>(table.source, (was) => ({
            ...table,
            concepts: [
              ...new Set([
                ...(was?.concepts ?? []),
                ...(boxes ?? (concept === null ? [] : [concept])),
              ]),
            ],
          }))
        : [],
    ),
  ],
};

/** The imported tables that are still among the workspace's sources. */
export async function listImportedTables(
  view: View,
): Promise<(ImportedTable & { stored: StoredSource })[]> {
  const [tables, sources] = await Promise.all([
    list(view, importedTables),
    listStoredSources(view),
  ]);
  return tables.flatMap((table) =>
    sources.filter(({ id }) => id === table.source).map((stored) => ({ ...table, stored })),
  );
}
