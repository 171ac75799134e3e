import { findKey } from '@/server/formats/table/joins';
import { slugify } from '@/server/formats/table/names';
import { matchColumnName, refuseQuestions } from '@/server/formats/table/read';
import type { Column, Table } from '@/server/formats/table/table';
import { LIMITS } from '@/server/limits';
import { splitPredicate } from '@/server/logic/term';
import { requireFound, type View } from '@/server/workspace/core/view';
import type { StoredSource } from '@/server/workspace/data/sources/sources';
import { LONGEST_NOUN, type Upload } from '@/server/workspace/data/tables/choices';
import { readStoredDataset } from '@/server/workspace/data/tables/dataset';
import { type ImportedTable, listImportedTables } from '@/server/workspace/data/tables/imports';
import { loadSourceTables } from '@/server/workspace/data/tables/load-schema';
import { type AnswerSheet, findAnswerSheet, readAnswerSheet } from './answer-sheet';
import { attachLabels } from './attach-labels';
import { findExportedIds, findKnownLabel, guessLabel, guessNoun } from './guesses';
import { type Choices, type Earlier, keepTable, readSheet, type ReadTable } from './reading';
import { listSheets } from './sheets';

export type EarlierImport = Earlier & ImportedTable & { readonly stored: StoredSource };

/** Uploaded tables, with every choice made: by the user, as last time, or by detection. */
export interface ImportDraft {
  readonly read: readonly ReadTable[];
  readonly earlier?: EarlierImport;
  readonly keepRows: boolean;
  /** Those that are imported, the cases first. */
  readonly tables: readonly Table[];
  readonly keys: ReadonlyMap<Table, string | null>;
  readonly omit: ReadonlySet<Column>;
  readonly name: string;
  readonly noun: string;
  readonly label: string | null;
  /** The file that the labels are credited to. */
  readonly labelsFrom: string;
  readonly answers?: AnswerSheet;
  readonly concept: string;
  readonly classes: readonly string[];
}

export async function loadEarlierImport(view: View, source: number): Promise<EarlierImport> {
  const table = requireFound(
    (await listImportedTables(view)).find((one) => one.source === source),
    'such table',
  );
  return { ...table, dataset: await readStoredDataset(view, table.stored.content) };
}

const holdsFacts = ({ table, sheet }: ReadTable) =>
  table !== undefined && sheet?.part !== 'labels' && sheet?.part !== 'answers';

/** The earlier tables that no file replaces. A table that is like none of them replaces the cases. */
function keepTables(uploaded: readonly ReadTable[], choices: Choices, earlier: Earlier) {
  const hasNewTable = uploaded.some((one) => one.mistake ?? (holdsFacts(one) && !one.replaces));
  return earlier.dataset.tables
    .filter((stored, at) => at > 0 || !hasNewTable)
    .filter(
      (stored) =>
        !uploaded.some(
          (one) => one.replaces === stored || (one.name === stored.name && !one.table),
        ),
    )
    .map((stored) => keepTable(stored, choices, earlier));
}

function findCases(read: readonly ReadTable[], choices: Choices, earlier?: Earlier) {
  const candidates = read.filter(holdsFacts);
  return (
    candidates.find(({ name }) => name === choices.cases) ??
    candidates.find(({ replaces }) => replaces && replaces === earlier?.dataset.tables[0]) ??
    candidates.find(({ sheet }) => sheet?.settings) ??
    candidates.find((one) => one.sheet && guessLabel(one)) ??
    candidates[0] ??
    read.find(({ table }) => table)
  );
}

function chooseLabel(cases: ReadTable, { label }: Choices, earlier?: EarlierImport) {
  if (label === null) return undefined;
  if (label) return matchColumnName(cases.table!.columns, label);
  return earlier ? findKnownLabel(cases, earlier) : guessLabel(cases);
}

/** The name under which a file of labels alone gives them to the cases, and so to which concept. */
function nameAttachedLabels({ sheet }: ReadTable, cases: ReadTable, earlier?: EarlierImport) {
  if (!earlier) return guessLabel(cases)?.name ?? sheet?.concept ?? 'label';
  const { label, concept } = earlier.choices;
  const named = earlier.concepts
    .map((id) => splitPredicate(id).name)
    .find((name) => name === sheet?.concept);
  const isLatest = named === undefined || named === slugify(concept ?? '');
  return (isLatest ? (label ?? concept) : named) || 'label';
}

function chooseKey({ table, choice, sheet }: ReadTable, tables: readonly Table[]) {
  const exported = sheet && table === tables[0] ? findExportedIds(table!) : undefined;
  if (choice.id === null) return exported;
  const chosen = choice.id === undefined ? undefined : matchColumnName(table!.columns, choice.id);
  return chosen ?? exported ?? findKey(table!, tables);
}

const listOmitted = ({ table, choice }: ReadTable) =>
  (choice.columns ?? []).flatMap(({ name, omit }) =>
    omit ? (matchColumnName(table!.columns, name) ?? []) : [],
  );

/** The sheet of answers is read last, since it holds the cases only if no other sheet does. */
async function readUploads(uploads: readonly Upload[], choices: Choices, earlier?: Earlier) {
  const sheets = await listSheets(uploads);
  const answerSheet = findAnswerSheet(sheets, choices);
  const others = sheets
    .filter((sheet) => sheet !== answerSheet)
    .map((sheet) =>
      readSheet(
        sheet.part === 'answers' && choices.answers === null && !sheet.grid.setAside
          ? { ...sheet, part: undefined }
          : sheet,
        choices,
        earlier,
      ),
    );
  const hasCases = others.some(
    (one) => holdsFacts(one) && (!earlier || one.replaces === earlier.dataset.tables[0]),
  );
  const answers = answerSheet && readAnswerSheet(answerSheet, { choices, earlier, hasCases });
  return { answers, uploaded: answers ? [...others, answers.read] : others };
}

/** Answers are to the decision that their file or their column is named after. */
function nameAnswered({ sheet, answers }: AnswerSheet): string {
  if (sheet.part === 'answers' && sheet.concept) return sheet.concept;
  return answers?.columns.layout === 'row-per-answer' ? answers.columns.answer.name : 'label';
}

/**
 * Rows without ids are numbered after their noun, as in `case_1`. Two such tables need different
 * nouns, or their first rows would be one case, and rules about one table could test the other.
 */
async function chooseNoun(
  view: View,
  cases: ReadTable,
  all: readonly ReadTable[],
): Promise<string> {
  const guess = guessNoun(cases.table!);
  if (
    chooseKey(
      cases,
      all.filter(holdsFacts).map(({ table }) => table!),
    )
  )
    return guess;
  const numbered = (await loadSourceTables(view)).filter(({ table }) => table.idColumn === null);
  const taken = new Set(numbered.map(({ table }) => table.noun));
  const spare = guess === 'case' ? ['record', 'item', 'entry'] : [];
  let noun = [guess, ...spare].find((one) => !taken.has(one));
  for (let suffix = 2; noun === undefined || taken.has(noun); suffix++) noun = `${guess}${suffix}`;
  return noun;
}

export async function buildImportDraft(
  view: View,
  uploads: readonly Upload[],
  choices: Choices,
): Promise<ImportDraft> {
  const earlier =
    choices.source === undefined ? undefined : await loadEarlierImport(view, choices.source);
  const { uploaded, answers } = await readUploads(uploads, choices, earlier);
  const all = [...uploaded, ...(earlier ? keepTables(uploaded, choices, earlier) : [])];
  const found = findCases(all, choices, earlier);
  const settings = found?.sheet?.settings;
  const noun =
    earlier?.choices.noun ??
    (slugify(choices.noun ?? settings?.noun ?? '').slice(0, LONGEST_NOUN) ||
      (found ? await chooseNoun(view, found, all) : 'case'));

  const labels = all.find((one) => one.table && one.sheet?.part === 'labels' && one !== found);
  const attached = found && labels && nameAttachedLabels(labels, found, earlier);
  const cases = attached ? attachLabels(found, noun, labels.table!, attached) : found;
  const read = all.map((one) => (one === found ? cases! : one));
  const used = [
    ...(cases ? [cases] : []),
    ...read.filter((one) => one !== cases && holdsFacts(one)),
  ];
  const tables = used.map(({ table }) => table!);

  const column = cases && chooseLabel(cases, { label: attached, ...choices }, earlier);
  const label = column?.name ?? null;
  const isSameLabel = label === null || label === earlier?.choices.label;
  const exportedAs = cases?.sheet?.part === 'labels' ? cases.sheet.concept : undefined;
  const concept =
    choices.concept?.trim() ??
    ((isSameLabel && earlier?.choices.concept) || undefined) ??
    (label === settings?.label ? settings.concept : exportedAs) ??
    label ??
    (answers ? nameAnswered(answers) : '');
  const name = choices.name?.trim() || (earlier?.stored.name ?? uploads[0]!.name);
  return {
    ...{ read, earlier, tables, noun, label, answers },
    keys: new Map(used.map((one) => [one.table!, chooseKey(one, tables)?.name ?? null])),
    omit: new Set(used.flatMap(listOmitted)),
    keepRows: earlier !== undefined && choices.keepRows === true && cases?.sheet !== undefined,
    name: name.slice(0, LIMITS.nameLength),
    labelsFrom: (labels ?? cases)?.sheet?.file ?? name,
    concept: concept.slice(0, LIMITS.nameLength),
    classes:
      choices.classes ?? (!earlier && concept === settings?.concept ? settings.classes : []) ?? [],
  };
}

/** The reader's questions matter only in the columns that become facts. */
export function refuseOpenQuestions({ tables, omit, label }: ImportDraft): void {
  const unused = new Set([label, ...[...omit].map(({ name }) => name)]);
  for (const table of tables) {
    const questions = table.questions.filter(({ column }) => !column || !unused.has(column));
    refuseQuestions({ ...table, questions }, 'Choose how that column is read.');
  }
}
