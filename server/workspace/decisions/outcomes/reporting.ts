/** True outcomes that become known after a decision, such as whether a customer did leave. */
import { PrecedentError } from '@/server/errors';
import { readTables } from '@/server/formats/table/read';
import { getCellText, type TableFile } from '@/server/formats/table/table';
import { LIMITS } from '@/server/limits';
import { slugify } from '@/server/model/values/headers';
import { tidy } from '@/server/model/values/spellings';
import type { CaseSchema } from '@/server/runtime/cases/case-schema';
import { namingPlace } from '@/server/runtime/cases/places';
import { defineCommand } from '@/server/workspace/core/command';
import { conceptName } from '@/server/workspace/core/concept-name';
import type { DataOf, NewEvent } from '@/server/workspace/core/event';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import type { Workflow } from '@/server/workspace/data/concepts/events';
import { instancesAdded, splitForEvents } from '@/server/workspace/labelling/labels/commands';
import { LabelsImported } from '@/server/workspace/labelling/labels/events';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { settle } from '@/server/workspace/labelling/labels/settle';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { readCaseInput } from '../deciding/cases';
import { prepareForTeam } from '../deciding/decide';
import { collectDecisions, summariseDecision } from '../deciding/decisions';
import { openConcept } from '../deciding/open-concept';
import { findTruthColumn, readTruthColumn, requireOutcome } from '../deciding/true-outcomes';
import type { PreparedCase } from '../referrals/forms';
import { placeCases, type PlacedCase } from '../referrals/placing';
import { decidedCases } from './decided-cases';
import { OutcomesReported } from './events';

/** An outcome with the decision that it is for: by its number, or by the id of its case for the latest. */
interface GivenOutcome {
  readonly decision?: number;
  readonly id?: string | readonly string[];
  readonly outcome: string;
  readonly place?: string;
}

type Report = DataOf<typeof OutcomesReported>['reports'][number];

interface PreparedReports {
  readonly concept: string;
  /** A report that has `asLabel` also becomes the label of its case. */
  readonly reports: readonly (Report & { readonly asLabel?: PreparedCase })[];
}

const LABEL_SOURCE = 'Reported outcomes';
const refuse = (message: string) => new PrecedentError('bad-input', message);

async function readOutcomeFile(
  view: View,
  { concept, table: own }: CaseSchema,
  file: TableFile,
): Promise<GivenOutcome[]> {
  const table = (await readTables(file))[0]!;
  if (table.rowCount > LIMITS.decisionFileRows)
    throw new PrecedentError(
      'too-large',
      `${table.file} has more than ${LIMITS.decisionFileRows} rows. Split it.`,
    );
  const truth = await findTruthColumn(view, concept.id, table.columns);
  if (!truth) throw refuse(`${table.file} has no column of true outcomes. Call it “True outcome”.`);
  const findColumn = (...names: (string | null | undefined)[]) =>
    table.columns.find(
      (column) =>
        column !== truth && names.some((name) => name && slugify(name) === slugify(column.name)),
    );
  const numbers = findColumn('decision number') ?? findColumn('decision');
  const key = numbers ?? findColumn(own?.idColumn) ?? findColumn('id', 'case', own?.noun);
  if (!key)
    throw refuse(`${table.file} needs a column “${own?.idColumn ?? 'id'}” or “Decision number”.`);
  const { outcomes, unreadable } = readTruthColumn(concept, table, truth);
  for (const { line, text } of unreadable)
    namingPlace(`${table.file}, line ${line}`, () => requireOutcome(concept, text));
  const given = outcomes.flatMap((outcome, row) => {
    const [text, place] = [tidy(getCellText(key, row)), `${table.file}, line ${table.lines[row]}`];
    if (outcome === null) return [];
    if (numbers && !/^\d{1,9}$/.test(text))
      throw refuse(`${place}: “${text.slice(0, 100)}” is not the number of a decision.`);
    return [{ ...(numbers ? { decision: Number(text) } : { id: text }), outcome, place }];
  });
  if (given.length === 0) throw refuse(`The column “${truth.name}” of ${table.file} is empty.`);
  return given;
}

async function findDecisionNumber(
  view: View,
  schema: CaseSchema,
  { decision, id, place }: GivenOutcome,
) {
  if (decision !== undefined) return decision;
  if (id === undefined)
    throw refuse(`${place}: give the number of its decision, or the id of its case.`);
  const { case: text } = namingPlace(place, () => readCaseInput(schema, { id }, ''));
  const found = (await view.get(decidedCases, [schema.concept.id, instanceId(text)]))?.latest;
  if (!found)
    throw refuse(`${place}: no case with the id “${String(id).slice(0, 100)}” has been decided.`);
  return found.decision;
}

type ReportRequest = { readonly concept: string; readonly asLabels?: boolean } & (
  { readonly outcomes: readonly GivenOutcome[] } | { readonly file: TableFile }
);

/** One outcome that cannot be read or placed refuses all. Of two for one decision, the later counts. */
export const prepareReports = defineTask({
  name: 'prepare-reports',
  async run(view, input: ReportRequest): Promise<PreparedReports> {
    const { concept, asLabels } = input;
    const { schema } = await openConcept(view, concept);
    const given =
      'file' in input
        ? await readOutcomeFile(view, schema, input.file)
        : input.outcomes.map((one, index) => ({ ...one, place: `Outcome ${index + 1}` }));
    const numbers = await Promise.all(given.map((one) => findDecisionNumber(view, schema, one)));
    const made = new Map(
      (await collectDecisions(view, await view.events(numbers))).map((one) => [one.id, one]),
    );
    const reports = given.map(({ outcome, place }, index) => {
      const decision = made.get(numbers[index]!);
      if (decision?.concept !== concept)
        throw refuse(
          `${place}: there is no decision ${numbers[index]} on “${conceptName(concept)}”.`,
        );
      const kept = decision.queued ? { case: decision.queued.case, facts: '' } : decision;
      return {
        decided: summariseDecision(decision, decision.id, decision.time),
        outcome: namingPlace(place, () => requireOutcome(schema.concept, outcome)),
        asLabel: asLabels ? prepareForTeam(schema, kept) : undefined,
      };
    });
    return {
      concept,
      reports: [...new Map(reports.map((one) => [one.decided.decision, one])).values()],
    };
  },
});

export const announceReports = (concept: string, reports: readonly Report[]): NewEvent[] =>
  splitForEvents(reports).map((part) => OutcomesReported.with({ concept, reports: part }));

/** They count as imported labels, so one that the team's answers contradict goes to a reviewer. */
function importLabels(
  concept: string,
  workflow: Workflow,
  labelled: readonly (PlacedCase & { label: string })[],
) {
  const scope = { concept, inquiry: null };
  const cases = [...new Map(labelled.map((one) => [one.id, one])).values()];
  const fresh = cases
    .filter(({ instance }) => !instance)
    .map(({ text, label }) => ({ text, label }));
  const changed = cases.filter(
    ({ instance, label }) => instance && instance.imported?.label !== label,
  );
  return [
    ...instancesAdded(scope, fresh, LABEL_SOURCE),
    ...splitForEvents(changed.map(({ id, label }) => ({ id, label }))).map((labels) =>
      LabelsImported.with({ ...scope, source: LABEL_SOURCE, labels }),
    ),
    ...changed.flatMap(({ instance, label }) =>
      settle({ ...instance!, imported: { label, source: LABEL_SOURCE, position: 0 } }, workflow),
    ),
  ];
}

export const reportOutcomes = defineCommand({
  name: 'ReportOutcomes',
  permission: 'review',
  load: (view, { concept, reports }: PreparedReports) =>
    Promise.all([
      loadConcept(view, concept),
      placeCases(
        view,
        concept,
        reports.map(({ asLabel }) => asLabel),
      ),
    ]),
  decide({ concept, reports }, [known, { placed, keeping }]) {
    const labelled = placed.flatMap((one, index) =>
      one ? [{ ...one, label: resolveClass(known, reports[index]!.outcome) }] : [],
    );
    return [
      ...announceReports(
        concept,
        reports.map(({ decided, outcome }) => ({ decided, outcome })),
      ),
      ...keeping,
      ...importLabels(concept, known.workflow, labelled),
    ];
  },
});
