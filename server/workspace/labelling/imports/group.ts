/** A label column with several values in a cell becomes a group of yes-or-no concepts, one for each value. */
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { claim, slugify } from '@/server/formats/table/names';
import type { Column } from '@/server/formats/table/table';
import { makeConceptTemplate } from '@/server/formats/table/templates';
import { LIMITS } from '@/server/limits';
import { splitPredicate } from '@/server/logic/term';
import { splitMembers } from '@/server/model/values/sets';
import { isMissing, spellingKey, tidy } from '@/server/model/values/spellings';
import type { NewEvent } from '@/server/workspace/core/event';
import { list, type View } from '@/server/workspace/core/view';
import { ConceptsGrouped } from '@/server/workspace/data/concepts/class-events';
import { type Concept, concepts } from '@/server/workspace/data/concepts/concepts';
import {
  BlindnessSet,
  ConceptDeclared,
  SupervisionStarted,
  WorkflowSet,
} from '@/server/workspace/data/concepts/events';
import { type ConceptGroup, conceptGroups } from '@/server/workspace/data/concepts/groups';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import { NOTHING_TICKED } from '../labels/joined-cases';
import { listAnswerValues } from './answer-sheet';
import type { ConceptPlan } from './concept';
import type { ImportDraft } from './draft';

export interface GroupPlan {
  readonly group: ConceptGroup;
  /** One for each box, in order. */
  readonly boxes: readonly ConceptPlan[];
}

const findLabelColumn = ({ tables, label }: ImportDraft) =>
  tables[0]?.columns.find(({ name }) => name === label);

function listValues(cell: string, separator: string): string[] {
  const values = splitMembers(cell, separator).map(tidy);
  return values.filter(
    (value) => value !== NOTHING_TICKED && (value === 'NA' || !isMissing(value)),
  );
}

/**
 * The reader takes a column for a set only on strong evidence. Among labels it is enough that a
 * cell joins values with a sign that names rarely hold, and that one of those values also stands alone.
 */
function findSeparator(column: Column, chosenType: string | undefined): string | undefined {
  if (column.type === 'set') return column.setSeparator ?? ';';
  if (chosenType !== undefined) return undefined;
  const whole = new Set(column.spellings.map(spellingKey));
  return [';', '|'].find((separator) =>
    column.spellings.some((cell) => {
      const values = listValues(cell, separator);
      return values.length > 1 && values.some((value) => whole.has(spellingKey(value)));
    }),
  );
}

/** The group that the draft names, or an empty one if its labels call for a new group. */
async function findOrStartGroup(view: View, draft: ImportDraft, label: Column | undefined) {
  const slug = slugify(draft.concept);
  const known = (await list(view, conceptGroups)).find(({ name }) => slugify(name) === slug);
  if (known || !label || slug === '') return known;
  // A concept that was imported with whole cells as its classes goes on that way.
  const isTaken = (id: string) => [slug, `${slug}_of`].includes(splitPredicate(id).name);
  if ((await list(view, concepts)).some(({ id }) => isTaken(id))) return undefined;
  const chosen = draft.read.find(({ table }) => table === draft.tables[0])?.choice.columns;
  const separator = findSeparator(label, chosen?.find(({ name }) => name === label.name)?.type);
  return separator === undefined ? undefined : { name: draft.concept, separator, boxes: [] };
}

/** For the preview's choice. It is null where there is nothing to choose. */
export async function findWhetherCellsSplit(view: View, draft: ImportDraft) {
  const label = findLabelColumn(draft);
  if (draft.earlier || !label?.spellings.some((cell) => /[;|,\n]/.test(cell))) return null;
  return (await findOrStartGroup(view, draft, label)) !== undefined;
}

/** Undefined unless the import is about tick boxes. */
export async function planGroup(view: View, draft: ImportDraft): Promise<GroupPlan | undefined> {
  const label = findLabelColumn(draft);
  const known = await findOrStartGroup(view, draft, label);
  if (!known) return undefined;
  const separator = (label?.type === 'set' && label.setSeparator) || known.separator;
  const answers = draft.answers?.answers;
  const cells = [...(label?.spellings ?? []), ...(answers ? listAnswerValues(answers) : [])];
  const names = new Map(known.boxes.map(({ name }) => [spellingKey(name), name]));
  for (const name of [...draft.classes, ...cells].flatMap((cell) => listValues(cell, separator)))
    if (!names.has(spellingKey(name))) names.set(spellingKey(name), name);
  if (names.size > LIMITS.tickBoxes || names.size < 2) {
    throw new PrecedentError(
      'bad-input',
      `“${draft.label ?? draft.concept}” lists ${formatNumber(names.size)} different values, and a card has from 2 to ${LIMITS.tickBoxes} tick boxes. Choose another column, or keep each cell whole.`,
    );
  }
  const cases = draft.tables[0]!.rowCount;
  if (cases * names.size > LIMITS.importCases) {
    throw new PrecedentError(
      'too-large',
      `${formatNumber(cases)} cases with ${names.size} tick boxes each are more than the ${formatNumber(LIMITS.importCases)} that one import takes. Import the rows in parts.`,
    );
  }

  const all = await list(view, concepts);
  const added = [...names.values()].slice(known.boxes.length);
  const others = added.length > 0 ? (await loadBasicKnowledge(view)).predicates() : [];
  const taken = new Set(
    [...all.map(({ id }) => id), ...others].map((id) => splitPredicate(id).name),
  );
  const fresh = added.map((name) => {
    const wanted = `${slugify(known.name)}_${slugify(name) || 'box'}`;
    return { concept: `${claim(taken, wanted, (number) => `${wanted}_${number}`)}/1`, name };
  });
  const group = { ...known, boxes: [...known.boxes, ...fresh] };

  const boxes = group.boxes.map(({ concept: id, name }): ConceptPlan => {
    function findClass(cell: string) {
      const values = listValues(cell, separator).map(spellingKey);
      if (values.length === 0 && isMissing(tidy(cell))) return null;
      return values.includes(spellingKey(name)) ? 'yes' : 'no';
    }
    return {
      ...{ id, classes: null, findClass },
      known: all.find((one) => one.id === id),
      template: makeConceptTemplate(id, `has the ${group.name} ${name}`, draft.noun),
      labels: label?.spellings.map(findClass) ?? [],
    };
  });
  return { group, boxes };
}

/** The events that declare a group's new boxes. They take the set-up of the first box, if it exists. */
export function declareBoxes(
  group: ConceptGroup,
  known: readonly (Concept | undefined)[],
): NewEvent[] {
  const [first] = known;
  if (known.some((box) => box && box.group !== group.boxes[0]!.concept))
    throw new PrecedentError(
      'conflict',
      `“${group.name}” was changed meanwhile. Import the file again.`,
    );
  const added = group.boxes.filter((_, at) => !known[at]);
  if (added.length === 0) return [];
  const declared = added.flatMap(({ concept }) => [
    ConceptDeclared.with({ concept, kind: 'definition', classes: null }),
    ...(first ? [WorkflowSet.with({ concept, ...first.workflow })] : []),
    ...(first?.isUnblinded ? [BlindnessSet.with({ concept, blind: false })] : []),
    ...(first?.supervisors ?? []).map((member) => SupervisionStarted.with({ concept, member })),
  ]);
  return [...declared, ConceptsGrouped.with(group)];
}
