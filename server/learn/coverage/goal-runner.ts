import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { TupleSet } from '@/server/logic/facts/tuple-set';
import { NO_VALUE } from '@/server/logic/facts/value';
import type { Knowledge } from '@/server/logic/knowledge';
import { Prover } from '@/server/logic/solve';
import { variable, type Term } from '@/server/logic/term';
import type { Meter } from '../meter';
import type { RelationSource } from './relation';
import type { PreparedCall } from './relation-index';
import type { ValueCodec } from './value-codec';

/** What setting up one call costs, in steps of a join. */
const STEPS_PER_CALL = 100;
const STEPS_PER_INFERENCE = 5;
const STEPS_PER_PART = 10;
/** After this many calls that hit a limit, a way of calling a predicate is taken to be endless. */
const PATIENCE = 3;

/** Answers, through the prover, the calls that the fact store cannot. */
export class GoalRunner {
  /** By predicate, the first reason for which a call had no proper answer. */
  readonly faults = new Map<string, string>();
  private prover: Prover | undefined;

  constructor(
    private readonly knowledge: Knowledge,
    readonly values: ValueCodec,
    private readonly meter: Meter,
  ) {}

  prepare(
    { predicate, arity, goal }: RelationSource,
    keyPositions: readonly number[],
  ): PreparedCall {
    const open: Term[] = Array.from({ length: arity }, (_, at) => variable(`Argument${at}`));
    const names = [...open.keys()]
      .filter((at) => !keyPositions.includes(at))
      .map((at) => `Argument${at}`);
    let endless = 0;
    return (key) => {
      if (endless >= PATIENCE) return undefined;
      const args = [...open];
      keyPositions.forEach((position, at) => (args[position] = this.values.term(key[at]!)));
      this.spendOnTerms(key);
      let fault: string;
      try {
        const answers = this.answers(goal(args), names);
        if (typeof answers !== 'string') return answers;
        if (answers === 'endless') endless++;
        fault =
          answers === 'endless' ? 'It does not finish.' : 'It leaves an argument without a value.';
      } catch (error) {
        if (!isPrecedentError(error)) throw error;
        fault = error.message;
      }
      if (!this.faults.has(predicate)) this.faults.set(predicate, fault);
      return undefined;
    };
  }

  /** Copying a term into the prover or out of it takes time by its size. */
  private spendOnTerms(values: Int32Array): void {
    for (const value of values) this.meter.spend(STEPS_PER_PART * this.values.size(value));
  }

  /** The distinct values of the named variables. With no names, one solution is enough. */
  private answers(goal: Term, names: readonly string[]): number[][] | 'endless' | 'unbound' {
    this.prover ??= new Prover(this.knowledge);
    this.meter.spend(STEPS_PER_CALL);
    const search = this.prover.solve(goal, { budget: LIMITS.learningCallSteps });
    const answers: number[][] = [];
    const seen = new TupleSet();
    let solutions = 0;
    try {
      for (const { bindings } of search) {
        if (names.length === 0) return [[]];
        const answer = Int32Array.from(names, (name) =>
          this.values.id(bindings.get(name) ?? variable(name)),
        );
        if (answer.includes(NO_VALUE)) return 'unbound';
        this.spendOnTerms(answer);
        if (++solutions > LIMITS.learningCallAnswers) return 'endless';
        if (seen.add(answer, 0, answer.length) === answers.length) answers.push([...answer]);
      }
      return search.status === 'gave-up' ? 'endless' : answers;
    } finally {
      this.meter.spend(search.steps * STEPS_PER_INFERENCE);
    }
  }
}
