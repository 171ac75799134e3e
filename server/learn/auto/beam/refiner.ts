import { BitSet } from '../../coverage/bit-set';
import type { BeamLimits, Objective } from './beam';
import { SplitFinder, testOfCut } from '../refinements/thresholds';
import { orderConditions, copyPartialRule, type PartialRule } from './partial-rule';
import type { Branch, Refinements, TupleFrame, RankedColumn, RowTest } from '../refinements/frame';
import { BITS_PER_RULE } from '../rule';
import type { SearchSpace } from '../refinements/search-space';
import { ExampleCounter } from './example-counter';
import { valueBits } from '../refinements/vocabulary';

/** A partial rule with one more test, not yet built. */
export interface Extension extends Pick<
  PartialRule,
  'positives' | 'negatives' | 'bits' | 'length' | 'identity'
> {
  readonly parent: PartialRule;
  readonly test: () => RowTest;
}

export interface ExtensionScorer {
  /** The objectives by which the best thresholds of a numeric variable are picked. */
  readonly scores: readonly Objective[];
  isHopeful(positives: number, bits: number): boolean;
  judge(offer: Extension): void;
}

/**
 * One frame is built for all partial rules if it has at most this many times the rows that a single
 * rule needs.
 */
const SHARING = 8;
const SMALL_FRAME = 2_000;

/** Offers every way of adding one test to a partial rule, with whatever binders the test needs. */
export class Refiner {
  /**
   * The steps that are left for building new frames. Frames that already exist can always be used.
   */
  allowance = 0;
  private readonly cuts = new SplitFinder();
  private readonly positive = new ExampleCounter();
  private readonly negative = new ExampleCounter();
  private readonly labelled = new WeakMap<TupleFrame, BitSet>();

  constructor(
    private readonly space: SearchSpace,
    private readonly label: number,
    private readonly effort: BeamLimits,
    private readonly judge: ExtensionScorer,
  ) {}

  start(examples: BitSet): PartialRule {
    const frame = this.space.root;
    const rows = this.space.rowsOf(examples);
    const positives = rows.countShared(this.positiveRows(frame));
    const negatives = rows.count() - positives;
    return copyPartialRule({
      frame,
      rows,
      tests: [],
      binders: new Set(),
      finished: [],
      positives,
      negatives,
      bits: BITS_PER_RULE,
      length: 0,
      identity: 0,
      skeleton: 0,
    });
  }

  accept({ parent, test: build, ...totals }: Extension): PartialRule {
    const test = build();
    return copyPartialRule(parent, {
      ...totals,
      rows: parent.rows.and(test.rows),
      tests: [...parent.tests, test],
      binders: new Set([...parent.binders, ...test.needs]),
    });
  }

  refine(partial: PartialRule, looksAhead: boolean): void {
    const { frame } = partial;
    const { meter } = this.space.coverage;
    if (!frame.hasInherited) meter.spend((frame.size * frame.choices.tests.length) >> 2);
    this.offerTests(partial, frame.choices, true);
    if (!looksAhead) return;
    const { root } = this.space;
    const apart = frame.choices.branches.filter((branch) => {
      const isFromHead = frame !== root && root.own.branches.includes(branch);
      const isAlike = () =>
        frame.binders.some(({ relation }) => relation === branch.condition.relation);
      const isTied =
        (!isFromHead || this.effort.tiesAllBranches || isAlike()) && this.follow(partial, branch);
      return isFromHead && !isTied;
    });
    if (apart.length === 0) return;
    // Without the product of their rows, a branch cannot be tied to the earlier ones, but it is cheap.
    const finished = this.finish(partial);
    for (const branch of apart) this.follow(finished, branch);
  }

  /**
   * Offers the tests behind a branch. Returns false if its frame would take too many rows or steps
   * to build.
   */
  private follow(partial: PartialRule, branch: Branch): boolean {
    const { frame, rows } = partial;
    const unmet = branch.needs.filter((binder) => !partial.binders.has(binder));
    const bits = partial.bits + frame.bitsOf(unmet) + branch.condition.bits + 1;
    if (unmet.length >= this.effort.lookahead || !this.judge.isHopeful(partial.positives, bits))
      return true;
    const child = frame.children.get(branch) ?? this.build(partial, branch);
    if (!child) return false;
    this.space.coverage.meter.spend(child.size >> 2);
    const moved = copyPartialRule(partial, {
      frame: child,
      rows: child.lift(rows),
      identity: partial.identity + branch.id,
      skeleton: partial.skeleton + (branch.condition.relation.id + 1) ** 3,
    });
    this.offerTests(moved, child.own, false);
    // "Another one that is blue" takes two tests, neither of which excludes anything alone.
    const { another } = child;
    if (
      another &&
      another.needs.every((binder) => partial.binders.has(binder) || binder >= frame.binders.length)
    ) {
      const apart = this.offerOf(
        moved,
        partial.positives,
        partial.negatives,
        another,
        () => another,
      );
      this.offerTests(this.accept(apart), child.own, false);
    }
    for (const next of child.own.branches) this.follow(moved, next);
    return true;
  }

  private build(
    { frame, rows, positives, negatives }: PartialRule,
    branch: Branch,
  ): TupleFrame | undefined {
    const { space, effort } = this;
    const { meter } = space.coverage;
    const needed = rows.count() * branch.fanOut;
    const isFirst = !frame.parent && branch.needs.length === 0;
    if (
      meter.stopped ||
      (!isFirst &&
        (this.allowance <= 0 || needed > effort.rowsPerExample * (positives + negatives)))
    )
      return undefined;
    const before = meter.steps;
    const isShared =
      !frame.parent || frame.size * branch.fanOut <= Math.max(SMALL_FRAME, SHARING * needed);
    const child =
      (isShared ? space.sharedChild(frame, branch) : undefined) ?? space.child(frame, branch, rows);
    this.allowance -= meter.steps - before;
    return child;
  }

  /**
   * Moves a partial rule back to the root frame, so that its next branch is independent of its
   * earlier ones.
   */
  private finish(partial: PartialRule): PartialRule {
    const { coverage, root } = this.space;
    const examples = BitSet.of(
      coverage.all.size,
      partial.rows.members().map((row) => partial.frame.example[row]!),
    );
    const finished = orderConditions(partial, coverage.head.length);
    return copyPartialRule(partial, {
      frame: root,
      rows: this.space.rowsOf(examples),
      tests: [],
      binders: new Set(),
      finished,
    });
  }

  private offerTests(
    partial: PartialRule,
    { tests, scales }: Refinements,
    mustExclude: boolean,
  ): void {
    const { frame } = partial;
    const { judge } = this;
    const labelled = this.positiveRows(frame);
    const positive = this.positive.load(frame, partial.rows, labelled, 'in');
    const negative = this.negative.load(frame, partial.rows, labelled, 'out');
    let steps = 50 + 2 * labelled.words.length;
    for (const test of tests) {
      const positives = positive.count(test.rows);
      steps += 2 + (positive.length >> 1);
      if (!judge.isHopeful(positives, partial.bits + test.bits)) continue;
      const negatives = negative.count(test.rows);
      steps += 10 + (negative.length >> 1);
      // A test that excludes no example may still narrow down a variable for the next test.
      if (mustExclude && negatives === partial.negatives && negative.isWithin(test.rows)) continue;
      this.offer(partial, positives, negatives, test, () => test);
    }
    if (scales.length > 0) {
      const sides = { positive: positive.rows(), negative: negative.rows() };
      for (const scale of scales) steps += this.offerCuts(partial, scale, sides);
    }
    this.space.coverage.meter.spend(steps);
  }

  private offerCuts(
    partial: PartialRule,
    scale: RankedColumn,
    sides: { positive: Int32Array; negative: Int32Array },
  ): number {
    const { frame } = partial;
    const { vocabulary, coverage } = this.space;
    const { type, needs } = frame.variables[scale.variable]!;
    const bounds = vocabulary.bounds.get(type)!;
    const bits = 1 + Math.log2(scale.numbers.length - 1) + valueBits(vocabulary, needs);
    const scores = this.judge.scores.map(
      (score) => (p: number, n: number) => score(p, n, partial.bits + bits),
    );
    for (const [which, bound] of bounds.entries()) {
      for (const cut of this.cuts.best(frame, scale, sides, bound, scores)) {
        const id =
          Math.imul(
            Math.imul(scale.variable * 4 + which + 1, 0x85ebca6b) ^ cut.inside,
            0x9e3779b1,
          ) >>> 4;
        let test: RowTest | undefined;
        const build = () =>
          (test ??= testOfCut(frame, scale, cut, bound, coverage.values, { id, bits }));
        this.offer(partial, cut.positives, cut.negatives, { id, bits, needs, length: 1 }, build);
      }
    }
    return bounds.length * (50 + sides.positive.length + sides.negative.length);
  }

  private offer(
    parent: PartialRule,
    positives: number,
    negatives: number,
    summary: Omit<RowTest, 'rows' | 'conditions'>,
    test: () => RowTest,
  ): void {
    const offer = this.offerOf(parent, positives, negatives, summary, test);
    if (offer.length <= this.effort.maxConditions) this.judge.judge(offer);
  }

  private offerOf(
    parent: PartialRule,
    positives: number,
    negatives: number,
    summary: Omit<RowTest, 'rows' | 'conditions'>,
    test: () => RowTest,
  ): Extension {
    let bits = parent.bits + summary.bits;
    let length = parent.length + summary.length;
    for (const binder of summary.needs) {
      if (parent.binders.has(binder)) continue;
      bits += parent.frame.binders[binder]!.bits;
      length++;
    }
    const identity = parent.identity + summary.id;
    return { parent, test, positives, negatives, bits, length, identity };
  }

  /**
   * The rows of the positive examples. They are one range, because every frame is sorted by label.
   */
  private positiveRows(frame: TupleFrame): BitSet {
    let rows = this.labelled.get(frame);
    if (rows) return rows;
    const { examples } = this.space.coverage.task;
    const firstBelow = (label: number) => {
      let [low, high] = [0, frame.size];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (examples[frame.example[middle]!]!.label < label) high = middle;
        else low = middle + 1;
      }
      return low;
    };
    rows = new BitSet(frame.size);
    rows.addRange(firstBelow(this.label + 1), firstBelow(this.label));
    this.labelled.set(frame, rows);
    return rows;
  }
}
