import { refuseErrors } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import type { Source } from '@/server/logic/knowledge/source';
import { STANDARD_OPERATORS } from '@/server/logic/syntax/operators';
import { streamProgram } from '@/server/logic/syntax/read';
import { decodeContent } from '@/server/workspace/core/content';
import { loadDataset } from '../tables/dataset';
import type { StoredSource } from '../sources/sources';

/** Compiles stored content, under the source's name, with the constants of `knowledge`. */
export type Loader = (knowledge: Knowledge, bytes: Uint8Array, stored: StoredSource) => Source;

const loadProlog: Loader = (knowledge, bytes, { name, operators }) => {
  const builder = knowledge.sourceBuilder(name);
  const declarations = streamProgram(decodeContent(bytes), (clause) => builder.add(clause), {
    file: name,
    operators: STANDARD_OPERATORS.with(operators?.inherited ?? []),
  });
  refuseErrors(declarations.problems);
  return builder.build(declarations);
};

/** A registry: one line for each format of source. */
export const LOADERS = new Map<StoredSource['format'], Loader>([
  ['prolog', loadProlog],
  ['table', loadDataset],
]);
