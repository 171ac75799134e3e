/** Reads the values of a case, and of the rows that are linked to it, into facts. */
import { PrecedentError } from '@/server/errors';
import { findFactsAbout, findFactsNaming } from '@/server/logic/knowledge/facts-about';
import { atom, type Callable, callable, getArguments, type Term } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import { slugify } from '@/server/model/values/headers';
import { parseTruth } from '@/server/model/values/known-values';
import { readFactValues } from '@/server/model/values/read-value';
import { isMissing, tidy } from '@/server/model/values/spellings';
import { type CaseField, type CaseSchema, describeField, type LinkedTable } from './case-schema';
import { findMeanings, requireKnown, suggestName } from './find-name';
import { namingPlace, writeId } from './places';

type Scalar = string | number | boolean | null | undefined;

/**
 * Values by the predicate or the header of their column, and linked rows by their table's name.
 * Null or absent is a missing value.
 */
export interface RowValues {
  readonly [name: string]: Scalar | readonly Scalar[] | RowValues | readonly RowValues[];
}

interface ValuesReading {
  /** The facts about the case and its linked rows. A missing value states none. */
  readonly facts: Callable[];
  /** The text under the header of the id column, if the values have one. */
  readonly id?: string;
}

const refuse = (message: string) => new PrecedentError('bad-input', message);

const isRow = (given: unknown): given is RowValues =>
  typeof given === 'object' && given !== null && !Array.isArray(given);

export function readValues(schema: CaseSchema, subject: Term, values: RowValues): ValuesReading {
  const reader = new ValuesReader(schema);
  const id = reader.readRow(subject, values);
  return { facts: reader.facts, id };
}

class ValuesReader {
  readonly facts: Callable[] = [];
  private rowsNamed = 0;

  constructor(private readonly schema: CaseSchema) {}

  /** Reads the case, or a row of a linked table. Returns what stands in its id column. */
  readRow(subject: Term, values: RowValues, within?: LinkedTable): string | undefined {
    const [row, table] = within ? [within.rows, within.table] : [this.schema, this.schema.table];
    const start = this.facts.length;
    let id: string | undefined;
    let linkedRows: [LinkedTable, readonly unknown[]][] | undefined;
    for (const name of Object.keys(values)) {
      const given = values[name];
      const parts = (Array.isArray(given) ? given : [given]) as readonly Scalar[];
      const meanings = findMeanings(row, table?.idColumn, name);
      const field = meanings?.fields.find((one) => takes(one, parts.length));
      if (meanings?.linked && (!field || parts.some(isRow)))
        (linkedRows ??= []).push([meanings.linked, given == null ? [] : parts]);
      else if (parts.some(isRow)) throw refuseRows(name, row.linked);
      else if (field) this.facts.push(...readField(field, subject, parts));
      else if (meanings?.isId) id = tidy(parts.join()) || undefined;
      else if (meanings?.isUnread) continue;
      else if (within) throw refuseColumn(name, within, meanings?.fields[0]);
      else this.facts.push(...readField(this.findPredicate(name, parts.length), subject, parts));
    }
    for (const [linked, rows] of linkedRows ?? []) this.readLinked(subject, linked, rows, start);
    return id;
  }

  /** `start` is where the facts about the subject begin. */
  private readLinked(subject: Term, linked: LinkedTable, rows: readonly unknown[], start: number) {
    const { name, table, through, direction } = linked;
    if (!rows.every(isRow)) throw refuse(`${name} holds rows, each with its values by column.`);
    if (direction === 'to' && rows.length > 1)
      throw refuse(`${through.header} names one ${table.noun}, but ${name} has ${rows.length}.`);
    rows.forEach((values, index) => {
      const stated = direction === 'to' ? this.takeLink(subject, through, start) : undefined;
      const row = this.nameRow(subject, linked, stated);
      const ends = direction === 'to' ? [subject, row] : [row, subject];
      this.facts.push(callable(through.name, ends));
      const place = direction === 'to' ? name : `${name}, row ${index + 1}`;
      namingPlace(place, () => this.readRow(row, values, linked));
    });
  }

  /** Takes back the id that the values gave in a column of ids, since the row itself is given too. */
  private takeLink(subject: Term, through: CaseField, start: number): Term | undefined {
    const at = this.facts.findIndex(
      (fact, index) =>
        index >= start && fact.name === through.name && equal(getArguments(fact)[0]!, subject),
    );
    return at < 0 ? undefined : getArguments(this.facts.splice(at, 1)[0]!)[1];
  }

  /**
   * A row is taken just as it is given. It keeps the id by which it is named only if no stored row
   * has that id, since it would otherwise have the stored values as well as its own.
   */
  private nameRow(owner: Term, { table, rows, through }: LinkedTable, stated?: Term): Term {
    const { knowledge } = this.schema;
    const predicates = [...rows.consulted, ...rows.others].map(({ predicate }) => predicate);
    const isFree = (row: Term) =>
      findFactsAbout(knowledge, row, [...predicates, through.predicate]).length === 0 &&
      findFactsNaming(knowledge, row, through.predicate).length === 0;
    if (stated && isFree(stated)) return stated;
    for (;;) {
      const row = atom(`${table.noun} ${++this.rowsNamed} of ${writeId(owner)}`);
      if (isFree(row)) return row;
    }
  }

  /** A name that is no column may still be a predicate of plain Prolog about the case. */
  private findPredicate(given: string, count: number): CaseField {
    const { knowledge, declared, concept } = this.schema;
    const candidates = [given, slugify(given)].flatMap((name) => [
      `${name}/${count + 1}`,
      `${name}/1`,
    ]);
    const predicate = candidates.find((one) => knowledge.has(one)) ?? candidates[0]!;
    requireKnown(knowledge, predicate);
    if (predicate === concept.id) throw refuse(`${given} is the very thing to be decided.`);
    return describeField(knowledge, declared, predicate);
  }
}

const takes = ({ slots }: CaseField, count: number) =>
  slots.length === count || slots[0]?.type === 'set' || (slots.length === 0 && count === 1);

function refuseRows(name: string, linked: readonly LinkedTable[]): PrecedentError {
  const names = linked.map((one) => one.name);
  const known = names.length > 0 ? `Rows can be given for: ${names.join(', ')}.` : 'There is none.';
  return refuse(`${name} is not a linked table. ${known}`);
}

function refuseColumn(name: string, { table, rows }: LinkedTable, field?: CaseField) {
  if (field) return refuse(`${field.header} takes a single value.`);
  const headers = [...rows.consulted, ...rows.others].map(({ header }) => header);
  return refuse(`${table.name} has no column called ${name}.${suggestName(name, headers)}`);
}

/** The facts that the values of one field state about a row. A missing value states none. */
export function readField(
  { name, header, slots }: CaseField,
  subject: Term,
  values: readonly Scalar[],
): Callable[] {
  if (slots.length === 0) {
    const text = tidy(values.join());
    const holds = !isMissing(text) && parseTruth(text);
    if (holds === undefined) throw refuse(`${header} is yes or no, not “${text}”.`);
    return holds ? [callable(name, [subject])] : [];
  }
  if (slots.length === 1) {
    const read = readFactValues(slots[0]!, values.length === 1 ? values[0] : values);
    return read.map((value) => callable(name, [subject, value]));
  }
  const parts = slots.flatMap((slot, index) => readFactValues(slot, values[index]));
  return parts.length === slots.length ? [callable(name, [subject, ...parts])] : [];
}
