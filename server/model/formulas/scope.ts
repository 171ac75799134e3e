/** Resolves the names in a formula to columns and linked rows, or says why it cannot. */
import { nearestName } from '@/server/logic/lint/nearest';
import { FORMULA_ROW, type ColumnSubject, type Link } from '../conditions/condition';
import { columnSubject } from '../conditions/subjects';
import { hasFacts, type Schema, type TableSchema } from '../schema/schema';
import { spellingKey } from '../values/spellings';
import { findNamed, listNamedColumns, listNamedLinks, OWN_ROW } from './names';
import type { Named, Naming } from './names';
import { refuseFormula, writeName, type Name, type Path } from './syntax';

/** All that a formula is read and written with. `table` holds the rows that it is calculated for. */
export interface FormulaContext {
  readonly schema: Schema;
  readonly table: TableSchema;
  readonly naming: Naming;
}

interface Row {
  readonly variable: string;
  readonly table: TableSchema;
  /** For the row of a summary: the names of the rows that are summarised, as in `bills`. */
  readonly names: readonly string[];
}

/** Where a path leads: to the rows at the end of its links, and perhaps to one of their columns. */
interface Destination {
  readonly row: string;
  readonly links: readonly Link[];
  readonly table: TableSchema;
  readonly names: readonly string[];
  readonly column?: string;
}

export const leadsToMany = ({ links }: Pick<Destination, 'links'>): boolean =>
  links.some(({ direction }) => direction === 'from');

export const writePath = ({ names }: Path): string =>
  names.map(({ text }) => writeName(text)).join('.');

export class FormulaScope {
  constructor(
    readonly context: FormulaContext,
    /** The row of the innermost summary comes first, and the formula's own row last. */
    readonly rows: readonly Row[] = [
      { variable: FORMULA_ROW, table: context.table, names: [OWN_ROW] },
    ],
  ) {}

  /** The scope of a summary's filter, in which a name first means a column of the linked row. */
  enter({ table, names }: Destination): FormulaScope {
    const variable = `Each${this.rows.length}`;
    return new FormulaScope(this.context, [{ variable, table, names }, ...this.rows]);
  }

  /** With `wantsRows`, the last name may be that of linked rows, as it is in a count. */
  resolve(path: Path, wantsRows = false): Destination {
    const [first, ...rest] = path.names as [Name, ...Name[]];
    const named = rest.length > 0 ? findNamed(this.rows, first.text) : undefined;
    const knowsFirst = ({ table }: Row) => findNamed(this.listNames(table), first.text);
    const start = named ?? this.rows.find(knowsFirst) ?? this.rows[0]!;
    const steps = named ? rest : path.names;

    const { schema, naming } = this.context;
    let reached: Destination = { row: start.variable, links: [], table: start.table, names: [] };
    for (const [index, name] of steps.entries()) {
      const isLast = index === steps.length - 1;
      const link = findNamed(listNamedLinks(schema, reached.table, naming), name.text);
      const column = findNamed(listNamedColumns(schema, reached.table, naming), name.text)?.column;
      if (link && (!isLast || !column || (wantsRows && link.link.direction === 'from'))) {
        reached = { ...reached, ...link, links: [...reached.links, link.link] };
      } else if (!column) throw this.refuseUnknown(name, reached.table);
      else if (!isLast)
        throw refuseFormula(name.at, `${column.header} does not link to another table.`);
      else if (!hasFacts(column))
        throw refuseFormula(
          name.at,
          `${column.header} is not kept for rules, so no formula can use it.`,
        );
      else return { ...reached, column: column.predicate };
    }
    return reached;
  }

  /** A column that has one cell for the row. */
  resolveColumn(path: Path): ColumnSubject {
    const { row, links, column } = this.resolve(path);
    const text = writePath(path);
    if (leadsToMany({ links })) {
      const example = column === undefined ? `COUNT(${text})` : `SUM(${text})`;
      throw refuseFormula(
        path.at,
        `${text} stands for many rows. Summarise them, as in ${example}.`,
      );
    }
    if (column === undefined)
      throw refuseFormula(path.at, `${text} is a row. Put a dot and one of its columns after it.`);
    return columnSubject(row, column, links);
  }

  private listNames(table: TableSchema): Named[] {
    const { schema, naming } = this.context;
    return [...listNamedColumns(schema, table, naming), ...listNamedLinks(schema, table, naming)];
  }

  private refuseUnknown({ text, at }: Name, table: TableSchema) {
    if (table.idColumn !== null && spellingKey(table.idColumn) === spellingKey(text))
      return refuseFormula(at, `${table.idColumn} only names the rows, so no formula can use it.`);
    const known = new Map(
      this.listNames(table).map(({ names }) => [spellingKey(names[0]!), names[0]!]),
    );
    const key = spellingKey(text);
    const nearest =
      nearestName(key, known.keys()) ?? [...known.keys()].find((one) => one.startsWith(key));
    const advice = nearest
      ? `Did you mean ${writeName(known.get(nearest)!)}?`
      : 'If it is a text, put it in double quotation marks.';
    return refuseFormula(at, `The table ${table.name} has no column “${text}”. ${advice}`);
  }
}
