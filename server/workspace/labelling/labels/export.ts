import { claim, slugify } from '@/server/formats/table/names';
import { makeLazyRows, type OutputSheet, streamCsv } from '@/server/formats/table/write';
import { nameSheets, streamXlsx } from '@/server/formats/table/xlsx/write-xlsx';
import { splitPredicate } from '@/server/logic/term';
import { plainSentence } from '@/server/model/wording/sentence';
import { defineFileTask } from '@/server/workspace/core/file-task';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { className } from '@/server/workspace/data/concepts/classes';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { chooseFormat } from '@/server/workspace/data/tables/choices';
import { readStoredDataset, type StoredTable } from '@/server/workspace/data/tables/dataset';
import { writeTableRows } from '@/server/workspace/data/tables/export-rows';
import { type ImportedTable, listImportedTables } from '@/server/workspace/data/tables/imports';
import { findRow } from '@/server/workspace/data/tables/related';
import { listOfferedClasses } from '@/server/workspace/data/concepts/class-changes';
import { type ConceptGroup, findGroup } from '@/server/workspace/data/concepts/groups';
import { maySeeLabel } from './blindness';
import { phraseQuestion } from './cards';
import { EXPORTS, type LabelExportPart, SETTINGS_SHEET, writeSettings } from './export-format';
import { type ExportedCase, spellLabel, writeAnswerParts } from './export-answers';
import { loadInstances } from './instances';
import { loadJoinedCases } from './joined-cases';
import { readCaseId } from './wording';

interface ExportRequest {
  readonly concept: string;
  readonly viewer: Viewer;
  /** Every member's id and name, in order of joining. */
  readonly people: readonly { readonly id: string; readonly name: string }[];
  /** A workbook has every part, and a CSV file has one. */
  readonly part: LabelExportPart | 'workbook';
}

/** A table can hold the cases of several concepts, and remembers the names only of the latest. */
function nameDecision({ id }: Concept, imported: ImportedTable, group?: ConceptGroup) {
  const name = group ? slugify(group.name) : splitPredicate(id).name;
  const { concept = '', label } = imported.choices;
  const isLatest = [name, name.replace(/_of$/, '')].includes(slugify(concept));
  return isLatest ? { concept, label: label ?? concept } : { concept: name, label: name };
}

/** The sheet that lets another workspace read the tables with their types and roles. */
function describeWorkbook(
  concept: Concept,
  imported: ImportedTable,
  tables: readonly StoredTable[],
  group?: ConceptGroup,
) {
  const decision = nameDecision(concept, imported, group);
  const ticks = group
    ? [{ name: decision.label, type: 'set' as const, setSeparator: group.separator }]
    : [];
  const sheets = nameSheets([...EXPORTS, ...tables.slice(1).map(({ name }) => name)]);
  return writeSettings({
    ...decision,
    noun: tables[0]!.noun,
    classes:
      group?.boxes.map(({ name }) => name) ??
      (concept.classes ? listOfferedClasses(concept).map(className) : undefined),
    tables: tables.map(({ name, key, noun, columns }, at) => {
      const chosen = imported.choices.tables?.find((one) => one.name === name)?.columns;
      return {
        name,
        sheet: sheets[at === 0 ? 0 : EXPORTS.length + at - 1]!,
        id: key ?? (at === 0 ? noun : null),
        columns: [
          ...columns.map((column) => ({
            name: column.name,
            ...chooseFormat(column),
            role: chosen?.find((one) => one.name === column.name)?.role,
          })),
          ...(at === 0 ? ticks : []),
        ],
      };
    }),
  });
}

async function loadCases(view: View, concept: Concept, viewer: Viewer): Promise<ExportedCase[]> {
  return (await loadInstances(view, { concept: concept.id, inquiry: null })).map((instance) => ({
    id: readCaseId(instance.text),
    instance,
    visible: maySeeLabel(viewer, concept, instance),
  }));
}

/** Any box of a group exports the whole group, as one column. */
async function buildSheets(view: View, { concept: id, viewer, people, part }: ExportRequest) {
  const concept = await loadConcept(view, id);
  const group = await findGroup(view, concept);
  const [unsorted, sources, phrasebook] = await Promise.all([
    group ? loadJoinedCases(view, group, viewer) : loadCases(view, concept, viewer),
    listImportedTables(view),
    loadPhrasebook(view),
  ]);
  const imported = sources.find(({ concepts }) => concepts.includes(id));
  const tables = imported ? (await readStoredDataset(view, imported.stored.content)).tables : [];
  const [table, ...joined] = tables;
  const cases = unsorted
    .map((one) => ({
      ...one,
      rank: (table && findRow(table, one.id)) ?? (table?.ids.length ?? 0) + one.instance.added,
    }))
    .sort((a, b) => a.rank - b.rank);

  function writeCases(): OutputSheet['rows'] {
    if (!table || !imported) {
      const say = ({ instance }: ExportedCase) =>
        plainSentence(phraseQuestion(instance, phrasebook).conclusion);
      return [
        ['case', 'sentence', 'label'],
        ...cases.map((one) => [one.id, say(one), spellLabel(one)]),
      ];
    }
    const labels = new Map(cases.map((one) => [one.id, spellLabel(one)]));
    const { label } = nameDecision(concept, imported, group);
    const rows = writeTableRows(table, { typed: part === 'workbook', withIds: true });
    return makeLazyRows(function* () {
      let at = -1;
      for (const row of rows) {
        yield [...row, at < 0 ? label : (labels.get(table.ids[at]!) ?? null)];
        at++;
      }
    });
  }
  const taken = new Set<string>();
  const names = new Map(
    people.map(({ id, name }) => [id, claim(taken, name, (n) => `${name} (${n})`)]),
  );
  const write = { cases: writeCases, ...writeAnswerParts(cases, table?.key ?? 'case', names) };
  if (part !== 'workbook') return [{ name: part, rows: write[part]() }];
  return [
    ...EXPORTS.map((name) => ({ name, rows: write[name]() })),
    ...joined.map((one) => ({
      name: one.name,
      rows: writeTableRows(one, { typed: true, withIds: false }),
    })),
    ...(imported
      ? [{ name: SETTINGS_SHEET, rows: describeWorkbook(concept, imported, tables, group) }]
      : []),
  ];
}

/**
 * Exports the labels. Like every other way of reading, it leaves out answers to cases that the
 * viewer may yet be asked.
 */
export const exportLabels = defineFileTask({
  name: 'export-labels',
  lane: 'files',
  async open(view, request: ExportRequest) {
    const sheets = await buildSheets(view, request);
    return request.part === 'workbook' ? streamXlsx(sheets) : streamCsv(sheets[0]!);
  },
});
