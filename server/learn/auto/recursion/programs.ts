import { BitSet } from '../../coverage/bit-set';
import type { Coverage } from '../../coverage/coverage';
import { POSITIVE } from '../../task';

import { BITS_PER_RULE, type CandidateRule } from '../rule';
import { ClassProblem } from '../rule-sets/rule-set';
import { merit } from '../rule-sets/criteria';
import { Shortlist } from '../beam/shortlist';
import { Bodies, type Body } from './bodies';
import { Bases, Interpreter, compileOutputs, type Answers } from './interpreter';
import { TRIAL, type SampleCase, type RecursionProblem } from './problem';

interface RecursiveProgram {
  readonly bases: readonly Body[];
  readonly steps: readonly Body[];
  readonly isCyclic: boolean;
  readonly bits: number;
  /** This is measured on the sample, not on all the examples. */
  readonly errors: number;
  readonly merit: number;
  readonly identity: number;
}

/** The most goals in a recursive clause and in a base clause, stage by stage. */
const STAGES = [
  [3, 2],
  [3, 3],
  [4, 3],
  [5, 3],
  [6, 3],
] as const;
/** Longer bases are too many to try with every step. They are tried once, with short steps and the best. */
const LONG_BASE = { goals: 4, afterStage: 1, shortStep: 2, steps: 1e8 };
/** A flawless program with more clauses than this may only have memorised the examples. */
const USUAL_CLAUSES = 3;
const MOST_BASES = 1_500;
const MOST_STEPS = 3;
/** How many of the best programs are extended with a further recursive clause. */
const PARTNERS = 12;
/** Until recursive clauses of this size have been tried, a better program may well be found. */
const USUAL_STEP = 4;
const GOOD_ENOUGH = 0.85;
const TABLING_BITS = 6;

/**
 * Searches for programs with linear recursion, smallest first. Each is run as Prolog would run it,
 * so the examples need not include the calls on the way down, and a program that loops is refused.
 */
export class ProgramSearch {
  private readonly best = new Shortlist<RecursiveProgram>(PARTNERS);
  private readonly problem: ClassProblem;
  private readonly bodies: Bodies;
  private made = 0;

  constructor(
    private readonly coverage: Coverage,
    private readonly setting: RecursionProblem,
    weight: number,
    private readonly isSpent: () => boolean,
  ) {
    const { positives, negatives, signature, operations } = setting;
    const isPositive = new BitSet(positives.length + negatives.length);
    isPositive.addRange(0, positives.length);
    this.problem = new ClassProblem(
      coverage,
      POSITIVE,
      isPositive,
      isPositive.complement(),
      weight,
    );
    this.bodies = new Bodies(signature, operations, coverage.meter, isSpent);
  }

  /** The best programs, of rules that take no more than `ceiling` bits. */
  run(maxConditions: number, ceiling: number): readonly RecursiveProgram[] {
    const starts = this.setting.positives.slice(-2 * TRIAL).map(({ inputs }) => inputs);
    const candidates: Body[] = [];
    let bases = new Bases([], this.coverage.meter);
    let ending: Body[] = [];
    let [stepSize, baseSize, before] = [0, 0, Infinity];
    let hasTriedLongBases =
      this.coverage.task.bias.recursion !== true || maxConditions < LONG_BASE.goals;
    for (const [stage, [mostInStep, mostInBase]] of STAGES.entries()) {
      if (stepSize >= maxConditions) break;
      if (baseSize < mostInBase) {
        while (baseSize < Math.min(mostInBase, maxConditions)) {
          this.bodies.visit(
            ++baseSize,
            undefined,
            (body) => this.isPlausible(body) && candidates.push(body),
          );
        }
        bases = new Bases(candidates.slice(0, MOST_BASES), this.coverage.meter);
        ending = ending.filter((step) => this.attempt([step], bases));
      }
      while (stepSize < Math.min(mostInStep, maxConditions) && !this.isSolved) {
        this.bodies.visit(++stepSize, starts, (step) => {
          if (step.bits < ceiling && this.attempt([step], bases)) ending.push(step);
        });
      }
      this.combine(ending, bases);
      if (!hasTriedLongBases && (this.isSolved ? this.isPatchy : stage >= LONG_BASE.afterStage)) {
        hasTriedLongBases = true;
        this.tryLongBases(ending, baseSize);
      }
      // With noise no program is flawless, so one that explains much and is not bettered will do.
      const least = Math.min(...this.best.items.map((program) => program.merit));
      const isGoodEnough = least === before && least < GOOD_ENOUGH * this.problem.labelBits;
      if (this.isSolved || this.isSpent() || isGoodEnough) break;
      if (mostInStep >= USUAL_STEP) before = least;
    }
    return this.best.items;
  }

  private get isSolved(): boolean {
    return this.best.items[0]?.errors === 0;
  }

  private get isPatchy(): boolean {
    const { bases, steps } = this.best.items[0]!;
    return bases.length + steps.length > USUAL_CLAUSES;
  }

  private tryLongBases(ending: readonly Body[], triedSize: number): void {
    const { meter } = this.coverage;
    const end = meter.steps + LONG_BASE.steps;
    const steps = new Set([
      ...ending.filter(({ goals }) => goals.length <= LONG_BASE.shortStep),
      ...this.best.items.flatMap((program) => program.steps),
    ]);
    const isDone = () => meter.steps > end || this.isSpent() || (this.isSolved && !this.isPatchy);
    let batch: Body[] = [];
    const tryBatch = () => {
      const bases = new Bases(batch, meter);
      for (const step of steps) if (!isDone()) this.attempt([step], bases);
      batch = [];
    };
    const bodies = new Bodies(this.setting.signature, this.setting.operations, meter, isDone);
    for (let size = triedSize + 1; size <= LONG_BASE.goals; size++) {
      bodies.visit(size, undefined, (body) => {
        if (this.isPlausible(body) && batch.push(body) === MOST_BASES) tryBatch();
      });
      tryBatch();
    }
  }

  /** Adds recursive clauses to the best programs, for as long as that gives a better one. */
  private combine(steps: readonly Body[], bases: Bases): void {
    for (let size = 1; size < MOST_STEPS && !this.isSolved; size++) {
      for (const program of this.best.items.filter((each) => each.steps.length === size)) {
        for (const step of steps) {
          if (this.isSpent()) return;
          if (!program.steps.includes(step)) this.attempt([...program.steps, step], bases, true);
        }
        if (this.isSolved) return;
      }
    }
  }

  /** A base clause may fit no example at all, but must not be wrong more often than it is right. */
  private isPlausible(body: Body): boolean {
    const { positives, negatives, isFunction } = this.setting;
    const run = compileOutputs(body, this.coverage.meter);
    let balance = 0;
    for (const [at, { inputs, output }] of [...positives, ...negatives].entries()) {
      const outputs = run(inputs);
      if (!outputs) return false;
      if (outputs.includes(output)) balance += at < positives.length ? 1 : -3;
      else if (isFunction && outputs.length > 0 && at < positives.length) balance--;
      if (balance < -TRIAL && at < positives.length) return false;
    }
    return balance >= 0;
  }

  /** Finds the best bases for some recursive clauses. False if they do not end. */
  private attempt(steps: readonly Body[], bases: Bases, isPromising = false): boolean {
    const { positives, negatives, trial } = this.setting;
    if (this.isSpent()) return false;
    const interpreter = new Interpreter(steps, bases, this.coverage.meter, this.setting);
    const cases = [...positives, ...negatives];
    const isProvenByRecursion = (answers: Answers, { inputs, output }: SampleCase) => {
      const directly = bases.answers(bases.numberOf(inputs), inputs).get(output) ?? 0n;
      return ((answers.get(output) ?? 0n) & ~directly) !== 0n;
    };
    if (!isPromising) {
      const tried = interpreter.solveAll(trial.map(({ inputs }) => inputs));
      if (!tried) return false;
      if (!tried.some((answers, at) => isProvenByRecursion(answers, trial[at]!))) return true;
    }
    const all = interpreter.solveAll(cases.map(({ inputs }) => inputs));
    if (!all) return false;

    const proofs = all.map((answers, at) => answers.get(cases[at]!.output) ?? 0n);
    const useful = proofs.slice(0, positives.length).reduce((union, each) => union | each, 0n);
    const rules = new Map<CandidateRule, Body>();
    for (const [base, digit] of [...useful.toString(2)].reverse().entries()) {
      if (digit === '0') continue;
      const bit = 1n << BigInt(base);
      const covers = BitSet.of(
        cases.length,
        [...cases.keys()].filter((at) => proofs[at]! & bit),
      );
      const strays = this.setting.isFunction
        ? all
            .slice(0, positives.length)
            .filter((answers, at) =>
              [...answers].some(([output, from]) => from & bit && output !== cases[at]!.output),
            ).length
        : 0;
      this.coverage.meter.spend(20 * cases.length);
      rules.set(
        {
          conditions: [],
          key: '',
          covers,
          bits: BITS_PER_RULE + bases.bodies[base]!.bits + (4 * strays) / positives.length,
        },
        bases.bodies[base]!,
      );
    }
    this.offer(steps, rules, interpreter.isCyclic);
    return true;
  }

  private offer(
    steps: readonly Body[],
    rules: ReadonlyMap<CandidateRule, Body>,
    isCyclic: boolean,
  ): void {
    const stepBits = steps.reduce(
      (sum, { bits }) => sum + BITS_PER_RULE + bits,
      isCyclic ? TABLING_BITS : 0,
    );
    let set = this.problem.setOf([
      { conditions: [], key: '', covers: new BitSet(this.problem.examples.size), bits: stepBits },
    ]);
    const chosen: Body[] = [];
    for (;;) {
      const larger = [...rules.keys()]
        .filter((rule) => set.score(rule) > -Infinity)
        .map((rule) => set.with(rule));
      const best = larger.reduce(
        (one, other) => (merit(other) < merit(one) ? other : one),
        larger[0] ?? set,
      );
      // Without negative examples no clause saves bits, and the aim is to cover every positive one.
      const mustPay = chosen.length > 0 && this.setting.negatives.length > 0;
      if (best === set || (mustPay && merit(best) >= merit(set))) break;
      set = best;
      chosen.push(rules.get(set.rules.at(-1)!)!);
    }
    if (chosen.length === 0) return;
    const bits = set.rules.reduce((sum, rule) => sum + rule.bits, 0);
    // Flawless programs come first, and then those that get most right, which are the best to add to.
    const program = {
      bases: chosen,
      steps,
      isCyclic,
      bits,
      errors: set.errors,
      merit: merit(set),
      identity: ++this.made,
    };
    this.best.offer(program, -(set.errors * 4 + set.ruleBits) + (set.errors === 0 ? 1000 : 0));
  }
}
