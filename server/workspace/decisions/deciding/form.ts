import { splitPredicate } from '@/server/logic/term';
import type { ValueSchema } from '@/server/model/schema/schema';
import { splitWords } from '@/server/model/wording/english';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import type { CaseField, LinkedTable } from '@/server/runtime/cases/case-schema';
import { listOpenFields } from './cases';
import { openCaseSchema } from './decide';
import { openConcept } from './open-concept';
import { loadVisibleDecision } from './decisions';
import { countSubjects } from '@/server/runtime/cases/fields';

const MOST_CHOICES = 100;

/** The values to choose from, as people spell them. There are none where there would be too many. */
function listChoices({ type, values = [], idPrefix = '' }: ValueSchema): string[] {
  if (values.length > MOST_CHOICES) return [];
  const spelled = values.map((value) =>
    value.startsWith(idPrefix) ? value.slice(idPrefix.length) : value,
  );
  return type === 'ordered' ? spelled : spelled.sort();
}

function describeInput(phrasebook: Phrasebook, { predicate, header, slots }: CaseField) {
  const { name } = splitPredicate(predicate);
  return {
    name,
    label: header === name ? name.replaceAll('_', ' ') : header,
    sentence: phrasebook.predicate(predicate),
    slots: slots.map((slot, index) => ({
      name: phrasebook.template(predicate).variables[index + 1] ?? '',
      kind: slot.type === 'number' || slot.type === 'date' ? slot.type : ('text' as const),
      choices: listChoices(slot),
      isSet: slot.type === 'set',
      isCategory: slot.type === 'category' || slot.type === 'ordered',
      unit: slot.unit ?? null,
      hasTimes: slot.hasTimes ?? false,
    })),
  };
}

export interface LinkedForm {
  readonly name: string;
  readonly noun: string;
  /** Whether any number of rows can be given, or only one. */
  readonly hasMany: boolean;
  readonly isConsulted: boolean;
  readonly fields: ReturnType<typeof describeInput>[];
  readonly linked: LinkedForm[];
}

/**
 * Whether a column holds the rows' own ids, as "Bill" does in a table of bills. A linked table needs
 * no id column, so the import may have read such a column as a category.
 */
function holdsOwnIds({ noun, idColumn }: LinkedTable['table'], { header }: CaseField): boolean {
  const name = splitWords(header)
    .join(' ')
    .replace(/ ?\b(id|no|number)$/, '');
  return idColumn === null && [splitWords(noun).join(' '), ''].includes(name);
}

/** A new row has a new id, so those of the known rows are no choices for it. */
const withoutChoices = (field: CaseField): CaseField => ({
  ...field,
  slots: field.slots.map((slot) => ({ ...slot, values: [] })),
});

function describeLinked(
  phrasebook: Phrasebook,
  { name, table, direction, isConsulted, rows }: LinkedTable,
): LinkedForm {
  return {
    name,
    noun: table.noun,
    hasMany: direction === 'from',
    isConsulted,
    fields: [...rows.consulted, ...rows.others].map((field) =>
      describeInput(
        phrasebook,
        holdsOwnIds(table, field) && !rows.consulted.includes(field)
          ? withoutChoices(field)
          : field,
      ),
    ),
    linked: rows.linked.map((one) => describeLinked(phrasebook, one)),
  };
}

/** What a form asks about a case: what the rules consult, and then the other columns of its table. */
export const decisionForm = defineTask({
  name: 'decision-form',
  async run(view, input: { concept: string }) {
    const { schema, ruleSet } = await openConcept(view, input.concept);
    const { phrasebook, concept } = ruleSet;
    const describe = (field: CaseField) => describeInput(phrasebook, field);
    return {
      sentence: phrasebook.predicate(concept),
      subjects: phrasebook.template(concept).variables.slice(0, countSubjects(schema.concept)),
      idColumn: schema.table?.idColumn ?? null,
      fields: schema.consulted.map(describe),
      otherFields: schema.others.map(describe),
      linked: schema.linked.map((table) => describeLinked(phrasebook, table)),
    };
  },
});

/** What a challenge asks, so that rules can be learned from its case: the columns that the case lacks. */
export const challengeForm = defineTask({
  name: 'challenge-form',
  async run(view, input: { decision: number; viewer: Viewer }) {
    const decision = await loadVisibleDecision(view, input.viewer, input.decision);
    if (decision.queued) return [];
    const [schema, phrasebook] = await Promise.all([
      openCaseSchema(view, decision.concept),
      loadPhrasebook(view),
    ]);
    return listOpenFields(schema, decision).map((field) => describeInput(phrasebook, field));
  },
});
