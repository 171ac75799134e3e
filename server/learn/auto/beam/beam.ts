import type { BitSet } from '../../coverage/bit-set';
import { orderConditions, countVariables, type PartialRule } from './partial-rule';
import { Refiner, type ExtensionScorer, type Extension } from './refiner';
import { BITS_PER_RULE, type PricedLiteral } from '../rule';
import { Shortlist } from './shortlist';
import type { SearchSpace } from '../refinements/search-space';

/** How good a rule is that covers so many examples and takes so many bits. It must rise with `positives` and fall with the others. */
export type Objective = (positives: number, negatives: number, bits: number) => number;

interface RuleQuery {
  readonly label: number;
  /** The examples to tell apart: those that have the label from the rest. */
  readonly examples: BitSet;
  /**
   * The first objective steers the search. For each of the others, the best rule that is met on the
   * way is kept too.
   */
  readonly objectives: readonly Objective[];
  /** The score on the first objective that a rule must exceed. */
  readonly floor: number;
}

export interface BeamLimits {
  /** How many partial rules are refined at each depth. */
  readonly width: number;
  /** Steps at each depth for building new frames, in a task of the usual size. */
  readonly stepsPerDepth: number;
  /** Rows for each example that a partial rule may have after a branch. */
  readonly rowsPerExample: number;
  /**
   * How many binders in a row are looked through to find a test, as from a train to a car to its
   * load.
   */
  readonly lookahead: number;
  /** Whether two branches from the head may be tied by a test even if their predicates differ. */
  readonly tiesAllBranches: boolean;
  /** The search ends after this many depths without a better rule. */
  readonly patience: number;
  readonly maxConditions: number;
  readonly maxVariables: number;
}

/**
 * How many extensions are kept for each place in the beam, since some turn out to repeat others.
 */
const SPARE = 2;
/**
 * Once one depth has used this many times its allowance of steps, its remaining partial rules
 * follow no branches.
 */
const LOOKING = 3;
/** A search goes no deeper once it has used this many times one depth's allowance in all. */
const MOST_ALLOWANCES = 150;
const USUAL_EXAMPLES = 500;
const MOST_TESTS = 16;
/** The m of the m-estimate of precision (Cestnik 1990). */
const PRIOR_EXAMPLES = 10;
/** A search that has found no rule at all goes on to at least this depth. */
const BLIND_DEPTH = 6;

/** Beam search from the empty body to the best rule by each objective. */
export function searchRules(
  space: SearchSpace,
  query: RuleQuery,
  effort: BeamLimits,
): (PricedLiteral[] | undefined)[] {
  return new Beam(space, query, effort).run();
}

class Beam implements ExtensionScorer {
  readonly scores: Objective[];
  private readonly refiner: Refiner;
  private readonly start: PartialRule;
  private readonly champions: (PricedLiteral[] | undefined)[];
  private readonly records: number[];
  private readonly visited = new Set<string>();
  private shortlists: Shortlist<Extension>[] = [];

  constructor(
    private readonly space: SearchSpace,
    private readonly query: RuleQuery,
    private readonly effort: BeamLimits,
  ) {
    this.refiner = new Refiner(space, query.label, effort, this);
    this.start = this.refiner.start(query.examples);
    const { positives, negatives } = this.start;
    const prior = positives / (positives + negatives);
    // Half the beam is for partial rules that gain the most information, and half for the most precise.
    const gain: Objective = (p, n, bits) => p * Math.log2(p / (p + n) / prior) - bits / 2;
    const precision: Objective = (p, n, bits) =>
      (p + PRIOR_EXAMPLES * prior) / (p + n + PRIOR_EXAMPLES) - 1e-4 * bits;
    this.scores = [gain, precision, query.objectives[0]!];
    this.records = query.objectives.map((objective, at) =>
      Math.max(at === 0 ? query.floor : 0, objective(positives, negatives, BITS_PER_RULE)),
    );
    this.champions = query.objectives.map((objective, at) =>
      objective(positives, negatives, BITS_PER_RULE) === this.records[at] ? [] : undefined,
    );
  }

  run(): (PricedLiteral[] | undefined)[] {
    const { effort } = this;
    const { meter } = this.space.coverage;
    const begun = meter.steps;
    let partials: Iterable<PartialRule> =
      this.start.positives > 0 && this.start.negatives > 0 ? [this.start] : [];
    for (let depth = 0, idle = 0; depth < MOST_TESTS && idle < effort.patience; depth++) {
      const record = this.records[0];
      this.refiner.allowance =
        effort.stepsPerDepth * Math.max(1, this.space.root.size / USUAL_EXAMPLES);
      if (meter.steps - begun > MOST_ALLOWANCES * this.refiner.allowance) break;
      const limit = meter.steps + LOOKING * this.refiner.allowance;
      const shortlists = [0, 1].map(
        () => new Shortlist<Extension>(Math.ceil((effort.width * SPARE) / 2) + 2),
      );
      this.shortlists = shortlists;
      let refined = 0;
      for (const partial of partials) {
        this.refiner.refine(partial, refined < 2 || meter.steps < limit);
        if (++refined >= effort.width || meter.stopped) break;
      }
      if (refined === 0 || meter.stopped) break;
      partials = this.draftsOf(shortlists);
      const isPromising = !this.champions[0] && depth < BLIND_DEPTH;
      idle = this.records[0] === record && !isPromising ? idle + 1 : 0;
    }
    return this.champions;
  }

  /** Whether a partial rule with so many positives could still beat the record, if it lost no more. */
  isHopeful(positives: number, bits: number): boolean {
    return positives > 0 && this.query.objectives[0]!(positives, 0, bits) > this.records[0]!;
  }

  judge(offer: Extension): void {
    const { query, records, shortlists, scores } = this;
    const { positives, negatives, bits } = offer;
    for (let at = 0; at < records.length; at++) {
      const value = query.objectives[at]!(positives, negatives, bits);
      if (value <= records[at]!) continue;
      const conditions = this.conditionsOf(offer);
      if (countVariables(conditions, this.space.coverage.head.length) > this.effort.maxVariables)
        return;
      records[at] = value;
      this.champions[at] = conditions;
    }
    if (negatives === 0 || !this.isHopeful(positives, bits + 1)) return;
    for (let at = 0; at < shortlists.length; at++) {
      const score = scores[at]!(positives, negatives, bits);
      if (score > shortlists[at]!.floor) shortlists[at]!.offer(offer, score);
    }
  }

  private conditionsOf({ parent, test }: Extension): PricedLiteral[] {
    return orderConditions(
      { ...parent, tests: [...parent.tests, test()] },
      this.space.coverage.head.length,
    );
  }

  /**
   * Takes partial rules from each shortlist in turn, and skips any that covers the same rows as an
   * earlier one.
   */
  private *draftsOf(shortlists: readonly Shortlist<Extension>[]): Generator<PartialRule> {
    const queues = shortlists.map(({ items }) => [...items]);
    const taken = new Set<Extension>();
    for (let turn = 0; queues.some(({ length }) => length > 0);) {
      const offer = queues[turn % queues.length]!.shift();
      if (!offer) turn++;
      if (!offer || taken.has(offer) || !this.isHopeful(offer.positives, offer.bits + 1)) continue;
      taken.add(offer);
      const partial = this.refiner.accept(offer);
      const { frame, rows, positives, negatives, skeleton } = partial;
      const signature = `${skeleton} ${positives} ${negatives} ${frame.parent ? rows.count() : rows.hash()}`;
      if (this.visited.has(signature)) continue;
      this.visited.add(signature);
      turn++;
      yield partial;
    }
  }
}
