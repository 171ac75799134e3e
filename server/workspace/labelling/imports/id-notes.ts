/**
 * What the preview of an import says about ids. An id stays in the log even if its case is erased,
 * and it names the same case in every table of the workspace.
 */
import type { ReadingNote } from '@/server/formats/table/notes';
import { formatCount } from '@/server/counts';
import { CasesErased } from '@/server/workspace/core/erasure-events';
import type { View } from '@/server/workspace/core/view';
import { readStoredDataset, type StoredTable } from '@/server/workspace/data/tables/dataset';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { findRow } from '@/server/workspace/data/tables/related';
import type { ImportDraft } from './draft';
import type { TablePlan } from './plan-table';

const IDS_TRIED = 200;
const MOST_NAMED = 5;
const ALL = 2 ** 31 - 1;

const NAME_PART = String.raw`(?:\p{Lu}[\p{L}'’-]*\p{Ll}|\p{Lu}\.?|van|von|de|der|da|di|bin|al)`;
const STREET =
  /\b(street|st|road|rd|avenue|ave|lane|drive|way|court|place|square|boulevard|rue|calle|via)\b|(stra(ss|ß)e|weg|gasse|platz|laan|straat|gatan)\b/i;

const KINDS: readonly (readonly [what: string, test: (id: string, header: string) => boolean])[] = [
  ['email addresses', (id) => /^[^\s@]+@[^\s@]+\.[^\s@]+$/.test(id)],
  [
    'phone numbers',
    (id, header) =>
      /^\+?[\d\s().-]{8,}$/.test(id) &&
      (id.startsWith('+') || /phone|mobile|\btel\b/i.test(header)),
  ],
  [
    'addresses',
    (id, header) =>
      /\d/.test(id) && id.includes(' ') && (STREET.test(id) || /address/i.test(header)),
  ],
  [
    'names',
    (id, header) =>
      new RegExp(`^${NAME_PART}(?:,? ${NAME_PART}){1,3}$`, 'u').test(id) ||
      (/name/i.test(header) && /^[\p{L}\s.,'’_-]+$/u.test(id)),
  ],
];

/** Says what the ids look like, if at least half of them look like something that names a person. */
export function findPersonalKind(ids: readonly string[], header: string) {
  const step = Math.ceil(ids.length / IDS_TRIED);
  const tried = ids.filter((_, at) => at % step === 0);
  for (const [what, test] of KINDS) {
    const matching = tried.filter((id) => test(id, header));
    if (matching.length > 0 && matching.length >= tried.length / 2)
      return { what, example: matching[0]! };
  }
  return undefined;
}

/** Sharing ids is how a second table adds columns to the same cases, so it is not refused. */
async function noteSharedIds(view: View, cases: StoredTable): Promise<ReadingNote[]> {
  const notes: ReadingNote[] = [];
  for (const { stored } of await listImportedTables(view)) {
    const { ids } = (await readStoredDataset(view, stored.content)).tables[0]!;
    const shared = ids.filter((id) => findRow(cases, id) !== undefined);
    if (shared.length === 0) continue;
    const message = `This table shares ${formatCount(shared.length, 'id')} with “${stored.name}”. Rows with the same id count as one case, so rules that are learned for either table may test the columns of the other. If the tables are about different things, choose another id column, have the rows numbered, or use another workspace.`;
    notes.push({ kind: 'caution', message, example: shared[0], corrections: [] });
  }
  return notes;
}

export async function listIdNotes(view: View, { earlier }: ImportDraft, { dataset }: TablePlan) {
  const cases = dataset.tables[0]!;
  const { key } = cases;
  if (key === null) return [];
  const notes = earlier ? [] : await noteSharedIds(view, cases);
  const personal = findPersonalKind(cases.ids, key);
  if (personal) {
    const message = `The ids in “${key}” look like ${personal.what}. A case's id stays in the workspace for good, even if the case is erased. If they are of people, choose another id column or have the rows numbered.`;
    notes.push({ kind: 'caution', message, example: personal.example, corrections: [] });
  }

  const erasures = earlier ? await view.latest(CasesErased, { limit: ALL }) : [];
  const returning = erasures
    .filter(({ data }) => earlier!.concepts.includes(data.concept))
    .flatMap(({ data }) => data.ids)
    .filter(
      (id) =>
        findRow(cases, id) !== undefined && findRow(earlier!.dataset.tables[0]!, id) === undefined,
    );
  const ids = [...new Set(returning)];
  if (ids.length > 0) {
    const named =
      ids.slice(0, MOST_NAMED).join(', ') + (ids.length > MOST_NAMED ? ' and others' : '');
    const message = `This file has ${formatCount(ids.length, 'case')} that an owner erased: ${named}. Importing it stores those values again.`;
    notes.push({ kind: 'caution', message, corrections: [] });
  }
  return notes;
}
