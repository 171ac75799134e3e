import type { Inputs, Outputs } from '@/server/api/root';

export type Choices = Inputs['imports']['start']['choices'];
export type Preview = Outputs['imports']['previewTables'];
export type PreviewedTable = Preview['tables'][number];

type TableChoice = NonNullable<Choices['tables']>[number];
type ColumnChoice = NonNullable<TableChoice['columns']>[number];

/** The list with a change to the entry of that name, which is added if it is not there. */
function amended<Entry extends { name: string }>(
  entries: readonly Entry[] = [],
  change: Entry,
): Entry[] {
  const was = entries.find(({ name }) => name === change.name);
  return [...entries.filter((entry) => entry !== was), { ...was, ...change }];
}

export function withTable(choices: Choices, change: TableChoice): Choices {
  return { ...choices, tables: amended(choices.tables, change) };
}

export function withColumn(choices: Choices, table: string, change: ColumnChoice): Choices {
  const columns = choices.tables?.find(({ name }) => name === table)?.columns;
  return withTable(choices, { name: table, columns: amended(columns, change) });
}

export function withFile(
  choices: Choices,
  name: string,
  change: Partial<Choices['files'][number]>,
): Choices {
  return {
    ...choices,
    files: choices.files.map((file) => (file.name === name ? { ...file, ...change } : file)),
  };
}
