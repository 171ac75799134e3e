import {
  atom,
  compound,
  float,
  integer,
  string,
  variable,
  type Compound,
  type Constant,
  type Term,
} from '../term';
import { ABSENT, AtomicTable, AtomicKind, type AtomicContent } from './atomic-table';
import { IntList } from './int-list';
import { TupleSet } from './tuple-set';
import { fitsSmall, NO_VALUE, small, Tag, getTag, type Value } from './value';

/**
 * Gives every ground term a `Value`. A table only grows, so all the knowledge derived from one
 * origin shares it. What a query makes up goes into an overlay, which is dropped with the query.
 */
export class Constants {
  private readonly atomics: AtomicTable;
  /** The ground compounds. Each tuple is a name followed by the arguments. */
  private readonly compounds = new TupleSet();
  private readonly scratch = new IntList();

  /** An overlay numbers its entries downwards from -1, so that its base is free to grow. */
  private constructor(
    private readonly base?: Constants,
    copied?: Constants,
  ) {
    this.atomics = new AtomicTable(copied?.atomics);
  }

  /** A table in which the atoms and numbers of `start` have the same values. */
  static create(start?: Constants): Constants {
    return new Constants(undefined, start);
  }

  overlay(): Constants {
    return new Constants(this);
  }

  /** The size of the table in 32-bit cells. */
  get cells(): number {
    return this.atomics.cells + this.compounds.cells;
  }

  atom(name: string): Value {
    return this.ofOther(AtomicKind.Atom, name, true);
  }

  string(text: string): Value {
    return this.ofOther(AtomicKind.String, text, true);
  }

  float(number: number): Value {
    return this.ofNumber(AtomicKind.Float, number, true);
  }

  /** As in `Term`, the number is a `bigint` exactly when it is not a safe integer. */
  integer(number: number | bigint): Value {
    return this.ofInteger(number, true);
  }

  /** The value of a ground term, or `NO_VALUE` if the term has a variable in it. */
  intern(term: Term): Value {
    return term.kind === 'compound' ? this.ofCompound(term, true) : this.ofLeaf(term, true);
  }

  /**
   * Works like `intern` but adds nothing, so it also returns `NO_VALUE` for a term that no fact
   * holds.
   */
  find(term: Term): Value {
    return term.kind === 'compound' ? this.ofCompound(term, false) : this.ofLeaf(term, false);
  }

  /** The compound whose name and arguments are `parts[from..to)`. */
  compound(parts: Int32Array, from: number, to: number, add: boolean): Value {
    const { base, compounds } = this;
    if (base) {
      const own = compounds.find(parts, from, to);
      const shared = own < 0 ? base.compound(parts, from, to, false) : (~own << 2) | Tag.Compound;
      if (shared !== NO_VALUE || !add) return shared;
    }
    const id = add ? compounds.add(parts, from, to) : compounds.find(parts, from, to);
    return id < 0 ? NO_VALUE : ((base ? ~id : id) << 2) | Tag.Compound;
  }

  arityOf(value: Value): number {
    return this.ownerOf(value).compounds.lengthOf(indexOf(value)) - 1;
  }

  /** Part 0 of a compound is its name; the arguments count from 1. */
  partOf(value: Value, position: number): Value {
    return this.ownerOf(value).compounds.at(indexOf(value), position);
  }

  /** Returns the kind of a value that is tagged `Interned`. */
  kindOf(value: Value): AtomicKind {
    return this.ownerOf(value).atomics.kindOf(indexOf(value));
  }

  /** Returns the text or number of a value that is tagged `Interned`. */
  contentOf(value: Value): AtomicContent {
    const { others, numbers } = this.ownerOf(value).atomics;
    return others[indexOf(value)] ?? numbers[indexOf(value)]!;
  }

  /** The nearest float to a number, and NaN for anything else, so that no comparison holds. */
  numberOf(value: Value): number {
    if (getTag(value) === Tag.Small) return value >> 2;
    return getTag(value) === Tag.Interned
      ? this.ownerOf(value).atomics.numbers[indexOf(value)]!
      : NaN;
  }

  constantOf(value: Value): Constant {
    if (getTag(value) === Tag.Small) return { kind: 'integer', value: value >> 2 };
    return (this.ownerOf(value).atomics.terms[indexOf(value)] ??= this.newTerm(value));
  }

  private newTerm(value: Value): Constant {
    const content = this.contentOf(value);
    const kind = this.kindOf(value);
    if (typeof content === 'string')
      return kind === AtomicKind.Atom ? atom(content) : string(content);
    return kind === AtomicKind.Float ? float(Number(content)) : integer(content);
  }

  termOf(root: Value): Term {
    const top: Term[] = [];
    const tasks = [{ value: root, into: top }];
    for (let task = tasks.pop(); task; task = tasks.pop()) {
      const { value, into } = task;
      if (getTag(value) === Tag.Variable) into.push(variable(`_${value >> 2}`));
      else if (getTag(value) !== Tag.Compound) into.push(this.constantOf(value));
      else {
        const args: Term[] = [];
        into.push(compound(String(this.contentOf(this.partOf(value, 0))), args));
        for (let position = this.arityOf(value); position > 0; position--) {
          tasks.push({ value: this.partOf(value, position), into: args });
        }
      }
    }
    return top[0]!;
  }

  /**
   * Frees the atoms and numbers of an overlay that none of the lists holds. Whatever looks like one of
   * its values counts, so the lists may hold other integers too.
   */
  keepOnly(lists: readonly Int32Array[]): void {
    const marks = new Uint8Array(this.atomics.size);
    for (const list of lists) {
      for (let i = 0; i < list.length; i++) {
        const value = list[i]!;
        if (value < 0 && getTag(value) === Tag.Interned) marks[indexOf(value)] = 1;
      }
    }
    this.atomics.sweep(marks);
  }

  private ownerOf(value: Value): Constants {
    return value >= 0 && this.base ? this.base : this;
  }

  private tagged(id: number): Value {
    return ((this.base ? ~id : id) << 2) | Tag.Interned;
  }

  private ofOther(kind: AtomicKind, content: string | bigint, add: boolean): Value {
    const id = this.atomics.findOther(kind, content);
    if (id !== ABSENT) return this.tagged(id);
    const shared = this.base?.ofOther(kind, content, false) ?? NO_VALUE;
    return shared !== NO_VALUE || !add ? shared : this.tagged(this.atomics.addOther(kind, content));
  }

  private ofNumber(kind: AtomicKind, number: number, add: boolean): Value {
    const id = this.atomics.findNumber(kind, number);
    if (id !== ABSENT) return this.tagged(id);
    const shared = this.base?.ofNumber(kind, number, false) ?? NO_VALUE;
    return shared !== NO_VALUE || !add ? shared : this.tagged(this.atomics.addNumber(kind, number));
  }

  private ofInteger(number: number | bigint, add: boolean): Value {
    if (typeof number === 'bigint') return this.ofOther(AtomicKind.Integer, number, add);
    return fitsSmall(number) ? small(number) : this.ofNumber(AtomicKind.Integer, number, add);
  }

  private ofLeaf(leaf: Exclude<Term, Compound>, add: boolean): Value {
    switch (leaf.kind) {
      case 'variable':
        return NO_VALUE;
      case 'atom':
        return this.ofOther(AtomicKind.Atom, leaf.name, add);
      case 'string':
        return this.ofOther(AtomicKind.String, leaf.value, add);
      case 'float':
        return this.ofNumber(AtomicKind.Float, leaf.value, add);
      case 'integer':
        return this.ofInteger(leaf.value, add);
    }
  }

  private ofCompound(root: Compound, add: boolean): Value {
    const parts = this.scratch;
    parts.length = 0;
    // A number on this stack means that a compound is complete, with that many parts on top of
    // `parts`.
    const tasks: (Term | number)[] = [root];
    for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
      let value: Value;
      if (typeof task === 'number') {
        parts.length -= task;
        value = this.compound(parts.items, parts.length, parts.length + task, add);
      } else if (task.kind === 'compound') {
        value = this.ofOther(AtomicKind.Atom, task.name, add);
        tasks.push(task.args.length + 1);
        for (let i = task.args.length - 1; i >= 0; i--) tasks.push(task.args[i]!);
      } else value = this.ofLeaf(task, add);
      if (value === NO_VALUE) return NO_VALUE;
      parts.push(value);
    }
    return parts.at(0);
  }
}

function indexOf(value: Value): number {
  return value < 0 ? ~(value >> 2) : value >> 2;
}
