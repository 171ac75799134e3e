/** Turns a task's cases into feature vectors: their own arguments, and the facts about those. */
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { writeTerm } from '@/server/logic/syntax/write';
import {
  getArguments,
  atom,
  callable,
  variable,
  type Callable,
  type Term,
} from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import { negate } from '@/server/model/conditions/goals';
import { ANY, combinations, type Constraint } from '../descriptions/constraint';
import type { TypedRelation } from '../descriptions/description';
import { TypeScale } from '../descriptions/scale';
import { identityGoals } from '../descriptions/spell';
import type { DescriptionVocabulary } from '../descriptions/vocabulary';
import { NO_BIAS } from '../bias';

export interface VectorFeature {
  readonly scale: TypeScale;
  /** Whether every case has a value for it. */
  readonly isTotal: boolean;
  valueOf(instance: Callable): Constraint;
  /** The goals that ask the constraint of a head with the variables `headVariable(i)`. */
  goals(constraint: Constraint, subject: Term, inWords: boolean): Term[];
}

export const headVariable = (position: number): Term => variable(`H${position}`);

const [TRUE, FALSE] = [atom('true'), atom('false')];
const keyOf = (terms: readonly Term[]) => terms.map((term) => writeTerm(term)).join();

function argumentFeature(scale: TypeScale, position: number): VectorFeature {
  return {
    scale,
    isTotal: true,
    valueOf: (instance) => scale.of(getArguments(instance)[position]!),
    goals: (constraint, _, inWords) =>
      identityGoals(scale, constraint, headVariable(position), inWords),
  };
}

/** For each argument of the relation, the head's argument that fills it, or nothing for a value. */
type Placement = readonly (number | undefined)[];

function placementsOf(vocabulary: DescriptionVocabulary, relation: TypedRelation): Placement[] {
  const { headTypes } = vocabulary.language;
  const choices = relation.types.map((type, at): (number | undefined)[] => {
    const positions = headTypes.flatMap((headType, position) =>
      headType === type ? position : [],
    );
    if (positions.length > 0) return positions;
    return relation.scales[at] || vocabulary.identity(type) ? [undefined] : [];
  });
  return combinations(choices).filter((placement) => {
    const filled = placement.filter((position) => position !== undefined);
    if (new Set(filled).size < filled.length || (relation.symmetric && filled[0]! > filled[1]!))
      return false;
    return relation.inputs.some((inputs) => inputs.every((at) => placement[at] !== undefined));
  });
}

/**
 * The facts of one placement, by all their values but the last. Where no case has two last values,
 * that is one feature, such as a colour. Otherwise each value is a feature that holds or does not.
 */
function factFeatures(
  vocabulary: DescriptionVocabulary,
  relation: TypedRelation,
  placement: Placement,
): VectorFeature[] {
  const open = placement.flatMap((position, at) => (position === undefined ? at : []));
  const lookUp = (instance: Callable) => {
    const known = placement.map((position) => getArguments(instance)[position ?? -1]);
    const facts = vocabulary.lookUp(relation, known, LIMITS.features);
    return (facts ?? refuseFeatures()).map((fact) => open.map((at) => fact[at]!));
  };
  const tuples = new Map(
    vocabulary.task.examples.map(({ instance }) => [instance, lookUp(instance)]),
  );
  const tuplesOf = (instance: Callable) => tuples.get(instance) ?? lookUp(instance);
  const goalWith = (values: readonly Term[], inWords: boolean) => {
    const args = placement.map((position, at) =>
      position === undefined ? values[open.indexOf(at)]! : headVariable(position),
    );
    const goal = callable(relation.name, args);
    return inWords ? goal : vocabulary.definitions.expand(goal);
  };
  const startingWith = (instance: Callable, values: readonly Term[]) =>
    tuplesOf(instance).filter((tuple) => values.every((value, at) => equal(value, tuple[at]!)));

  function flag(values: readonly Term[]): VectorFeature {
    const scale = new TypeScale('truth', NO_BIAS, false);
    const [holds, fails] = [scale.of(TRUE), scale.of(FALSE)];
    return {
      scale,
      isTotal: true,
      valueOf: (instance) => (startingWith(instance, values).length > 0 ? holds : fails),
      goals(constraint, _, inWords) {
        const goal = goalWith(values, inWords);
        return [constraint === holds ? goal : negate(goal)];
      },
    };
  }

  function attribute(leading: readonly Term[]): VectorFeature {
    const owner = JSON.stringify([relation.name, placement, keyOf(leading)]);
    const scale = vocabulary.scale(relation.types[open.at(-1)!]!, owner);
    return {
      scale,
      isTotal: false,
      valueOf(instance) {
        const value = startingWith(instance, leading)[0]?.at(-1);
        return value ? scale.of(value) : ANY;
      },
      goals(constraint, subject, inWords) {
        const { argument, tests } = scale.spell(constraint, subject, inWords);
        return [goalWith([...leading, argument], inWords), ...tests];
      },
    };
  }

  if (open.length === 0) return [flag([])];
  const groups = new Map<string, { seen: Map<string, Term[]>; isSingle: boolean }>();
  for (const ofCase of tuples.values()) {
    const met = new Set<string>();
    for (const tuple of ofCase) {
      const key = keyOf(tuple.slice(0, -1));
      const group = groups.get(key) ?? { seen: new Map<string, Term[]>(), isSingle: true };
      group.seen.set(keyOf(tuple), tuple);
      groups.set(key, { ...group, isSingle: group.isSingle && !met.has(key) });
      met.add(key);
    }
  }
  // Sorted, so that the order of the examples has no say in the order of the conditions.
  const sorted = <Item>(items: Map<string, Item>) =>
    [...items.keys()].sort().map((key) => items.get(key)!);
  return sorted(groups).flatMap(({ seen, isSingle }) =>
    isSingle ? [attribute(sorted(seen)[0]!.slice(0, -1))] : sorted(seen).map(flag),
  );
}

function refuseFeatures(): never {
  const message = `The cases have more than ${formatNumber(LIMITS.features)} features, which is too many for a version space. Allow fewer of them, or use the automatic method.`;
  throw new PrecedentError('gave-up', message);
}

export function listVectorFeatures(vocabulary: DescriptionVocabulary): VectorFeature[] {
  const features = vocabulary.language.headTypes.flatMap((type, position) =>
    vocabulary.identity(type)
      ? argumentFeature(vocabulary.scale(type, `${position}`), position)
      : [],
  );
  for (const relation of vocabulary.relations) {
    for (const placement of placementsOf(vocabulary, relation)) {
      const more = factFeatures(vocabulary, relation, placement);
      if (features.length + more.length > LIMITS.features) refuseFeatures();
      features.push(...more);
    }
  }
  return features;
}
