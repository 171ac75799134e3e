import {
  callable,
  type Callable,
  type Clause,
  type Float,
  type Integer,
  type Term,
} from '@/server/logic/term';
import { isGround, match, substituteClause } from '@/server/logic/terms';

export type Amount = Integer | Float;

/** A class of a hierarchy, with every value below it. */
export interface ValueClass {
  readonly name: Term;
  readonly members: readonly Term[];
  /** A goal that holds exactly when the variable is one of the members. */
  readonly test: Term;
}

/** What lies between "this constant" and "anything" for one variable. */
export type VariableScale =
  | { readonly kind: 'flat' }
  /** The classes above the accepted value, narrowest first, each inside the next. */
  | { readonly kind: 'hierarchy'; readonly classes: readonly ValueClass[] }
  /** The numbers at which a range may end, ascending. The accepted value is one of them. */
  | { readonly kind: 'range'; readonly steps: readonly Amount[] };

export interface SpaceVariable {
  readonly name: string;
  /** The variable's value in the accepted solution. */
  readonly value: Term;
  readonly type: string;
  readonly scale: VariableScale;
}

/** Conditions `from` up to but not including `to` say exactly what `goal` says. */
export interface Abbreviation {
  readonly goal: Callable;
  readonly from: number;
  readonly to: number;
}

/**
 * The rules between an accepted solution and its generalised proof (Ling 1987, section 3.4).
 * Plain data, and all that the fold needs to know about the knowledge.
 */
export interface Space {
  readonly general: Clause;
  /** The variables that the accepted solution gives a value. Any others are always free. */
  readonly variables: readonly SpaceVariable[];
  /** Outer ones come before those inside them. */
  readonly abbreviations: readonly Abbreviation[];
}

/** An instance of the general clause, as one value for each variable of the space. */
export type Values = readonly Term[];

export function isAmount(term: Term): term is Amount {
  return (term.kind === 'integer' || term.kind === 'float') && Number.isFinite(term.value);
}

export function acceptedValues(space: Space): Values {
  return space.variables.map(({ value }) => value);
}

export function buildInstance(space: Space, values: Values): Clause {
  const bindings = new Map(space.variables.map(({ name }, i) => [name, values[i]!]));
  return substituteClause(space.general, bindings);
}

/**
 * The values that make the general clause into this instance, if it has the same shape.
 * Conditions pair up by position, as in section 3.2, so there is one pairing to try and not n!.
 */
export function matchInstance(space: Space, instance: Clause): Values | undefined {
  const flat = ({ head, body }: Clause) => callable('', [head, ...body]);
  const bindings = match(flat(space.general), flat(instance));
  const values = bindings && space.variables.map(({ name }) => bindings.get(name)!);
  return values?.every(isGround) ? values : undefined;
}
