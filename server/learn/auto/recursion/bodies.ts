/** Enumerates the bodies of small clauses, each once whatever the order of its goals. */
import type { Value } from '@/server/logic/facts/value';
import type { CallableRelation } from '../../coverage/relation';
import type { Meter } from '../../meter';

/** One way to call a predicate. Without a relation it is the call of the target. */
export interface BodyOperation {
  readonly relation?: CallableRelation;
  readonly types: readonly string[];
  readonly isOutput: readonly boolean[];
  /** A last argument that is always this constant, as in `List = []`. */
  readonly constant?: Value;
  readonly bits: number;
}

/** Variables are numbered as they are bound, the head's inputs first. */
interface OperationCall {
  readonly operation: BodyOperation;
  readonly args: readonly number[];
  /** The variables with lower numbers than this are bound when the call is made. */
  readonly width: number;
  /** Whether this call needs the answer of the recursive call. */
  readonly isAfter: boolean;
}

export interface Body {
  readonly goals: readonly OperationCall[];
  /** The variable that is the head's output, if the head has one. */
  readonly output?: number;
  readonly bits: number;
}

export interface Signature {
  readonly inputs: readonly string[];
  readonly output?: string;
}

/** The values of the variables, for each solution. */
export type SolutionRows = readonly (readonly Value[])[];

/** More than this many solutions for one call make a goal too loose to build on. */
const MOST_SOLUTIONS = 2_000;

/** Runs a goal that is not the recursive call. Undefined if a call faults or has too many solutions. */
export function prepare(
  { operation, args, width }: OperationCall,
  meter: Meter,
): (bindings: SolutionRows) => SolutionRows | undefined {
  const given = [...args.keys()].filter((position) => args[position]! < width);
  const found = [...args.keys()].filter((position) => args[position]! >= width);
  const { relation, constant } = operation;
  const index = relation!.index(constant === undefined ? given : [...given, args.length]);
  const key = new Int32Array(given.length + (constant === undefined ? 0 : 1)).fill(constant ?? 0);
  return (bindings) => {
    const { faults } = index;
    const extended: Value[][] = [];
    for (const values of bindings) {
      for (let at = 0; at < given.length; at++) key[at] = values[args[given[at]!]!]!;
      if (index.find(key) > 0 && found.length === 0) extended.push(values as Value[]);
      for (let at = index.start; at < index.end && found.length > 0; at++) {
        const longer = [...values];
        for (const position of found)
          longer[args[position]!] = index.columns[position]![index.rows[at]!]!;
        extended.push(longer);
      }
      if (extended.length > MOST_SOLUTIONS) break;
    }
    meter.spend(10 * (bindings.length + extended.length));
    return index.faults > faults || extended.length > MOST_SOLUTIONS ? undefined : extended;
  };
}

interface Slot {
  readonly type: string;
  /** A key that says how the variable is computed, and so is the same in every body. */
  readonly origin: string;
  readonly isAfter: boolean;
  /** The goal that binds the variable, or -1 for an input of the head. */
  readonly binder: number;
}

export class Bodies {
  /** Goals are numbered as they are first met, which is after those that bind their inputs. */
  private readonly numbers = new Map<string, number>();
  private readonly widest: number;

  constructor(
    private readonly signature: Signature,
    private readonly operations: readonly BodyOperation[],
    private readonly meter: Meter,
    private readonly isSpent: () => boolean,
  ) {
    this.widest = Math.max(...operations.map(({ types }) => types.length));
  }

  /**
   * Visits each body of `size` goals in which every variable is used. With `starts`, the inputs of
   * some examples, it has one recursive call, which at least one of them reaches.
   */
  visit(size: number, starts: SolutionRows | undefined, onBody: (body: Body) => void): void {
    const slots = this.signature.inputs.map((type, at): Slot => ({
      type,
      origin: `in${at}`,
      isAfter: false,
      binder: -1,
    }));
    const grow = (
      goals: readonly OperationCall[],
      known: readonly Slot[],
      last: number,
      bindings: SolutionRows | undefined,
    ): void => {
      const lacksCall = starts !== undefined && goals.every(({ operation }) => operation.relation);
      const left = size - goals.length - 1;
      for (const [which, operation] of this.operations.entries()) {
        if (operation.relation ? lacksCall && left === 0 : !lacksCall) continue;
        for (const args of argumentChoices(operation, known)) {
          if (this.isSpent()) return;
          this.meter.spend(40);
          const number = this.numberOf(
            `${which}(${args.map((each) => known[each]?.origin).join()})`,
          );
          if (number <= last) continue;
          const isAfter = args.some((each) => known[each]?.isAfter);
          const goal = { operation, args, width: known.length, isAfter };
          const bound = args.flatMap((each, at) =>
            each < known.length
              ? []
              : {
                  type: operation.types[at]!,
                  origin: `${number}.${at}`,
                  isAfter: isAfter || !operation.relation,
                  binder: goals.length,
                },
          );
          const [longer, wider] = [
            [...goals, goal],
            [...known, ...bound],
          ];
          const idle = idleVariables(longer, wider);
          if (idle.length - (this.signature.output ? 1 : 0) > left * this.widest) continue;
          const reached =
            bindings && operation.relation && !isAfter
              ? prepare(goal, this.meter)(bindings)
              : bindings;
          if (bindings && (!reached?.length || repeatsVariable(reached, goal, known))) continue;
          if (left > 0) grow(longer, wider, number, reached);
          else this.finish(longer, wider, idle).forEach(onBody);
        }
      }
    };
    grow([], slots, -1, starts);
  }

  private finish(
    goals: readonly OperationCall[],
    slots: readonly Slot[],
    idle: readonly number[],
  ): Body[] {
    const choices = (type: string) => Math.log2(slots.filter((slot) => slot.type === type).length);
    const bits = goals.reduce(
      (sum, { operation, args, width }) =>
        args.reduce(
          (part, each) => part + (each < width ? choices(slots[each]!.type) : 0),
          sum + operation.bits,
        ),
      0,
    );
    const { output } = this.signature;
    if (!output) return [{ goals, bits }];
    const isIdleBeside = (variable: number) =>
      idle.some(
        (each) =>
          each !== variable &&
          (slots[each]!.binder < 0 || slots[each]!.binder !== slots[variable]!.binder),
      );
    return [...slots.keys()]
      .filter((variable) => slots[variable]!.type === output && !isIdleBeside(variable))
      .map((variable) => ({ goals, output: variable, bits: bits + choices(output) }));
  }

  private numberOf(goal: string): number {
    if (!this.numbers.has(goal)) this.numbers.set(goal, this.numbers.size);
    return this.numbers.get(goal)!;
  }
}

/** An input is a bound variable. An output is a new one or, outside the recursive call, a bound one. */
function argumentChoices(
  { relation, types, isOutput }: BodyOperation,
  slots: readonly Slot[],
): number[][] {
  let choices: number[][] = [[]];
  types.forEach((type, at) => {
    const bound =
      !relation && isOutput[at]
        ? []
        : [...slots.keys()].filter((each) => slots[each]!.type === type);
    choices = choices.flatMap((args) => {
      const fresh = isOutput[at] ? [Math.max(slots.length - 1, ...args) + 1] : [];
      return [...fresh, ...bound.filter((each) => !args.includes(each))].map((each) => [
        ...args,
        each,
      ]);
    });
  });
  const repeatsHead = (args: readonly number[]) =>
    args.filter((_, at) => !isOutput[at]).every((each, at) => each === at);
  return relation ? choices : choices.filter((args) => !repeatsHead(args));
}

/** The head's inputs that no goal uses, and one variable of each goal whose outputs are all unused. */
function idleVariables(goals: readonly OperationCall[], slots: readonly Slot[]): number[] {
  const used = slots.map(() => false);
  for (const { args, width } of goals) for (const each of args) if (each < width) used[each] = true;
  return [...slots.keys()].filter((variable) => {
    const { binder } = slots[variable]!;
    if (binder < 0) return !used[variable];
    const { args, width, operation } = goals[binder]!;
    if (args.some((each, at) => operation.isOutput[at] && each < width)) return false;
    return (
      slots[variable - 1]?.binder !== binder &&
      !slots.some((slot, other) => slot.binder === binder && used[other])
    );
  });
}

/** Whether a goal only computes again a value that the body has, as a step forth and back does. */
function repeatsVariable(
  bindings: SolutionRows,
  { args, width, operation, isAfter }: OperationCall,
  slots: readonly Slot[],
): boolean {
  const fresh = args.filter((each) => each >= width);
  if (fresh.length !== 1 || !operation.relation || isAfter || bindings.length < 3) return false;
  const type = operation.types[args.indexOf(fresh[0]!)];
  return slots.some(
    (slot, other) =>
      slot.type === type && bindings.every((values) => values[other] === values[fresh[0]!]),
  );
}
