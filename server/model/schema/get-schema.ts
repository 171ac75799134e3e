import type { Knowledge } from '@/server/logic/knowledge';
import type { Source } from '@/server/logic/knowledge/source';
import { splitPredicate } from '@/server/logic/term';
import { declareSchema } from './declared';
import { collectBlocks, inferTables } from './infer';
import { observeValues } from './profile';
import { findArgumentColumn, holdsDates, isQuantity, NO_SCHEMA } from './schema';
import type { Argument, Schema, ValueSchema } from './schema';

/** The schema of one list of sources, and the entries of the lists that have one more source. */
interface CacheEntry {
  schema?: Schema;
  readonly next: WeakMap<Source, CacheEntry>;
}

const root: CacheEntry = { schema: NO_SCHEMA, next: new WeakMap() };

/**
 * The schema that the knowledge carries, with what is inferred for its plain Prolog.
 *
 * It is cached by the sources, so promoted rules cost nothing. Nor does a further source whose facts
 * all belong to imported columns, such as one case's: an import settled those. Any other further
 * source costs as much as its own facts and the number of predicates, since no block is scanned twice.
 */
export function getSchema({ sources }: Knowledge): Schema {
  let entry = root;
  for (const source of sources) {
    let next = entry.next.get(source);
    if (!next) {
      const schema = entry.schema && addsNothing(source, entry.schema) ? entry.schema : undefined;
      entry.next.set(source, (next = { schema, next: new WeakMap() }));
    }
    entry = next;
  }
  return (entry.schema ??= buildSchema(sources));
}

function addsNothing({ schema, templates, parts }: Source, known: Schema): boolean {
  const isSettled = (predicate: string) => {
    const found = findArgumentColumn(known, { predicate, position: 1 });
    return found ? !found.table.inferred : !predicate.endsWith('/2');
  };
  return !schema && !templates?.length && [...parts.keys()].every(isSettled);
}

function buildSchema(sources: readonly Source[]): Schema {
  const declared = declareSchema(
    sources.flatMap(({ schema }) => (schema as Schema | undefined)?.tables ?? []),
    sources.flatMap(({ templates }) => templates ?? []),
  );
  return { ...declared, tables: [...declared.tables, ...inferTables(sources, declared)] };
}

/**
 * The type and the known values of any argument of any fact predicate, ready for `readValue`.
 * In a workspace, pass the result of `loadSchema` as `declared`: it also knows the sentences that
 * were edited on the page, which can make an argument a date.
 */
export function describeArgument(
  knowledge: Knowledge,
  argument: Argument,
  declared: Schema = getSchema(knowledge),
): ValueSchema {
  const schema = getSchema(knowledge);
  const found = findArgumentColumn(schema, argument);
  const areDates = holdsDates(declared, argument);
  if (found && (!found.table.inferred || areDates === (found.column.type === 'date')))
    return found.column;

  const { predicate, position } = argument;
  const { name, arity } = splitPredicate(predicate);
  const blocks = position < arity ? (collectBlocks(knowledge.sources, predicate) ?? []) : [];
  const observed = observeValues(knowledge.constants, blocks, position, areDates);
  if (isQuantity(observed.type)) return { header: name, ...observed };
  const rows = findArgumentColumn(schema, { predicate, position: position + 1 })?.table;
  if (rows)
    return { header: rows.idColumn ?? name, ...observed, type: 'id', idPrefix: rows.idPrefix };
  const { values = [] } = observed;
  const joined = schema.tables.find(
    ({ idPrefix }) => idPrefix && values[0] && values.every((value) => value.startsWith(idPrefix)),
  );
  return { header: name, ...observed, ...(joined && { type: 'id', idPrefix: joined.idPrefix }) };
}
