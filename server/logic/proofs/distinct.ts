/**
 * Enumerates the distinct proofs of a goal, smallest first, even where depth-first search would
 * never end.
 */
import { IntList } from '../facts/int-list';
import { TupleSet } from '../facts/tuple-set';
import type { Knowledge } from '../knowledge';
import { recordDerivation, restoreLog, writeFrame } from '../prover/derivations';
import { isSmall } from '../prover/heap';
import { Frame } from '../prover/layout';
import { Machine, Recording, UNBOUNDED } from '../prover/machine';
import { CodeRole } from '../prover/procedure';
import { getCompiledProgram } from '../prover/program';
import { queryVariables, readAnswer, setBudget, startQuery } from '../prover/query';
import { run } from '../prover/run';
import type { Derivation } from '../prover/tables';
import { TermReader } from '../prover/transfer';
import { Search, type Budget, type ProvedSolution } from '../search';
import type { Term } from '../term';
import { Forest } from './forest';
import type { Proof } from './proof';
import { ProofReader } from './proof-reader';

/**
 * When a round has this many proofs waiting for their turn, it starts again with the tightest
 * bound.
 */
const MOST_WAITING = 2000;

/**
 * Finds proofs from the basic rules of shortcut concepts, because a narrow promoted rule would hide
 * a wider one. Proofs of equal size come in Prolog's order, as far as tabling keeps to it. A proof
 * that rests on its own conclusion, through a tabled predicate, is left out.
 */
export function distinctProofs(
  knowledge: Knowledge,
  goal: Term,
  budget: Budget = {},
): Search<ProvedSolution> {
  const machine = new Machine(getCompiledProgram(knowledge), Recording.All);
  setBudget(machine, budget);
  const solutions = new Deepening(machine, goal).solutions();
  return new Search(machine, goal, () => solutions.next().value ?? undefined);
}

/**
 * Iterative deepening on the size of the proof (Korf 1985). Tables are filled once, whatever the
 * bound. While a round costs little more than the last, the bound grows faster, so that one long
 * proof does not take a round for each of its steps.
 */
class Deepening {
  private readonly forest: Forest;
  private names: string[] = [];
  /** Numbers the derivations by their contents. A proof is a list of these numbers. */
  private readonly identities = new TupleSet();
  private readonly shown = new TupleSet();
  private readonly shared = new Map<number, Proof>();
  /** Every proof smaller than this has been given. */
  private floor = 1;

  constructor(
    private readonly machine: Machine,
    private readonly goal: Term,
  ) {
    this.forest = new Forest(machine);
  }

  *solutions(): Generator<ProvedSolution, undefined> {
    const { machine, forest } = this;
    let slack = 0;
    for (let lastCost = Infinity; this.floor < Infinity;) {
      const before = machine.steps;
      if (!(yield* this.round(Math.min(this.floor + slack, UNBOUNDED)))) {
        [slack, lastCost] = [0, 0];
        continue;
      }
      const cost = machine.steps - before;
      // No derivation that was pruned could have given a proof smaller than this.
      this.floor = machine.leastPruned;
      yield* this.drain(this.floor - 1);
      slack = cost < 2 * lastCost ? 2 * slack + 1 : slack >> 1;
      lastCost = cost;
      forest.clear();
    }
    return undefined;
  }

  /**
   * Searches up to the bound. Returns false if it stopped early because too many proofs were
   * waiting for their turn.
   */
  private *round(bound: number): Generator<ProvedSolution, boolean> {
    const { machine, forest, floor } = this;
    machine.rewind();
    machine.bound = bound;
    this.names = startQuery(machine, this.goal, false);
    while (run(machine)) {
      if (machine.weight > bound) {
        machine.leastPruned = Math.min(machine.leastPruned, machine.weight);
        continue;
      }
      forest.add(recordDerivation(machine, 0, queryVariables(machine)));
      yield* this.drain(floor);
      if (bound > floor && forest.waiting > MOST_WAITING) {
        forest.clear();
        return false;
      }
    }
    return true;
  }

  private *drain(largest: number): Generator<ProvedSolution, void> {
    for (let chosen; (chosen = this.forest.next(largest));) {
      if (this.isNew(chosen)) yield this.read(chosen);
    }
  }

  private isNew(chosen: readonly Derivation[]): boolean {
    const identities = Int32Array.from(chosen, (derivation) => this.identityOf(derivation));
    this.machine.afford(this.shown.cells + this.identities.cells);
    return this.shown.size === this.shown.add(identities, 0, identities.length);
  }

  /**
   * Returns a number that is equal for two derivations which differ only in which of two equal
   * facts they use.
   */
  private identityOf(derivation: Derivation): number {
    const { machine } = this;
    const { top, writer, scratch } = machine;
    const entries = this.restore(derivation);
    scratch.length = 0;
    writer.begin(scratch);
    for (const entry of entries.toArray()) {
      const code = isSmall(entry) ? undefined : machine.codeOf(entry >> 2);
      if (!code) writer.add(entry);
      else if (code.rule?.body.length && code.role !== CodeRole.System)
        writeFrame(machine, entry >> 2);
      else
        for (let i = 0; i < code.arity; i++)
          writer.add(machine.cells[(entry >> 2) + Frame.Arguments + i]!);
    }
    writer.end();
    machine.top = top;
    machine.chargeSize(scratch.length);
    return this.identities.add(scratch.items, 0, scratch.length);
  }

  private restore({ start }: Derivation): IntList {
    const entries = new IntList();
    const { machine } = this;
    machine.reader.begin(machine.tables.logs.items, start);
    restoreLog(machine, entries);
    return entries;
  }

  private read(chosen: readonly Derivation[]): ProvedSolution {
    const { machine, forest } = this;
    const { top } = machine;
    const entries = this.restore(chosen[0]!);
    const variables = machine.reader.next();
    const terms = new TermReader(machine);
    const solution = readAnswer(machine, terms, this.goal, this.names, variables);
    let used = 1;
    const proof = new ProofReader(machine, terms, {
      logOf: (answer) => (forest.onlyDerivationOf(answer) ?? chosen[used++]!).start,
      isFixed: (answer) => forest.onlyDerivationOf(answer) !== undefined,
      shared: this.shared,
    }).read(entries);
    machine.top = top;
    return { ...solution, proof };
  }
}
