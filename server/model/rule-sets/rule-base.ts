/** The knowledge that a rule base gives for each purpose: asking, deciding, learning and exporting. */
import type { Knowledge } from '@/server/logic/knowledge';
import { splitPredicate } from '@/server/logic/term';
import { restoreColumns } from './columns';
import { digestFoundation } from './compare';
import { fixFoundation } from './fix';
import { linkRuleSets } from './link';
import { findReach, listDefinitions, type FixedPredicate, type ReleasedRuleSet } from './rule-set';

/** The foundation that a rule set would get from today's sources, and whether it is another. */
export function compareWithSources(
  basic: Knowledge,
  ruleSet: ReleasedRuleSet,
  ruleBase: readonly ReleasedRuleSet[],
) {
  const definitions = listDefinitions(ruleBase);
  const today = fixFoundation(basic, ruleSet, ruleBase);
  const hasChanged =
    digestFoundation(today, definitions) !== digestFoundation(ruleSet.foundation, definitions);
  return { today, hasChanged };
}

/**
 * A shortcut must prove nothing that its basic rules do not, and that was checked only against the
 * foundation that it was released with. Once that has changed, the basic rules answer alone.
 */
function suspendStaleShortcuts(
  basic: Knowledge,
  ruleBase: readonly ReleasedRuleSet[],
): ReleasedRuleSet[] {
  return ruleBase.map((ruleSet) => {
    if (ruleSet.kind === 'definition') return ruleSet;
    const { today, hasChanged } = compareWithSources(basic, ruleSet, ruleBase);
    return hasChanged ? { ...ruleSet, rules: [], foundation: today } : ruleSet;
  });
}

/** Shortcuts come first, since their basic rules cannot be renamed. So do calls that cannot be. */
function orderByNeed(ruleSets: readonly ReleasedRuleSet[]): ReleasedRuleSet[] {
  const rank = ({ kind, foundation }: ReleasedRuleSet) =>
    foundation.callsAnything ? 0 : kind === 'shortcut' ? 1 : 2;
  return ruleSets.toSorted((a, b) => rank(a) - rank(b));
}

const findBasicRules = (ruleSets: readonly ReleasedRuleSet[]) =>
  ruleSets.flatMap(({ concept, foundation }) =>
    foundation.predicates.filter(({ predicate }) => predicate === concept),
  );

function yieldsToSources({ status }: FixedPredicate, { foundation }: ReleasedRuleSet): boolean {
  return status !== 'unknown' && !foundation.callsAnything;
}

/** The rules in force, joined to the sources as they stand. */
export class LinkedRuleBase {
  /** For questions. A name means what the sources say today, but released rules call what they fixed. */
  readonly knowledge: Knowledge;
  private readonly ruleSets: readonly ReleasedRuleSet[];
  private readonly definitions: ReadonlySet<string>;
  private readonly renaming: ReadonlySet<string>;
  private readonly byConcept = new Map<string, Knowledge>();

  /** `name` is for caches: rule bases with one name decide alike. */
  constructor(
    private readonly basic: Knowledge,
    ruleBase: readonly ReleasedRuleSet[],
    readonly name = '',
  ) {
    const inForce = ruleBase.filter(({ rules }) => rules.length > 0);
    const definitions = (this.definitions = listDefinitions(inForce));
    this.ruleSets = suspendStaleShortcuts(basic, inForce);
    ({ knowledge: this.knowledge, renaming: this.renaming } = linkRuleSets(
      basic,
      orderByNeed(this.ruleSets),
      { definitions, yieldsTo: yieldsToSources, reserved: findBasicRules(this.ruleSets) },
    ));
  }

  /**
   * For decisions on one concept. Every name and column means what the concept's release fixed, so
   * that a case is read and its facts are used just as they were when the release was reviewed.
   */
  forConcept(concept: string): Knowledge {
    let knowledge = this.byConcept.get(concept);
    if (!knowledge) this.byConcept.set(concept, (knowledge = this.linkConcept(concept)));
    return knowledge;
  }

  private linkConcept(concept: string): Knowledge {
    const { basic, definitions } = this;
    const needed = new Set(this.ruleSets.filter((one) => one.concept === concept));
    for (const { foundation } of needed) {
      const { concepts } = findReach(foundation, definitions);
      for (const other of this.ruleSets) if (concepts.has(other.concept)) needed.add(other);
    }
    const ruleSets = [...needed];
    const linked = ruleSets.some((one) => this.renaming.has(one.concept))
      ? linkRuleSets(basic, ruleSets, { definitions, yieldsTo: () => false }).knowledge
      : this.knowledge;
    return ruleSets.reduceRight(
      (restored, { foundation }) => restoreColumns(restored, foundation.schema),
      linked,
    );
  }
}

/**
 * The background for learning one concept: the sources, and the rules of the other concepts. What
 * only their releases define is out of sight, so the learner is free to use those names.
 */
export function linkForLearning(
  basic: Knowledge,
  ruleBase: readonly ReleasedRuleSet[],
  concept: string,
) {
  const others = suspendStaleShortcuts(basic, ruleBase).filter((one) => one.concept !== concept);
  const definitions = new Set([concept, ...listDefinitions(others)]);
  return linkRuleSets(basic, orderByNeed(others), {
    definitions,
    yieldsTo: (_, { foundation }) => !foundation.callsAnything,
    reserved: findBasicRules(others),
  }).knowledge;
}

/** Just what was released, under names that another program can read. */
export function linkForExport(basic: Knowledge, ruleBase: readonly ReleasedRuleSet[]) {
  const everyFixed = ruleBase.flatMap(({ foundation }) => foundation.predicates);
  const taken = new Set([...everyFixed.map((one) => one.predicate), ...listDefinitions(ruleBase)]);
  const { knowledge, whollyFixed } = linkRuleSets(basic, orderByNeed(ruleBase), {
    definitions: listDefinitions(ruleBase),
    yieldsTo: () => false,
    reserved: [
      ...findBasicRules(ruleBase),
      ...everyFixed.filter((one) => one.status === 'built-in'),
    ],
    rename({ predicate }, { concept }) {
      const { name, arity } = splitPredicate(predicate);
      let renamed = `${name}_for_${splitPredicate(concept).name}`;
      while (taken.has(`${renamed}/${arity}`)) renamed += '_';
      taken.add(`${renamed}/${arity}`);
      return renamed;
    },
  });
  const restored = ruleBase.reduce(
    (all, { foundation }) => restoreColumns(all, foundation.schema),
    knowledge,
  );
  return { knowledge: restored, whollyFixed };
}
