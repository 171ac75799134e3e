import { PrecedentError } from '@/server/errors';
import type { Mapping } from '@/server/formats/table/mapping';
import { matchColumnName } from '@/server/formats/table/read';
import { buildTemplate } from '@/server/formats/table/templates';
import { writeTerm } from '@/server/logic/syntax/write';
import { atom, compound, splitPredicate } from '@/server/logic/term';
import type { Schema } from '@/server/model/schema/schema';
import { list, type View } from '@/server/workspace/core/view';
import { UNSURE } from '@/server/workspace/data/concepts/classes';
import { concepts, DEFAULT_WORKFLOW } from '@/server/workspace/data/concepts/concepts';
import { requireRoomForSource } from '@/server/workspace/data/knowledge/commands';
import { listStoredSources } from '@/server/workspace/data/sources/sources';
import { type Instance, scopeKey } from '../labels/instance';
import { instanceId, instances, instancesNamed } from '../labels/instances';
import { listAnswerValues } from './answer-sheet';
import { challengedRows } from './challenged-rows';
import {
  caseChanged,
  type TableChanges,
  tableChanges,
} from '@/server/workspace/data/tables/changes';
import type { Workflow } from '@/server/workspace/data/concepts/events';
import { importChoices, type TableChoice } from '@/server/workspace/data/tables/choices';
import type { ImportPlan } from './commands';
import { type ConceptPlan, planConcept } from './concept';
import { type Dataset, buildDataset, countFacts } from '@/server/workspace/data/tables/dataset';
import { describeDataset } from '@/server/workspace/data/tables/describe-dataset';
import type { ImportDraft } from './draft';
import { type GroupPlan, planGroup } from './group';
import { mapDraft } from './map-draft';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { prepareTableSource } from './table-source';
import { withMoreRows } from './more-rows';
import { refuseMovedOutcomes } from './released-columns';
import { planRevision, type Revision, type Row } from './revision';

export interface TablePlan {
  /** Makes the content to store. A preview does not need it. */
  store(): ImportPlan;
  readonly schema: Schema;
  readonly facts: number;
  readonly labels: number;
  readonly mapping: Mapping;
  readonly dataset: Dataset;
  /** For a group of tick boxes, this is the first. */
  readonly concept?: ConceptPlan;
  readonly grouped?: GroupPlan;
  /** Only when a table is imported again. */
  readonly changes?: readonly TableChanges[];
  readonly revisions: readonly ConceptRevision[];
}

/** A concept's cases, or `only` those with these texts. Removed ones count, since their rows may return. */
export async function instancesByText(
  view: View,
  concept: string,
  only?: readonly string[],
): Promise<Map<string, Instance>> {
  const scope = { concept, inquiry: null };
  const all = await (only
    ? instancesNamed(view, scope, only.map(instanceId))
    : list(view, instances, { prefix: scopeKey(scope) }));
  return new Map(all.map((instance) => [instance.text, instance]));
}

const caseText = (concept: string, id: string) =>
  writeTerm(compound(splitPredicate(concept).name, [atom(id)]));

async function conceptFor(
  view: View,
  draft: ImportDraft,
  { target, fields }: Mapping,
  grouped?: GroupPlan,
) {
  const answers = draft.answers?.answers;
  if (draft.concept === '' && answers)
    throw new PrecedentError(
      'bad-input',
      'Say what the annotators decided, under “What is decided”.',
    );
  if (draft.concept === '') return undefined;
  const concept =
    grouped?.boxes[0] ??
    (await planConcept(view, {
      name: draft.concept,
      noun: draft.noun,
      label: target?.column,
      typed: [...(answers ? listAnswerValues(answers) : []), ...draft.classes],
    }));
  const namesake = fields.find(({ name }) => `${name}/2` === concept.id);
  if (namesake) {
    throw new PrecedentError(
      'bad-input',
      `“${namesake.column.name}” is a column already. Choose it as the label column, or name the decision differently.`,
    );
  }
  const others = (await listImportedTables(view)).filter(
    ({ source }) => source !== draft.earlier?.source,
  );
  const holder = others.find(({ concepts }) => concepts.includes(concept.id));
  if (holder) {
    throw new PrecedentError(
      'conflict',
      `The cases of “${draft.concept}” come from “${holder.stored.name}”. Import this as more rows of that table or as an update of it, or name the decision differently.`,
    );
  }
  return concept;
}

/** What the next import of the same table starts from. Encodings and lines are detected anew. */
function rememberChoices({ read, keys, noun, label, concept, earlier, tables: used }: ImportDraft) {
  const tables = read
    .filter(({ sheet, table }) => !sheet?.part || table === used[0])
    .map(({ choice, table, sheet }): TableChoice => {
      const { name, columns } = choice;
      // A kept table that is left out is gone, and a sheet that is hidden now may not be next time.
      const omit = !sheet || (sheet.grid.setAside && choice.omit) ? undefined : choice.omit;
      return { name, omit, columns, id: table && keys.get(table) };
    });
  // A file often comes with no labels yet, and the next update must still know their column.
  const known = earlier?.choices.label;
  const isFact = known && matchColumnName(used[0]!.columns, known);
  const choices = { tables, noun, label: label ?? ((!isFact && known) || null), concept };
  if (importChoices.omit({ files: true }).safeParse(choices).success) return choices;
  throw new PrecedentError(
    'too-large',
    'An import may have 100 sheets, and the header of its id or label column 1,000 characters.',
  );
}

/** The imported answers to each row, by its id. */
function indexAnswers({ answers: sheet }: ImportDraft, concept: ConceptPlan | undefined) {
  const cases = (concept && sheet?.answers?.cases) ?? [];
  return new Map(
    cases.map(({ id, answers }) => [
      id,
      answers.map(({ annotator, value }) => ({
        annotator,
        answer: value === null ? UNSURE : concept!.findClass(value)!,
      })),
    ]),
  );
}

/** What the import does to the cases of one concept, with the cases as they are now. */
interface ConceptRevision {
  readonly revision: Revision;
  readonly workflow: Workflow;
  readonly existing: ReadonlyMap<string, Instance>;
  readonly rows: readonly Row[];
}

export async function planTables(view: View, draft: ImportDraft): Promise<TablePlan> {
  const mistake = draft.read.find((one) => one.mistake)?.mistake;
  if (mistake) throw new PrecedentError('bad-input', mistake);
  const { earlier, keepRows, name, omit } = draft;
  const mapping = await mapDraft(view, draft);
  const grouped = await planGroup(view, draft);
  const concept = await conceptFor(view, draft, mapping, grouped);
  const planned = grouped?.boxes ?? (concept ? [concept] : []);
  const file = buildDataset(mapping, omit);
  const dataset = earlier && keepRows ? withMoreRows(earlier.dataset, file, draft.label) : file;
  const { ids } = file.tables[0]!;

  const isKept = (table: string) => draft.read.some((one) => one.name === table && !one.sheet);
  if (earlier) await refuseMovedOutcomes(view, earlier.dataset, dataset, isKept);
  const changes =
    earlier && tableChanges(earlier.dataset, dataset, keepRows ? new Set(ids) : undefined);
  const isChanged = earlier && caseChanged(earlier.dataset, dataset, changes![0]!);
  const challenged = await challengedRows(view, file.tables[0]!, earlier?.dataset.tables[0]);
  const changed = ids.map((id) => challenged.changed.has(id) || (isChanged?.(id) ?? false));
  const cells = mapping.target?.column.cells;
  const readLabel = (plan: ConceptPlan | undefined, row: number) =>
    plan && cells ? (plan.labels[cells[row]!] ?? undefined) : undefined;
  const revisions: ConceptRevision[] = [];
  for (const id of new Set([...planned.map((one) => one.id), ...(earlier?.concepts ?? [])])) {
    const plan = planned.find((one) => one.id === id);
    const answers = indexAnswers(draft, plan);
    const workflow = (await view.get(concepts, id))?.workflow ?? DEFAULT_WORKFLOW;
    const rows: Row[] = ids.map((own, row) => ({
      text: caseText(id, own),
      label: readLabel(plan, row),
      answers: answers.get(own),
      changed: changed[row],
    }));
    // A new box is also asked about the rows that the table keeps and the file lacks.
    if (grouped && plan && !plan.known) {
      const inFile = new Set(ids);
      for (const own of dataset.tables[0]!.ids)
        if (!inFile.has(own)) rows.push({ text: caseText(id, own) });
    }
    // A file that only adds rows removes no case, so the others need not be read.
    const texts = keepRows ? rows.map(({ text }) => text) : undefined;
    const existing = await instancesByText(view, id, texts);
    const removed = changes?.[0]!.removed.map((own) => caseText(id, own)) ?? [];
    const named = {
      concept: id,
      workflow,
      source: draft.labelsFrom,
      answersFrom: draft.answers?.sheet.file,
    };
    revisions.push({
      revision: planRevision(named, existing, rows, removed),
      workflow,
      existing,
      rows,
    });
  }

  const choices = rememberChoices(draft);
  const schema = describeDataset(dataset, choices.tables);
  const columns = dataset.tables
    .flatMap((table) => table.columns)
    .filter(({ predicate }) => predicate);
  const stated = new Set(columns.map(({ predicate }) => `${predicate}/2`));
  const fresh = mapping.fields.map(buildTemplate);
  const kept = earlier?.stored.templates.filter(({ predicate }) =>
    stated.has(predicate)
      ? !fresh.some((template) => template.predicate === predicate)
      : !planned.some(({ id }) => id === predicate) && earlier.concepts.includes(predicate),
  );
  const source = {
    source: earlier?.source ?? null,
    name,
    facts: countFacts(dataset),
    templates: [...fresh, ...(kept ?? []), ...planned.map(({ template }) => template)],
  };
  requireRoomForSource(source, await listStoredSources(view));
  const labels = ids.filter((_, row) => readLabel(concept, row)).length;
  const store = (): ImportPlan => ({
    sources: [
      prepareTableSource(source, { dataset, schema, choices: choices.tables }, earlier),
      ...challenged.sources,
    ],
    concept: concept && { id: concept.id, classes: concept.classes },
    group: grouped?.group,
    revisions: revisions.map(({ revision }) => revision),
    table: { qualified: mapping.qualified, choices },
    added: changes?.[0]!.added.length ?? ids.length,
    changed: changed.filter(Boolean).length,
    removed: changes?.[0]!.removed.length ?? 0,
    labels,
  });
  const { facts } = source;
  return { store, mapping, dataset, schema, facts, labels, concept, grouped, changes, revisions };
}
