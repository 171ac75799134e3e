/** What the reader knows at one point of a conjunction, and what it has made of each goal. */
import type { Term } from '@/server/logic/term';
import { findColumn, type ColumnSchema, type Schema } from '../../schema/schema';
import type { Condition, Link, Subject, SummarySubject } from '../condition';
import type { PlainTest } from '../plain-tests';
import { hasManyValues } from '../subjects';

/** What a variable stands for. */
export type VariableMeaning =
  | { readonly kind: 'subject'; readonly subject: Subject }
  /** The list that `findall/3` made of linked rows, or of one of their columns. */
  | { readonly kind: 'list'; readonly rows: Omit<SummarySubject, 'summary'> }
  | { readonly kind: 'rank'; readonly subject: Subject; readonly order: Term };

export type Meaning =
  | { readonly kind: 'definition'; readonly variable: string; readonly value: VariableMeaning }
  | { readonly kind: 'test'; readonly subject: Subject; readonly test: PlainTest }
  | { readonly kind: 'condition'; readonly condition: Condition }
  /** `number(X)`, which lets later goals compare a column that also holds words. */
  | { readonly kind: 'number-check'; readonly variable: string };

/** One goal, or the goals about one linked row, with what they mean. */
export interface Reading {
  readonly meaning: Meaning;
  readonly goals: readonly Term[];
  readonly indexes: readonly number[];
  /** The earlier readings that this one uses, and which hold whenever it does. */
  readonly needs: readonly Reading[];
  /** How many goals it stands for once every variable is replaced by its definition. */
  readonly size: number;
}

export interface ReadBody {
  readonly conditions: Condition[];
  readonly goalIndexes: number[][];
  /** Every reading that the conditions need, those of the conjunctions around them included. */
  readonly needs: ReadonlySet<Reading>;
}

export interface ReadingContext {
  readonly schema: Schema;
  /** Whether a library predicate such as `member/2` has its usual meaning. */
  readonly isStandard: (predicate: string) => boolean;
  /** Reads a conjunction inside a goal. Undefined if a plain goal there needs a value from outside. */
  readonly readInner: (
    goals: readonly Term[],
    outer: VariableScope,
    row?: string,
  ) => ReadBody | undefined;
  /** Reads the goals about a linked row. Undefined as soon as one of them is a plain goal. */
  readonly readFilter: (
    goals: readonly Term[],
    outer: VariableScope,
    row: string,
  ) => ReadBody | undefined;
}

export class VariableScope {
  /** The variables of the head and of the goals so far. */
  readonly seen: Set<string>;
  readonly definitions: Map<string, Reading>;
  /** The variables whose definitions cannot be moved to this point, as past a cut. */
  readonly closed: Set<string>;
  /** The readings of this conjunction since its last cut. */
  recent: Reading[] = [];
  /** Gathers the `needs` of the goal that is being read. */
  needs: Reading[] = [];
  readonly depth: number;

  constructor(
    readonly context: ReadingContext,
    known: Iterable<string>,
    outer?: VariableScope,
  ) {
    this.seen = new Set([...(outer?.seen ?? []), ...known]);
    this.definitions = new Map(outer?.definitions);
    this.closed = new Set(outer?.closed);
    this.depth = outer ? outer.depth + 1 : 0;
    for (const name of this.definitions.keys()) if (this.isMany(name)) this.closed.add(name);
  }

  get schema(): Schema {
    return this.context.schema;
  }

  /** The name of a variable that nothing has mentioned yet. */
  freshName(term: Term | undefined): string | undefined {
    return term?.kind === 'variable' && !this.seen.has(term.name) ? term.name : undefined;
  }

  /** Whether the variable stands for one of several values, such as a member of a set. */
  isMany(name: string): boolean {
    const meaning = this.definitions.get(name)?.meaning;
    const value = meaning?.kind === 'definition' ? meaning.value : undefined;
    return value?.kind === 'subject' && hasManyValues(value.subject, this.schema);
  }

  useValue(term: Term): VariableMeaning | undefined {
    if (term.kind !== 'variable' || this.closed.has(term.name)) return undefined;
    const reading = this.definitions.get(term.name);
    if (reading?.meaning.kind !== 'definition') return undefined;
    this.needs.push(reading);
    return reading.meaning.value;
  }

  /** The subject that a variable stands for. Most tests cannot be said of one member of a set. */
  useSubject(term: Term, mayBeMany = false): Subject | undefined {
    const value = this.useValue(term);
    if (value?.kind !== 'subject') return undefined;
    return mayBeMany || !hasManyValues(value.subject, this.schema) ? value.subject : undefined;
  }

  /** The row that a variable stands for, as a variable of the rule and the links from it. */
  useRow(term: Term): { row: string; links: readonly Link[] } | undefined {
    if (term.kind !== 'variable' || !this.seen.has(term.name)) return undefined;
    if (!this.definitions.has(term.name)) return { row: term.name, links: [] };
    const subject = this.useSubject(term);
    if (subject?.kind !== 'column' || !this.findLink(subject.column)) return undefined;
    const link = { column: subject.column, direction: 'to' } as const;
    return { row: subject.row, links: [...subject.links, link] };
  }

  /** Makes the latest reading that fits a need of the goal being read, and tells if there is one. */
  useRecent(fits: (reading: Reading) => boolean): boolean {
    const found = this.recent.findLast(fits);
    if (found) this.needs.push(found);
    return found !== undefined;
  }

  /** Takes apart a goal of the form `column(Row, Value)`. */
  readFetch(goal: Term): { column: ColumnSchema; row: Term; value: Term } | undefined {
    if (goal.kind !== 'compound' || goal.args.length !== 2) return undefined;
    const column = findColumn(this.schema, goal.name)?.column;
    return column && { column, row: goal.args[0]!, value: goal.args[1]! };
  }

  isCalculated(predicate: string): boolean {
    return findColumn(this.schema, predicate)?.column.formula !== undefined;
  }

  findLink(predicate: string): string | undefined {
    const column = findColumn(this.schema, predicate)?.column;
    return column?.type === 'set' ? undefined : column?.link;
  }
}
