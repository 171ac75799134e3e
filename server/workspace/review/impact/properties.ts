/** What a further condition of a rule could be about. */
import { NO_VALUE, type Value } from '@/server/logic/facts/value';
import type { Knowledge } from '@/server/logic/knowledge';
import { writeTerm } from '@/server/logic/syntax/write';
import { callable, splitPredicate, type Term, variable } from '@/server/logic/term';
import {
  type Argument,
  areNumbers,
  columnsBehind,
  holdsAny,
  type Slot,
  slotOf,
} from '@/server/workspace/decisions/deciding/fields';
import { valuesTaken } from './witnesses';

/**
 * Of a variable, its own value; or with `given`, whether a predicate holds of it; or with `asked`
 * too, what stands beside it in that argument.
 */
export interface Property {
  readonly subject: string;
  readonly given?: Argument;
  readonly asked?: number;
}

export interface PropertySlot extends Slot {
  /** A rule only tests this argument, as a limit, so it must be given. */
  readonly isInput?: boolean;
}

export const idOf = ({ subject, given, asked }: Property): string =>
  given ? `${subject} ${given.position} ${asked ?? '-'} ${given.predicate}` : subject;

const ROWS_COMPARED = 20;

const keyOf = ({ predicate, position }: Argument) => `${position} ${predicate}`;

function argumentsOf(predicate: string): Argument[] {
  const { arity } = splitPredicate(predicate);
  return Array.from({ length: arity }, (_, position) => ({ predicate, position }));
}

export class Properties {
  private readonly arguments: readonly Argument[];

  /** `witnesses` are values of the rule's variables, and `predicates` those that it may call. */
  constructor(
    private readonly knowledge: Knowledge,
    private readonly witnesses: ReadonlyMap<string, readonly Term[]>,
    predicates: readonly string[],
  ) {
    this.arguments = predicates.flatMap(argumentsOf);
  }

  all(): Property[] {
    return [...this.witnesses].flatMap(([subject, values]) => [
      { subject },
      ...this.takers(values).flatMap((given): Property[] => {
        const others = argumentsOf(given.predicate).filter((one) => keyOf(one) !== keyOf(given));
        return others.length === 0
          ? [{ subject, given }]
          : others.map(({ position }) => ({ subject, given, asked: position }));
      }),
    ]);
  }

  /** The values that it has. None for one that only holds or does not. */
  slotOf({ subject, given, asked }: Property): PropertySlot | undefined {
    const subjects = this.witnesses.get(subject) ?? [];
    if (!given) return slotWith(subjects);
    if (asked === undefined) return undefined;
    const { predicate, position } = given;
    if (this.knowledge.relation(predicate))
      return slotOf(this.knowledge, { predicate, position: asked });
    const open = argumentsOf(predicate).map((_, at): Term => variable(`V${at}`));
    const calls = subjects.length > 0 ? subjects.map((one) => open.with(position, one)) : [open];
    const goals = calls.map((args) => callable(splitPredicate(predicate).name, args));
    const { values, faulted } = valuesTaken(this.knowledge, goals, `V${asked}`);
    return { ...slotWith(values), isInput: faulted && values.length === 0 };
  }

  /** The rule's other variables with which it could be compared. */
  peersOf({ subject, given, asked }: Property, slot: Slot): string[] {
    const isFact = given && asked !== undefined && this.knowledge.relation(given.predicate);
    const own = new Set(slot.values.map((value) => writeTerm(value)));
    const isAlike = (values: readonly Term[]) => {
      if (slot.numeric || areNumbers(values)) return slot.numeric && areNumbers(values);
      return isFact
        ? holdsAny(
            this.knowledge,
            { predicate: given.predicate, position: asked },
            this.stored(values),
          )
        : values.some((value) => own.has(writeTerm(value)));
    };
    return [...this.witnesses].flatMap(([name, values]) =>
      name !== subject && isAlike(values) ? name : [],
    );
  }

  /** The arguments that can take such values. With none to go by, those that take any subject. */
  private takers(values: readonly Term[]): Argument[] {
    const firsts = this.arguments.filter(({ position }) => position === 0);
    // A number is found in any column of amounts by chance, so it counts only as a subject.
    const candidates = areNumbers(values) ? firsts : this.arguments;
    const columns = candidates.filter(({ predicate }) => this.knowledge.relation(predicate));
    const stored = this.stored(values);
    const direct = columns.filter((column) =>
      values.length > 0 ? holdsAny(this.knowledge, column, stored) : column.position === 0,
    );
    // The sample may miss a column that few rows fill, but a fuller column has those rows too.
    const sparse = columns.filter(({ predicate, position }) => {
      const rows = this.knowledge
        .relation(predicate)!
        .columns[position]!.subarray(0, ROWS_COMPARED);
      return direct.some((column) => holdsAny(this.knowledge, column, rows));
    });
    const fitting = new Set([...direct, ...sparse].map(keyOf));
    return candidates.filter(
      (argument) =>
        (values.length === 0 && argument.position === 0) ||
        columnsBehind(this.knowledge, argument).some((column) => fitting.has(keyOf(column))),
    );
  }

  private stored(values: readonly Term[]): Value[] {
    return values
      .map((value) => this.knowledge.constants.find(value))
      .filter((one) => one !== NO_VALUE);
  }
}

function slotWith(values: readonly Term[]): Slot {
  const numeric = areNumbers(values);
  const hasFractions = values.some(({ kind }) => kind === 'float');
  return { numeric, values: numeric ? [] : values, hasFractions };
}
