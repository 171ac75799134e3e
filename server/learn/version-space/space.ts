/** The three searches of a version space (Mitchell 1982, as Luger gives them in section 7.1). */
import { LIMITS } from '@/server/limits';
import { maximal } from '../subsumption';
import type { LabelledCase, HypothesisLanguage } from './language';

export const SEARCHES = [
  'candidate-elimination',
  'specific-to-general',
  'general-to-specific',
] as const;
export type VersionSpaceSearch = (typeof SEARCHES)[number];

export type SpaceVerdict = 'yes' | 'no' | 'disagree';

export interface Elimination<Hypothesis> {
  readonly hypothesis: Hypothesis;
  readonly boundary: 'specific' | 'general';
  /**
   * Whether the hypothesis was in a boundary. One that was made and turned down within the same
   * answer was not.
   */
  readonly wasMember: boolean;
  readonly reason: 'misses-positive' | 'covers-negative' | 'redundant';
  /** The index of the answer that it contradicts. */
  readonly answer?: number;
}

/** Thrown by a language that cannot list all the specialisations of a hypothesis. */
export class TooManyHypotheses extends Error {}

export class VersionSpace<Hypothesis> {
  /** Empty before the first positive answer, and after a collapse. */
  specific: readonly Hypothesis[] = [];
  /**
   * The general boundary. It is undefined when it is not sought, has passed the limit, or awaits a
   * positive example.
   */
  general: readonly Hypothesis[] | undefined;
  /** Whether the general boundary passed `LIMITS.boundary`. A later positive may bring it back. */
  exploded = false;
  /** Called with each hypothesis that is ruled out. */
  onElimination?: (elimination: Elimination<Hypothesis>) => void;
  private readonly positives = new Map<number, Hypothesis>();
  private readonly negatives = new Map<number, Hypothesis>();

  constructor(
    private readonly language: HypothesisLanguage<Hypothesis>,
    private readonly search: VersionSpaceSearch = 'candidate-elimination',
  ) {
    this.findGeneral();
  }

  /** Whether no hypothesis fits the answers. */
  get collapsed(): boolean {
    return this.positives.size > 0 && this.specific.length === 0;
  }

  /** Whether exactly one hypothesis fits the answers. */
  get converged(): boolean {
    const { specific, general, language } = this;
    return (
      specific.length === 1 && general?.length === 1 && language.covers(specific[0]!, general[0]!)
    );
  }

  /** Takes the next answer. */
  add(answer: LabelledCase<Hypothesis>): void {
    const before = this.specific;
    const index = this.updateSpecific(answer);
    if (!answer.positive) this.specialiseGeneral(answer.case, index);
    else {
      this.general = this.general?.filter((hypothesis) => {
        const stays = this.language.covers(hypothesis, answer.case);
        if (!stays) this.eliminate(hypothesis, 'general', true, 'misses-positive', index);
        return stays;
      });
    }
    if (this.specific !== before && (this.exploded || this.language.drawsOnSpecific))
      this.findGeneral();
  }

  /** Takes many answers, of which the order does not matter, and finds the general boundary once. */
  addAll(answers: readonly LabelledCase<Hypothesis>[]): void {
    this.addToSpecific(answers);
    this.findGeneral();
  }

  /** The first half of `addAll`, for a caller that can use one boundary without the other. */
  addToSpecific(answers: readonly LabelledCase<Hypothesis>[]): void {
    this.general = undefined;
    for (const answer of answers) this.updateSpecific(answer);
  }

  /** Finds the general boundary afresh, from the specific one and the negative answers. */
  findGeneral(): void {
    const { language, specific } = this;
    this.exploded = false;
    this.general = undefined;
    if (this.search === 'specific-to-general') return;
    if (language.drawsOnSpecific && this.positives.size === 0) return;
    const distance = (negative: Hypothesis) =>
      (specific[0] && language.distance?.(specific[0], negative)) ?? 0;
    const nearestFirst = [...this.negatives.values()]
      .map((negative) => ({ negative, distance: distance(negative) }))
      .sort((a, b) => a.distance - b.distance);
    let general: readonly Hypothesis[] | undefined = this.collapsed
      ? []
      : language.broadest(specific);
    for (const { negative } of nearestFirst) general &&= this.excluding(general, negative);
    this.general = general;
    this.exploded = !general;
  }

  /**
   * What the hypotheses that fit the answers say of a case. All say no exactly when a yes would
   * collapse the space (Hirsh 1992), so this needs no general boundary and outlives its explosion.
   */
  classify(unseen: Hypothesis): SpaceVerdict {
    const { language, specific } = this;
    if (specific.length > 0 && specific.every((hypothesis) => language.covers(hypothesis, unseen)))
      return 'yes';
    const widened =
      this.positives.size === 0
        ? [unseen]
        : specific.flatMap((each) => language.generalise(each, unseen));
    return widened.some((hypothesis) => this.negativeUnder(hypothesis) === undefined)
      ? 'disagree'
      : 'no';
  }

  private updateSpecific({ case: given, positive }: LabelledCase<Hypothesis>): number {
    const { language, specific: before } = this;
    const index = this.positives.size + this.negatives.size;
    const isFirst = this.positives.size === 0;
    (positive ? this.positives : this.negatives).set(index, given);
    const wrong = before.filter((hypothesis) => language.covers(hypothesis, given) !== positive);
    if (wrong.length === 0 && !(positive && isFirst)) return index;
    for (const hypothesis of wrong) {
      this.eliminate(
        hypothesis,
        'specific',
        true,
        positive ? 'misses-positive' : 'covers-negative',
        index,
      );
    }
    const right = before.filter((hypothesis) => !wrong.includes(hypothesis));
    const widened = !positive
      ? []
      : wrong.flatMap((hypothesis) => language.generalise(hypothesis, given));
    const consistent = (positive && isFirst ? [given] : widened).filter((candidate) => {
      const negative = this.negativeUnder(candidate);
      if (negative !== undefined)
        this.eliminate(candidate, 'specific', false, 'covers-negative', negative);
      return negative === undefined;
    });
    this.specific = maximal([...right, ...consistent], (a, b) => language.covers(b, a));
    for (const candidate of consistent) {
      if (!this.specific.includes(candidate))
        this.eliminate(candidate, 'specific', false, 'redundant');
    }
    return index;
  }

  private specialiseGeneral(negative: Hypothesis, index: number): void {
    if (!this.general) return;
    this.general = this.excluding(this.general, negative, index);
    this.exploded = !this.general;
  }

  /** The boundary specialised to leave out the case, or nothing if it would pass the limit. */
  private excluding(
    general: readonly Hypothesis[],
    negative: Hypothesis,
    index?: number,
  ): Hypothesis[] | undefined {
    const { language } = this;
    const note = index === undefined ? () => {} : this.eliminate.bind(this);
    const tooGeneral = new Set(
      general.filter((hypothesis) => language.covers(hypothesis, negative)),
    );
    const kept = general.filter((hypothesis) => !tooGeneral.has(hypothesis));
    for (const hypothesis of tooGeneral)
      note(hypothesis, 'general', true, 'covers-negative', index);
    let added: Hypothesis[] = [];
    try {
      for (const hypothesis of tooGeneral) {
        for (const candidate of language.specialise(hypothesis, negative, this.specific)) {
          const isAbove = (other: Hypothesis) => language.covers(other, candidate);
          const missed = this.positiveOutside(candidate);
          if (missed !== undefined) note(candidate, 'general', false, 'misses-positive', missed);
          else if (kept.some(isAbove) || added.some(isAbove))
            note(candidate, 'general', false, 'redundant');
          else added = [...added.filter((other) => !language.covers(candidate, other)), candidate];
          if (kept.length + added.length > LIMITS.boundary) return undefined;
        }
      }
    } catch (error) {
      if (error instanceof TooManyHypotheses) return undefined;
      throw error;
    }
    return [...kept, ...added];
  }

  private negativeUnder(hypothesis: Hypothesis): number | undefined {
    for (const [index, negative] of this.negatives)
      if (this.language.covers(hypothesis, negative)) return index;
    return undefined;
  }

  private positiveOutside(hypothesis: Hypothesis): number | undefined {
    const { language } = this;
    // Candidate elimination has the specific boundary to stand for all the positives.
    const isBounded = this.search === 'candidate-elimination';
    if (isBounded && this.specific.some((narrow) => language.covers(hypothesis, narrow)))
      return undefined;
    for (const [index, positive] of this.positives)
      if (!language.covers(hypothesis, positive)) return index;
    return undefined;
  }

  private eliminate(
    hypothesis: Hypothesis,
    boundary: Elimination<Hypothesis>['boundary'],
    wasMember: boolean,
    reason: Elimination<Hypothesis>['reason'],
    answer?: number,
  ): void {
    this.onElimination?.({ hypothesis, boundary, wasMember, reason, answer });
  }
}
