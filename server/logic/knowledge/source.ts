import type { Place, Problem } from '@/server/errors';
import type { Constants } from '../facts/constants';
import { IntList } from '../facts/int-list';
import { FactRelation, RelationBuilder } from '../facts/relation';
import { NO_VALUE, type Value } from '../facts/value';
import type { Template } from '../syntax/template';
import type { Operators } from '../syntax/operators';
import { getArguments, callable, splitPredicate, type Clause } from '../term';
import { subterms } from '../terms';

/** A clause that is not a row of the fact store, with where it came from. Plain data. */
export interface SourceRule extends Clause {
  readonly source?: string;
  readonly place?: Place;
  /** Set on a promoted rule: the id that it was given. */
  readonly promoted?: string;
}

/** Consecutive ground facts of one predicate in one source. */
export interface FactBlock {
  readonly facts: FactRelation;
  readonly source?: string;
  /** The line of each row, where the facts were read from a text. */
  readonly lines?: Int32Array;
}

/** A predicate is defined by a sequence of these. */
export type DefinitionPart = SourceRule | FactBlock;

export function isFactBlock(part: DefinitionPart): part is FactBlock {
  return 'facts' in part;
}

interface SourceDeclarations {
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
  readonly parts: ReadonlyMap<string, readonly DefinitionPart[]>;
}

/** Fewer ground facts than this, amid rules, run faster as clauses than as rows. */
const SMALLEST_BLOCK_AMID_RULES = 8;

class PredicateBuilder {
  readonly parts: DefinitionPart[] = [];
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

  addPart(part: DefinitionPart): void {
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
    const args = getArguments(head);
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
    const block = { facts: new FactRelation(columns), source: this.name };
    this.predicate(name, columns.length).addPart(block);
    return this;
  }

  build(declarations: SourceDeclarations = {}): Source {
    const { constants, name } = this;
    const parts = new Map<string, readonly DefinitionPart[]>();
    for (const [key, predicate] of this.predicates) {
      predicate.closeBlock();
      const amidRules = !predicate.parts.every(isFactBlock);
      const isSmall = (part: DefinitionPart) =>
        amidRules && isFactBlock(part) && part.facts.size < SMALLEST_BLOCK_AMID_RULES;
      const unpacked = (part: DefinitionPart) =>
        isSmall(part) ? [...expandPart(constants, key, part)] : part;
      parts.set(key, predicate.parts.flatMap<DefinitionPart>(unpacked));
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
export function interned(constants: Constants, rule: SourceRule): SourceRule {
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
export function* expandPart(
  constants: Constants,
  predicate: string,
  part: DefinitionPart,
): Generator<SourceRule> {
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
