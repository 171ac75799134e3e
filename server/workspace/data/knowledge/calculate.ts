/** Puts the calculated columns into the knowledge: in their tables' schemas, and each as a rule. */
import type { Knowledge } from '@/server/logic/knowledge';
import { writeCalculatedColumns } from '@/server/model/formulas/calculated-columns';
import { listSources, type WorkspaceSource } from '@/server/model/rule-sets/sources';
import type { Schema } from '@/server/model/schema/schema';
import type { CalculatedColumn } from '../sources/calculated-columns';
import { calculateSchema } from '../tables/calculate-schema';

/** Compiled code is kept with a knowledge, so the same one is handed out until a formula changes. */
const latest = new WeakMap<Knowledge, { version: string; knowledge: Knowledge }>();

export function withCalculatedColumns(
  compiled: Knowledge,
  columns: readonly CalculatedColumn[],
): Knowledge {
  if (columns.length === 0) return compiled;
  const version = columns.map(({ revision, formula }) => `${revision} ${formula}`).join('\n');
  const known = latest.get(compiled);
  if (known?.version === version) return known.knowledge;

  const imported = listSources(compiled).flatMap(({ id, schema }) =>
    ((schema as Schema | undefined)?.tables ?? []).map((table) => ({ source: id!, table })),
  );
  const { schema, tables } = calculateSchema(imported, columns);
  const knowledge = compiled
    .mapSources((source: WorkspaceSource) => {
      if (!source.schema || !columns.some((column) => column.source === source.id)) return source;
      const own = tables.filter((one) => one.source === source.id).map(({ table }) => table);
      return { ...source, schema: { ...source.schema, tables: own } };
    })
    .withClauses(writeCalculatedColumns(schema));
  latest.set(compiled, { version, knowledge });
  return knowledge;
}
