import type { Place, Problem } from '@/server/errors';
import type { Constants } from '../facts/constants';
import { IntList } from '../facts/int-list';
import { Relation, RelationBuilder } from '../facts/relation';
import { NO_VALUE, type Value } from '../facts/value';
import type { Template } from '../syntax/template';
import type { Operators } from '../syntax/operators';
import { argsOf, callable, splitPredicate, type Clause } from '../term';
import { subterms } from '../terms';

/** A clause that is not a row of the fact store, with where it came from. Plain data. */
export interface Rule extends Clause {
  readonly source?: string;
  readonly place?: Place;
  /** Set on a promoted rule: the id that it was given. */
  readonly promoted?: string;
}

/** Consecutive ground facts of one predicate in one source. */
export interface FactBlock {
  readonly facts: Relation;
  readonly source?: string;
  /** The line of each row, where the facts were read from a text. */
  readonly lines?: Int32Array;
}

/** A predicate is defined by a sequence of these. */
export type Part = Rule | FactBlock;

export function isFactBlock(part: Part): part is FactBlock {
  return 'facts' in part;
}

export interface SourceDeclarations {
  readonly tabled?: readonly string[];
  /** Known even when they have no clauses. */
  readonly dynamic?: readonly string[];
  readonly templates?: readonly Template[];
  readonly operators?: Operators;
  readonly problems?: readonly Problem[];
  /** What a table's source knows about its columns. Only `server/model/schema` looks inside. */
  readonly schema?: object;
}

/** One text or table, interned. It fits any knowledge that has the same constants. */
export interface Source extends SourceDeclarations {
  readonly name?: string;
  readonly constants: Constants;
  readonly parts: ReadonlyMap<string, readonly Part[]>;
}

/** Fewer ground facts than this, amid rules, run faster as clauses than as rows. */
const SMALLEST_BLOCK_AMID_RULES = 8;

class PredicateBuilder {
  readonly parts: Part[] = [];
  private rows: RelationBuilder | undefined;
  private lines = new IntList();

  constructor(
    readonly name: string,
    readonly arity: number,
    private readonly source: string | undefined,
  ) {}

  addRow(values: readonly Value[], line: number | undefined): void {
    (this.rows ??= new RelationBuilder(this.arity)).add(values);
    if (line !== undefined) this.lines.push(line);
  }

  addPart(part: Part): void {
    this.closeBlock();
    this.parts.push(part);
  }

  closeBlock(): void {
    if (!this.rows) return;
    const lines = this.lines.length === this.rows.size ? this.lines.toArray() : undefined;
    this.parts.push({ facts: this.rows.build(), source: this.source, lines });
    this.rows = undefined;
    this.lines = new IntList();
  }
}

/** Collects clauses one at a time. Ground facts go straight into columns, and no term is kept. */
export class SourceBuilder {
  private readonly predicates = new Map<string, PredicateBuilder>();
  private readonly row: Value[] = [];
  private latest: PredicateBuilder | undefined;

  constructor(
    private readonly constants: Constants,
    private readonly name?: string,
  ) {}

  add(clause: Clause & { readonly place?: Place }): this {
    const { head, body, place } = clause;
    const args = argsOf(head);
    const predicate = this.predicate(head.name, args.length);
    let ground = body.length === 0;
    for (let i = 0; ground && i < args.length; i++) {
      ground = (this.row[i] = this.constants.intern(args[i]!)) !== NO_VALUE;
    }
    if (ground) predicate.addRow(this.row, place?.line);
    else predicate.addPart(interned(this.constants, { head, body, source: this.name, place }));
    return this;
  }

  /** The bulk path: facts `name(...)`, a column of values for each argument. Nothing is copied. */
  addColumns(name: string, columns: readonly Int32Array[]): this {
    const block = { facts: new Relation(columns), source: this.name };
    this.predicate(name, columns.length).addPart(block);
    return this;
  }

  build(declarations: SourceDeclarations = {}): Source {
    const { constants, name } = this;
    const parts = new Map<string, readonly Part[]>();
    for (const [key, predicate] of this.predicates) {
      predicate.closeBlock();
      const amidRules = !predicate.parts.every(isFactBlock);
      const isSmall = (part: Part) =>
        amidRules && isFactBlock(part) && part.facts.size < SMALLEST_BLOCK_AMID_RULES;
      const unpacked = (part: Part) => (isSmall(part) ? [...rulesOf(constants, key, part)] : part);
      parts.set(key, predicate.parts.flatMap<Part>(unpacked));
    }
    const { tabled, dynamic, templates, operators, problems, schema } = declarations;
    return { name, constants, parts, tabled, dynamic, templates, operators, problems, schema };
  }

  private predicate(name: string, arity: number): PredicateBuilder {
    if (this.latest?.name === name && this.latest.arity === arity) return this.latest;
    const key = `${name}/${arity}`;
    this.latest = this.predicates.get(key);
    if (!this.latest) {
      this.constants.atom(name);
      this.predicates.set(key, (this.latest = new PredicateBuilder(name, arity, this.name)));
    }
    return this.latest;
  }
}

/**
 * Rules are compiled on first call, when a query may already have made up values of its own for
 * constants that it did not find. So a rule's constants are interned as soon as it is added.
 */
export function interned(constants: Constants, rule: Rule): Rule {
  for (const goal of [rule.head, ...rule.body]) {
    for (const term of subterms(goal)) {
      if (term.kind === 'compound') constants.atom(term.name);
      else constants.intern(term);
    }
  }
  return rule;
}

/** The place of a row in its text, if it came from one. */
export function placeOfRow({ source, lines }: FactBlock, row: number): Place | undefined {
  return lines && { file: source, line: lines[row]!, column: 1 };
}

/** A part of `predicate` as clauses. */
export function* rulesOf(constants: Constants, predicate: string, part: Part): Generator<Rule> {
  if (!isFactBlock(part)) {
    yield part;
    return;
  }
  const { name } = splitPredicate(predicate);
  for (let row = 0; row < part.facts.size; row++) {
    const args = part.facts.row(row).map((value) => constants.termOf(value));
    yield {
      head: callable(name, args),
      body: [],
      source: part.source,
      place: placeOfRow(part, row),
    };
  }
}
