/** Decides which columns of a draft become facts, and under which predicates. */
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { type MappedField, type Mapping, mapTables } from '@/server/formats/table/mapping';
import { claim } from '@/server/formats/table/names';
import { matchColumnName } from '@/server/formats/table/read';
import { tooLarge } from '@/server/formats/table/refusal';
import { LIMITS } from '@/server/limits';
import { splitPredicate } from '@/server/logic/term';
import type { View } from '@/server/workspace/core/view';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import type { ImportDraft } from './draft';

/**
 * Predicates are named by their headers alone, unless another source has one of those names. Then
 * they all start with the table's noun. The `fields` of the result are all the columns with facts.
 */
export async function mapDraft(
  view: View,
  draft: ImportDraft,
): Promise<Mapping & { qualified: boolean }> {
  const { tables, keys, omit, noun, label, earlier, read } = draft;
  const [cases] = tables;
  if (!cases) throw new PrecedentError('bad-input', 'No table is left to import.');
  if (cases.rowCount > LIMITS.importCases) {
    throw tooLarge(
      cases.file,
      `${formatNumber(cases.rowCount)} cases`,
      formatNumber(LIMITS.importCases),
    );
  }
  const known = read.flatMap((one) => one.known ?? []);
  const links = new Map(
    known.flatMap(({ column, schema: { link } }) => (link ? [[column, link]] : [])),
  );
  const predicates = new Map(
    known.flatMap(({ column, schema: { predicate } }) => (predicate ? [[column, predicate]] : [])),
  );
  const shown = new Set(
    read.flatMap(({ table, choice: { columns = [] } }) =>
      columns.map(
        ({ name, role }) => role === 'shown' && table && matchColumnName(table.columns, name),
      ),
    ),
  );
  const withFacts = (fields: readonly MappedField[]) =>
    fields.filter(({ column }) => !shown.has(column));
  const own = new Set(earlier?.stored.templates.map(({ predicate }) => predicate));
  const isFresh = ({ name }: MappedField) => !own.has(`${name}/2`);

  let clash: string | undefined;
  for (const qualified of earlier ? [earlier.qualified] : [false, true]) {
    const options = {
      target: label ?? undefined,
      keys,
      links,
      predicates,
      omit,
      noun,
      qualify: qualified,
    };
    const mapping = mapTables(tables, options);
    const [fields, texts] = [withFacts(mapping.fields), withFacts(mapping.texts)];
    const knowledge = [...fields, ...texts].some(isFresh)
      ? await loadBasicKnowledge(view)
      : undefined;
    const isTaken = (field: MappedField) => isFresh(field) && knowledge!.defines(`${field.name}/2`);
    clash = fields.find(isTaken)?.column.name;
    if (clash !== undefined) continue;

    const others = knowledge?.predicates().filter((one) => one.endsWith('/2') && !own.has(one));
    const taken = new Set((others ?? []).map((predicate) => splitPredicate(predicate).name));
    const named = nameTexts(texts, fields, taken, draft);
    return { ...mapping, fields: [...fields, ...named], qualified };
  }
  throw new PrecedentError(
    'conflict',
    `The workspace already has data named like the column “${clash}”. ` +
      'Update the earlier table, leave the column out, or give the rows another name.',
  );
}

/**
 * Many tables have a column of notes. So a text column whose name is taken starts with its table's
 * noun by itself, and neither renames the other columns nor stands in the way of the import.
 */
function nameTexts(
  texts: readonly MappedField[],
  fields: readonly MappedField[],
  taken: Set<string>,
  { read }: ImportDraft,
): MappedField[] {
  const known = read.flatMap((one) => one.known ?? []);
  const settled = new Map(known.map(({ column, schema }) => [column, schema.predicate]));
  for (const { name } of fields) taken.add(name);
  return texts.map((field) => {
    const free = taken.has(field.name) ? `${field.rows.noun}_${field.name}` : field.name;
    const wanted = settled.get(field.column) || free;
    return { ...field, name: claim(taken, wanted, (number) => `${wanted}_${number}`) };
  });
}
