/** What an import assumes where the user has chosen nothing. The preview shows each of these. */
import { deriveRowNoun } from '@/server/formats/table/joins';
import { slugify } from '@/server/formats/table/names';
import { matchColumnName } from '@/server/formats/table/read';
import type { Column, Table } from '@/server/formats/table/table';
import { splitPredicate } from '@/server/logic/term';
import { LONGEST_NOUN } from '@/server/workspace/data/tables/choices';
import type { ImportedTable } from '@/server/workspace/data/tables/imports';
import type { ReadTable } from './reading';

const LABEL_HEADERS =
  /^(class|label|target|outcome|decision|result|verdict|answer|approved|klasse|classe)$/;

/** A column that an export names or that is named like a label, or a last one that is still empty. */
export function guessLabel({ table, sheet }: ReadTable): Column | undefined {
  const { columns } = table!;
  const last = columns.at(-1)!;
  const stated = sheet?.settings?.label;
  if (stated) return matchColumnName(columns, stated);
  if (columns.length < 2) return undefined;
  if (sheet?.concept && slugify(sheet.concept) === slugify(last.name)) return last;
  const named = columns.findLast((one) => LABEL_HEADERS.test(slugify(one.name)));
  const isEmpty = last.header.trim() !== '' && last.meanings.every((value) => value === null);
  return named ?? (isEmpty ? last : undefined);
}

/** In an update: the column of labels of last time, or a new one that is named like a concept. */
export function findKnownLabel({ table, replaces }: ReadTable, earlier: ImportedTable) {
  const { label, concept } = earlier.choices;
  const names = [concept ?? '', ...earlier.concepts.map((id) => splitPredicate(id).name)];
  const fresh = table!.columns.filter(
    ({ name }) => !matchColumnName(replaces?.columns ?? [], name),
  );
  const remembered = label ? matchColumnName(table!.columns, label) : undefined;
  return remembered ?? names.flatMap((name) => matchColumnName(fresh, name) ?? [])[0];
}

/** "loans.csv" holds loans. "Export 3 (final).csv" says nothing, and holds cases. */
export function guessNoun(table: Table): string {
  const noun = deriveRowNoun(table);
  const isWord = /^\p{L}+$/u.test(noun) && noun.length <= LONGEST_NOUN;
  return isWord && !/^(sheet|data|table|export|book|train|test|tabelle|feuil)$/.test(noun)
    ? noun
    : 'case';
}

/** The first column of an export of rows that were only numbered, as in `claim_1`. */
export function findExportedIds({ columns: [first], rowCount }: Table): Column | undefined {
  const isNumbered = (text: string) =>
    text.startsWith(`${first!.name}_`) && /^\d+$/.test(text.slice(first!.name.length + 1));
  return first!.spellings.length === rowCount && first!.spellings.every(isNumbered)
    ? first
    : undefined;
}
