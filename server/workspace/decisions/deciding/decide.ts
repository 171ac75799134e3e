/** The tasks that decide cases under the rules in force. None of them records anything. */
import { PrecedentError } from '@/server/errors';
import type { TableFile } from '@/server/formats/table/table';
import { decide } from '@/server/runtime/decide';
import { type Decision, type RuleSet, writeOutcome } from '@/server/runtime/decision';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadConceptKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { currentRelease } from '@/server/workspace/data/rule-base/releases';
import { type ReadCase, readCaseFile } from './case-file';
import type { CaseSchema } from '@/server/runtime/cases/case-schema';
import { loadCaseSchema } from './case-schema';
import { type CaseInput, readId } from '@/server/runtime/cases/read-case';
import { isKnownCase } from '@/server/runtime/cases/known-cases';
import { namingPlace } from '@/server/runtime/cases/places';
import { readCaseInput } from './cases';
import { Cautions } from './cautions';
import type { Decided } from './decisions';
import { parseCase } from './judge';
import type { StoredCase } from './stored-case';
import { refuseHiddenCases } from './visibility';

/** The rules in force for a concept, with the schema that its cases are read by. */
export async function openConcept(view: View, id: string) {
  const [concept, knowledge, phrasebook, release] = await Promise.all([
    loadConcept(view, id),
    loadConceptKnowledge(view, id),
    loadPhrasebook(view),
    currentRelease(view),
  ]);
  if (!knowledge.has(id)) {
    const message = `There are no rules for ${id} yet, so nothing can be decided.`;
    throw new PrecedentError('conflict', message);
  }
  const ruleSet = { concept: id, knowledge, phrasebook } satisfies RuleSet;
  return { ruleSet, release, schema: await loadCaseSchema(view, knowledge, concept) };
}

type OpenConcept = Awaited<ReturnType<typeof openConcept>>;

/**
 * The id of a case that has none of its own, from its place in the log. A table without ids numbers
 * its rows in the same way, so there, and wherever the id is taken, it is marked as new.
 */
export function nameCase(view: View, schema: CaseSchema, index: number): string {
  let id = `${schema.table?.idColumn === null ? 'new_' : ''}case_${view.position + index + 1}`;
  while (isKnownCase(schema, readId(schema, id))) id = `new_${id}`;
  return id;
}

/** A fault in the rules is refused, so that it never enters the log as a decision. */
export function refuseFault(decision: Decision): void {
  if (decision.kind === 'gave-up' && decision.cause === 'fault')
    throw new PrecedentError('bad-input', decision.message);
}

function decideWithReasons(
  view: View,
  { ruleSet, release }: OpenConcept,
  given: StoredCase,
): Decided {
  const decision = decide(ruleSet, parseCase(given), { reasons: true });
  refuseFault(decision);
  const promoted = decision.rule?.promoted;
  return {
    concept: ruleSet.concept,
    case: given.case,
    facts: given.facts,
    basis: view.position,
    release,
    outcome: writeOutcome(decision),
    rule: promoted === undefined ? null : Number(promoted),
    conclusion: decision.conclusion,
    reasons: [...decision.reasons],
  };
}

type Batch = { readonly cases: readonly CaseInput[] } | { readonly file: TableFile };

async function readBatch(
  view: View,
  { schema }: OpenConcept,
  batch: Batch,
): Promise<readonly ReadCase[]> {
  if ('file' in batch)
    return (await readCaseFile(schema, batch.file, (row) => nameCase(view, schema, row))).rows;
  return batch.cases.map((input, index, all) => {
    const place = all.length > 1 ? `Case ${index + 1}` : undefined;
    const isDescribed = Object.values(input.values ?? {}).some((value) => value !== null);
    const stored = namingPlace(place, () =>
      readCaseInput(schema, input, nameCase(view, schema, index)),
    );
    return { ...stored, place, isDescribed };
  });
}

interface DecisionRequest {
  readonly concept: string;
  readonly viewer: Viewer;
  /** The release under which the batch was previewed, if it was. */
  readonly previewedRelease?: number;
}

/** Each case is decided alone, with its own facts beside the workspace's. One bad case refuses all. */
export const decideCases = defineTask({
  name: 'decide-cases',
  async run(view, input: Batch & DecisionRequest): Promise<Decided[]> {
    const opened = await openConcept(view, input.concept);
    if ((input.previewedRelease ?? opened.release) !== opened.release) {
      const message = `Release ${opened.release} was made after this preview. Choose the file again to see what the rules say now.`;
      throw new PrecedentError('conflict', message);
    }
    const cases = await readBatch(view, opened, input);
    await refuseHiddenCases(view, input.viewer, input.concept, cases);
    const checker = new Cautions(opened.schema, opened.ruleSet.phrasebook);
    return cases.map((one) => {
      const decided = namingPlace(one.place, () => decideWithReasons(view, opened, one));
      const cautions = [...(one.cautions ?? []), ...checker.find(parseCase(one), one.isDescribed)];
      return cautions.length > 0 ? { ...decided, cautions } : decided;
    });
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

/** Decides a recorded case again on this view. */
export const redecide = defineTask({
  name: 'redecide',
  run: async (view, input: StoredCase & { concept: string }) =>
    decideWithReasons(view, await openConcept(view, input.concept), input),
});
