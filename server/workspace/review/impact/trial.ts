/** A change tried on cases, in a form that can follow them as they are added, answered and removed. */
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { firstNotBefore } from '@/server/workspace/core/halving';
import { type Instance, isPresent } from '@/server/workspace/labelling/labels/instance';
import type { ProtectedColumn } from '@/server/workspace/decisions/deciding/groups';
import type { ColumnFigures } from './by-group/figures';
import { GroupTally } from './by-group/tally';
import { Comparison, GiveUpAllowance } from './allowance';
import { type CaseChange, toCase, classifyEffect } from './changes';
import { findFits, renameFits } from './coverage';
import type { Shortfall } from './giving-up';
import { type CaseImpact, type Group, Grouping } from './groups';
import { type Shares, within } from './shares';
import type { Situation } from './situation';
import { groupNoRows } from './table-figures';

export interface Terms {
  /** The position after which labels were unknown to whoever made the rules. */
  readonly learnedUpTo: number;
  readonly shares: Shares;
  readonly protectedColumns: readonly ProtectedColumn[];
}

export interface Survey {
  /** Of the concept and of those that are built on it. */
  readonly tried: number;
  /** The cases whose outcome changes, by concept and then by id. */
  readonly changed: readonly CaseChange[];
  /** The cases of the concept itself. */
  readonly groups: readonly Group[];
  readonly byGroup: readonly ColumnFigures[];
  readonly shortfall: Shortfall;
}

/** Adds, replaces or removes a case's change, in a list that is in the order of the ids. */
function setChange(changes: CaseChange[], id: string, change?: CaseChange): void {
  const at = firstNotBefore(changes, ({ instance }) => instance.id < id);
  changes.splice(at, changes[at]?.instance.id === id ? 1 : 0, ...(change ? [change] : []));
}

export class Trial {
  private readonly grouping = new Grouping<CaseImpact>();
  private readonly byGroup: GroupTally;
  private readonly changes = new Map<string, CaseChange[]>();
  private readonly comparison = new Comparison();
  private compared = 0;
  /** One for each rule, when it is tried alone. */
  private allowances?: GiveUpAllowance[];

  constructor(private readonly terms: Terms) {
    this.byGroup = new GroupTally(terms.protectedColumns);
  }

  /** Whether the changed rules have given up so often that no more cases are tried. */
  get hasStopped(): boolean {
    return this.comparison.hasStopped;
  }

  /** Whether every case was tried in full. Only such a trial can follow later changes. */
  get isWhole(): boolean {
    return this.comparison.skipped === 0 && !this.allowances?.some(({ isSpent }) => isSpent);
  }

  /** Roughly the memory that it holds. */
  get bytes(): number {
    const changed = [...this.changes.values()].reduce((sum, { length }) => sum + length, 0);
    return 1000 + 100 * this.grouping.size + 700 * changed;
  }

  /** Takes cases of one concept as they now are, whether or not it has seen them before. */
  take(situation: Situation, concept: Concept, instances: readonly Instance[]): void {
    const changes = this.changes.get(concept.id) ?? [];
    this.changes.set(concept.id, changes);
    const isOwn = concept.id === situation.concept.id;
    for (const { id } of instances.filter((one) => !isPresent(one))) {
      setChange(changes, id);
      if (!isOwn) continue;
      this.grouping.delete(id);
      this.byGroup.delete(id);
    }
    const compared = instances.filter(isPresent).flatMap((instance) => {
      const shift = this.comparison.compare(situation, concept.id, toCase(instance));
      return shift ? [{ instance, shift }] : [];
    });
    const fits = this.fitsOn(situation, isOwn ? compared.map(({ instance }) => instance) : []);
    for (const { instance, shift } of compared) {
      const [{ id, label, settled }, { before, after }] = [instance, shift];
      const effect = classifyEffect(concept, shift, label);
      setChange(changes, id, effect && { before, after, concept, instance, effect });
      const heldOut = (settled ?? 0) > this.terms.learnedUpTo;
      if (!isOwn) continue;
      this.grouping.set(id, { label, before, after, heldOut, fits: fits.get(id) ?? null });
      this.byGroup.set(situation, instance, shift);
    }
    this.compared += compared.length;
  }

  /** `cases` is how many there were to try. */
  findings(cases: number): Survey {
    const tried = this.comparison.skipped > 0 ? this.compared : cases;
    const endlessAlone = this.allowances?.flatMap(({ isSpent }, at) => (isSpent ? [at] : [])) ?? [];
    return {
      tried,
      shortfall: { hasStopped: this.hasStopped, skipped: cases - tried, endlessAlone },
      changed: ([] as CaseChange[]).concat(...this.changes.values()),
      groups: this.grouping.groups,
      byGroup: this.byGroup.count(),
    };
  }

  private fitsOn(
    { after, basic, concept, plan, rules }: Situation,
    instances: readonly Instance[],
  ) {
    const sample = within(this.terms.shares, instances);
    if (sample.length === 0) return new Map<string, never>();
    const knowledge = after.forConcept(concept.id);
    const clauses = rules.map(({ clause }) => clause);
    const fits = [
      ...renameFits(concept, findFits(knowledge, clauses, sample)),
      ...groupNoRows(plan.table ?? [], knowledge, basic).flatMap(([on, some]) =>
        findFits(on, some, sample),
      ),
    ];
    return new Map(sample.map(({ id }, at) => [id, fits.map((ofRule) => ofRule[at] ?? null)]));
  }
}
