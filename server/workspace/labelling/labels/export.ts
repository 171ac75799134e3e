import {
  type OutputCell,
  type OutputSheet,
  writeCsv,
  writeXlsx,
} from '@/server/formats/table/write';
import { claim } from '@/server/formats/table/names';
import { plainSentence } from '@/server/model/wording/sentence';
import { className } from '@/server/workspace/data/concepts/classes';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import {
  readStoredDataset,
  storedCell,
  type StoredTable,
  storedValue,
} from '@/server/workspace/data/tables/dataset';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { findRow } from '@/server/workspace/data/tables/related';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { maySeeLabel } from './blindness';
import { phraseQuestion } from './cards';
import { findAnswer, type Instance } from './instance';
import { loadInstances } from './instances';
import { readCaseId } from './wording';

export const EXPORTS = ['cases', 'answers', 'labels', 'notes'] as const;
export type LabelExportPart = (typeof EXPORTS)[number];

interface ExportRequest {
  readonly concept: string;
  readonly viewer: Viewer;
  /** Every member's id and name, in order of joining. */
  readonly people: readonly { readonly id: string; readonly name: string }[];
  /** A workbook has every part, and a CSV file has one. */
  readonly part: LabelExportPart | 'workbook';
}

interface Case {
  readonly id: string;
  readonly instance: Instance;
  readonly visible: boolean;
}

function standingOf({ instance, visible }: Case): string {
  const { adjudication, imported, label, disputed, flagged } = instance;
  if (!visible) return 'open, and hidden until you answer it';
  if (label === null) return disputed ? 'disputed' : 'open';
  const settled = adjudication
    ? adjudication.gold
      ? 'gold'
      : 'adjudicated'
    : imported
      ? 'imported'
      : 'agreed';
  return flagged ? `${settled}, before the case changed` : settled;
}

/** Cells go out as they came in. In a workbook, a number that was written plainly stays a number. */
function tableRows({ columns, ids, key, noun }: StoredTable, typed: boolean): OutputCell[][] {
  const header = [...(key === null ? [noun] : []), ...columns.map((column) => column.header)];
  const rows = ids.map((id, row) => [
    ...(key === null ? [id] : []),
    ...columns.map((column) => {
      const [cell, value] = [storedCell(column, row), storedValue(column, row)];
      return typed && column.type === 'number' && cell.replace(',', '.') === String(value)
        ? value
        : cell;
    }),
  ]);
  return [header, ...rows];
}

async function sheetsOf(view: View, { concept: id, viewer, people, part }: ExportRequest) {
  const [concept, instances, tables, phrasebook] = await Promise.all([
    loadConcept(view, id),
    loadInstances(view, { concept: id, inquiry: null }),
    listImportedTables(view),
    loadPhrasebook(view),
  ]);
  const imported = tables.find(({ concepts }) => concepts.includes(id));
  const [table, ...joined] = imported
    ? (await readStoredDataset(view, imported.stored.content)).tables
    : [];
  const order = (one: Case) =>
    (table && findRow(table, one.id)) ?? (table?.ids.length ?? 0) + one.instance.added;
  const cases = instances
    .map((instance) => ({
      id: readCaseId(instance.text),
      instance,
      visible: maySeeLabel(viewer, concept, instance),
    }))
    .sort((a, b) => order(a) - order(b));

  const taken = new Set<string>();
  const names = new Map(
    people.map(({ id, name }) => [id, claim(taken, name, (n) => `${name} (${n})`)]),
  );
  const answering = new Set(
    instances.flatMap(({ answers }) => answers.map(({ member }) => member)),
  );
  const members = people.filter((person) => answering.has(person.id)).map((person) => person.id);
  const spelled = (answer: string | null | undefined) =>
    answer == null ? null : className(answer);
  const labelOf = (one?: Case) => (one?.visible ? spelled(one.instance.label) : null);
  const anyNotBlind = instances.some(({ answers }) => answers.some(({ notBlind }) => notBlind));
  const idHeader = table?.key ?? 'case';
  const labelHeader = imported?.choices.label ?? imported?.choices.concept ?? 'label';

  const rowsOf: Record<LabelExportPart, () => OutputCell[][]> = {
    cases() {
      const sentence = ({ instance }: Case) =>
        plainSentence(phraseQuestion(instance, phrasebook).conclusion);
      if (!table)
        return [
          ['case', 'sentence', 'label'],
          ...cases.map((one) => [one.id, sentence(one), labelOf(one)]),
        ];
      const byId = new Map(cases.map((one) => [one.id, one]));
      return tableRows(table, part === 'workbook').map((row, at) => [
        ...row,
        at === 0 ? labelHeader : labelOf(byId.get(table.ids[at - 1]!)),
      ]);
    },
    // The shape that `precedent agreement` reads. Unsure is "?", which it takes as missing.
    answers: () => [
      [idHeader, ...members.map((member) => names.get(member)!)],
      ...cases.map(({ id, instance, visible }) => [
        id,
        ...members.map((member) =>
          visible ? spelled(findAnswer(instance, member)?.answer) : null,
        ),
      ]),
    ],
    labels: () => [
      [
        idHeader,
        'label',
        'standing',
        'answers',
        'decided by',
        'imported from',
        ...(anyNotBlind ? ['not blind'] : []),
      ],
      ...cases.map((one) => {
        const { answers, adjudication, imported: source } = one.instance;
        const by = names.get(adjudication?.by ?? '') ?? null;
        const row = [
          one.id,
          labelOf(one),
          standingOf(one),
          answers.length,
          by,
          source?.source ?? null,
        ];
        const swayed = answers
          .filter(({ notBlind }) => notBlind)
          .map(({ member }) => names.get(member));
        return anyNotBlind ? [...row, swayed.join(', ') || null] : row;
      }),
    ],
    notes: () => [
      [idHeader, 'person', 'answer', 'note'],
      ...cases.flatMap(({ id, instance: { answers, adjudication }, visible }) =>
        [
          ...answers,
          ...(adjudication
            ? [{ ...adjudication, member: adjudication.by, answer: adjudication.label }]
            : []),
        ]
          .filter(({ note }) => visible && note)
          .map(({ member, answer, note }) => [
            id,
            names.get(member ?? '') ?? null,
            spelled(answer),
            note ?? null,
          ]),
      ),
    ],
  };
  const sheet = (name: LabelExportPart): OutputSheet => ({ name, rows: rowsOf[name]() });
  if (part !== 'workbook') return [sheet(part)];
  return [
    ...EXPORTS.map(sheet),
    ...joined.map((one) => ({ name: one.name, rows: tableRows(one, true) })),
  ];
}

/**
 * Exports the labels. Like every other way of reading, it leaves out answers to cases that the
 * viewer may yet be asked.
 */
export const exportLabels = defineTask({
  name: 'export-labels',
  async run(view, request: ExportRequest, control) {
    const sheets = await sheetsOf(view, request);
    await control.doneReading();
    return request.part === 'workbook' ? writeXlsx(sheets) : writeCsv(sheets[0]!);
  },
});
