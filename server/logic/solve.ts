import { isPrecedentError } from '@/server/errors';
import type { Knowledge } from './knowledge';
import type { SourceRule } from './knowledge/source';
import { readFirstRule } from './proofs/first-rule';
import type { Proof } from './proofs/proof';
import { ProofReader } from './proofs/proof-reader';
import { Machine, Recording } from './prover/machine';
import { getCompiledProgram } from './prover/program';
import { queryVariables, readAnswer, setBudget, startQuery } from './prover/query';
import { loadQueryFacts, makeRoomForFacts } from './prover/query-facts';
import { run } from './prover/run';
import { TermReader } from './prover/transfer';
import { Search, type Budget, type ProvedSolution, type Solution } from './search';
import type { Callable, Term } from './term';

export type { Budget, GaveUp, ProvedSolution, Search, Solution } from './search';

export interface SolveOptions extends Budget {
  readonly proofs?: boolean;
  /** If false, shortcut concepts are answered from their basic rules alone. */
  readonly shortcuts?: boolean;
  /** The variables whose values are wanted, if not all. The others are not read off the heap. */
  readonly only?: (name: string) => boolean;
  /** Ground facts that hold for this query only, as if they stood in one more source. */
  readonly facts?: readonly Callable[];
  /** Uses no table that an earlier query filled, so the steps are those of a new prover. */
  readonly alone?: boolean;
}

type ProverAnswer = 'yes' | 'no' | 'gave-up';

/**
 * Finds the solutions of a goal. Except for tabled predicates, they come in Prolog's order and with
 * Prolog's repeats.
 */
export function solve(
  knowledge: Knowledge,
  goal: Term,
  options: SolveOptions & { proofs: true },
): Search<ProvedSolution>;
export function solve(knowledge: Knowledge, goal: Term, options?: SolveOptions): Search;
export function solve(knowledge: Knowledge, goal: Term, options: SolveOptions = {}): Search {
  return new Prover(knowledge).solve(goal, options);
}

export function holds(knowledge: Knowledge, goal: Term, options: SolveOptions = {}): ProverAnswer {
  return new Prover(knowledge).holds(goal, options);
}

/**
 * Asks many queries, one at a time, keeping the heap and the tables between them. So a query's steps
 * depend on those before it: for a count to show to people, use `solve`.
 */
export class Prover {
  private machine: Machine | undefined;
  private shortcuts = true;
  private facts: SolveOptions['facts'];
  private answerProofs = new Map<number, Proof>();
  private latest: Search | undefined;
  private earlierSteps = 0;

  constructor(readonly knowledge: Knowledge) {}

  /** The total steps of all this prover's queries. */
  get steps(): number {
    return this.earlierSteps + (this.latest?.steps ?? 0);
  }

  solve(goal: Term, options: SolveOptions & { proofs: true }): Search<ProvedSolution>;
  solve(goal: Term, options?: SolveOptions): Search;
  solve(goal: Term, options: SolveOptions = {}): Search {
    return this.search(goal, options, (machine, names) => {
      const terms = new TermReader(machine);
      const answer = readAnswer(machine, terms, goal, names, queryVariables(machine), options.only);
      if (!options.proofs) return answer;
      const { bindings, steps } = answer;
      return { bindings, goal: answer.goal, steps, proof: this.readProof(machine, terms) };
    });
  }

  holds(goal: Term, options: SolveOptions = {}): ProverAnswer {
    const search = this.search(goal, options, ({ steps }) => ({
      bindings: NO_BINDINGS,
      goal,
      steps,
    }));
    return search.next() ? 'yes' : search.gaveUp ? 'gave-up' : 'no';
  }

  /** The clause that gives a goal's first solution, or from which an uncaught exception came. */
  findRule(goal: Term, options: SolveOptions = {}): SourceRule | undefined {
    let rule: SourceRule | undefined;
    const search = this.search(goal, { ...options, proofs: true }, (machine) => {
      rule = readFirstRule(machine, true);
      return { bindings: NO_BINDINGS, goal, steps: machine.steps };
    });
    try {
      search.next();
    } catch (error) {
      if (!isPrecedentError(error)) throw error;
      return readFirstRule(this.machine!, false);
    }
    return rule;
  }

  private search(
    goal: Term,
    options: SolveOptions,
    read: (machine: Machine, names: readonly string[]) => Solution,
  ): Search {
    const machine = this.machineFor(options);
    let names: string[] | undefined;
    const search: Search = new Search(machine, goal, () => {
      if (this.latest !== search) throw new Error('The prover has since started another search.');
      names ??= startQuery(machine, goal, this.shortcuts);
      return run(machine) ? read(machine, names) : undefined;
    });
    this.earlierSteps = this.steps;
    return (this.latest = search);
  }

  private machineFor(options: SolveOptions): Machine {
    const { proofs = false, shortcuts = true, alone = false } = options;
    const facts = options.facts?.length ? options.facts : undefined;
    const recording = proofs ? Recording.First : Recording.Nothing;
    let { machine } = this;
    const fits =
      machine?.recording === recording &&
      shortcuts === this.shortcuts &&
      facts === this.facts &&
      !(alone && machine.tables.tables.length > 0);
    if (!machine || !fits || machine.spoiled || machine.keptCells > machine.memoryLimit / 4) {
      const knowledge = facts ? makeRoomForFacts(this.knowledge, facts) : this.knowledge;
      machine = this.machine = new Machine(getCompiledProgram(knowledge), recording);
      if (facts) loadQueryFacts(machine, facts);
      this.shortcuts = shortcuts;
      this.facts = facts;
      this.answerProofs = new Map();
    }
    setBudget(machine, options);
    return machine;
  }

  /**
   * Reading a proof is not charged, so that a query takes the same steps with proofs as without.
   */
  private readProof(machine: Machine, terms: TermReader): Proof {
    const { steps, ticks } = machine;
    const logOf = (answer: number) => machine.tables.firstLog.at(answer);
    const answers = { logOf, isFixed: () => true, shared: this.answerProofs };
    const proof = new ProofReader(machine, terms, answers).read(machine.log);
    machine.steps = steps;
    machine.ticks = ticks;
    return proof;
  }
}

const NO_BINDINGS: Solution['bindings'] = new Map();
