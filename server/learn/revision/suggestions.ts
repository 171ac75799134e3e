/** New conditions and new rules, which the chosen method finds among the examples that are still wrong. */
import type { Condition } from '@/server/model/conditions/condition';
import { isNumeric, makeKey } from '@/server/model/conditions/subjects';
import { BitSet } from '../coverage/bit-set';
import type { Learned } from '../method';
import { NEGATIVE, POSITIVE, type LearningProblem } from '../task';
import { readsBarredColumn } from './wishes';
import type { RuleTranslator, WorkingCondition, WorkingRule } from './working-rule';

/** Runs the chosen method without a policy. */
export type LearnAfresh = (task: LearningProblem) => Learned;

/** One wrong example is more likely a slip than a missing condition or rule. */
export const FEWEST_TO_EXPLAIN = 2;

const OPPOSITES = new Map(
  (
    [
      ['is', 'is-not'],
      ['one-of', 'none-of'],
      ['at-least', 'below'],
      ['at-most', 'above'],
      ['missing', 'present'],
    ] as const
  ).flatMap(([one, other]): [string, string][] => [
    [one, other],
    [other, one],
  ]),
);

export type Conjunction = readonly WorkingCondition[];

export class Suggestions {
  /** Bodies that may become rules. */
  readonly bodies: Conjunction[] = [];
  /** Conditions that may be added to a rule. Plain goals that share variables come together. */
  readonly additions: Conjunction[] = [];
  private readonly known = new Set<string>();

  constructor(
    private readonly translator: RuleTranslator,
    private readonly learn: LearnAfresh,
  ) {}

  /** Looks for rules that take the examples which gain, and leave those which lose. */
  explain(gains: Float64Array, among: BitSet): void {
    const { task, meter } = this.translator.coverage;
    const chosen = [...among.members()].filter((example) => gains[example] !== 0);
    const [gaining, losing] = [1, -1].map((sign) =>
      chosen.filter((example) => sign * gains[example]! > 0),
    ) as [number[], number[]];
    const question = [gaining, losing].map((side) => BitSet.of(among.size, side).hash()).join();
    const isTooFew = gaining.length < FEWEST_TO_EXPLAIN || losing.length < FEWEST_TO_EXPLAIN;
    if (isTooFew || meter.stopped || !this.isNew(question)) return;

    // The least stake stands for its side, so that a locked rule's cases do not swamp the others.
    const findStake = (side: readonly number[]) =>
      side.reduce((least, example) => Math.min(least, Math.abs(gains[example]!)), Infinity);
    const ratio = findStake(gaining) / findStake(losing);
    // Spoiling alone is no reason to skew the search, which only suggests.
    const isEven = ratio > 0.6 && ratio < 1.6;
    const { rules, helpers = [] } = this.learn({
      ...task,
      classes: undefined,
      bias: { ...task.bias, recursion: false },
      examples: chosen.map((example) => ({
        instance: task.examples[example]!.instance,
        label: gains[example]! > 0 ? POSITIVE : NEGATIVE,
      })),
      wishes: {
        ignoredColumns: task.wishes?.ignoredColumns,
        costs: isEven ? [] : [{ actual: POSITIVE, cost: Math.min(100, Math.max(0.01, ratio)) }],
      },
    });
    for (const { clause } of helpers.length > 0 ? [] : rules) {
      const rule = this.translator.read(clause, false);
      if (rule) this.add(rule);
    }
  }

  add({ conditions }: WorkingRule): void {
    if (conditions.some((one) => readsBarredColumn(this.translator, one))) return;
    const offer = (list: Conjunction[], kind: string, found: Conjunction) => {
      const key = `${kind} ${found.map(({ condition }) => makeKey(condition)).join()}`;
      if (found.length > 0 && this.isNew(key)) list.push(found);
    };
    const isLinked = ({ condition }: WorkingCondition) =>
      this.translator.listOwnVariables(condition).length > 0;
    const linked = conditions.filter(isLinked);
    const parts = [linked, ...conditions.filter((one) => !isLinked(one)).map((one) => [one])];
    offer(this.bodies, 'body', conditions);
    for (const part of [...parts, conditions].filter(({ length }) => length > 0)) {
      offer(this.additions, 'addition', part);
      for (const condition of this.listDenials(part.map((one) => one.condition)))
        offer(this.additions, 'addition', [{ condition }]);
    }
  }

  /** The opposite test comes first, as it reads better. It differs from "not" where a value is missing. */
  private listDenials(conditions: readonly Condition[]): Condition[] {
    const denial: Condition = { kind: 'not', of: conditions };
    const [only] = conditions;
    if (conditions.length > 1 || only?.kind !== 'test') return [denial];
    const kind = OPPOSITES.get(only.test.kind);
    const isSoundToSwap =
      only.subject.kind === 'column' || isNumeric(only.subject, this.translator.schema);
    return kind && isSoundToSwap
      ? [{ ...only, test: { ...only.test, kind } } as Condition, denial]
      : [denial];
  }

  private isNew(key: string): boolean {
    return this.known.size < this.known.add(key).size;
  }
}
