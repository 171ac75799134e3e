/** What plain Prolog can say about a rule's variables, told from the values that they take. */
import { NO_VALUE, type Value } from '@/server/logic/facts/value';
import type { Knowledge } from '@/server/logic/knowledge';
import { writeTerm } from '@/server/logic/syntax/write';
import { callable, splitPredicate, type Term, variable } from '@/server/logic/term';
import { isNumber } from '@/server/model/conditions/goals';
import { describeArgument } from '@/server/model/schema/get-schema';
import { holdsDates, isQuantity, type Argument, type Schema } from '@/server/model/schema/schema';
import type { ValueFormat } from '@/server/model/values/quantities';
import { columnsBehind } from '@/server/runtime/cases/fields';
import { findValuesTaken } from './witnesses';

/**
 * Something to ask about the variable `subject`. Alone, it is the variable's own value. With `given`,
 * it is whether a predicate holds with the variable in that argument. With `asked` too, it is the
 * value in that other argument of the predicate.
 */
export interface Property {
  readonly subject: string;
  readonly given?: Argument;
  readonly asked?: number;
}

interface PropertyValues extends ValueFormat {
  /** A rule only tests this argument, as a limit, so it must be given. */
  readonly isInput?: boolean;
}

export const identifyProperty = ({ subject, given, asked }: Property): string =>
  given ? `${subject} ${given.position} ${asked ?? '-'} ${given.predicate}` : subject;

const ROWS_COMPARED = 20;

const identifyArgument = ({ predicate, position }: Argument) => `${position} ${predicate}`;

function listArguments(predicate: string): Argument[] {
  const { arity } = splitPredicate(predicate);
  return Array.from({ length: arity }, (_, position) => ({ predicate, position }));
}

export class Properties {
  private readonly arguments: readonly Argument[];

  /** `witnesses` are values of the rule's variables, and `predicates` those that it may call. */
  constructor(
    private readonly knowledge: Knowledge,
    private readonly schema: Schema,
    private readonly witnesses: ReadonlyMap<string, readonly Term[]>,
    predicates: readonly string[],
  ) {
    this.arguments = predicates.flatMap(listArguments);
  }

  all(): Property[] {
    return [...this.witnesses].flatMap(([subject, values]) => [
      { subject },
      ...this.findTakers(values).flatMap((given): Property[] => {
        const others = listArguments(given.predicate).filter(
          (one) => identifyArgument(one) !== identifyArgument(given),
        );
        return others.length === 0
          ? [{ subject, given }]
          : others.map(({ position }) => ({ subject, given, asked: position }));
      }),
    ]);
  }

  /** What its values are like. It has none if it only holds or fails. */
  describe({ subject, given, asked }: Property, isDate: boolean): PropertyValues | undefined {
    const subjects = this.witnesses.get(subject) ?? [];
    if (!given) return describeTerms(subjects, isDate);
    if (asked === undefined) return undefined;
    const { predicate, position } = given;
    const argument = { predicate, position: asked };
    if (this.knowledge.relation(predicate))
      return describeArgument(this.knowledge, argument, this.schema);
    const open = listArguments(predicate).map((_, at): Term => variable(`V${at}`));
    const calls = subjects.length > 0 ? subjects.map((one) => open.with(position, one)) : [open];
    const goals = calls.map((args) => callable(splitPredicate(predicate).name, args));
    const { values, faulted } = findValuesTaken(this.knowledge, goals, `V${asked}`);
    const isInput = faulted && values.length === 0;
    return { ...describeTerms(values, holdsDates(this.schema, argument)), isInput };
  }

  /** The rule's other variables with which it could be compared. */
  findPeers({ subject, given, asked }: Property, { type, terms = [] }: ValueFormat): string[] {
    const isFact = given && asked !== undefined && this.knowledge.relation(given.predicate);
    const own = new Set(terms.map((value) => writeTerm(value)));
    const isAlike = (values: readonly Term[]) => {
      if (isQuantity(type) || areNumbers(values)) return isQuantity(type) && areNumbers(values);
      return isFact
        ? this.holdsAny({ predicate: given.predicate, position: asked }, this.stored(values))
        : values.some((value) => own.has(writeTerm(value)));
    };
    return [...this.witnesses].flatMap(([name, values]) =>
      name !== subject && isAlike(values) ? name : [],
    );
  }

  /** Whether a fact has one of these values in that argument. */
  private holdsAny({ predicate, position }: Argument, values: Value[] | Int32Array): boolean {
    const index = this.knowledge.relation(predicate)?.index(position);
    return !!index && values.some((value) => index.rowsOf(value).length > 0);
  }

  /** The arguments that can take such values. With none to go by, those that take any subject. */
  private findTakers(values: readonly Term[]): Argument[] {
    const firsts = this.arguments.filter(({ position }) => position === 0);
    // A number is found in any column of amounts by chance, so it counts only as a subject.
    const candidates = areNumbers(values) ? firsts : this.arguments;
    const columns = candidates.filter(({ predicate }) => this.knowledge.relation(predicate));
    const stored = this.stored(values);
    const direct = columns.filter((column) =>
      values.length > 0 ? this.holdsAny(column, stored) : column.position === 0,
    );
    // The sample may miss a column that few rows fill, but a fuller column has those rows too.
    const sparse = columns.filter(({ predicate, position }) => {
      const rows = this.knowledge
        .relation(predicate)!
        .columns[position]!.subarray(0, ROWS_COMPARED);
      return direct.some((column) => this.holdsAny(column, rows));
    });
    const fitting = new Set([...direct, ...sparse].map(identifyArgument));
    return candidates.filter(
      (argument) =>
        (values.length === 0 && argument.position === 0) ||
        columnsBehind(this.knowledge, argument).some((column) =>
          fitting.has(identifyArgument(column)),
        ),
    );
  }

  private stored(values: readonly Term[]): Value[] {
    return values
      .map((value) => this.knowledge.constants.find(value))
      .filter((one) => one !== NO_VALUE);
  }
}

const areNumbers = (values: readonly Term[]) => values.length > 0 && values.every(isNumber);

function describeTerms(terms: readonly Term[], areDates: boolean): ValueFormat {
  if (areNumbers(terms)) return { type: areDates ? 'date' : 'number' };
  const values = terms.map((term) => writeTerm(term, { quoted: false }));
  return { type: 'category', values, terms };
}
