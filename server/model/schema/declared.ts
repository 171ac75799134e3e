import type { Template } from '@/server/logic/syntax/template';
import { findArgumentColumn, type Argument, type Schema, type TableSchema } from './schema';

/**
 * The schema that can be told without looking at any fact: the imported tables, and the dates of
 * plain Prolog. There, an argument holds dates if its name in the predicate's sentence ends in
 * `Date`. Of two sentences for one predicate, the later counts.
 */
export function declareSchema(
  tables: readonly TableSchema[],
  templates: readonly Template[],
): Schema {
  const imported = { tables };
  const latest = new Map(templates.map((template) => [template.predicate, template]));
  const dateArguments = [...latest.values()]
    .flatMap(({ predicate, variables }) =>
      variables.flatMap((name, position): Argument[] =>
        name.endsWith('Date') ? [{ predicate, position }] : [],
      ),
    )
    .filter((argument) => !findArgumentColumn(imported, argument));
  return { tables, dateArguments };
}
