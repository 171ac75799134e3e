/** Gives the evaluator of conditions a case's rows: the facts that it brings, and the stored ones. */
import { NO_VALUE, type Value } from '@/server/logic/facts/value';
import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock } from '@/server/logic/knowledge/source';
import type { Callable, Term } from '@/server/logic/term';
import type { Link } from '@/server/model/conditions/condition';
import type { RowCell, RowReader, StoredValue } from '@/server/model/conditions/row-reader';
import { findColumn, isQuantity, type Schema } from '@/server/model/schema/schema';

/**
 * Thrown where conditions might answer otherwise than their clauses would. That is so for a column
 * that rules define, and for facts that break the schema, such as two amounts for one claim.
 */
export class NeedsProver extends Error {}

export interface Row {
  readonly id: StoredValue;
  /** The id among the knowledge's constants, or `NO_VALUE` if no stored fact can be about it. */
  readonly stored: Value;
  /** The values that the case's own facts give, by column. */
  readonly given: Map<string, Term[]>;
  /** The cells that have been read so far, by the column's slot. Null is a missing value. */
  readonly cells: (RowCell | null)[];
}

/** A whole number that is stored as a float would equal an integer here, but not in Prolog. */
function toStoredValue(term: Term): StoredValue {
  if (term.kind === 'atom') return term.name;
  if (term.kind === 'integer' && typeof term.value === 'number') return term.value;
  if (term.kind === 'float' && Number.isFinite(term.value) && !Number.isInteger(term.value))
    return term.value;
  throw new NeedsProver();
}

export class CaseRows implements RowReader<Row> {
  private rows = new Map<StoredValue, Row>();
  private facts: readonly Callable[] = [];
  private readonly slots = new Map<string, number>();

  /** `calculated` holds the columns whose values come from a formula, and never from a fact. */
  constructor(
    private readonly knowledge: Knowledge,
    private readonly schema: Schema,
    private readonly calculated: ReadonlySet<string>,
  ) {}

  /** Forgets the case before, and returns the row of this one. */
  open(subject: Term, facts: readonly Callable[] = []): Row {
    this.rows = new Map();
    this.facts = facts;
    const own = this.findRow(subject);
    for (const fact of facts) {
      if (fact.kind !== 'compound' || fact.args.length !== 2) continue;
      if (this.calculated.has(fact.name)) throw new NeedsProver();
      const { given } = fact.args[0] === subject ? own : this.findRow(fact.args[0]!);
      const earlier = given.get(fact.name);
      if (earlier) earlier.push(fact.args[1]!);
      else given.set(fact.name, [fact.args[1]!]);
    }
    return own;
  }

  column(predicate: string): (row: Row) => RowCell {
    const { type } = findColumn(this.schema, predicate)!.column;
    const listTerms = this.prepareTerms(predicate);
    const slot = this.slots.get(predicate) ?? this.slots.size;
    this.slots.set(predicate, slot);
    const holdsNumbers = isQuantity(type);
    const read = (row: Row): RowCell | null => {
      const terms = listTerms(row);
      if (terms.length === 0) return null;
      if (type === 'set') return terms.map(toStoredValue);
      const value = toStoredValue(terms[0]!);
      if (terms.length > 1 || (holdsNumbers && typeof value !== 'number')) throw new NeedsProver();
      return value;
    };
    return (row) => {
      const known = row.cells[slot];
      return (known === undefined ? (row.cells[slot] = read(row)) : known) ?? undefined;
    };
  }

  link({ column, direction }: Link): (row: Row) => readonly Row[] {
    if (direction === 'to') {
      const listTerms = this.prepareTerms(column);
      return (row) => {
        const ids = listTerms(row);
        if (ids.length > 1) throw new NeedsProver();
        return ids.map((id) => this.findRow(id));
      };
    }
    const listStored = this.prepareLookUp(column, 1);
    return (row) => {
      const ids = listStored(row);
      for (const fact of this.facts) {
        if (fact.kind !== 'compound' || fact.name !== column || fact.args.length !== 2) continue;
        if (toStoredValue(fact.args[1]!) === row.id) ids.push(fact.args[0]!);
      }
      return ids.map((id) => this.findRow(id));
    };
  }

  /** A row's values in a column. Stored facts come first, as they do for the prover. */
  private prepareTerms(predicate: string): (row: Row) => readonly Term[] {
    const listStored = this.prepareLookUp(predicate, 0);
    return (row) => {
      const given = row.given.get(predicate) ?? [];
      return row.stored === NO_VALUE ? given : listStored(row).concat(given);
    };
  }

  /** The other argument of each stored fact that has the row at this position. */
  private prepareLookUp(predicate: string, position: 0 | 1): (row: Row) => Term[] {
    const { constants } = this.knowledge;
    const parts = this.knowledge.definition(`${predicate}/2`)?.parts;
    if (!parts?.every(isFactBlock)) throw new NeedsProver();
    return ({ stored }) => {
      const found: Term[] = [];
      if (stored === NO_VALUE) return found;
      for (const { facts } of parts) {
        const others = facts.columns[1 - position]!;
        for (const at of facts.index(position).rowsOf(stored))
          found.push(constants.termOf(others[at]!));
      }
      return found;
    };
  }

  private findRow(term: Term): Row {
    const id = toStoredValue(term);
    let row = this.rows.get(id);
    if (!row) {
      row = { id, stored: this.knowledge.constants.find(term), given: new Map(), cells: [] };
      this.rows.set(id, row);
    }
    return row;
  }
}
