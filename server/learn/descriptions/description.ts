/** Conjunctions of conditions on typed objects. They describe cases and hypotheses alike. */
import { admits, ANY, combinations, constraintKey, joins, type Constraint } from './constraint';
import type { TypeScale } from './scale';

/** A predicate that descriptions may use, with the types of its arguments. */
export interface TypedRelation {
  readonly name: string;
  readonly types: readonly string[];
  /** For each argument, its scale if it is a value, and nothing if it is an object. */
  readonly scales: readonly (TypeScale | undefined)[];
  /** For each way to call the predicate, the positions of the objects that must be known first. */
  readonly inputs: readonly (readonly number[])[];
  /** Set for a relation between two objects that holds either way round. */
  readonly symmetric?: boolean;
}

/** The name of the relation between an object and its own value. */
export const IDENTITY = '=';

/** An object's number, or what is asked of a value. */
type DescriptionArgument = number | Constraint;

export interface DescriptionLiteral {
  readonly relation: TypedRelation;
  readonly args: readonly DescriptionArgument[];
  /** Set on the reverse of a symmetric condition, which a description does not list. */
  readonly mirrors?: DescriptionLiteral;
}

/** In a hypothesis the objects are variables; in a pattern they are the parts of one case. */
export interface Description<Kind extends DescriptionLiteral = DescriptionLiteral> {
  /** The objects that the concept is about. */
  readonly head: readonly number[];
  readonly conditions: readonly Kind[];
}

export const isObject = (argument: DescriptionArgument): argument is number =>
  typeof argument === 'number';

export const listObjects = ({ args }: DescriptionLiteral): number[] => args.filter(isObject);

/** Whether the condition only says that an object is something or other. */
export function isVacuous({ relation, args }: DescriptionLiteral): boolean {
  return relation.name === IDENTITY && args[1] === ANY;
}

export function conditionKey({ relation, args }: DescriptionLiteral): string {
  const keys = args.map((arg) => (isObject(arg) ? arg : constraintKey(arg)));
  return JSON.stringify([relation.name, relation.symmetric ? keys.sort() : keys]);
}

/** Whether the two are of one relation, and the first admits each value of the second. */
export function admitsValues(general: DescriptionLiteral, specific: DescriptionLiteral): boolean {
  return (
    general.relation === specific.relation &&
    general.args.every((arg, at) => isObject(arg) || admits(arg, specific.args[at] as Constraint))
  );
}

/** The least generalisations of two conditions of one relation. `objectFor` names each pair of objects. */
export function commonConditions<Kind extends DescriptionLiteral>(
  a: Kind,
  b: DescriptionLiteral,
  objectFor: (ofA: number, ofB: number) => number = (ofA) => ofA,
): Kind[] {
  const choices = a.args.map((arg, at): DescriptionArgument[] =>
    isObject(arg) ? [objectFor(arg, b.args[at] as number)] : joins(arg, b.args[at] as Constraint),
  );
  return combinations(choices).map((args) => ({ ...a, args }));
}

/** The description with only the conditions at these indexes. */
export function part<Kind extends DescriptionLiteral>(
  { head, conditions }: Description<Kind>,
  indexes: readonly number[],
): Description<Kind> {
  return { head, conditions: indexes.map((index) => conditions[index]!) };
}

export function without<Kind extends DescriptionLiteral>(
  { head, conditions }: Description<Kind>,
  condition: Kind,
): Description<Kind> {
  return { head, conditions: conditions.filter((other) => other !== condition) };
}

/** Whether the condition can be called once these objects are known. */
export function isReady(
  { relation, args }: DescriptionLiteral,
  known: { has(object: number): boolean },
): boolean {
  return relation.inputs.some((positions) =>
    positions.every((at) => known.has(args[at] as number)),
  );
}

/** How many links each object is from the head. Those beyond `maxDepth` are left out. */
export function measureDepths(
  { head, conditions }: Description,
  maxDepth: number,
): Map<number, number> {
  const depths = new Map(head.map((object) => [object, 0]));
  for (let depth = 1; depth <= maxDepth; depth++) {
    const reached = conditions
      .filter((condition) => isReady(condition, depths))
      .flatMap(listObjects);
    const known = depths.size;
    for (const object of reached) if (!depths.has(object)) depths.set(object, depth);
    if (depths.size === known) break;
  }
  return depths;
}

/**
 * Without the conditions that are not tied to the head within `maxDepth` links. Only a linked
 * description means the same against one case's pattern as against all of the knowledge.
 */
export function linkedPart<Kind extends DescriptionLiteral>(
  description: Description<Kind>,
  maxDepth: number,
): Description<Kind> {
  const depths = measureDepths(description, maxDepth);
  const conditions = description.conditions.filter((condition) =>
    listObjects(condition).every((object) => depths.has(object)),
  );
  return { head: description.head, conditions };
}

export function isLinked(description: Description, maxDepth: number): boolean {
  return linkedPart(description, maxDepth).conditions.length === description.conditions.length;
}

/** An order in which the conditions can be called, with all about one object kept together. */
export function callingOrder<Kind extends DescriptionLiteral>({
  head,
  conditions,
}: Description<Kind>): Kind[] {
  const known = new Map(head.map((object) => [object, 0]));
  const waiting = new Set(conditions);
  const ordered: Kind[] = [];
  const urgency = (condition: DescriptionLiteral) => {
    const met = listObjects(condition).map((object) => known.get(object));
    if (!isReady(condition, known)) return -1;
    return met.includes(undefined) ? Math.max(0, ...met.map((when) => when ?? 0)) : Infinity;
  };
  while (waiting.size > 0) {
    const next = [...waiting].reduce((best, other) =>
      urgency(other) > urgency(best) ? other : best,
    );
    waiting.delete(next);
    ordered.push(next);
    for (const object of listObjects(next))
      if (!known.has(object)) known.set(object, ordered.length);
  }
  return ordered;
}
