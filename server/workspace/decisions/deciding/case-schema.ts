/** What a case of one concept is made of: the schema's columns, and which of them the rules consult. */
import type { Knowledge } from '@/server/logic/knowledge';
import { splitPredicate } from '@/server/logic/term';
import { describeArgument, getSchema } from '@/server/model/schema/get-schema';
import {
  findArgumentColumn,
  findColumn,
  hasFacts,
  type Schema,
  type TableSchema,
  type ValueSchema,
} from '@/server/model/schema/schema';
import type { View } from '@/server/workspace/core/view';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { loadSchema, loadSourceSchema } from '@/server/workspace/data/tables/load-schema';
import { listFields, countSubjects } from './fields';

/** Something that can be said of a case: a column of its table, or a predicate of plain Prolog. */
export interface CaseField {
  /** With its arity, as in `amount/2`. The case is its first argument. */
  readonly predicate: string;
  readonly name: string;
  readonly header: string;
  /** One for each further argument. A field with none either holds of a case or does not. */
  readonly slots: readonly ValueSchema[];
}

export interface CaseSchema {
  readonly concept: Pick<Concept, 'id' | 'classes'>;
  readonly knowledge: Knowledge;
  /** The result of `loadSchema`, for `describeField`. */
  readonly declared: Schema;
  /** The imported table whose rows the cases are, if they are. */
  readonly table?: TableSchema;
  /** The fields that the rules in force consult. */
  readonly consulted: readonly CaseField[];
  /** The other columns of the cases' table. A later rule may consult them. */
  readonly others: readonly CaseField[];
}

export function describeField(
  knowledge: Knowledge,
  declared: Schema,
  predicate: string,
): CaseField {
  const { name, arity } = splitPredicate(predicate);
  const slots = Array.from({ length: arity - 1 }, (_, index) =>
    describeArgument(knowledge, { predicate, position: index + 1 }, declared),
  );
  return { predicate, name, header: slots.length === 1 ? slots[0]!.header : name, slots };
}

/** Costs as much as the rules and the number of columns, however many cases there are. */
export async function loadCaseSchema(
  view: View,
  knowledge: Knowledge,
  concept: Pick<Concept, 'id' | 'classes'>,
): Promise<CaseSchema> {
  const [declared, imported] = await Promise.all([loadSchema(view), listImportedTables(view)]);
  const schema = getSchema(knowledge);
  const consulted = listFields(knowledge, concept);
  const source = imported.find(({ concepts }) => concepts.includes(concept.id))?.stored;
  const own = source && (await loadSourceSchema(view, source)).tables[0];

  const found = [
    ...(own?.columns.filter(hasFacts) ?? []).map(({ predicate }) => findColumn(schema, predicate)),
    ...consulted.map((predicate) => findArgumentColumn(schema, { predicate, position: 1 })),
  ];
  const rowsOf = ({ sameRowsAs, name }: TableSchema) => sameRowsAs ?? name;
  const rows = new Set(found.flatMap((located) => (located ? rowsOf(located.table) : [])));
  const tables =
    countSubjects(concept) === 1 ? schema.tables.filter((one) => rows.has(rowsOf(one))) : [];
  const columns = new Set(
    tables.flatMap((one) => one.columns.filter(hasFacts).map(({ predicate }) => `${predicate}/2`)),
  );
  const describe = (predicate: string) => describeField(knowledge, declared, predicate);
  return {
    concept,
    knowledge,
    declared,
    table: own ?? tables.find(({ inferred }) => !inferred),
    consulted: consulted.map(describe),
    others: [...columns]
      .filter((one) => one !== concept.id && !consulted.includes(one))
      .map(describe),
  };
}
