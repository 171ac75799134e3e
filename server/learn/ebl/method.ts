import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { writePredicate } from '@/server/logic/syntax/write';
import { getPredicate } from '@/server/logic/term';
import { listSomeExamples } from '../examples';
import { Meter } from '../meter';
import type { LearnerFinding, Learned, Method, Run } from '../method';
import { describeLabelCount } from '../suitability';
import { maximal, subsumes } from '../subsumption';
import { isPositive, type LearningProblem } from '../task';
import { Explainer, predicatesNamed, stoppingPoints, type ExplainedExample } from './explain';

const names = z.array(z.string().max(LIMITS.nameLength)).max(LIMITS.pageSize);
const splitNames = (given: unknown) =>
  typeof given === 'string' ? given.split(/[\s,]+/).filter(Boolean) : given;

const eblSettings = z.object({
  operational: z
    .preprocess(splitNames, names)
    .default([])
    .describe(
      'Predicates that a rule may use as they are, without their own rules being spelled out.',
    ),
});

interface Explained extends ExplainedExample {
  /** The indexes of the examples that its rule covers. */
  readonly positives: readonly number[];
  readonly negatives: readonly number[];
}

export interface EblDetail {
  /** The explanation of each rule. */
  readonly explanations: readonly Explained[];
  /** The predicates that could be made operational, and those that were. */
  readonly choices: readonly { readonly predicate: string; readonly operational: boolean }[];
}

const DEFAULT_STEPS = 100_000_000;
/** How many proofs of one example are tried for a rule that covers no negative. */
const PROOFS_TRIED = 10;

function learnByExplaining(
  task: LearningProblem,
  settings: z.infer<typeof eblSettings>,
  run: Run,
): Learned<EblDetail> {
  const { examples, target } = task;
  if (!task.theory.some(({ head, body }) => getPredicate(head) === target && body.length > 0)) {
    const message = `Explanation-based learning needs basic rules for ${writePredicate(target)} to explain the examples with, and there are none. Add them, or use a method that learns from examples alone, such as auto.`;
    throw new PrecedentError('bad-input', message);
  }
  const knowledge = task.knowledge.withClauses(task.theory);
  const operational = predicatesNamed(knowledge, [
    ...task.bias.operational,
    ...settings.operational,
  ]).filter((each) => each !== target);
  const meter = new Meter(run.budget ?? DEFAULT_STEPS, run.cancelled);
  const explainer = new Explainer(knowledge, task, operational, meter);
  const [positives, negatives] = [true, false].map((sign) =>
    [...examples.keys()].filter((at) => isPositive(examples[at]!) === sign),
  ) as [number[], number[]];

  function explain(example: number): Explained | undefined {
    const tried: Explained[] = [];
    for (const explanation of explainer.explanations(example)) {
      const covered = (indexes: number[]) =>
        indexes.filter((at) => explainer.covers(explanation.clause, examples[at]!.instance));
      const explained = {
        ...explanation,
        positives: covered(positives),
        negatives: covered(negatives),
      };
      if (tried.push(explained) === PROOFS_TRIED || explained.negatives.length === 0) break;
    }
    return tried.sort((a, b) => a.negatives.length - b.negatives.length)[0];
  }

  const found: Explained[] = [];
  const covered = new Set<number>();
  const unexplained: number[] = [];
  for (const example of positives) {
    if (covered.has(example)) continue;
    if (meter.stopped) break;
    const explained = explain(example);
    if (explained) found.push(explained);
    else unexplained.push(example);
    for (const at of explained?.positives ?? []) covered.add(at);
  }

  const explanations = maximal(found, (a, b) => subsumes(a.clause, b.clause));
  const named = (indexes: readonly number[]) =>
    listSomeExamples(indexes.map((at) => examples[at]!.instance));
  const findings: LearnerFinding[] = explanations
    .filter((each) => each.negatives.length > 0)
    .map(({ clause, negatives: wrong }) => ({
      kind: 'covers-negative',
      message: `This rule follows from the basic rules, and yet it covers ${named(wrong)}, labelled negative. If the basic rules are flawed, the method focl can fix them.`,
      clause,
      examples: wrong,
    }));
  if (unexplained.length > 0) {
    const message = `No explanation of ${named(unexplained)} was found in the basic rules. If they are incomplete, the method focl can add to them.`;
    findings.push({ kind: 'unexplained', message, examples: unexplained });
  }
  const choices = stoppingPoints(knowledge, target).map((predicate) => ({
    predicate,
    operational: operational.includes(predicate),
  }));
  return {
    rules: explanations.map(({ clause }) => ({ clause })),
    findings,
    stopped: meter.stopped,
    steps: meter.steps,
    detail: { explanations, choices },
  };
}

export const ebl: Method<z.infer<typeof eblSettings>, EblDetail> = {
  name: 'ebl',
  version: 2,
  title: 'Shorten the basic rules',
  summary:
    'For basic rules that are right but roundabout: it explains each positive case with them and keeps the gist as a direct rule.',
  mode: 'answer-by-answer',
  working: { kind: 'explanations' },
  suitability(profile) {
    const { theory, onlyPositives } = profile;
    if (!theory?.provesSome)
      return { obstacle: 'It needs basic rules that explain some of the cases.' };
    const isRight = theory.accuracy === 1;
    const reason = `Nothing in your ${describeLabelCount(profile)} shows the basic rules to take in too much, so what they explain can be made into short rules.`;
    return {
      doubt: isRight ? undefined : 'It would keep the mistakes of the basic rules.',
      recommendation: isRight || onlyPositives ? { ground: 'basic-rules', reason } : undefined,
    };
  },
  settings: eblSettings,
  positivesSuffice: true,
  learn: learnByExplaining,
};
