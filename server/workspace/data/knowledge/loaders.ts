import { refuseErrors } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import type { Source } from '@/server/logic/knowledge/source';
import { STANDARD_OPERATORS } from '@/server/logic/syntax/operators';
import { streamProgram } from '@/server/logic/syntax/read';
import { decodeContent } from '@/server/workspace/core/content';
import type { View } from '@/server/workspace/core/view';
import { loadDataset, readStoredDataset } from '../tables/dataset';
import { describeDataset } from '../tables/describe-dataset';
import { loadSourceSchema } from '../tables/load-schema';
import type { StoredSource } from '../sources/sources';

/** Compiles stored content, under the source's name, with the constants of `knowledge`. */
type Loader = (knowledge: Knowledge, view: View, stored: StoredSource) => Promise<Source>;

const loadProlog: Loader = async (knowledge, view, { name, content, operators }) => {
  const bytes = await view.content(content);
  const builder = knowledge.sourceBuilder(name);
  const declarations = streamProgram(decodeContent(bytes), (clause) => builder.add(clause), {
    file: name,
    operators: STANDARD_OPERATORS.with(operators?.inherited ?? []),
  });
  refuseErrors(declarations.problems);
  return builder.build(declarations);
};

const loadTable: Loader = async (knowledge, view, stored) => {
  const dataset = await readStoredDataset(view, stored.content);
  // An early import stored no schema, and its rules were learned without the roles of its columns.
  const schema = stored.schema
    ? await loadSourceSchema(view, stored)
    : (dataset.schema ?? describeDataset(dataset, dataset.choices));
  return loadDataset(knowledge, dataset, { name: stored.name, schema });
};

/** A registry: one line for each format of source. */
export const LOADERS = new Map<StoredSource['format'], Loader>([
  ['prolog', loadProlog],
  ['table', loadTable],
]);
