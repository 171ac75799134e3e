/** The terms of a rule that is being generalised, and which of their variables may still be bound. */
import { compound, variable, type Term } from '../term';
import { equal, mapLeaves } from '../terms';

/** Marks off a variable's name from the number of the clause instance that it belongs to. */
const INSTANCE = '#';

export const baseName = (name: string): string => name.slice(0, name.lastIndexOf(INSTANCE));

/**
 * Unfolding moves a unification to the front of the rule. That is harmless until it passes a
 * negation, a cut or a test such as `var/1`, which could then see a value that it did not see in the
 * basic rules. So the variables that such a goal can see unbound are frozen, and what would bind
 * one stays in its place as an equation (compare left-propagation in Sahlin's Mixtus, 1993).
 */
export class GeneralTerms {
  /** Every variable, oldest first. */
  readonly names: string[] = [];
  private readonly bindings = new Map<string, Term>();
  /** The variables that are certain to be ground at this point of the rule. */
  private readonly known = new Set<string>();
  private readonly frozen = new Set<string>();
  /**
   * The variables that occur in some condition so far, and so may be linked to each other when the
   * rule runs.
   */
  private readonly used = new Set<string>();
  private instances = 0;

  /** Gives the variables of one use of a clause names of their own. */
  renamer(): (term: Term) => Term {
    const suffix = `${INSTANCE}${this.instances++}`;
    const renamed = new Map<string, Term>();
    return (term) =>
      mapLeaves(term, (leaf) => {
        if (leaf.kind !== 'variable') return leaf;
        if (!renamed.has(leaf.name)) {
          renamed.set(leaf.name, variable(leaf.name + suffix));
          this.names.push(leaf.name + suffix);
        }
        return renamed.get(leaf.name)!;
      });
  }

  follow(start: Term): Term {
    let term = start;
    while (term.kind === 'variable' && this.bindings.has(term.name))
      term = this.bindings.get(term.name)!;
    return term;
  }

  /** The term with all bindings applied. What is shared stays shared. */
  resolve(root: Term, resolved = new Map<Term, Term>()): Term {
    const done = (term: Term) => (term.kind === 'compound' ? resolved.get(term) : term);
    const pending = [this.follow(root)];
    for (let term = pending.at(-1); term; term = pending.at(-1)) {
      const args =
        term.kind === 'compound' && !done(term) ? term.args.map((one) => this.follow(one)) : [];
      const missing = args.filter((one) => !done(one));
      for (const one of missing) pending.push(one);
      if (missing.length > 0) continue;
      pending.pop();
      if (term.kind === 'compound' && !done(term)) {
        resolved.set(
          term,
          compound(
            term.name,
            args.map((one) => done(one)!),
          ),
        );
      }
    }
    return done(this.follow(root))!;
  }

  variablesOf(root: Term): string[] {
    const names = new Set<string>();
    const met = new Set<Term>([this.follow(root)]);
    for (const term of met) {
      if (term.kind === 'variable') names.add(term.name);
      else if (term.kind === 'compound') for (const one of term.args) met.add(this.follow(one));
    }
    return [...names];
  }

  isKnown(term: Term): boolean {
    return this.variablesOf(term).every((name) => this.known.has(name));
  }

  markKnown(term: Term): void {
    for (const name of this.variablesOf(term)) this.known.add(name);
  }

  /** Notes a condition of the rule. A sensitive one depends on how far its variables are bound. */
  use(condition: Term, sensitive: boolean): void {
    const names = this.variablesOf(condition);
    const open = names.filter((name) => !this.known.has(name));
    if (sensitive) {
      const linked = open.some((name) => this.used.has(name)) ? this.used : [];
      for (const name of [...open, ...linked]) if (!this.known.has(name)) this.frozen.add(name);
    }
    for (const name of names) this.used.add(name);
  }

  /**
   * Unifies two terms without binding frozen variables. Returns the equations that are left, or
   * undefined on a clash. `mayBind` restricts the variables further.
   */
  unify(
    left: Term,
    right: Term,
    mayBind: (name: string) => boolean = () => true,
  ): [Term, Term][] | undefined {
    const equations: [Term, Term][] = [];
    const pending: [Term, Term][] = [[left, right]];
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      const [a, b] = [this.follow(pair[0]), this.follow(pair[1])];
      if (a === b) continue;
      if (a.kind === 'compound' && b.kind === 'compound') {
        if (a.name !== b.name || a.args.length !== b.args.length) return undefined;
        for (let i = a.args.length - 1; i >= 0; i--) pending.push([a.args[i]!, b.args[i]!]);
      } else if (equal(a, b)) continue;
      else if (a.kind !== 'variable' && b.kind !== 'variable') return undefined;
      else if (!this.bind(b, a, mayBind) && !this.bind(a, b, mayBind)) {
        equations.push(a.kind === 'variable' ? [a, b] : [b, a]);
      }
    }
    return equations;
  }

  private bind(target: Term, value: Term, mayBind: (name: string) => boolean): boolean {
    if (target.kind !== 'variable' || this.frozen.has(target.name) || !mayBind(target.name))
      return false;
    const { name } = target;
    const inside = this.variablesOf(value);
    // Whatever later binds the target, in the head or in a condition, would bind these variables
    // too.
    const isEarlier = this.known.has(name) || this.used.has(name);
    if (inside.includes(name) || (isEarlier && inside.some((one) => this.frozen.has(one))))
      return false;
    this.bindings.set(name, value);
    for (const one of inside) {
      if (this.known.has(name)) this.known.add(one);
      if (this.used.has(name)) this.used.add(one);
    }
    return true;
  }
}
