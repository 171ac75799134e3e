/** Names for the rows that a rule is about: the case, and the rows that links lead to. */
import { getArguments, getPredicate, type Callable } from '@/server/logic/term';
import type { Condition, Link } from '../conditions/condition';
import { findMainTable, findTable } from '../conditions/list-subjects';
import { listParts } from '../conditions/subjects';
import { findColumn, type LocatedColumn, type Schema, type TableSchema } from '../schema/schema';
import { pluralise, splitWords } from './english';
import type { GoalContext } from './goal-context';
import type { SentencePart } from './sentence';
import { words } from './values';

/** What the words for one condition depend on, besides the condition itself. */
export interface RuleContext extends GoalContext {
  /** The table of each variable that is called by a noun, as in "the claim", and not by its name. */
  readonly tables: ReadonlyMap<string, TableSchema>;
  /** The variable whose columns go by their headers alone: the case, or a summary's each row. */
  readonly ownRow?: string;
}

const nameRow = ({ noun }: TableSchema): string =>
  noun === 'row' ? 'case' : splitWords(noun).join(' ');

/** The tables on either side of a link, in the direction in which it is followed. */
export function findLinkEnds(schema: Schema, { column, direction }: Link) {
  const located = findColumn(schema, column);
  const target = located && findTable(schema, located.column.link, located.table);
  return direction === 'to'
    ? { near: located?.table, far: target }
    : { near: target, far: located?.table };
}

/**
 * The table of the rule's case, if the head is about one row of an imported table. The conditions
 * tell which. A rule with none is about the table that the concept's sentence names.
 */
export function findCase(
  { schema, templates }: GoalContext,
  head: Callable,
  conditions: readonly Condition[],
): { row: string; table: TableSchema } | undefined {
  const variables = getArguments(head).filter((argument) => argument.kind === 'variable');
  const [first] = variables;
  if (!first || first !== getArguments(head)[0]) return undefined;
  const findOwnTable = (row: string) => {
    for (const part of listParts(conditions)) {
      if (!('row' in part) || part.row !== row) continue;
      const [link] = part.links;
      return link ? findLinkEnds(schema, link).near : findColumn(schema, part.column!)?.table;
    }
    return undefined;
  };
  // Of two rows in one head, neither is "the" case.
  if (variables.slice(1).some(({ name }) => findOwnTable(name))) return undefined;
  const role = splitWords(templates.stated(getPredicate(head))?.variables[0] ?? '').join(' ');
  const own = findOwnTable(first.name);
  const table = own
    ? findMainTable(schema, own)
    : schema.tables.find(({ noun }) => splitWords(noun).join(' ') === role);
  return table && { row: first.name, table };
}

/** "the claim" for a row that goes by its table's noun, and otherwise the variable's name. */
export function sayRow({ tables }: RuleContext, row: string): SentencePart {
  const table = tables.get(row);
  return { kind: 'variable', text: table ? `the ${nameRow(table)}` : row };
}

/** Whether the link's table has no other way to the same table, so that a noun names it well. */
function isOnlyLink({ table, column }: LocatedColumn): boolean {
  const rivals = table.columns.filter(({ link }) => link === column.link);
  return rivals.length === 1 && column.link !== table.name;
}

/** What a link leads to: "customer" or "manager", or backwards "bill" and "bills". */
function nameLink(schema: Schema, link: Link, isPlural: boolean): string {
  const located = findColumn(schema, link.column);
  const { far } = findLinkEnds(schema, link);
  const header = splitWords(located?.column.header ?? link.column).join(' ');
  const role = header.replace(/ ids?$/, '');
  const inflect = (noun: string) => (isPlural ? pluralise(noun) : noun);
  if (!located || !far) return inflect(role);
  if (isOnlyLink(located)) return inflect(nameRow(far));
  return link.direction === 'to' ? inflect(role) : `${inflect(nameRow(far))} (by ${role})`;
}

/** The one row that `to` links lead to, as in "the customer's branch". Nothing for the row itself. */
export function sayOwner(
  context: RuleContext,
  row: string,
  links: readonly Link[],
): SentencePart[] {
  const last = links.at(-1);
  if (!last) return row === context.ownRow ? [] : [sayRow(context, row)];
  const earlier = links.slice(0, -1);
  if (last.direction === 'from')
    return [words('some '), ...sayLinkedRows(context, row, links, false)];
  const owner = sayOwner(context, row, earlier);
  const name = nameLink(context.schema, last, false);
  return owner.length === 0 ? [words(`the ${name}`)] : [...owner, words(`'s ${name}`)];
}

/** The rows that links lead to, without an article: "bills", or "bills of the customer". */
export function sayLinkedRows(
  context: RuleContext,
  row: string,
  links: readonly Link[],
  isPlural: boolean,
): SentencePart[] {
  const earlier = links.slice(0, -1);
  const name = words(nameLink(context.schema, links.at(-1)!, isPlural));
  const owner = earlier.some(({ direction }) => direction === 'from')
    ? [words('the '), ...sayLinkedRows(context, row, earlier, true)]
    : sayOwner(context, row, earlier);
  return owner.length === 0 ? [name] : [name, words(' of '), ...owner];
}
