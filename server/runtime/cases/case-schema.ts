/** What a case of one concept is made of: its columns, its linked rows, and what the rules consult. */
import type { Knowledge } from '@/server/logic/knowledge';
import { splitPredicate } from '@/server/logic/term';
import { findMainTable, findTable } from '@/server/model/conditions/list-subjects';
import { describeArgument, getSchema } from '@/server/model/schema/get-schema';
import {
  type ColumnSchema,
  findArgumentColumn,
  findColumn,
  hasFacts,
  type Schema,
  type TableSchema,
  type ValueSchema,
} from '@/server/model/schema/schema';
import { type CaseConcept, columnsBehind, countSubjects, listFields, listReached } from './fields';

/** Something that can be said of a case: a column of its table, or a predicate of plain Prolog. */
export interface CaseField {
  /** With its arity, as in `amount/2`. The case is its first argument. */
  readonly predicate: string;
  readonly name: string;
  readonly header: string;
  /** One for each further argument. A field with none either holds of a case or does not. */
  readonly slots: readonly ValueSchema[];
}

/** The rows of another table that can be given with a row. */
export interface LinkedTable {
  /** The name under which they stand in `values`. It is the table's, unless two links lead to it. */
  readonly name: string;
  readonly table: TableSchema;
  /** The column of ids that joins the two tables. */
  readonly through: CaseField;
  /** `to`: the row names one row of this table. `from`: any number of this table's rows name it. */
  readonly direction: 'to' | 'from';
  /** Whether the rules follow this link. */
  readonly isConsulted: boolean;
  readonly rows: RowSchema;
}

/** What can be said of one row, be it a case or a row that is linked to one. */
export interface RowSchema {
  /** The fields that the rules in force consult. */
  readonly consulted: readonly CaseField[];
  /** The other columns of the row's table. A later rule may consult them. */
  readonly others: readonly CaseField[];
  /** The columns that state no fact: those that are only shown, left out or calculated. */
  readonly unread: readonly Pick<ColumnSchema, 'header' | 'predicate'>[];
  readonly linked: readonly LinkedTable[];
}

export interface CaseSchema extends RowSchema {
  readonly concept: CaseConcept;
  readonly knowledge: Knowledge;
  /** The imported tables and the arguments that hold dates, for `describeField`. */
  readonly declared: Schema;
  /** The imported table whose rows the cases are, if they are. */
  readonly table?: TableSchema;
}

/** Linked rows may have linked rows of their own, to this depth. */
const DEEPEST_LINK = 3;

const isGiven = (column: ColumnSchema) => hasFacts(column) && !column.formula;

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

/**
 * `own` is the table that the concept was imported with, if it was. This costs as much as the rules
 * and the number of columns, however many cases there are.
 */
export function buildCaseSchema(
  knowledge: Knowledge,
  concept: CaseConcept,
  declared: Schema = getSchema(knowledge),
  own?: TableSchema,
): CaseSchema {
  const schema = getSchema(knowledge);
  const consulted = listFields(knowledge, concept);
  const tables = countSubjects(concept) === 1 ? findCaseTables(knowledge, concept, own) : [];
  const columns = tables.flatMap((table) => table.columns);
  const given = new Set(columns.filter(isGiven).map(({ predicate }) => `${predicate}/2`));
  const describe = (predicate: string) => describeField(knowledge, declared, predicate);
  const context = { schema, describe, reached: listReached(knowledge, concept.id) };
  return {
    concept,
    knowledge,
    declared,
    table: own ?? tables.find(({ inferred }) => !inferred),
    consulted: consulted.map(describe),
    others: [...given]
      .filter((one) => one !== concept.id && !consulted.includes(one))
      .map(describe),
    unread: columns.filter((column) => !isGiven(column)),
    linked: listLinkedTables(context, tables, []),
  };
}

/** The tables whose rows are the concept's cases. Several tables can describe the same rows. */
function findCaseTables(knowledge: Knowledge, concept: CaseConcept, own?: TableSchema) {
  const schema = getSchema(knowledge);
  const found = [
    ...(own?.columns.filter(hasFacts) ?? []).map(
      ({ predicate }) => findColumn(schema, predicate)?.table,
    ),
    ...columnsBehind(knowledge, { predicate: concept.id, position: 0 }).map((argument) => {
      const located = findArgumentColumn(schema, { ...argument, position: 1 });
      if (!located || argument.predicate === concept.id) return undefined;
      const { table, column } = located;
      return argument.position === 0 ? table : findTable(schema, column.link, table);
    }),
  ].filter((table) => table !== undefined);
  const known = found.length > 0 ? found : schema.tables.filter(({ name }) => name === own?.name);
  const mains = new Set(known.map((table) => findMainTable(schema, table)));
  return schema.tables.filter((table) => mains.has(findMainTable(schema, table)));
}

interface LinkContext {
  readonly schema: Schema;
  readonly describe: (predicate: string) => CaseField;
  /** Every predicate that the rules call, however deep. */
  readonly reached: ReadonlySet<string>;
}

/** `followed` holds the links that led to these tables. None is followed twice, so every path ends. */
function listLinkedTables(
  context: LinkContext,
  tables: readonly TableSchema[],
  followed: readonly ColumnSchema[],
): LinkedTable[] {
  if (followed.length === DEEPEST_LINK) return [];
  const { schema, describe, reached } = context;
  const links = schema.tables.flatMap((holder) =>
    holder.columns.flatMap((column) => {
      const target = column.link && findTable(schema, column.link, holder);
      if (!target || holder.inferred || !isGiven(column) || followed.includes(column)) return [];
      return [
        ...(tables.includes(holder) ? [{ column, table: target, direction: 'to' } as const] : []),
        ...(tables.includes(target) ? [{ column, table: holder, direction: 'from' } as const] : []),
      ];
    }),
  );
  return links.map(({ column, table, direction }) => {
    const main = findMainTable(schema, table);
    const far = schema.tables.filter((one) => findMainTable(schema, one) === main);
    const columns = far
      .flatMap((one) => one.columns)
      .filter((one) => direction === 'to' || one !== column);
    const fields = columns.filter(isGiven).map(({ predicate }) => describe(`${predicate}/2`));
    const isAlone = links.filter((other) => other.table === table).length === 1;
    const longName = direction === 'to' ? column.header : `${table.name} by ${column.header}`;
    return {
      name: isAlone ? table.name : longName,
      table,
      through: describe(`${column.predicate}/2`),
      direction,
      isConsulted: reached.has(`${column.predicate}/2`),
      rows: {
        consulted: fields.filter(({ predicate }) => reached.has(predicate)),
        others: fields.filter(({ predicate }) => !reached.has(predicate)),
        unread: [
          ...columns.filter((one) => !isGiven(one)),
          ...(direction === 'from' ? [column] : []),
        ],
        linked: listLinkedTables(context, far, [...followed, column]),
      },
    };
  });
}
