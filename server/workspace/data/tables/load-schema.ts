import { LRUCache } from 'lru-cache';
import { declareSchema } from '@/server/model/schema/declared';
import type { Schema } from '@/server/model/schema/schema';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { decodeContent } from '@/server/workspace/core/content';
import { list, type View } from '@/server/workspace/core/view';
import { listCalculatedColumns } from '../sources/calculated-columns';
import { editedSentences, listStoredSources, type StoredSource } from '../sources/sources';
import { calculateSchema, type SourceTable } from './calculate-schema';
import { readStoredDataset } from './dataset';
import { describeDataset } from './describe-dataset';
import { importedTables } from './imports';

/** Both caches are measured in characters of JSON, so that many small workspaces push out nothing. */
const BY_SIZE = {
  maxSize: 20_000_000,
  sizeCalculation: (schema: Schema) => JSON.stringify(schema).length,
};
const sourceSchemas = clearedOnErasure(new LRUCache<string, Schema>(BY_SIZE));
const workspaceSchemas = clearedOnErasure(new LRUCache<string, Schema>(BY_SIZE));

/**
 * An early import stored no schema, and an erasure destroys those of earlier revisions. The dataset
 * and the choices that the import remembered tell the same.
 */
async function readSchema(view: View, { id, schema, content }: StoredSource): Promise<Schema> {
  if (schema) return JSON.parse(decodeContent(await view.content(schema))) as Schema;
  const [dataset, imported] = await Promise.all([
    readStoredDataset(view, content),
    view.get(importedTables, id),
  ]);
  return dataset.schema ?? describeDataset(dataset, dataset.choices ?? imported?.choices.tables);
}

/** The schema of one imported source. Its table of cases comes first. */
export async function loadSourceSchema(view: View, source: StoredSource): Promise<Schema> {
  const key = `${view.workspace} ${source.id} ${source.content} ${source.schema}`;
  let schema = sourceSchemas.get(key);
  if (!schema) {
    schema = await readSchema(view, source);
    sourceSchemas.set(key, schema);
  }
  return schema;
}

/** Every imported table as its import left it, without calculated columns. */
export async function loadSourceTables(
  view: View,
  sources?: readonly StoredSource[],
): Promise<SourceTable[]> {
  const imported = (sources ?? (await listStoredSources(view))).filter(
    ({ format }) => format === 'table',
  );
  const schemas = await Promise.all(imported.map((one) => loadSourceSchema(view, one)));
  return schemas.flatMap(({ tables }, at) =>
    tables.map((table) => ({ source: imported[at]!.id, table })),
  );
}

/**
 * The workspace's imported tables with their calculated columns, and the arguments of its plain Prolog that hold dates. It compiles
 * nothing, so it may be called on the request thread, and it lacks the tables that `getSchema` infers
 * from facts. It is the same object for as long as the sources, the formulas and the sentences stay the same.
 */
export async function loadSchema(view: View): Promise<Schema> {
  const [sources, edited, calculated] = await Promise.all([
    listStoredSources(view),
    list(view, editedSentences),
    listCalculatedColumns(view),
  ]);
  const key = JSON.stringify([
    view.workspace,
    sources.map(({ revision, content, schema }) => [revision, content, schema]),
    edited.map(({ predicate, variables }) => [predicate, variables]),
    calculated.map(({ revision, formula }) => [revision, formula]),
  ]);
  let schema = workspaceSchemas.get(key);
  if (!schema) {
    const imported = await loadSourceTables(view, sources);
    schema = declareSchema(calculateSchema(imported, calculated).schema.tables, [
      ...sources.flatMap(({ templates }) => templates),
      ...edited,
    ]);
    workspaceSchemas.set(key, schema);
  }
  return schema;
}
