/** Helpers on terms. All use an explicit stack, because users' terms can be of any depth. */
import {
  compound,
  EMPTY_LIST,
  LIST_CELL,
  atom,
  variable,
  type Callable,
  type Clause,
  type Compound,
  type Constant,
  type Term,
  type Variable,
} from './term';

/** Variable names and what they stand for. */
export type Substitution = ReadonlyMap<string, Term>;

export function isConstant(term: Term): term is Constant {
  return term.kind !== 'variable' && term.kind !== 'compound';
}

export function isAtom(term: Term, name: string): boolean {
  return term.kind === 'atom' && term.name === name;
}

/** The arguments of `term` if it has this name and arity. */
export function argsIf(term: Term, name: string, arity: 1): readonly [Term] | undefined;
export function argsIf(term: Term, name: string, arity: 2): readonly [Term, Term] | undefined;
export function argsIf(term: Term, name: string, arity: 3): readonly [Term, Term, Term] | undefined;
export function argsIf(term: Term, name: string, arity: number): readonly Term[] | undefined;
export function argsIf(term: Term, name: string, arity: number): readonly Term[] | undefined {
  const fits = term.kind === 'compound' && term.name === name && term.args.length === arity;
  return fits ? term.args : undefined;
}

/** Every subterm, parents first and left to right. */
export function* subterms(terms: Term | readonly Term[]): Generator<Term, void, undefined> {
  const stack = 'kind' in terms ? [terms] : terms.toReversed();
  for (let term = stack.pop(); term; term = stack.pop()) {
    yield term;
    if (term.kind !== 'compound') continue;
    for (let i = term.args.length - 1; i >= 0; i--) stack.push(term.args[i]!);
  }
}

/** How often each variable occurs, in order of first appearance. */
export function countVariables(terms: Term | readonly Term[]): Map<string, number> {
  const counts = new Map<string, number>();
  const stack = 'kind' in terms ? [terms] : terms.toReversed();
  for (let term = stack.pop(); term; term = stack.pop()) {
    if (term.kind === 'variable') counts.set(term.name, (counts.get(term.name) ?? 0) + 1);
    if (term.kind !== 'compound') continue;
    for (let i = term.args.length - 1; i >= 0; i--) stack.push(term.args[i]!);
  }
  return counts;
}

/** The names of the distinct variables, in order of first appearance. */
export function listVariables(terms: Term | readonly Term[]): string[] {
  return [...countVariables(terms).keys()];
}

export function clauseVariables({ head, body }: Clause): string[] {
  return listVariables([head, ...body]);
}

export function isGround(root: Term): boolean {
  const stack = [root];
  for (let term = stack.pop(); term; term = stack.pop()) {
    if (term.kind === 'variable') return false;
    if (term.kind === 'compound') for (const arg of term.args) stack.push(arg);
  }
  return true;
}

/** Rebuilds a term with its variables and constants replaced. Unchanged parts are shared. */
export function mapLeaves(root: Term, replace: (leaf: Variable | Constant) => Term): Term {
  if (root.kind !== 'compound') return replace(root);
  const open: { source: Compound; args: Term[] }[] = [{ source: root, args: [] }];
  for (;;) {
    const { source, args } = open.at(-1)!;
    const next = source.args[args.length];
    if (next?.kind === 'compound') open.push({ source: next, args: [] });
    else if (next) args.push(replace(next));
    else {
      open.pop();
      const same = args.every((arg, i) => arg === source.args[i]);
      const built = same ? source : compound(source.name, args);
      if (open.length === 0) return built;
      open.at(-1)!.args.push(built);
    }
  }
}

/** Replaces all the variables at once; what is put in is not looked at again. */
export function substitute(term: Callable, substitution: Substitution): Callable;
export function substitute(term: Term, substitution: Substitution): Term;
export function substitute(term: Term, substitution: Substitution): Term {
  return mapLeaves(
    term,
    (leaf) => (leaf.kind === 'variable' && substitution.get(leaf.name)) || leaf,
  );
}

export function substituteClause({ head, body }: Clause, substitution: Substitution): Clause {
  return {
    head: substitute(head, substitution),
    body: body.map((goal) => substitute(goal, substitution)),
  };
}

/** Returns the nth name of the series A, B, ... Z, A1, B1, ... */
export function letterName(index: number): string {
  return String.fromCharCode(65 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26));
}

/** Renames a clause's variables in order of appearance; by default to A, B, C, a canonical form. */
export function renameClause(
  clause: Clause,
  rename: (index: number, name: string) => string = letterName,
): Clause {
  const names = clauseVariables(clause);
  return substituteClause(
    clause,
    new Map(names.map((name, i) => [name, variable(rename(i, name))])),
  );
}

/** Compares two terms pair by pair; `atVariable` decides wherever the left one has a variable. */
function alike(a: Term, b: Term, atVariable: (left: Variable, right: Term) => boolean): boolean {
  const stack = [a, b];
  while (stack.length > 0) {
    const right = stack.pop()!;
    const left = stack.pop()!;
    if (left.kind === 'variable' ? !atVariable(left, right) : !sameFunctor(left, right))
      return false;
    pushArgumentPairs(stack, left, right);
  }
  return true;
}

function pushArgumentPairs(stack: Term[], left: Term, right: Term): void {
  if (left.kind !== 'compound' || right.kind !== 'compound') return;
  for (let i = left.args.length - 1; i >= 0; i--) stack.push(left.args[i]!, right.args[i]!);
}

function sameFunctor(left: Constant | Compound, right: Term): boolean {
  if (left.kind === 'compound') return argsIf(right, left.name, left.args.length) !== undefined;
  if (left.kind === 'atom') return isAtom(right, left.name);
  return right.kind === left.kind && Object.is(left.value, right.value);
}

/** Whether two terms are identical, as Prolog's `==` tests. */
export function equal(a: Term, b: Term): boolean {
  return (
    a === b || alike(a, b, (left, right) => right.kind === 'variable' && right.name === left.name)
  );
}

/** One-way unification: binds only the pattern's variables, extending `known`. */
export function match(
  pattern: Term,
  term: Term,
  known?: Substitution,
): Map<string, Term> | undefined {
  const bindings = new Map(known);
  const matches = alike(pattern, term, ({ name }, value) => {
    const bound = bindings.get(name);
    if (!bound) bindings.set(name, value);
    return !bound || equal(bound, value);
  });
  return matches ? bindings : undefined;
}

/** Whether two terms are equal except for the names of their variables, as Prolog's `=@=` tests. */
export function variant(a: Term, b: Term): boolean {
  return match(a, b) !== undefined && match(b, a) !== undefined;
}

export function variantClauses(a: Clause, b: Clause): boolean {
  return variant(compound('', [a.head, ...a.body]), compound('', [b.head, ...b.body]));
}

/**
 * The most general unifier that extends `known`, with the occurs check. No bound variable appears
 * in a value, so one `substitute` applies it in full. Of two variables, the left one is bound.
 */
export function unify(a: Term, b: Term, known?: Substitution): Map<string, Term> | undefined {
  const bindings = new Map(known);
  const follow = (start: Term): Term => {
    let term = start;
    while (term.kind === 'variable' && bindings.has(term.name)) term = bindings.get(term.name)!;
    return term;
  };
  const stack = [a, b];
  while (stack.length > 0) {
    const right = follow(stack.pop()!);
    const left = follow(stack.pop()!);
    if (left.kind === 'variable') {
      if (!equal(left, right)) bindings.set(left.name, right);
    } else if (right.kind === 'variable') bindings.set(right.name, left);
    else if (!sameFunctor(left, right)) return undefined;
    else if (left !== right) pushArgumentPairs(stack, left, right);
    const [name, value] = left.kind === 'variable' ? [left, right] : [right, left];
    if (
      name.kind === 'variable' &&
      value.kind === 'compound' &&
      occurs(name.name, value, bindings)
    ) {
      return undefined;
    }
  }
  return resolveBindings(bindings);
}

function occurs(name: string, term: Term, bindings: Substitution): boolean {
  // A set grows as it is iterated, which makes it the work list too.
  const reached = new Set(listVariables(term));
  for (const other of reached) {
    if (other === name) return true;
    for (const next of listVariables(bindings.get(other) ?? [])) reached.add(next);
  }
  return false;
}

function resolveBindings(bindings: Substitution): Map<string, Term> {
  const resolved = new Map<string, Term>();
  const stack = [...bindings.keys()].reverse();
  for (let name = stack.at(-1); name !== undefined; name = stack.at(-1)) {
    const value = bindings.get(name)!;
    const waiting = listVariables(value).filter(
      (other) => bindings.has(other) && !resolved.has(other),
    );
    for (const other of waiting) stack.push(other);
    if (waiting.length > 0) continue;
    if (!resolved.has(name)) resolved.set(name, substitute(value, resolved));
    stack.pop();
  }
  return resolved;
}

const RANK = { variable: 0, float: 1, integer: 1, string: 2, atom: 3, compound: 4 } as const;

/** Orders by code point, where `<` would order by UTF-16 unit. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  let i = 0;
  while (a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return Math.sign((a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1));
}

function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(b)) - Number(Number.isNaN(a));
  return a < b ? -1 : a > b ? 1 : Number(Object.is(b, -0)) - Number(Object.is(a, -0));
}

function compareFunctors(a: Term, b: Term): number {
  if (RANK[a.kind] !== RANK[b.kind]) return Math.sign(RANK[a.kind] - RANK[b.kind]);
  if (a.kind === 'compound' && b.kind === 'compound' && a.args.length !== b.args.length) {
    return Math.sign(a.args.length - b.args.length);
  }
  if ('name' in a || 'name' in b)
    return 'name' in a && 'name' in b ? compareText(a.name, b.name) : 0;
  if (a.kind === 'string' || b.kind === 'string') return compareText(`${a.value}`, `${b.value}`);
  return (
    compareNumbers(a.value, b.value) || Number(b.kind === 'float') - Number(a.kind === 'float')
  );
}

/** SWI-Prolog's standard order of terms, with variables ordered by name: -1, 0 or 1. */
export function compare(a: Term, b: Term): number {
  const stack = [a, b];
  while (stack.length > 0) {
    const right = stack.pop()!;
    const left = stack.pop()!;
    const order = compareFunctors(left, right);
    if (order !== 0) return order;
    pushArgumentPairs(stack, left, right);
  }
  return 0;
}

/** The leading items of a list, and what follows them: `[]` for a proper list. */
export function splitList(term: Term): { items: Term[]; tail: Term } {
  const items: Term[] = [];
  let tail = term;
  for (let cell = argsIf(tail, LIST_CELL, 2); cell; cell = argsIf(tail, LIST_CELL, 2)) {
    items.push(cell[0]);
    tail = cell[1];
  }
  return { items, tail };
}

/** The items of a proper list. */
export function listItems(term: Term): Term[] | undefined {
  const { items, tail } = splitList(term);
  return isAtom(tail, EMPTY_LIST.name) ? items : undefined;
}

/** The operands of a chain of one binary operator, however it is bracketed. */
export function flattenOperands(root: Term, operator: string): Term[] {
  const operands: Term[] = [];
  const stack = [root];
  for (let term = stack.pop(); term; term = stack.pop()) {
    const args = argsIf(term, operator, 2);
    if (args) stack.push(args[1], args[0]);
    else operands.push(term);
  }
  return operands;
}

export function conjuncts(term: Term): Term[] {
  return flattenOperands(term, ',');
}

/** Joins goals into a conjunction, which is `true` if there are none. */
export function conjunction(goals: readonly Term[]): Term {
  if (goals.length === 0) return atom('true');
  return goals.reduceRight((rest, goal) => compound(',', [goal, rest]));
}

/** The clause as one term: `Head :- Body`, or the head of a fact. */
export function clauseTerm({ head, body }: Clause): Callable {
  return body.length === 0 ? head : compound(':-', [head, conjunction(body)]);
}
