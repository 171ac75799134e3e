/** Turns the tables of an import into the content and the event data of a source's revision. */
import type { Schema } from '@/server/model/schema/schema';
import { createContent } from '@/server/workspace/core/content';
import type { PreparedSource } from '@/server/workspace/data/knowledge/commands';
import type { SourceData } from '@/server/workspace/data/sources/sources';
import { counterpart } from '@/server/workspace/data/tables/changes';
import type { TableChoice } from '@/server/workspace/data/tables/choices';
import type { Dataset } from '@/server/workspace/data/tables/dataset';
import { storeDataset } from '@/server/workspace/data/tables/store-dataset';
import type { EarlierImport } from './draft';

interface ImportedTables {
  readonly dataset: Dataset;
  readonly schema: Schema;
  readonly choices: readonly TableChoice[];
}

export function prepareTableSource(
  source: Pick<SourceData, 'source' | 'name' | 'facts' | 'templates'>,
  { dataset, schema, choices }: ImportedTables,
  earlier?: EarlierImport,
): PreparedSource {
  const { content, rows, size } = storeDataset(
    dataset,
    choices,
    dataset.tables.map((table) => earlier && counterpart(table, dataset, earlier.dataset)),
  );
  const schemaContent = createContent(JSON.stringify(schema));
  const data: SourceData = {
    ...source,
    format: 'table',
    purpose: 'knowledge',
    content: content.hash,
    rows: rows.map(({ hash }) => hash),
    schema: schemaContent.hash,
    bytes: size,
    rules: 0,
  };
  return { data, content, rows, schema: schemaContent, basedOn: earlier?.stored.revision };
}
