import type { FactRelation } from '@/server/logic/facts/relation';
import { float, integer, type Term } from '@/server/logic/term';
import type { GoalRunner } from './goal-runner';
import { CallIndex, FactIndex, TestIndex, type Index } from './relation-index';

type OrderOperator = '>=' | '=<' | '>' | '<';

export const COMPARISONS: ReadonlyMap<OrderOperator, (left: number, right: number) => boolean> =
  new Map([
    ['>=', (left, right) => left >= right],
    ['=<', (left, right) => left <= right],
    ['>', (left, right) => left > right],
    ['<', (left, right) => left < right],
  ]);

/** Pairs that tell the four comparisons from each other and from successor, divisibility and such. */
const TRIAL_PAIRS = [
  [1, 2],
  [2, 1],
  [2, 2],
  [7, 1000],
  [1000, 7],
  [-3, 4],
  [4, -3],
] as const;

export interface RelationSource {
  readonly predicate: string;
  readonly arity: number;
  /** The goal with these arguments. */
  readonly goal: (args: readonly Term[]) => Term;
  /** The relation's facts, if ground facts alone define it. */
  readonly facts?: FactRelation;
  /** Decides the relation for two bound values without the prover. */
  readonly test?: (left: number, right: number) => boolean;
}

/** Whatever a literal can call: facts, rules, a built-in or any other goal. */
export class CallableRelation {
  readonly predicate: string;
  readonly arity: number;
  readonly goal: RelationSource['goal'];
  readonly facts: FactRelation | undefined;
  private readonly indexes = new Map<string, Index>();
  private knownComparison: OrderOperator | undefined | null = null;

  constructor(
    readonly id: number,
    private readonly source: RelationSource,
    private readonly caller: GoalRunner,
  ) {
    ({ predicate: this.predicate, arity: this.arity, goal: this.goal, facts: this.facts } = source);
  }

  /** Whether the relation can be answered without the prover. */
  get isQuick(): boolean {
    return this.facts !== undefined || this.source.test !== undefined;
  }

  /** The index for calls whose arguments at `keyPositions`, in ascending order, are bound. */
  index(keyPositions: readonly number[]): Index {
    const name = keyPositions.join();
    if (!this.indexes.has(name)) this.indexes.set(name, this.createIndex(keyPositions));
    return this.indexes.get(name)!;
  }

  /**
   * The comparison of numbers that this relation behaves as, such as `>=` for Aleph users'
   * `gteq/2`.
   */
  get comparison(): OrderOperator | undefined {
    if (this.knownComparison === null) this.knownComparison = this.findComparison();
    return this.knownComparison;
  }

  private createIndex(keyPositions: readonly number[]): Index {
    const { facts, arity, source } = this;
    if (facts) return new FactIndex(facts, keyPositions);
    if (source.test && keyPositions.length === 2) return new TestIndex(source.test);
    const free = [...Array(arity).keys()].filter((position) => !keyPositions.includes(position));
    return new CallIndex(arity, free, this.caller.prepare(source, keyPositions));
  }

  private findComparison(): OrderOperator | undefined {
    if (this.arity !== 2 || this.facts) return undefined;
    const index = this.index([0, 1]);
    for (const make of [float, integer]) {
      const answers = TRIAL_PAIRS.map((pair) => {
        const key = Int32Array.from(pair, (number) => this.caller.values.id(make(number)));
        return index.find(key) > 0;
      });
      for (const [name, holds] of COMPARISONS) {
        if (TRIAL_PAIRS.every(([left, right], at) => holds(left, right) === answers[at]))
          return name;
      }
    }
    return undefined;
  }
}
