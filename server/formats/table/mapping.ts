import { atom, compound } from '@/server/logic/term';
import type { Atom, Compound, Constant } from '@/server/logic/term';
import { isQuantity } from '@/server/model/schema/schema';
import { toConstant } from '@/server/model/values/read-value';
import {
  findJoins,
  findKey,
  keyed,
  deriveRowNoun,
  refuseSameNames,
  type Join,
  type Keyed,
} from './joins';
import { claim, slugify, slugifyWithSymbols } from './names';
import { columnNamed, matchColumnName, reinterpret } from './read';
import type { Column, Table } from './table';

/** One column as the facts `name(Row, Value)`. A missing value has no fact. */
export interface MappedField {
  readonly name: string;
  /** Dates are ordered. The values of a link are the ids of other rows. */
  readonly kind: 'nominal' | 'ordered' | 'link';
  readonly rows: Keyed;
  readonly column: Column;
  /** The types of the two arguments. */
  readonly types: readonly [row: string, value: string];
  /** The row's id, for each row. The fields of one table share the array. */
  readonly subjects: readonly Atom[];
  /** The value, for each spelling: that of a row is `values[column.cells[row]]`. */
  readonly values: readonly (Constant | null)[];
}

export interface Mapping {
  /** The table of cases comes first. */
  readonly tables: readonly Keyed[];
  /** The id of each case. */
  readonly cases: readonly Atom[];
  /** What rules may use: no target, no free text, and no id that joins nothing. */
  readonly fields: readonly MappedField[];
  /** The columns of free text. */
  readonly texts: readonly MappedField[];
  readonly target?: MappedField;
  readonly joins: readonly Join[];
}

interface MappingOptions {
  /** The column to predict. Its table is the table of cases; without it, the first is. */
  readonly target?: string;
  /** The id column of each table, where it is not left to detection. Null numbers the rows. */
  readonly keys?: ReadonlyMap<Table, string | null>;
  /** The links that a schema has settled: for a column, the name of the table whose ids it holds. */
  readonly links?: ReadonlyMap<Column, string>;
  /** Columns that rules use as links. They join the table that they name, however few ids are found. */
  readonly usedAsLinks?: ReadonlySet<Column>;
  /** The predicates that a schema has settled. Other columns are named by their headers. */
  readonly predicates?: ReadonlyMap<Column, string>;
  /** Columns to leave out. */
  readonly omit?: ReadonlySet<Column>;
  /** Starts every predicate with its table's noun, also in the table of cases. */
  readonly qualify?: boolean;
  /** What one case is, as in `applicant`. */
  readonly noun?: string;
}

/** Headers that would redefine a predicate of arity 2 that Prolog or its libraries have. */
const RESERVED = new Set(
  (
    'abolish append apply assert asserta assertz atom_chars atom_codes atom_length atom_number ' +
    'atom_string call char_code char_type clause close code_type copy_term date_time_stamp ' +
    'erase flatten forall format get get0 get_char instance is last length license list_to_set ' +
    'max_list max_member maplist member memberchk min_list min_member msort name nb_getval ' +
    'number_codes permutation phrase print profile profiler prompt put read recorded reverse rule ' +
    'same_length shell skip sort source_file source_location statistics string_length subset ' +
    'succ sum_list sumlist tab term_string term_to_atom text_to_string trace keysort write writeln'
  ).split(' '),
);

/**
 * The predicate of each column. It depends on the headers alone, never on the values, the target
 * or the name of the file of cases, so a second table with the same headers maps the same way.
 * Headers that differ only in their symbols have those spelled out. Earlier versions numbered them.
 */
export function predicateNames(
  table: { readonly columns: readonly Pick<Column, 'name' | 'position'>[] },
  prefix: string,
  taken = new Set<string>(),
  spellsSymbols = true,
): string[] {
  const slugs = table.columns.map(({ name }) => slugify(name));
  return table.columns.map(({ name, position }, at) => {
    const plain = slugs[at]!;
    const hasTwin = spellsSymbols && slugs.indexOf(plain) !== slugs.lastIndexOf(plain);
    const slug = (hasTwin ? slugifyWithSymbols(name) : plain) || `column_${position}`;
    const qualified = prefix === '' || slug.startsWith(`${prefix}_`) ? slug : `${prefix}_${slug}`;
    const free = RESERVED.has(qualified) ? `${qualified}_of` : qualified;
    return claim(taken, free, (number) => `${free}_${number}`);
  });
}

/** Maps one table, or several that share ids, to facts. */
export function mapTables(given: readonly Table[], options: MappingOptions = {}): Mapping {
  refuseSameNames(given);
  const { target: targetName, keys, qualify = false, noun } = options;
  const holder =
    given.find((table) => targetName && matchColumnName(table.columns, targetName)) ?? given[0]!;
  const main = targetName === undefined ? holder : withClasses(holder, targetName);
  const target = targetName === undefined ? undefined : columnNamed(main, targetName);
  const ordered = [main, ...given.filter((table) => table !== holder)];

  const tables = ordered.map((table) => {
    const chosen = keys?.get(table === main ? holder : table);
    const key = chosen
      ? columnNamed(table, chosen)
      : chosen === null
        ? undefined
        : findKey(table, ordered, options.predicates);
    return keyed(
      table,
      key,
      table === main ? (noun ?? (qualify ? deriveRowNoun(table) : 'row')) : deriveRowNoun(table),
    );
  });
  const skip = new Set([...(options.omit ?? []), ...(target ? [target] : [])]);
  const joins = findJoins(tables, skip, options.links, options.usedAsLinks);

  const settled = new Set(options.predicates?.values());
  const taken = new Set<string>();
  const all = tables.map((rows) => {
    const prefix = rows.table === main && !qualify ? '' : rows.noun;
    const detected = predicateNames(rows.table, prefix, taken);
    const names = rows.table.columns.map((column, at) => {
      const name = detected[at]!;
      return (
        options.predicates?.get(column) ?? claim(settled, name, (number) => `${name}_${number}`)
      );
    });
    return fieldsOf(rows, names, joins);
  });
  const kept = all.flatMap(({ fields }) => fields).filter(({ column }) => !skip.has(column));
  return {
    tables,
    cases: all[0]!.subjects,
    fields: kept.filter((field) => !isText(field)),
    texts: kept.filter(isText),
    target: all[0]!.fields.find(({ column }) => column === target),
    joins,
  };
}

/** Classes are always categories, so that 0, 1.0 and 007 are predicted as they were spelled. */
function withClasses(table: Table, name: string): Table {
  const column = columnNamed(table, name);
  return column.type === 'category' ? table : reinterpret(table, column, { type: 'category' });
}

const isText = ({ kind, column }: MappedField) => kind !== 'link' && column.type === 'text';

function fieldsOf(rows: Keyed, names: readonly string[], joins: readonly Join[]) {
  const joinOf = (column: Column | undefined) => joins.find((join) => join.column === column);
  /** A table that shares its key with an earlier one describes the same things. */
  const typeOf = (table: Keyed): string => {
    const same = joinOf(table.key);
    return same ? typeOf(same.to) : table.noun;
  };
  const same = joinOf(rows.key);
  const subjects = rows.ids.map((id, row) => atom(same?.ids[same.column.cells[row]!] ?? id));

  const fields = rows.table.columns.flatMap((column, index): MappedField[] => {
    const join = joinOf(column);
    if (column === rows.key || (!join && column.type === 'id')) return [];
    const name = names[index]!;
    const kind = join ? 'link' : isQuantity(column.type) ? 'ordered' : 'nominal';
    const types = [typeOf(rows), join ? typeOf(join.to) : `${name}_value`] as const;
    const values = (join?.ids ?? column.meanings).map((value) =>
      value === null ? null : toConstant(value),
    );
    return [{ name, kind, rows, column, types, subjects, values }];
  });
  return { subjects, fields };
}

export function getFieldValue(field: MappedField, row: number): Constant | null {
  return field.values[field.column.cells[row]!] ?? null;
}

/** For each spelling, the value of each fact that it states. A set states one for each member. */
export function listStatedValues({ column, values }: MappedField): Constant[][] {
  return values.map((value, at) => column.members?.[at]!.map(toConstant) ?? (value ? [value] : []));
}

export function* generateFacts(field: MappedField): Generator<Compound> {
  const values = listStatedValues(field);
  for (const [row, subject] of field.subjects.entries()) {
    for (const value of values[field.column.cells[row]!]!)
      yield compound(field.name, [subject, value]);
  }
}
