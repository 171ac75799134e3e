/**
 * Turns the machine's log into a `Proof`. The log holds only frames and branches: the rest is read
 * off each frame's clause, whose body says what entries to expect next.
 */
import { IntList } from '../facts/int-list';
import { placeOfRow } from '../knowledge/source';
import { restoreLog } from '../prover/derivations';
import type { Machine } from '../prover/machine';
import { CodeRole, type Code } from '../prover/procedure';
import { OBJECT_CELLS, type TermReader } from '../prover/transfer';
import { callable, compound, type Compound, type Term } from '../term';
import { mapLeaves } from '../terms';
import type { Proof } from './proof';
import { readingsOfBody, readingsOfSide, type TermPattern, type GoalReading } from './readings';

const NO_CHILDREN: readonly Proof[] = [];
const NO_BRANCHES: readonly number[] = [];

/** Where the proofs of tabled answers come from. */
interface AnswerProofs {
  /** The start of the derivation to use for this occurrence of an answer. */
  logOf(answer: number): number;
  /** Whether the answer always gets the same proof, which `shared` may then keep. */
  isFixed(answer: number): boolean;
  readonly shared: Map<number, Proof>;
}

/** A place in a log. */
interface Cursor {
  readonly entries: IntList;
  position: number;
}

type Rest = Pick<OpenStep, 'goals' | 'done' | 'after'>;

/** A clause whose body is being read. */
interface OpenStep {
  readonly frame: number;
  readonly code: Code;
  readonly cursor: Cursor;
  /** The goals that are being read, and how many have been. */
  goals: readonly GoalReading[];
  done: number;
  /** The goals that follow, if those being read are inside a branch. */
  after: Rest | undefined;
  /** Where this step's children start among the finished steps. */
  readonly firstChild: number;
  branches: number[] | undefined;
  /** The tabled answer that this step proves, if its proof may be shared. */
  readonly answer: number | undefined;
}

export class ProofReader {
  private readonly open: OpenStep[] = [];
  /** The steps that wait for their parent to be closed. */
  private readonly finished: Proof[] = [];
  private made = 0;

  constructor(
    private readonly machine: Machine,
    private readonly terms: TermReader,
    private readonly answers: AnswerProofs,
  ) {}

  read(entries: IntList): Proof {
    const { open } = this;
    this.readCall({ entries, position: 0 });
    while (open.length > 0) {
      const step = open[open.length - 1]!;
      if (step.done < step.goals.length) this.readGoal(step, step.goals[step.done++]!);
      else if (step.after) ({ goals: step.goals, done: step.done, after: step.after } = step.after);
      else this.close(open.pop()!);
    }
    return this.finished[0]!;
  }

  private readGoal(step: OpenStep, reading: GoalReading): void {
    const { kind } = reading;
    if (kind === 'call') this.readCall(step.cursor);
    else if (kind === 'branch') readBranch(step, reading);
    else this.add(leaf(kind, this.instance(step.frame, step.code, reading.pattern!)));
  }

  private readCall(from: Cursor): void {
    const { machine } = this;
    let cursor = from;
    let frame = cursor.entries.at(cursor.position++) >> 2;
    let code = machine.codeOf(frame);
    let answer: number | undefined;
    if (code.role === CodeRole.Table) {
      answer = machine.argumentAt(frame, code.arity) >> 2;
      const known = this.answers.shared.get(answer);
      if (known) return this.add(known);
      const call = frame;
      cursor = { entries: new IntList(), position: 1 };
      machine.reader.begin(machine.tables.logs.items, this.answers.logOf(answer));
      restoreLog(machine, cursor.entries);
      frame = cursor.entries.at(0) >> 2;
      code = machine.codeOf(frame);
      if (machine.reader.variables.length > 0 && this.specialise(frame, call)) answer = undefined;
    }
    const { block, role } = code;
    if (role === CodeRole.System) return this.add(leaf('builtin', this.goalOf(frame, code)));
    if (block) {
      const place = placeOfRow(block, machine.argumentAt(frame, code.arity) >> 2);
      const goal = this.goalOf(frame, code);
      return this.add({
        kind: 'fact',
        goal,
        children: NO_CHILDREN,
        size: 1,
        source: block.source,
        place,
      });
    }
    const firstChild = this.finished.length;
    this.open.push({
      frame,
      code,
      cursor,
      goals: readingsOfBody(code),
      done: 0,
      after: undefined,
      firstChild,
      branches: undefined,
      answer,
    });
  }

  /**
   * Binds an answer's proof to the values that its caller has since found. Returns true if the
   * proof had any variable to bind.
   */
  private specialise(frame: number, call: number): boolean {
    const { machine } = this;
    const { reader } = machine;
    for (let i = 0; i < machine.codeOf(call).arity; i++) {
      machine.unify(machine.argumentAt(frame, i), machine.argumentAt(call, i));
    }
    const variables = reader.variables.toArray();
    return variables.some((variable) => machine.follow(variable) !== variable);
  }

  private close({ frame, code, firstChild, branches: taken, answer }: OpenStep): void {
    const { role, rule } = code;
    // A chooser is no step of the proof, so its one child takes its place.
    if (role === CodeRole.Chooser) return;
    const { finished } = this;
    const branches = taken ?? NO_BRANCHES;
    const children = new Array<Proof>(finished.length - firstChild);
    let size = 1;
    for (let i = children.length - 1; i >= 0; i--) size += (children[i] = finished.pop()!).size;
    size = Math.min(size, Number.MAX_SAFE_INTEGER);
    let proof: Proof;
    if (role === CodeRole.Query) {
      proof = {
        kind: 'query',
        goal: this.filledIn(frame, code, rule!.body[0]!),
        children,
        size,
        branches,
      };
    } else {
      const { source, place, body } = rule!;
      const kind = body.length === 0 ? 'fact' : 'rule';
      proof = {
        kind,
        goal: this.goalOf(frame, code),
        children,
        size,
        rule,
        branches,
        source,
        place,
      };
    }
    if (answer !== undefined && this.answers.isFixed(answer))
      this.answers.shared.set(answer, proof);
    this.add(proof);
  }

  private add(proof: Proof): void {
    this.machine.afford(++this.made * 2 * OBJECT_CELLS);
    this.finished.push(proof);
  }

  private goalOf(frame: number, { name, arity }: Code): Term {
    const args = new Array<Term>(arity);
    for (let i = 0; i < arity; i++) args[i] = this.terms.term(this.machine.argumentAt(frame, i));
    return callable(name, args);
  }

  private instance(frame: number, code: Code, { term, slot, parts }: TermPattern): Term {
    if (slot >= 0) return this.terms.term(this.machine.cells[frame + slot]!);
    if (!parts) return this.filledIn(frame, code, term);
    const args = new Array<Term>(parts.length);
    for (let i = 0; i < args.length; i++) args[i] = this.instance(frame, code, parts[i]!);
    return compound((term as Compound).name, args);
  }

  private filledIn(frame: number, { slots }: Code, term: Term): Term {
    if (term.kind !== 'compound' && term.kind !== 'variable') return term;
    const { terms, machine } = this;
    return mapLeaves(term, (part) =>
      part.kind === 'variable' ? terms.term(machine.cells[frame + slots.get(part.name)!]!) : part,
    );
  }
}

/** Puts the goals of the side that was taken before those that the step has still to read. */
function readBranch(step: OpenStep, branch: GoalReading): void {
  const { cursor, goals, done, after } = step;
  const side = (cursor.entries.at(cursor.position++) >> 2) & 1;
  // The array starts as a literal, because V8 gives an array that is pushed to room for 17 items,
  // and most steps have one branch.
  if (step.branches) step.branches.push(side);
  else step.branches = [side];
  if (done < goals.length) step.after = { goals, done, after };
  step.goals = readingsOfSide(step.code, branch, side);
  step.done = 0;
}

function leaf(kind: Proof['kind'], goal: Term): Proof {
  return { kind, goal, children: NO_CHILDREN, size: 1 };
}
