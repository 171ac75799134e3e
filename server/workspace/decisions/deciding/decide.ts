/** The tasks that decide cases. None of them records anything. */
import { isPrecedentError, PrecedentError } from '@/server/errors';
import type { TableFile } from '@/server/formats/table/table';
import type { CaseSchema } from '@/server/runtime/cases/case-schema';
import { isKnownCase } from '@/server/runtime/cases/known-cases';
import { namingPlace } from '@/server/runtime/cases/places';
import { type CaseInput, readId } from '@/server/runtime/cases/read-case';
import { decide } from '@/server/runtime/decide';
import { type Case, refuseFault, writeOutcome } from '@/server/runtime/decision';
import { isUndecided } from '@/server/runtime/outcome';
import { stopIfAbandoned } from '@/server/workspace/core/abandonment';
import { may, type Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadConceptKnowledge } from '@/server/workspace/data/knowledge/load';
import { keyBySubjects, queuedFacts } from '@/server/workspace/data/knowledge/queued-facts';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { listForms, type PreparedCase } from '../referrals/forms';
import { isSpotCheck } from '../referrals/spot-checks';
import { type ReadCase, readCaseFile } from './case-file';
import { loadCaseSchema } from './case-schema';
import { readCaseInput } from './cases';
import { Cautions } from './cautions';
import type { Decided } from './decisions';
import { prepareGroupNames } from './groups';
import { findUnaskedColumns } from './incomplete-cases';
import { parseCase } from './judge';
import { type ConceptVersion, type OpenConcept, openConcept, recallConcept } from './open-concept';
import type { StoredCase } from './stored-case';
import { refuseHiddenCases } from './visibility';

/** A decision that is ready to be logged. */
export interface NewDecision extends Decided {
  /** Present if the case is referred or is chosen for a spot check. */
  readonly forTeam?: PreparedCase;
}

export interface DecisionRequest {
  readonly concept: string;
  readonly viewer: Viewer;
  /** The release to decide by, if not the latest. */
  readonly release?: number;
  /** The decisions will not be logged, so no case is prepared for the team. */
  readonly dryRun?: boolean;
  /** The release under which the batch was previewed, if it was. */
  readonly previewedRelease?: number;
  /** With this, a thread that has seen the same version decides from memory. */
  readonly version?: ConceptVersion;
}

type Position = Pick<View, 'position'>;

/**
 * The id of a case that has none of its own, from its place in the log. A table without ids numbers
 * its rows in the same way, so there, and wherever the id is taken, it is marked as new.
 */
export function nameCase({ position }: Position, schema: CaseSchema, index: number): string {
  let id = `${schema.table?.idColumn === null ? 'new_' : ''}case_${position + index + 1}`;
  while (isKnownCase(schema, readId(schema, id))) id = `new_${id}`;
  return id;
}

function decideWithReasons(
  { position }: Position,
  { ruleSet, release }: OpenConcept,
  stored: StoredCase,
  given: Case,
): Decided {
  const decision = decide(ruleSet, given, { reasons: true });
  refuseFault(decision);
  const promoted = decision.rule?.promoted;
  return {
    concept: ruleSet.concept,
    case: stored.case,
    facts: stored.facts,
    basis: position,
    release,
    outcome: writeOutcome(decision),
    rule: promoted === undefined ? null : Number(promoted),
    conclusion: decision.conclusion,
    reasons: [...decision.reasons],
  };
}

export function prepareForTeam(schema: CaseSchema, given: StoredCase): PreparedCase {
  const unasked = findUnaskedColumns(schema, given);
  const forms = listForms(schema.knowledge, schema.concept.id, given);
  return { forms, unasked: unasked.length > 0 ? unasked : undefined };
}

function decideAll(
  at: Position,
  opened: OpenConcept,
  cases: readonly ReadCase[],
  dryRun = false,
): NewDecision[] {
  const { schema, ruleSet, spotCheckShare } = opened;
  const checker = new Cautions(schema, ruleSet.phrasebook);
  const nameGroups = prepareGroupNames(schema);
  return cases.map((one) => {
    stopIfAbandoned();
    const given = parseCase(one);
    const decided = namingPlace(one.place, () => decideWithReasons(at, opened, one, given));
    const cautions = [...(one.cautions ?? []), ...checker.find(given, one.isDescribed)];
    const groups = nameGroups(given);
    const goesToTeam =
      !dryRun && (isUndecided(decided.outcome) || isSpotCheck(spotCheckShare, decided));
    return {
      ...decided,
      ...(cautions.length > 0 && { cautions }),
      ...(groups && { groups }),
      ...(goesToTeam && {
        forTeam: prepareForTeam(schema, one.wasQueued ? { ...one, facts: '' } : one),
      }),
    };
  });
}

function readCases(at: Position, schema: CaseSchema, inputs: readonly CaseInput[]): ReadCase[] {
  return inputs.map((input, index) => {
    const place = inputs.length > 1 ? `Case ${index + 1}` : undefined;
    const isDescribed = Object.values(input.values ?? {}).some((value) => value !== null);
    const stored = namingPlace(place, () =>
      readCaseInput(schema, input, nameCase(at, schema, index)),
    );
    return { ...stored, place, isDescribed };
  });
}

const mayHaveBeenQueued = (schema: CaseSchema, one: ReadCase) =>
  one.facts === '' &&
  !one.isDescribed &&
  !parseCase(one).subjects.every((subject) => isKnownCase(schema, subject));

/**
 * A case that went to the team can later be named by its id alone. It then brings the facts that it
 * had. One hidden case refuses all.
 */
export async function admitCases<Case extends ReadCase>(
  view: View,
  schema: CaseSchema,
  viewer: Viewer,
  cases: readonly Case[],
): Promise<Case[]> {
  await refuseHiddenCases(view, viewer, schema.concept.id, cases);
  return Promise.all(
    cases.map(async (one) => {
      const kept =
        mayHaveBeenQueued(schema, one) && (await view.get(queuedFacts, keyBySubjects(one.case)));
      return kept ? { ...one, facts: kept.facts, wasQueued: true } : one;
    }),
  );
}

export async function decideFile(view: View, request: DecisionRequest & { file: TableFile }) {
  const opened = await openConcept(view, request.concept, request.release);
  const { schema, release } = opened;
  if ((request.previewedRelease ?? release) !== release) {
    const message = `Release ${release} was made after this preview. Choose the file again to see what the rules say now.`;
    throw new PrecedentError('conflict', message);
  }
  const read = await readCaseFile(schema, request.file, (row) => nameCase(view, schema, row));
  const cases = await admitCases(view, schema, request.viewer, read.rows);
  return { read, decided: decideAll(view, opened, cases, request.dryRun) };
}

type Batch = { readonly cases: readonly CaseInput[] } | { readonly file: TableFile };

/** Each case is decided alone, with its own facts beside the workspace's. One bad case refuses all. */
export const decideCases = defineTask({
  name: 'decide-cases',
  lane: 'deciding',
  async run(view, input: Batch & DecisionRequest): Promise<NewDecision[]> {
    if ('file' in input) return (await decideFile(view, input)).decided;
    const opened = await openConcept(view, input.concept, input.release);
    const cases = readCases(view, opened.schema, input.cases);
    return decideAll(
      view,
      opened,
      await admitCases(view, opened.schema, input.viewer, cases),
      input.dryRun,
    );
  },
  runFromMemory(_workspace, input) {
    const { version, viewer, dryRun } = input;
    const opened = version && recallConcept(version);
    // Which cases are hidden from an annotator can only be read from the database.
    if (!opened || 'file' in input || !may(viewer.role, 'audit')) return undefined;
    const cases = readCases(version, opened.schema, input.cases);
    if (cases.some((one) => mayHaveBeenQueued(opened.schema, one))) return undefined;
    return decideAll(version, opened, cases, dryRun);
  },
});

/** The schema of a concept's cases, whether or not it has rules yet. */
export async function openCaseSchema(view: View, id: string) {
  const [concept, knowledge] = await Promise.all([
    loadConcept(view, id),
    loadConceptKnowledge(view, id),
  ]);
  return loadCaseSchema(view, knowledge, concept);
}

/** A case in the form in which it is stored, for a test or a classification. */
export const readOneCase = defineTask({
  name: 'read-one-case',
  async run(view, input: CaseInput & { concept: string }) {
    const schema = await openCaseSchema(view, input.concept);
    return readCaseInput(schema, input, nameCase(view, schema, 0));
  },
});

/** Decides a recorded case again on this view, by the latest release or by the one that is `pinned`. */
export const redecide = defineTask({
  name: 'redecide',
  run: async (view, input: StoredCase & { concept: string; pinned?: number }) =>
    decideWithReasons(
      view,
      await openConcept(view, input.concept, input.pinned),
      input,
      parseCase(input),
    ),
});

/** The same, but a refusal is an answer too: the rules that once decided the case may all be gone. */
export const tryToRedecide = defineTask({
  name: 'try-to-redecide',
  async run(view, input: Parameters<typeof redecide.run>[1], control) {
    try {
      return { decided: await redecide.run(view, input, control), problem: null };
    } catch (error) {
      if (!isPrecedentError(error)) throw error;
      const hasRules = (await view.get(inForce, input.concept))?.rules.length !== 0;
      const problem = hasRules
        ? error.message
        : 'No rules for this question are in force any more.';
      return { decided: null, problem };
    }
  },
});
