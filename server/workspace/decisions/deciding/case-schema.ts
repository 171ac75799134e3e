/** Loads what a case of one concept is made of. */
import type { Knowledge } from '@/server/logic/knowledge';
import { buildCaseSchema, type CaseSchema } from '@/server/runtime/cases/case-schema';
import type { CaseConcept } from '@/server/runtime/cases/fields';
import type { View } from '@/server/workspace/core/view';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { loadSchema, loadSourceSchema } from '@/server/workspace/data/tables/load-schema';

/** Costs as much as the rules and the number of columns, however many cases there are. */
export async function loadCaseSchema(
  view: View,
  knowledge: Knowledge,
  concept: CaseConcept,
): Promise<CaseSchema> {
  const [declared, imported] = await Promise.all([loadSchema(view), listImportedTables(view)]);
  const source = imported.find(({ concepts }) => concepts.includes(concept.id))?.stored;
  const own = source && (await loadSourceSchema(view, source)).tables[0];
  return buildCaseSchema(knowledge, concept, declared, own || undefined);
}
