import type { Outcome } from '@/server/runtime/outcome';
import type { Shift } from './changes';

/** All that the figures of a change take from one case. */
export interface CaseImpact extends Shift {
  readonly label: string | null;
  /** Whether its label was unknown to whoever made the rules. */
  readonly heldOut: boolean;
  /**
   * What each rule by itself concludes of it, and then whether each row that says no fits it. Null
   * where it is not in the sample for that.
   */
  readonly fits: readonly (Outcome | null)[] | null;
}

/** The cases that have one finding. */
export interface Group extends CaseImpact {
  readonly count: number;
}

export const countGroupedCases = (groups: readonly Pick<Group, 'count'>[]): number =>
  groups.reduce((sum, { count }) => sum + count, 0);

/** Counts cases by their findings. Each case takes one entry of a map, however long its finding. */
export class Grouping<Finding extends object> {
  private readonly byFinding = new Map<string, Finding & { count: number }>();
  private readonly byCase = new Map<string, { count: number }>();

  get size(): number {
    return this.byCase.size;
  }

  get groups(): (Finding & { count: number })[] {
    return [...this.byFinding.values()].filter(({ count }) => count > 0).map((one) => ({ ...one }));
  }

  set(id: string, finding: Finding): void {
    this.delete(id);
    const key = JSON.stringify(Object.values(finding));
    let group = this.byFinding.get(key);
    if (!group) this.byFinding.set(key, (group = { ...finding, count: 0 }));
    group.count++;
    this.byCase.set(id, group);
  }

  delete(id: string): void {
    const group = this.byCase.get(id);
    if (group) group.count--;
    this.byCase.delete(id);
  }
}
