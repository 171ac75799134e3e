/** The data and the people behind a concept's rules, and how far those people agreed. */
import { z } from 'zod';
import type { View } from '@/server/workspace/core/view';
import { className } from '@/server/workspace/data/concepts/classes';
import { type Concept, guidelines } from '@/server/workspace/data/concepts/concepts';
import { workflow } from '@/server/workspace/data/concepts/events';
import { SourceSaved } from '@/server/workspace/data/sources/events';
import { ImportRequested } from '@/server/workspace/data/tables/events';
import { loadSourceTables } from '@/server/workspace/data/tables/load-schema';
import { computeAgreement } from '@/server/workspace/labelling/agreement/statistics';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import {
  loadAgreementTally,
  loadMemberWork,
  loadProgress,
} from '@/server/workspace/labelling/labels/tallies';
import { nameImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { members } from '@/server/workspace/team/members/members';
import type { TraceGraph } from '../provenance/graph';
import { describePart } from '../provenance/steps';

const coefficient = z.number().nullable();

export const dataSchema = z.object({
  files: z.array(
    z.object({
      kind: z.enum(['upload', 'source']),
      name: z.string(),
      by: z.string().nullable(),
      time: z.string(),
      event: z.int(),
    }),
  ),
  columns: z.object({
    used: z.array(z.string()),
    protected: z.array(z.string()).describe('Outcomes are reported for each of their groups.'),
    unused: z.array(z.string()),
  }),
  cases: z.int(),
  labelled: z.int(),
  classes: z.array(z.object({ name: z.string(), cases: z.int() })),
  imported: z.int().describe('Labels that came in a file.'),
  byOneAnswer: z.int().describe('Labels that rest on one person’s answer.'),
  bySeveralAnswers: z.int(),
  adjudicated: z.int().describe('Labels that a reviewer decided, gold cases included.'),
  gold: z.int(),
  disputed: z.int(),
  erased: z
    .int()
    .describe('Cases that have been erased since. They are in these counts, but in no fit.'),
  notBlind: z.int().describe('Answers given after seeing what the rules make of the case.'),
  inBulk: z.int().describe('Answers given to many cases at once.'),
  workflow,
  isBlind: z.boolean(),
  guidelines: z.string(),
});

export const personSchema = z.object({
  id: z.string(),
  role: z
    .string()
    .describe('At the release. It is "outside" for someone whose answers came in a file.'),
  simulated: z.boolean(),
  part: z.string().describe('What they did on the way to these rules.'),
  answers: z.int(),
  overruled: z.int(),
  gold: z.int(),
  goldRight: z.int(),
});

export const agreementSchema = z.object({
  cases: z.int().describe('Cases with two answers or more. No other case counts here.'),
  rawAgreement: coefficient,
  krippendorffAlpha: coefficient,
  fleissKappa: coefficient,
});

async function listFiles(view: View, { nodes }: TraceGraph) {
  const steps = nodes.filter(({ kind }) => kind === 'upload' || kind === 'source');
  const events = await view.events(steps.flatMap((step) => step.events));
  const uploads = events.filter((event) => ImportRequested.is(event));
  // The table that an import made is the same data as its upload.
  const sources = events
    .filter((event) => SourceSaved.is(event))
    .filter(({ cause }) => !uploads.some(({ position }) => position === cause.event));
  const files = [
    ...uploads.map((event) => ({
      ...event,
      kind: 'upload' as const,
      name: event.data.choices.files.map(({ name }) => name).join(', '),
    })),
    ...sources.map((event) => ({ ...event, kind: 'source' as const, name: event.data.name })),
  ]
    .sort((a, b) => a.position - b.position)
    .map(({ kind, name, actor: by, time, position: event }) => ({ kind, name, by, time, event }));
  const ids = events.flatMap((one) =>
    SourceSaved.is(one) ? (one.data.source ?? one.position) : [],
  );
  return { files, sources: new Set(ids) };
}

/** `called` holds the predicates that the rules reach, directly or through calculated columns. */
async function listColumns(then: View, sources: ReadonlySet<number>, called: ReadonlySet<string>) {
  const columns = (await loadSourceTables(then))
    .filter(({ source }) => sources.has(source))
    .flatMap(({ table }) => table.columns);
  const isUsed = ({ predicate }: { predicate: string }) => called.has(`${predicate}/2`);
  const name = (some: typeof columns) => some.map(({ header }) => header);
  const others = columns.filter((column) => !isUsed(column));
  return {
    used: name(columns.filter(isUsed)),
    protected: name(columns.filter(({ role }) => role === 'protected')),
    unused: name(others.filter(({ role }) => role !== 'protected')),
  };
}

export interface EvidenceAtRelease {
  /** The workspace as the release left it. */
  readonly then: View;
  readonly concept: Concept;
  readonly cases: readonly Instance[];
  /** The ids of those that have been erased since. */
  readonly erased: ReadonlySet<string>;
  readonly graph: TraceGraph;
}

export async function describeData(
  { then, concept, cases, erased, graph }: EvidenceAtRelease,
  called: ReadonlySet<string>,
): Promise<z.infer<typeof dataSchema>> {
  const progress = await loadProgress(then, { concept: concept.id, inquiry: null });
  const { files, sources } = await listFiles(then, graph);
  const agreed = cases.filter((one) => one.label !== null && !one.adjudication && !one.imported);
  const byOneAnswer = agreed.filter(({ answers }) => answers.length === 1).length;
  const answers = cases.flatMap((one) => one.answers);
  return {
    files,
    columns: await listColumns(then, sources, called),
    cases: progress.cases,
    labelled: progress.labelled,
    classes: progress.labels
      .map(({ label, count }) => ({ name: className(label), cases: count }))
      .sort((a, b) => b.cases - a.cases),
    imported: progress.imported,
    byOneAnswer,
    bySeveralAnswers: agreed.length - byOneAnswer,
    adjudicated: progress.adjudicated + progress.gold,
    gold: progress.gold,
    disputed: progress.disputed,
    erased: erased.size,
    notBlind: answers.filter(({ notBlind }) => notBlind).length,
    inBulk: answers.filter(({ bulk }) => bulk !== undefined).length,
    workflow: concept.workflow,
    isBlind: !concept.isUnblinded,
    guidelines: (await then.get(guidelines, concept.id)) ?? '',
  };
}

/** Everyone who has a step in the rules' trace, or had answered one of the concept's cases. */
export function listPeopleBehind({ then, concept, cases, graph }: EvidenceAtRelease) {
  const ids = new Set([
    ...graph.nodes.flatMap(({ by }) => by ?? []),
    ...cases.flatMap(({ answers }) => answers.map(({ member }) => member)),
  ]);
  return Promise.all(
    [...ids].map(async (id): Promise<z.infer<typeof personSchema>> => {
      const [member, { answers, overruled, gold, goldRight }] = await Promise.all([
        nameImportedAnnotator(id) ? undefined : then.get(members, id),
        loadMemberWork(then, { concept: concept.id, inquiry: null }, id),
      ]);
      const [role, simulated] = [member?.role ?? 'outside', member?.simulated ?? false];
      const part = describePart(graph.nodes, id);
      return { id, role, simulated, part, answers, overruled, gold, goldRight };
    }),
  );
}

export async function measureAgreement({ then, concept }: EvidenceAtRelease) {
  const tally = await loadAgreementTally(then, { concept: concept.id, inquiry: null });
  const { instances, rawAgreement, krippendorffAlpha, fleissKappa } = computeAgreement(tally);
  return { cases: instances, rawAgreement, krippendorffAlpha, fleissKappa };
}
