import type { Meter } from '../meter';
import {
  admitsValues,
  isObject,
  listObjects,
  type DescriptionLiteral,
  type Description,
  type TypedRelation,
} from './description';
import { charge } from './steps';

/** For each variable, by its number, the object that it stands for. It has holes. */
export type Binding = (number | undefined)[];

/** What keeping track of a condition costs, beside one step for each comparison of it. */
const STEPS_PER_CONDITION = 8;

/** A condition that is still to be matched, and the conditions of the target that it may match. */
interface Open {
  readonly condition: DescriptionLiteral;
  readonly images: readonly DescriptionLiteral[];
}

/**
 * Finds substitutions that take one description into another. Arguments are typed by their
 * relation, so a variable is only ever tried on objects of its own type.
 */
export class Matcher {
  private readonly indexes = new WeakMap<Description, Map<TypedRelation, DescriptionLiteral[]>>();

  /** With `distinct`, two variables never stand for one object. */
  constructor(
    readonly meter: Meter,
    readonly distinct = false,
  ) {}

  covers(general: Description, specific: Description): boolean {
    return this.first(general, specific) !== undefined;
  }

  first(general: Description, specific: Description): Binding | undefined {
    const binding = this.bindAll([], general.head, specific.head);
    return binding && this.solve(this.open(general, specific), binding);
  }

  /** Every way to pair each condition of `general`, in order, with one of `specific`. */
  *pairings(general: Description, specific: Description): Generator<DescriptionLiteral[]> {
    const binding = this.bindAll([], general.head, specific.head);
    if (binding) yield* this.pair(this.open(general, specific), binding, []);
  }

  /** The binding extended so that it takes the condition to the image, if it can be. */
  extend(
    binding: Binding,
    condition: DescriptionLiteral,
    image: DescriptionLiteral,
  ): Binding | undefined {
    return this.bindAll(binding, listObjects(condition), listObjects(image));
  }

  /** The conditions of `specific` that the condition would match under some substitution. */
  imagesOf(condition: DescriptionLiteral, specific: Description): DescriptionLiteral[] {
    const related = this.related(condition.relation, specific);
    charge(this.meter, related.length + 1);
    return related.filter((image) => admitsValues(condition, image));
  }

  related(relation: TypedRelation, description: Description): readonly DescriptionLiteral[] {
    let index = this.indexes.get(description);
    if (!index) {
      index = new Map();
      for (const condition of description.conditions) {
        const { relation: own, args } = condition;
        const both = own.symmetric
          ? [condition, { relation: own, args: args.toReversed(), mirrors: condition }]
          : [condition];
        if (!index.get(own)?.push(...both)) index.set(own, both);
      }
      this.indexes.set(description, index);
    }
    return index.get(relation) ?? [];
  }

  bindAll(
    binding: Binding,
    variables: readonly number[],
    objects: readonly number[],
  ): Binding | undefined {
    let extended = binding;
    for (let at = 0; at < variables.length; at++) {
      const [variable, object] = [variables[at]!, objects[at]!];
      if (extended[variable] === object) continue;
      if (extended[variable] !== undefined) return undefined;
      if (this.distinct && extended.includes(object)) return undefined;
      if (extended === binding) extended = binding.slice();
      extended[variable] = object;
    }
    return extended;
  }

  private open({ conditions }: Description, specific: Description): Open[] {
    return conditions.map((condition) => ({
      condition,
      images: this.imagesOf(condition, specific),
    }));
  }

  private *pair(
    open: readonly Open[],
    binding: Binding,
    paired: DescriptionLiteral[],
  ): Generator<DescriptionLiteral[]> {
    const next = open[paired.length];
    if (!next) {
      yield paired;
      return;
    }
    charge(this.meter, next.images.length);
    for (const image of next.images) {
      const extended = this.extend(binding, next.condition, image);
      if (extended) yield* this.pair(open, extended, [...paired, image]);
    }
  }

  /** Backtracking that takes the tightest condition first, and unconnected groups one by one. */
  private solve(waiting: readonly Open[], start: Binding): Binding | undefined {
    const open: Open[] = [];
    for (const { condition, images: before } of waiting) {
      charge(this.meter, before.length + STEPS_PER_CONDITION);
      const images = before.filter((image) => agrees(condition, image, start));
      if (images.length === 0) return undefined;
      const isOpen = condition.args.some((arg) => isObject(arg) && start[arg] === undefined);
      if (isOpen) open.push({ condition, images });
    }
    if (open.length === 0) return start;
    let binding: Binding | undefined = start;
    for (const group of this.distinct ? [open] : connectedGroups(open, start)) {
      binding = this.branch(group, binding);
      if (!binding) break;
    }
    return binding;
  }

  private branch(group: readonly Open[], binding: Binding): Binding | undefined {
    const tightest = group.reduce((best, next) =>
      next.images.length < best.images.length ? next : best,
    );
    const rest = group.filter((other) => other !== tightest);
    for (const image of tightest.images) {
      const extended = this.extend(binding, tightest.condition, image);
      const solved = extended && this.solve(rest, extended);
      if (solved) return solved;
    }
    return undefined;
  }
}

function agrees(
  { args }: DescriptionLiteral,
  image: DescriptionLiteral,
  binding: Binding,
): boolean {
  for (let at = 0; at < args.length; at++) {
    const argument = args[at]!;
    const object = isObject(argument) ? binding[argument] : undefined;
    if (object !== undefined && object !== image.args[at]) return false;
  }
  return true;
}

/** Groups that share no unbound variable. */
function connectedGroups(open: readonly Open[], binding: Binding): Iterable<Open[]> {
  if (open.length === 1) return [[...open]];
  const merged: number[] = [];
  const leaderOf = (variable: number): number =>
    merged[variable] === undefined ? variable : (merged[variable] = leaderOf(merged[variable]));
  const unbound = open.map(({ condition }) =>
    listObjects(condition).filter((each) => binding[each] === undefined),
  );
  for (const variables of unbound) {
    const leader = leaderOf(variables[0]!);
    for (const variable of variables)
      if (leaderOf(variable) !== leader) merged[leaderOf(variable)] = leader;
  }
  const groups = new Map<number, Open[]>();
  open.forEach((item, at) => {
    const leader = leaderOf(unbound[at]![0]!);
    if (!groups.get(leader)?.push(item)) groups.set(leader, [item]);
  });
  return groups.values();
}
