import { ANY } from '../descriptions/constraint';
import { isObject, type DescriptionLiteral, type Description } from '../descriptions/description';
import type { Matcher } from '../descriptions/matcher';

/** A condition of a class description, which began as the seed's condition at index `source`. */
export interface Derived extends DescriptionLiteral {
  readonly source: number;
}

export type ClassDescription = Description<Derived>;

/** The same objects and relations with every value free: as far as generalising can take it. */
export function buildSkeleton<Kind extends DescriptionLiteral>({
  head,
  conditions,
}: Description<Kind>): Description<Kind> {
  return {
    head,
    conditions: conditions.map((each) => ({
      ...each,
      args: each.args.map((arg) => (isObject(arg) ? arg : ANY)),
    })),
  };
}

/** The patterns that have been seen, and the paper's two tests of a description against them. */
export class Training {
  readonly positives: Description[] = [];
  readonly negatives: Description[] = [];
  /** The pattern that failed the last description is likely to fail the next, so it is tried first. */
  private readonly suspects = new Map<Description[], Description>();

  constructor(readonly matcher: Matcher) {}

  add(pattern: Description, positive: boolean): void {
    (positive ? this.positives : this.negatives).push(pattern);
  }

  isConsistent(description: Description): boolean {
    return this.all(this.negatives, (negative) => !this.matcher.covers(description, negative));
  }

  isComplete(description: Description): boolean {
    return this.all(this.positives, (positive) => this.matcher.covers(description, positive));
  }

  private all(patterns: Description[], holds: (pattern: Description) => boolean): boolean {
    const suspect = this.suspects.get(patterns);
    const culprit =
      suspect && !holds(suspect) ? suspect : patterns.find((pattern) => !holds(pattern));
    if (culprit) this.suspects.set(patterns, culprit);
    return !culprit;
  }
}
