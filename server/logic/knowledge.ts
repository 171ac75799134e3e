import { PrecedentError, refuseErrors, type Problem } from '@/server/errors';
import { systemConstants } from './builtins/catalogue';
import { Constants } from './facts/constants';
import { FactRelation } from './facts/relation';
import { reservedProblems } from './knowledge/reserved';
import {
  interned,
  isFactBlock,
  expandPart,
  SourceBuilder,
  type DefinitionPart,
  type SourceRule,
  type Source,
} from './knowledge/source';
import { isScoped } from './scoped-names';
import type { Template } from './syntax/template';
import type { Operators } from './syntax/operators';
import { streamProgram } from './syntax/read';
import { getPredicate, splitPredicate, type Clause } from './term';

/** The `id` comes back in proofs, as `rule.promoted`. It defaults to the position, from "1". */
interface PromotedRule extends Clause {
  readonly id?: string;
}

interface Promotion {
  /** A shortcut's rules are tried before the basic rules. A definition's rules replace them. */
  readonly kind: 'shortcut' | 'definition';
  readonly rules: readonly PromotedRule[];
  /** For a definition with several classes: the first rule that fits gives the last argument. */
  readonly ordered?: boolean;
}

/** All that is known of one predicate. */
export interface Definition {
  readonly predicate: string;
  readonly parts: readonly DefinitionPart[];
  readonly shortcuts: readonly SourceRule[];
  readonly ordered: boolean;
  /** Declared with `:- table`. */
  readonly tabled: boolean;
}

interface Override {
  readonly shortcuts?: readonly SourceRule[];
  /** Replaces the sources' parts. */
  readonly parts?: readonly DefinitionPart[];
  readonly ordered?: boolean;
}

/**
 * Facts and rules, ready to be asked. Immutable: each `with...` gives a copy that shares the
 * sources, their indexes and the constants, and costs only as much as what it adds.
 * Predicates are named as `name/arity`.
 */
export class Knowledge {
  private readonly relations = new Map<string, FactRelation>();
  private cachedDefinitions: Map<string, Definition> | undefined;

  private constructor(
    readonly constants: Constants,
    readonly sources: readonly Source[],
    private readonly overrides: ReadonlyMap<string, Override>,
  ) {}

  static empty(): Knowledge {
    return new Knowledge(Constants.create(systemConstants()), [], new Map());
  }

  /** Refuses a text with errors. Its warnings are in `warnings`. */
  static fromText(text: string, name?: string): Knowledge {
    return Knowledge.empty().withText(text, name);
  }

  /** Adds a program, as `withSource` does. Operators declared by earlier sources are in force. */
  withText(text: string, name?: string): Knowledge {
    const builder = this.sourceBuilder(name);
    const position = this.positionOf(name);
    const operators = operatorsAfter(this.sources.slice(0, position));
    const declarations = streamProgram(text, (clause) => builder.add(clause), {
      file: name,
      operators,
    });
    refuseErrors(declarations.problems);
    return this.withSource(builder.build(declarations));
  }

  /** Adds facts and rules, as `withSource` does. */
  withClauses(clauses: Iterable<Clause>, name?: string): Knowledge {
    const builder = this.sourceBuilder(name);
    for (const clause of clauses) builder.add(clause);
    return this.withSource(builder.build());
  }

  sourceBuilder(name?: string): SourceBuilder {
    return new SourceBuilder(this.constants, name);
  }

  /** Adds a source at the end, or in the place of the one that has its name. */
  withSource(source: Source): Knowledge {
    if (source.constants !== this.constants) {
      throw new Error('The source was built for knowledge of another origin.');
    }
    refuseErrors(reservedProblems(source));
    const sources = this.sources.toSpliced(this.positionOf(source.name), 1, source);
    return new Knowledge(this.constants, sources, this.overrides);
  }

  withoutSource(name: string): Knowledge {
    const sources = this.sources.filter((source) => source.name !== name);
    return new Knowledge(this.constants, sources, this.overrides);
  }

  /** Replaces each source by what `change` makes of it, with the same constants. */
  mapSources(change: (source: Source) => Source): Knowledge {
    return new Knowledge(this.constants, this.sources.map(change), this.overrides);
  }

  /** Makes predicates known, so that a call to one that has no clauses fails without an error. */
  withDeclared(predicates: readonly string[]): Knowledge {
    return this.withSource(this.sourceBuilder().build({ dynamic: predicates }));
  }

  /** Drops the clauses that the predicates have so far. They stay known, and may get new ones. */
  withoutClauses(predicates: readonly string[]): Knowledge {
    const sources = this.sources.map((source) => {
      if (!predicates.some((predicate) => source.parts.has(predicate))) return source;
      const parts = new Map(source.parts);
      for (const predicate of predicates) parts.delete(predicate);
      return { ...source, parts };
    });
    const overrides = new Map(this.overrides);
    for (const predicate of predicates) overrides.delete(predicate);
    return new Knowledge(this.constants, sources, overrides).withDeclared(predicates);
  }

  /** Sets all the promoted rules of one concept. With no rules, the basic rules decide again. */
  withPromoted(predicate: string, { kind, rules, ordered = false }: Promotion): Knowledge {
    const promoted = rules.map(({ head, body, id }, index) => {
      if (getPredicate(head) !== predicate) {
        const message = `A rule about ${getPredicate(head)} cannot be promoted for ${predicate}.`;
        throw new PrecedentError('bad-input', message);
      }
      return interned(this.constants, { head, body, promoted: id ?? String(index + 1) });
    });
    const overrides = new Map(this.overrides);
    if (promoted.length === 0) overrides.delete(predicate);
    else if (kind === 'shortcut') overrides.set(predicate, { shortcuts: promoted });
    else overrides.set(predicate, { parts: promoted, ordered });
    return new Knowledge(this.constants, this.sources, overrides);
  }

  /** The same knowledge with no promoted rules. */
  withoutPromoted(): Knowledge {
    return this.overrides.size === 0
      ? this
      : new Knowledge(this.constants, this.sources, new Map());
  }

  /** Every predicate that has clauses or is declared, in order of first appearance. */
  predicates(): string[] {
    return this.predicatesInAllScopes().filter((predicate) => !isScoped(predicate));
  }

  /** Also the scoped predicates, which only the rules of their own scope may call. */
  predicatesInAllScopes(): string[] {
    return [...this.definitions().keys()];
  }

  has(predicate: string): boolean {
    return this.definitions().has(predicate);
  }

  /** Whether the predicate has clauses here. If so, they hide any built-in of its name. */
  defines(predicate: string): boolean {
    return (this.definition(predicate)?.parts.length ?? 0) > 0;
  }

  definition(predicate: string): Definition | undefined {
    return this.definitions().get(predicate);
  }

  /** Whether no clause of the predicate has a body. Its facts may have variables. */
  isDefinedByFacts(predicate: string): boolean {
    const parts = this.definition(predicate)?.parts;
    return parts?.every((part) => isFactBlock(part) || part.body.length === 0) ?? false;
  }

  /** The facts of a predicate that ground facts alone define. */
  relation(predicate: string): FactRelation | undefined {
    const known = this.relations.get(predicate);
    if (known) return known;
    const parts = this.definition(predicate)?.parts;
    if (!parts?.every(isFactBlock)) return undefined;
    const blocks = parts.map((part) => part.facts);
    const relation = FactRelation.concatenate(splitPredicate(predicate).arity, blocks);
    this.relations.set(predicate, relation);
    return relation;
  }

  /** The facts and rules that define a predicate, in order, made as they are asked for. */
  *clauses(predicate: string): Generator<SourceRule> {
    for (const part of this.definition(predicate)?.parts ?? []) {
      yield* expandPart(this.constants, predicate, part);
    }
  }

  /** The clauses of a predicate that have a body. */
  rules(predicate: string): SourceRule[] {
    const parts = this.definition(predicate)?.parts ?? [];
    return parts.filter((part): part is SourceRule => !isFactBlock(part) && part.body.length > 0);
  }

  count(predicate: string): { facts: number; rules: number } {
    const count = { facts: 0, rules: 0 };
    for (const part of this.definition(predicate)?.parts ?? []) {
      if (isFactBlock(part)) count.facts += part.facts.size;
      else count[part.body.length === 0 ? 'facts' : 'rules']++;
    }
    return count;
  }

  /** For reading queries and writing answers. Undefined means the standard ones. */
  get operators(): Operators | undefined {
    return operatorsAfter(this.sources);
  }

  get templates(): Template[] {
    return this.sources.flatMap((source) => source.templates ?? []);
  }

  get warnings(): Problem[] {
    return this.sources.flatMap((source) => source.problems ?? []);
  }

  private positionOf(name: string | undefined): number {
    const found = name === undefined ? -1 : this.sources.findIndex((one) => one.name === name);
    return found < 0 ? this.sources.length : found;
  }

  private definitions(): Map<string, Definition> {
    return (this.cachedDefinitions ??= collectDefinitions(this.sources, this.overrides));
  }
}

function operatorsAfter(sources: readonly Source[]): Operators | undefined {
  return sources.findLast((source) => source.operators)?.operators;
}

function collectDefinitions(
  sources: readonly Source[],
  overrides: ReadonlyMap<string, Override>,
): Map<string, Definition> {
  const lists = new Map<string, (readonly DefinitionPart[])[]>();
  const add = (predicate: string, parts: readonly DefinitionPart[] = []) =>
    lists.get(predicate)?.push(parts) ?? lists.set(predicate, [parts]);
  const tabled = new Set(sources.flatMap((source) => source.tabled ?? []));
  for (const source of sources) {
    for (const [predicate, parts] of source.parts) add(predicate, parts);
    for (const predicate of source.dynamic ?? []) add(predicate);
  }
  for (const predicate of [...tabled, ...overrides.keys()]) add(predicate);

  const definitions = new Map<string, Definition>();
  for (const [predicate, list] of lists) {
    const override = overrides.get(predicate);
    definitions.set(predicate, {
      predicate,
      parts: override?.parts ?? (list.length === 1 ? list[0]! : list.flat()),
      shortcuts: override?.shortcuts ?? [],
      ordered: override?.ordered ?? false,
      tabled: tabled.has(predicate),
    });
  }
  return definitions;
}
