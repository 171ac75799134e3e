/** A change tried on cases, in a form that can follow them as they are added, answered and removed. */
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { firstNotBefore } from '@/server/workspace/core/halving';
import { type Instance, isPresent } from '@/server/workspace/labelling/labels/instance';
import { type CaseChange, toCase, classifyEffect, compareOutcomes } from './changes';
import { findFits, renameFits } from './coverage';
import { type Group, Grouping } from './groups';
import { type Shares, within } from './shares';
import type { Situation } from './situation';
import { groupNoRows } from './table-figures';

export interface Terms {
  /** The position after which labels were unknown to whoever made the rules. */
  readonly learnedUpTo: number;
  readonly shares: Shares;
}

export interface Survey {
  /** Of the concept and of those that are built on it. */
  readonly tried: number;
  /** The cases whose outcome changes, by concept and then by id. */
  readonly changed: readonly CaseChange[];
  /** The cases of the concept itself. */
  readonly groups: readonly Group[];
}

/** Adds, replaces or removes a case's change, in a list that is in the order of the ids. */
function setChange(changes: CaseChange[], id: string, change?: CaseChange): void {
  const at = firstNotBefore(changes, ({ instance }) => instance.id < id);
  changes.splice(at, changes[at]?.instance.id === id ? 1 : 0, ...(change ? [change] : []));
}

export class Trial {
  private readonly grouping = new Grouping();
  private readonly changes = new Map<string, CaseChange[]>();

  constructor(private readonly terms: Terms) {}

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
    const fits = this.fitsOn(situation, isOwn ? instances.filter(isPresent) : []);
    for (const instance of instances) {
      const { id, label, settled } = instance;
      if (!isPresent(instance)) {
        setChange(changes, id);
        if (isOwn) this.grouping.delete(id);
        continue;
      }
      const { before, after } = compareOutcomes(situation, concept.id, toCase(instance));
      const effect = classifyEffect(concept, { before, after }, label);
      setChange(changes, id, effect && { before, after, concept, instance, effect });
      const heldOut = (settled ?? 0) > this.terms.learnedUpTo;
      if (isOwn)
        this.grouping.set(id, { label, before, after, heldOut, fits: fits.get(id) ?? null });
    }
  }

  findings(): Omit<Survey, 'tried'> {
    return {
      changed: ([] as CaseChange[]).concat(...this.changes.values()),
      groups: this.grouping.groups,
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
