import { refuseErrors } from '@/server/errors';
import { BiasReader } from '@/server/formats/task/bias';
import { decodeText } from '@/server/formats/text';
import { NO_BIAS, type Bias } from '@/server/learn/bias';
import { makeRowFinder } from '@/server/learn/row-order';
import { NEGATIVE, POSITIVE, type Example, type LearningProblem } from '@/server/learn/task';
import { readTerm } from '@/server/logic/syntax/read';
import { isCallable, splitPredicate } from '@/server/logic/term';
import { isConstant } from '@/server/logic/terms';
import { loadConcept, type Concept } from '@/server/workspace/data/concepts/concepts';
import type { View } from '@/server/workspace/core/view';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import {
  isBiasSource,
  listStoredSources,
  type StoredSource,
} from '@/server/workspace/data/sources/sources';
import { listIncompleteCases } from '@/server/workspace/decisions/deciding/incomplete-cases';
import { loadInstances, type Instance } from '@/server/workspace/labelling/labels/instances';
import { listLabelReasons } from '@/server/workspace/labelling/reasons/label-reasons';
import { linkForLearning } from '@/server/model/rule-sets/rule-base';
import { loadRuleSets } from '@/server/workspace/data/knowledge/load-rule-sets';
import { loadWishes } from '@/server/workspace/data/concepts/wishes';
import { loadSchema } from '@/server/workspace/data/tables/load-schema';
import { isRetired } from '@/server/workspace/data/concepts/class-changes';
import { splitTheory } from './theory';
import { toLearnerWishes } from './wishes';

export interface ConceptTask {
  readonly task: LearningProblem;
  /** The instance behind each of the task's examples. */
  readonly labelled: readonly Instance[];
  readonly unlabelled: readonly Instance[];
  /** Labelled cases that are no examples, because they came without some of the table's columns. */
  readonly incomplete: readonly Instance[];
}

/**
 * What a learner is given for a concept: its settled labels in the order in which they were first
 * answered, the knowledge with the other concepts' promoted rules, its basic rules as the theory,
 * and the team's wishes. Cases of a retired class are left out, since new rules should not give it.
 * A function of the view alone. For tasks: it reads every instance and may compile the knowledge.
 */
export async function taskOfConcept(
  view: View,
  id: string,
  casesOf = loadInstances,
): Promise<ConceptTask> {
  const concept = await loadConcept(view, id);
  const instances = await casesOf(view, { concept: id, inquiry: null });
  const biasSources = (await listStoredSources(view)).filter(isBiasSource);
  const basic = biasSources.reduce(
    (rest, { name }) => rest.withoutSource(name),
    await loadBasicKnowledge(view),
  );
  const inForce = linkForLearning(basic, await loadRuleSets(view), id);

  const { name, arity } = splitPredicate(id);
  const target = `${name}/${concept.classes ? arity - 1 : arity}`;
  const leftOut = await listIncompleteCases(view, basic, id);
  const findRow = makeRowFinder(basic);
  const settled = sortByAnswering(
    instances.filter(({ label }) => label !== null && !isRetired(concept, label)),
    (instance) => findRow(toExample(concept, instance).instance),
  );
  const labelled = settled.filter(({ text }) => !leftOut.has(text));
  const task: LearningProblem = {
    ...splitTheory(basic, inForce, id),
    target,
    examples: labelled.map((instance) => toExample(concept, instance)),
    classes: concept.classes?.map((text) => readTerm(text)).filter(isConstant),
    bias: await biasOf(view, biasSources, [target, id], basic.predicates()),
    wishes: toLearnerWishes(concept, await loadWishes(view, id), await loadSchema(view)),
  };
  return {
    task,
    labelled,
    incomplete: settled.filter(({ text }) => leftOut.has(text)),
    unlabelled: instances.filter(({ label }) => label === null),
  };
}

/** An instance with no label yet comes out as negative, or of the first class. */
export function toExample({ classes }: Concept, labelled: Instance): Example {
  const { text, label } = labelled;
  const instance = readTerm(text);
  if (!isCallable(instance)) throw new Error(`The instance ${text} is not a goal`);
  const yesOrNo = label === 'yes' ? POSITIVE : NEGATIVE;
  const example = {
    instance,
    label: classes ? Math.max(0, classes.indexOf(label ?? '')) : yesOrNo,
  };
  const reasons = listLabelReasons(labelled);
  return reasons.length > 0 ? { ...example, reasons } : example;
}

function firstAnswered({ answers, imported, adjudication, settled }: Instance): number {
  const given = [...answers, imported, adjudication].map((each) => each?.position ?? Infinity);
  return Math.min(settled ?? Infinity, ...given);
}

/**
 * Labels that came together keep the order of their table's rows, as they do in the command. Ids
 * settle any other tie, since the order in which a store lists its keys is its own affair.
 */
function sortByAnswering(
  instances: readonly Instance[],
  findRow: (instance: Instance) => number,
): Instance[] {
  return instances
    .map((instance) => ({ instance, first: firstAnswered(instance), row: findRow(instance) }))
    .sort((a, b) => a.first - b.first || a.row - b.row || (a.instance.id < b.instance.id ? -1 : 1))
    .map(({ instance }) => instance);
}

/** A source that declares the heads that it is for applies to those alone. */
async function biasOf(
  view: View,
  sources: readonly StoredSource[],
  [target, concept]: readonly [string, string],
  predicates: readonly string[],
): Promise<Bias> {
  let reader: BiasReader | undefined;
  for (const { name, content } of sources) {
    const { text } = decodeText(await view.content(content));
    const alone = new BiasReader();
    alone.read(text, name);
    const { heads } = alone;
    if (heads.length > 0 && !heads.includes(target) && !heads.includes(concept)) continue;
    refuseErrors(alone.problems);
    (reader ??= new BiasReader()).read(text, name);
  }
  return reader?.bias(target, predicates) ?? NO_BIAS;
}
