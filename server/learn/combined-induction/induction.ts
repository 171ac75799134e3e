import type { Clause } from '@/server/logic/term';
import { compareText } from '@/server/logic/terms';
import { generalBoundary, nearestRejections, smallestWitnesses } from './boundaries';
import {
  compareLevels,
  differences,
  join,
  buildLadders,
  findLevels,
  findRestriction,
  within,
  type Ladder,
  type Levels,
  type Restriction,
} from './ladder';
import { matchInstance, type Space } from './space';

/** A verdict on a solution, or the label of a generated instance. Both count alike. */
export interface InductionAnswer {
  readonly id: string;
  readonly instance: Clause;
  readonly accepted: boolean;
}

/** Every rule that covers the accepted solution and these accepted answers covers the rejected one. */
interface ConflictingAnswers {
  readonly rejected: string;
  /** The fewest accepted answers that cause the conflict. */
  readonly accepted: readonly string[];
}

export interface VariableState {
  readonly name: string;
  readonly type: string;
  readonly status: 'pinned' | 'free' | 'class' | 'range' | 'undecided';
  /** The most and the least that a rule which fits the answers asks of it. Equal once decided. */
  readonly narrowest: Restriction;
  readonly widest: Restriction;
}

/** All that follows from a set of answers. */
export interface Induction {
  readonly space: Space;
  readonly ladders: readonly Ladder[];
  /** The specific boundary: the narrowest rule that covers everything accepted. */
  readonly specific: Levels;
  /** The general boundary, fewest restrictions first. It leaves out rejections that conflict. */
  readonly general: readonly Levels[];
  /** False if the general boundary has more rules than are listed. Nothing else depends on it. */
  readonly generalComplete: boolean;
  /** For each ladder, the highest level in any rule that fits. */
  readonly widest: Levels;
  /** The rejections that are not implied by others. With `specific` they define the version space. */
  readonly rejected: readonly Levels[];
  readonly variables: readonly VariableState[];
  readonly conflicts: readonly ConflictingAnswers[];
  readonly converged: boolean;
  /** Answers on proofs of another shape, which say nothing about this rule. */
  readonly unrelated: readonly string[];
}

const STATUS = { any: 'free', value: 'pinned', class: 'class', range: 'range' } as const;

/** A rejection that differs on one ladder alone is a near miss, and caps that ladder (section 4.2). */
function ceilingOf(
  ladders: readonly Ladder[],
  specific: Levels,
  rejected: readonly Levels[],
): Levels {
  const ceiling = ladders.map(({ top }) => top);
  for (const instance of rejected) {
    const [only, another] = differences(instance, specific);
    if (only !== undefined && another === undefined) ceiling[only] = instance[only]! - 1;
  }
  return ceiling;
}

/**
 * Ling's empirical stage as a function of the set of answers. It needs no prover, and neither the
 * order of the answers nor one that was given and withdrawn leaves a trace.
 */
export function induce(space: Space, answers: readonly InductionAnswer[]): Induction {
  const matched = answers
    .toSorted((a, b) => compareText(a.id, b.id))
    .map((answer) => ({ ...answer, values: matchInstance(space, answer.instance) }));
  const ladders = buildLadders(
    space,
    matched.flatMap(({ values }) => (values ? [values] : [])),
  );
  const evidence = matched.flatMap(({ id, accepted, values }) =>
    values ? [{ id, accepted, levels: findLevels(ladders, values) }] : [],
  );
  const yeses = evidence.filter(({ accepted }) => accepted);
  const noes = evidence.filter(({ accepted }) => !accepted);

  const specific = yeses
    .map(({ levels }) => levels)
    .reduce(
      join,
      ladders.map(() => 0),
    );
  const conflicts = noes
    .filter(({ levels }) => within(levels, specific))
    .map(({ id, levels }) => ({ rejected: id, accepted: smallestWitnesses(levels, yeses) }));
  const rejected = nearestRejections(
    specific,
    noes.map(({ levels }) => levels),
  );
  const widest = ceilingOf(ladders, specific, rejected);
  const { rules, complete } = generalBoundary(ladders, specific, rejected);

  const variables = space.variables.map(({ name, type }, variable): VariableState => {
    const decided = ladders.every(
      (ladder, i) => ladder.variable !== variable || specific[i] === widest[i],
    );
    const narrowest = findRestriction(space, ladders, specific, variable);
    const status = decided ? STATUS[narrowest.kind] : 'undecided';
    return {
      name,
      type,
      status,
      narrowest,
      widest: findRestriction(space, ladders, widest, variable),
    };
  });
  return {
    space,
    ladders,
    specific,
    general: rules,
    generalComplete: complete,
    widest,
    rejected,
    variables,
    conflicts,
    converged: conflicts.length === 0 && compareLevels(specific, widest) === 0,
    unrelated: matched.filter(({ values }) => !values).map(({ id }) => id),
  };
}

/** The answer that every remaining rule gives for an instance, or undefined where they disagree. */
export function implied(
  { specific, rejected }: Induction,
  instance: Levels,
): 'yes' | 'no' | undefined {
  if (within(instance, specific)) return 'yes';
  const narrowestWithIt = join(specific, instance);
  return rejected.some((other) => within(other, narrowestWithIt)) ? 'no' : undefined;
}

/**
 * The one rule to offer, converged or not. It restricts as few variables as the rejections allow,
 * and holds each of those to what was accepted. With no rejections it is the generalised proof.
 */
export function bestRule({ ladders, specific, general }: Induction): Levels {
  const [first = specific] = general;
  return first.map((level, i) => (level === ladders[i]!.top ? level : specific[i]!));
}
