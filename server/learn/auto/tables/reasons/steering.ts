/**
 * Turns reasons into prices, which is all that the search knows of them. A column or word that people
 * point at takes fewer bits to name, and the others take more. No such price grows with the number of
 * reasons, so enough labels outweigh it.
 */
import type { BitSet } from '../../../coverage/bit-set';
import type { Repricing } from '../features/catalogue';
import { type Feature, listReadColumns, type Measure, type TermFeature } from '../features/feature';
import { findPassingCases, type Literal } from '../literal';
import type { Objective } from '../search/objective';
import { Agreements } from './agreement';
import { ReasonCredit } from './credit';
import type { PointedWords, Pointers } from './pointers';
import { EVIDENCE_WEIGHT, measureEvidence, MOST_FOLLOWED, toTrust } from './trust';
import { discountTerms } from './words';

/** A formula of columns that people point at still pays this share of what it takes to name it. */
const FORMULA_SHARE = 0.75;
/** A test that passes more of the other classes' cases than this decides too little to be pointed at. */
const MOST_OTHERS_PASSED = 0.65;

export class Steering implements Repricing {
  readonly agreements: Agreements;
  private readonly credit: ReasonCredit;
  private readonly surcharges: ReadonlyMap<string, number>;
  private readonly words: readonly PointedWords[];
  private readonly trustIn: { readonly columns: number; readonly words: number };
  /** By label, the cases that have another. */
  private readonly others: readonly BitSet[];

  /** Only the reasons of the objective's own cases count, so that cases which are held out stay unseen. */
  constructor(
    pointers: Pointers,
    private readonly objective: Objective,
    /** The bits that name a column when there are no reasons. */
    private readonly columnBits: number,
  ) {
    const { cases, members } = objective;
    const { columns, byCase } = pointers;
    const offered = [...columns.keys()];
    const given = [...cases.members()].map((at) => byCase[at]!).filter(({ length }) => length > 0);
    this.words = pointers.words.filter(({ at }) => cases.has(at));
    const ofWords = this.words.map(({ text, pointed }) => ({
      offered: [...new Set(text)],
      pointed,
    }));
    this.trustIn = {
      columns: toTrust(measureEvidence(given.map((pointed) => ({ offered, pointed })))),
      words: toTrust(measureEvidence(ofWords)),
    };

    const followed = MOST_FOLLOWED * this.trustIn.columns;
    const shares = columns.map(() => (1 - followed) / columns.length);
    for (const pointed of given)
      for (const column of pointed) shares[column]! += followed / given.length / pointed.length;
    this.surcharges = new Map(
      columns.map((column, at) => [
        column,
        -EVIDENCE_WEIGHT * Math.log2(shares[at]! * columns.length),
      ]),
    );
    this.credit = new ReasonCredit(pointers, shares);
    this.agreements = new Agreements(pointers, cases, members);
    this.others = members.map((own) => cases.without(own));
  }

  /** From 0 to 1: how sure it is that the reasons are better than chance, by columns, words or values. */
  measureTrust(features: readonly Feature[]): number {
    const columns = features
      .filter((one) => one.kind === 'binned')
      .filter(({ measure }) => measure.subject.kind === 'column' && !measure.comparedWith);
    const byLabel = this.others.map((_, label) =>
      columns.reduce((sum, one) => sum + (this.agreements.find(one, label)?.evidence ?? 0), 0),
    );
    const inValues = toTrust(Math.max(...byLabel) - Math.log2(byLabel.length));
    return Math.max(this.trustIn.columns, this.trustIn.words, inValues);
  }

  /** The bits that the reasons add to the price of a measure. At best, naming its column is free. */
  findSurcharge(measure: Pick<Measure, 'subject' | 'comparedWith' | 'extraBits'>): number {
    const bits = listReadColumns(measure).reduce(
      (sum, one) => sum + (this.surcharges.get(one) ?? 0),
      0,
    );
    return Math.max(bits, -this.columnBits - (1 - FORMULA_SHARE) * measure.extraBits);
  }

  reprice(feature: Feature): Feature {
    if (feature.kind === 'terms') return this.repriceTerms(feature);
    const { measure } = feature;
    const extraBits = measure.extraBits + this.findSurcharge(measure);
    return { ...feature, measure: { ...measure, extraBits } };
  }

  /**
   * What the reasons take off the price of a rule that gives the label, and gets the cases `right`.
   * `isComplete` is false for a rule that will get more tests.
   */
  findRebate(
    literals: readonly Literal[],
    label: number,
    right: BitSet,
    isComplete = true,
  ): number {
    const others = this.others[label];
    if (!others) return 0;
    const most = MOST_OTHERS_PASSED * others.count();
    const telling = literals.filter((one) => others.countShared(findPassingCases(one)) <= most);
    const credit = this.credit.measure(telling, right, isComplete) / this.objective.ruleWeight;
    return credit + this.agreements.sumDiscounts(literals, label);
  }

  /** About the most that one case's reasons can take off the price of a rule. */
  get mostPerCase(): number {
    return this.credit.mostPerCase / this.objective.ruleWeight;
  }

  private repriceTerms(feature: TermFeature): TermFeature {
    const { subject } = feature;
    const isOwn = subject.kind === 'column' && subject.links.length === 0;
    const words = this.words.filter(({ column }) => isOwn && column === subject.column);
    const extraBits = this.findSurcharge({ subject, extraBits: 0 });
    return { ...discountTerms(feature, words, this.trustIn.words), extraBits };
  }
}
