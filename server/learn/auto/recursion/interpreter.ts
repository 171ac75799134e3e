import { TupleSet } from '@/server/logic/facts/tuple-set';
import type { Value } from '@/server/logic/facts/value';
import type { Meter } from '../../meter';
import { prepare, type SolutionRows, type Body } from './bodies';
import type { RecursionProblem } from './problem';

/**
 * By output, the base clauses from which it can be derived, one bit each. A clause with one
 * recursive call uses one base clause in each proof, so all bases are tried in a single run.
 */
export type Answers = ReadonlyMap<Value, bigint>;

/** Stands for the output of a head that has none. */
export const HOLDS: Value = 0;

const NONE: Answers = new Map();
const MOST_ANSWERS = 500;

type Stage = (bindings: SolutionRows) => SolutionRows | undefined;

function chain(goals: Body['goals'], meter: Meter): Stage {
  const stages = goals.map((goal) => prepare(goal, meter));
  return (start) => {
    let bindings: SolutionRows | undefined = start;
    for (let at = 0; at < stages.length && bindings?.length; at++) bindings = stages[at]!(bindings);
    return bindings;
  };
}

function include(answers: Map<Value, bigint>, output: Value, bases: bigint): void {
  answers.set(output, (answers.get(output) ?? 0n) | bases);
}

/** The outputs of a body with no recursive call, for given inputs. Undefined if it faults. */
export function compileOutputs(
  { goals, output }: Body,
  meter: Meter,
): (inputs: readonly Value[]) => Value[] | undefined {
  const run = chain(goals, meter);
  return (inputs) =>
    run([inputs])?.map((values) => (output === undefined ? HOLDS : values[output]!));
}

/** Candidate base clauses, and what each gives for the calls that recursion has come to. */
export class Bases {
  private readonly calls = new TupleSet();
  private readonly known: Answers[] = [];
  private readonly runs: ReturnType<typeof compileOutputs>[];

  constructor(
    readonly bodies: readonly Body[],
    meter: Meter,
  ) {
    this.runs = bodies.map((body) => compileOutputs(body, meter));
  }

  numberOf(inputs: readonly Value[]): number {
    return this.calls.add(Int32Array.from(inputs), 0, inputs.length);
  }

  answers(call: number, inputs: readonly Value[]): Answers {
    if (this.known[call]) return this.known[call];
    const answers = new Map<Value, bigint>();
    this.runs.forEach((run, base) =>
      run(inputs)?.forEach((output) => include(answers, output, 1n << BigInt(base))),
    );
    return (this.known[call] = answers);
  }
}

interface RecursiveClause {
  readonly before: Stage;
  readonly inputs: readonly number[];
  readonly result: number | undefined;
  readonly after: Stage;
  readonly output: number | undefined;
}

/** Runs some recursive clauses over all the bases at once, remembering every call. */
export class Interpreter {
  /**
   * Whether a call has led back to itself, so that Prolog would loop unless the target is tabled.
   */
  isCyclic = false;
  private readonly clauses: RecursiveClause[];
  private finished = new Map<number, Answers>();
  private readonly open = new Set<number>();
  /**
   * Where calls form a cycle, these are the answers of the previous round. Rounds go on until
   * nothing changes.
   */
  private earlier = new Map<number, Answers>();

  constructor(
    bodies: readonly Body[],
    private readonly bases: Bases,
    private readonly meter: Meter,
    private readonly limits: Pick<RecursionProblem, 'depth' | 'isFinite' | 'isOversized'>,
  ) {
    this.clauses = bodies.map(({ goals, output }) => {
      const { args, width } = goals.find(({ operation }) => !operation.relation)!;
      const others = goals.filter(({ operation }) => operation.relation);
      return {
        before: chain(
          others.filter(({ isAfter }) => !isAfter),
          meter,
        ),
        inputs: args.filter((each) => each < width),
        result: args.find((each) => each >= width),
        after: chain(
          others.filter(({ isAfter }) => isAfter),
          meter,
        ),
        output,
      };
    });
  }

  /** Answers each call. Returns undefined if any of them does not end or raises an error. */
  solveAll(calls: SolutionRows): Answers[] | undefined {
    for (;;) {
      const all: Answers[] = [];
      for (const inputs of calls) {
        const answers = this.solve(inputs);
        if (!answers) return undefined;
        all.push(answers);
      }
      if (!this.isCyclic || this.isStable()) return all;
      [this.earlier, this.finished] = [this.finished, new Map<number, Answers>()];
    }
  }

  private isStable(): boolean {
    return [...this.finished].every(([call, answers]) =>
      [...answers].every(([output, bases]) => this.earlier.get(call)?.get(output) === bases),
    );
  }

  private solve(inputs: readonly Value[]): Answers | undefined {
    const call = this.bases.numberOf(inputs);
    this.meter.spend(40);
    if (this.finished.has(call)) return this.finished.get(call);
    if (this.open.has(call)) {
      this.isCyclic = true;
      return this.limits.isFinite ? (this.earlier.get(call) ?? NONE) : undefined;
    }
    if (this.open.size >= this.limits.depth || this.meter.stopped) return undefined;
    if (inputs.some(this.limits.isOversized)) return undefined;
    this.open.add(call);
    const answers = new Map<Value, bigint>();
    for (const { before, inputs: passed, result, after, output } of this.clauses) {
      const reached = before([inputs]);
      if (!reached) return undefined;
      for (const values of reached) {
        const below = this.solve(passed.map((each) => values[each]!));
        if (!below) return undefined;
        for (const [answer, bases] of below) {
          if (this.limits.isOversized(answer)) return undefined;
          const returned = [...values];
          if (result !== undefined) returned[result] = answer;
          for (const final of after([returned]) ?? [])
            include(answers, output === undefined ? HOLDS : final[output]!, bases);
        }
      }
    }
    // Last, so that no base is run on the way down a recursion that never ends.
    for (const [answer, bases] of this.bases.answers(call, inputs)) include(answers, answer, bases);
    if (answers.size > MOST_ANSWERS) return undefined;
    this.open.delete(call);
    this.finished.set(call, answers);
    return answers;
  }
}
