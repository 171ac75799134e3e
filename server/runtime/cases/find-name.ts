/** Finds what a name in a case's `values` stands for. */
import { PrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { nearestName } from '@/server/logic/lint/nearest';
import { slugify } from '@/server/model/values/headers';
import type { CaseField, LinkedTable, RowSchema } from './case-schema';

/** A name can have several meanings, such as a column of ids and the table that it links to. */
interface Meanings {
  readonly fields: CaseField[];
  linked?: LinkedTable;
  /** The row's own id. */
  isId?: boolean;
  /** A column that the table has, but that states no fact. */
  isUnread?: boolean;
}

const indexes = new WeakMap<RowSchema, Map<string, Meanings>>();

/** Predicates come before headers, and headers before their looser spellings. */
function indexNames(row: RowSchema, idColumn: string | null | undefined) {
  const index = new Map<string, Meanings>();
  const getEntry = (name: string) => index.get(name) ?? index.set(name, { fields: [] }).get(name)!;
  const fields = [...row.consulted, ...row.others];
  for (const field of fields) getEntry(field.name).fields.push(field);
  for (const spell of [(name: string) => name, slugify]) {
    for (const field of fields) getEntry(spell(field.header)).fields.push(field);
    for (const linked of row.linked) {
      const { name, direction, through } = linked;
      const names = direction === 'to' ? [name, through.name, through.header] : [name];
      for (const one of names) getEntry(spell(one)).linked ??= linked;
    }
    for (const { header, predicate } of row.unread)
      for (const one of [header, predicate]) getEntry(spell(one)).isUnread = true;
    if (idColumn) getEntry(spell(idColumn)).isId = true;
  }
  index.delete('');
  return index;
}

export function findMeanings(
  row: RowSchema,
  idColumn: string | null | undefined,
  name: string,
): Meanings | undefined {
  let index = indexes.get(row);
  if (!index) indexes.set(row, (index = indexNames(row, idColumn)));
  return index.get(name) ?? index.get(slugify(name));
}

export const suggestName = (given: string, known: Iterable<string>): string => {
  const nearest = nearestName(given, known);
  return nearest ? ` Did you mean ${nearest}?` : '';
};

/** A misspelt predicate would otherwise pass for a missing value, and change the outcome. */
export function requireKnown(knowledge: Knowledge, predicate: string): void {
  if (knowledge.has(predicate)) return;
  const suggestion = suggestName(predicate, knowledge.predicates());
  throw new PrecedentError('bad-input', `nothing here is called ${predicate}.${suggestion}`);
}
