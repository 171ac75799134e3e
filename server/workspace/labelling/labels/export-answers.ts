/** The parts of an export that say what people answered: the answers, the labels and the notes. */
import type { OutputCell } from '@/server/formats/table/write';
import { className } from '@/server/workspace/data/concepts/classes';
import { nameImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { LABELS_HEADERS, NOTES_HEADERS } from './export-format';
import { type Answer, findAnswer, type Instance } from './instance';

export interface ExportedCase {
  readonly id: string;
  readonly instance: Instance;
  /** Whether the member who exports may see its answers. */
  readonly visible: boolean;
}

/** Each of these has a column that names who gave such an answer, if anyone did. */
const MARKS = [
  { header: 'not blind', isMarked: ({ notBlind }: Answer) => notBlind },
  { header: 'in bulk', isMarked: ({ bulk }: Answer) => bulk !== undefined },
];

const spell = (answer: string | null | undefined) => (answer == null ? null : className(answer));

export const spellLabel = ({ visible, instance }: ExportedCase) =>
  visible ? spell(instance.label) : null;

function describeStanding({ instance, visible }: ExportedCase): string {
  const { adjudication, imported, label, disputed, flagged } = instance;
  if (!visible) return 'open, and hidden until you answer it';
  if (label === null) return disputed ? 'disputed' : 'open';
  const decided = adjudication && (adjudication.gold ? 'gold' : 'adjudicated');
  const settled = decided ?? (imported ? 'imported' : 'agreed');
  return flagged ? `${settled}, before the case changed` : settled;
}

/** `names` are those of the members, in order of joining. */
export function writeAnswerParts(
  cases: readonly ExportedCase[],
  idHeader: string,
  names: ReadonlyMap<string, string>,
): Record<'answers' | 'labels' | 'notes', () => OutputCell[][]> {
  const name = (id: string | null | undefined) =>
    id == null ? null : (names.get(id) ?? nameImportedAnnotator(id) ?? null);
  const given = cases.flatMap(({ instance }) => instance.answers);
  return {
    // This is the shape that `precedent agreement` reads. Unsure is "?", which it takes as missing.
    answers() {
      const answering = new Set(given.map(({ member }) => member));
      const annotators = [
        ...[...names.keys()].filter((id) => answering.has(id)),
        ...[...answering].filter(nameImportedAnnotator).sort(),
      ];
      const rows = cases.map(({ id, instance, visible }) => [
        id,
        ...annotators.map((one) => (visible ? spell(findAnswer(instance, one)?.answer) : null)),
      ]);
      return [[idHeader, ...annotators.map(name)], ...rows];
    },
    labels() {
      const marks = MARKS.filter(({ isMarked }) => given.some(isMarked));
      const rows = cases.map((one) => {
        const { answers, adjudication, imported } = one.instance;
        const marked = marks.map(({ isMarked }) =>
          answers.filter(isMarked).map(({ member }) => name(member)),
        );
        return [
          one.id,
          spellLabel(one),
          describeStanding(one),
          answers.length,
          name(adjudication?.by),
          imported?.source ?? answers.find(({ source }) => source)?.source ?? null,
          ...marked.map((members) => members.join(', ') || null),
        ];
      });
      return [[idHeader, ...LABELS_HEADERS, ...marks.map(({ header }) => header)], ...rows];
    },
    notes() {
      const rows = cases.flatMap(({ id, instance: { answers, adjudication }, visible }) => {
        const decided = adjudication
          ? [{ member: adjudication.by, answer: adjudication.label, note: adjudication.note }]
          : [];
        return [...answers, ...decided].flatMap(({ member, answer, note }) =>
          visible && note ? [[id, name(member), spell(answer), note]] : [],
        );
      });
      return [[idHeader, ...NOTES_HEADERS], ...rows];
    },
  };
}
