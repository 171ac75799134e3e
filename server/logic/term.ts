/**
 * Terms as the reader gives them and as learners and pages see them: plain, immutable data.
 * The prover compiles them into a representation of its own.
 */
export type Term = Variable | Constant | Compound;
export type Constant = Atom | Integer | Float | Text;
export type Callable = Atom | Compound;

/** Within one clause or query, variables of one name are one variable. Each `_` is named apart. */
export interface Variable {
  readonly kind: 'variable';
  readonly name: string;
}

export interface Atom {
  readonly kind: 'atom';
  readonly name: string;
}

/** The value is a `bigint` exactly when it is not a safe integer. */
export interface Integer {
  readonly kind: 'integer';
  readonly value: number | bigint;
}

export interface Float {
  readonly kind: 'float';
  readonly value: number;
}

/** A double-quoted string. */
interface Text {
  readonly kind: 'string';
  readonly value: string;
}

export interface Compound {
  readonly kind: 'compound';
  readonly name: string;
  readonly args: readonly Term[];
}

/** A fact has an empty body. The body is the top-level conjunction, flattened. */
export interface Clause {
  readonly head: Callable;
  readonly body: readonly Term[];
}

export const variable = (name: string): Variable => ({ kind: 'variable', name });
export const atom = (name: string): Atom => ({ kind: 'atom', name });
export const float = (value: number): Float => ({ kind: 'float', value });
export const string = (value: string): Text => ({ kind: 'string', value });

export function integer(value: number | bigint): Integer {
  const small = Number(value);
  return { kind: 'integer', value: Number.isSafeInteger(small) ? small + 0 : BigInt(value) };
}

export function compound(name: string, args: readonly Term[]): Compound {
  return { kind: 'compound', name, args };
}

/** Builds a compound, or an atom if there are no arguments. */
export function callable(name: string, args: readonly Term[]): Callable {
  return args.length === 0 ? atom(name) : compound(name, args);
}

export const LIST_CELL = '[|]';
export const EMPTY_LIST = atom('[]');

export function list(items: readonly Term[], tail: Term = EMPTY_LIST): Term {
  return items.reduceRight<Term>((rest, item) => compound(LIST_CELL, [item, rest]), tail);
}

export function isCallable(term: Term): term is Callable {
  return term.kind === 'atom' || term.kind === 'compound';
}

export function getArguments(term: Callable): readonly Term[] {
  return term.kind === 'compound' ? term.args : [];
}

/** Names a predicate, as in `parent/2`. The name is unquoted; the arity follows the last slash. */
export function getPredicate(term: Callable): string {
  return `${term.name}/${getArguments(term).length}`;
}

export function splitPredicate(predicate: string): { name: string; arity: number } {
  const slash = predicate.lastIndexOf('/');
  return { name: predicate.slice(0, slash), arity: Number(predicate.slice(slash + 1)) };
}
