/** A file of cases: deciding it, its totals, and giving it back with the outcomes beside its own columns. */
import { PrecedentError } from '@/server/errors';
import { readTables } from '@/server/formats/table/read';
import { getCellText, type TableFile } from '@/server/formats/table/table';
import { type OutputCell, writeCsv } from '@/server/formats/table/write';
import { LIMITS } from '@/server/limits';
import { getArguments } from '@/server/logic/term';
import { writeId } from '@/server/runtime/cases/places';
import { ERASED_CONTENT } from '@/server/workspace/core/erasable';
import { defineCommand } from '@/server/workspace/core/command';
import { type Content, createContent } from '@/server/workspace/core/content';
import { may, type Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { requireFound, type View } from '@/server/workspace/core/view';
import { className } from '@/server/workspace/data/concepts/classes';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { instanceId, instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { decideFile, type DecisionRequest, type NewDecision } from '../deciding/decide';
import {
  listVisibleDecisions,
  type RecordedDecision,
  summariseDecision,
} from '../deciding/decisions';
import { readCase } from '../deciding/judge';
import { recordDecisions } from '../deciding/record';
import { findTruthColumn, readTruthColumn } from '../deciding/true-outcomes';
import { FileDecided } from './events';
import { followDecisions } from './final-outcome';
import { countOutcomes, loadPricedConcept, measureDecisions } from './quality';
import { announceReports } from './reporting';

interface PreparedFile {
  readonly concept: string;
  readonly name: string;
  readonly content: Content;
  readonly decided: readonly NewDecision[];
  /** For each row, the true outcome that is to be reported, if there is one. */
  readonly truths: readonly (string | null)[];
}

/**
 * A reviewer's file also reports its true outcomes, except for cases that have a label already:
 * the rules may have been learned from those, so they say nothing of how the release does.
 */
export const prepareDecidedFile = defineTask({
  name: 'prepare-decided-file',
  async run(view, input: DecisionRequest & { file: TableFile }): Promise<PreparedFile> {
    const { concept, viewer, file } = input;
    const { read, decided } = await decideFile(view, input);
    const prepared = { concept, name: file.name, content: createContent(file.bytes), decided };
    const column =
      may(viewer.role, 'review') && (await findTruthColumn(view, concept, read.reading.extra));
    if (!column) return { ...prepared, truths: [] };
    const { outcomes } = readTruthColumn(
      await loadConcept(view, concept),
      read.reading.table,
      column,
    );
    const known = await instancesNamed(
      view,
      { concept, inquiry: null },
      decided.map((one) => instanceId(one.case)),
    );
    const labelled = new Set(known.filter(({ label }) => label !== null).map(({ text }) => text));
    return {
      ...prepared,
      truths: outcomes.map((outcome, row) => (labelled.has(decided[row]!.case) ? null : outcome)),
    };
  },
});

export const recordDecidedFile = defineCommand({
  name: 'RecordDecidedFile',
  permission: 'contribute',
  contents: ({ content }: PreparedFile) => [content],
  load: (view, { decided }: PreparedFile, actor) => recordDecisions.load(view, decided, actor),
  decide({ concept, name, content, decided, truths }, state, moment) {
    const { position: first, time } = moment;
    const reports = truths.flatMap((outcome, row) =>
      outcome === null
        ? []
        : [{ decided: summariseDecision(decided[row]!, first + row, time), outcome }],
    );
    return [
      ...recordDecisions.decide(decided, state, moment),
      ...announceReports(concept, reports),
      FileDecided.with({ concept, name, content: content.hash, first, rows: decided.length }),
    ];
  },
});

async function listDecisionRange(view: View, viewer: Viewer, first: number, count: number) {
  const ids = Array.from(
    { length: Math.max(0, Math.min(count, LIMITS.decisionFileRows)) },
    (_, offset) => first + offset,
  );
  return listVisibleDecisions(view, viewer, await view.events(ids));
}

/** The rows whose decisions are hidden from the viewer are left out. */
async function openDecidedFile(view: View, viewer: Viewer, id: number) {
  const events = await view.events([id]);
  const { data, actor, time } = requireFound(
    events.find((event) => FileDecided.is(event)),
    `decided file ${id}`,
  );
  if (actor !== viewer.id && !may(viewer.role, 'audit'))
    throw new PrecedentError(
      'forbidden',
      'An annotator sees only the files that they had decided themselves.',
    );
  // The file goes whole when one of its cases is erased. The decisions on the others remain.
  const isErased = data.content === ERASED_CONTENT;
  const [[table], visible] = await Promise.all([
    isErased
      ? []
      : view.content(data.content).then((bytes) => readTables({ name: data.name, bytes })),
    listDecisionRange(view, viewer, data.first, data.rows),
  ]);
  if (!isErased && table?.rowCount !== data.rows)
    throw new PrecedentError(
      'conflict',
      `${data.name} no longer reads as the ${data.rows} rows that were decided.`,
    );
  return {
    ...data,
    by: actor,
    time,
    table,
    isErased,
    decisions: await followDecisions(view, viewer, visible),
  };
}

const DECISIONS_SHOWN = 50;

export const describeDecidedFile = defineTask({
  name: 'describe-decided-file',
  async run(view, { file, viewer }: { file: number; viewer: Viewer }) {
    const {
      table,
      decisions,
      content: _content,
      ...named
    } = await openDecidedFile(view, viewer, file);
    const concept = await loadPricedConcept(view, named.concept);
    const column = table && (await findTruthColumn(view, concept.id, table.columns));
    const truths = column ? readTruthColumn(concept, table, column).outcomes : [];
    const compared = decisions.flatMap(({ id, outcome, trueOutcome }) => {
      const answer = truths[id - named.first];
      const rename = (name: string) => resolveClass(concept, name, id);
      const truth = trueOutcome ? rename(trueOutcome) : answer;
      return truth ? [{ outcome: rename(outcome), answer: truth, count: 1 }] : [];
    });
    const doubted = decisions.filter(({ cautions }) => cautions);
    const countWhere = (why: string) =>
      decisions.filter(({ queued }) => queued?.why === why && !queued.wasLabelled).length;
    return {
      ...named,
      hidden: named.rows - decisions.length,
      doubted: doubted.length,
      outcomes: countOutcomes(decisions.map(({ outcome }) => ({ outcome, count: 1 }))),
      referrals: countWhere('referral'),
      spotChecks: countWhere('spot-check'),
      waiting: decisions.filter(({ waitsFor }) => waitsFor).length,
      // A case that brought no facts is one that the workspace knows, and may have been learned from.
      quality:
        compared.length > 0
          ? measureDecisions(
              concept,
              compared,
              decisions.every(({ facts }) => facts !== ''),
            )
          : null,
      shown: [...doubted, ...decisions.filter(({ cautions }) => !cautions)].slice(
        0,
        DECISIONS_SHOWN,
      ),
    };
  },
});

const writeCase = (one: RecordedDecision) =>
  getArguments(readCase(one.case)).map(writeId).join(', ');

const writeReason = ({ cautions = [], reasons }: RecordedDecision) =>
  [...cautions, reasons.join('; ')].join(' ');

export const exportDecidedFile = defineTask({
  name: 'export-decided-file',
  async run(view, { file, viewer }: { file: number; viewer: Viewer }) {
    const { name, first, table, decisions } = await openDecidedFile(view, viewer, file);
    const added = [
      'Decided outcome',
      'Final outcome',
      'Rule',
      'Release',
      'Reason',
      'Decision number',
    ];
    const rows = decisions.map((one) => [
      ...(table?.columns.map((column) => getCellText(column, one.id - first)) ?? [writeCase(one)]),
      ...[className(one.outcome), one.finalOutcome && className(one.finalOutcome)],
      ...[one.rule, one.release, writeReason(one), one.id],
    ]);
    return {
      name,
      bytes: writeCsv({
        rows: [[...(table?.columns.map(({ header }) => header) ?? ['Case']), ...added], ...rows],
      }),
    };
  },
});

/** The decisions between two positions of the log, as the rows of a spreadsheet. */
export async function decisionRows(
  view: View,
  viewer: Viewer,
  { from, to }: { from: number; to: number },
): Promise<OutputCell[][]> {
  const rows = (await listDecisionRange(view, viewer, from, to - from + 1)).map((one) => [
    writeCase(one),
    ...[className(one.outcome), one.rule, one.release, writeReason(one), one.id],
  ]);
  return [['case', 'outcome', 'rule', 'release', 'reason', 'decision'], ...rows];
}
