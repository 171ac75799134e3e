import type { Schema } from '../schema/schema';

/** A concept's rules. All clauses in a rule set are text, written with the standard operators. */
export interface ConceptRules {
  readonly concept: string;
  readonly kind: 'shortcut' | 'definition';
  /** With several classes, the first rule that fits decides. */
  readonly ordered: boolean;
  readonly rules: readonly { readonly id: number; readonly clause: string }[];
  /** Clauses that were proposed with the rules and stand in no source. */
  readonly helpers: readonly string[];
}

/** The clauses that one source gave to a predicate. */
interface FixedClauses {
  /** The id of the source, or null for clauses that stand in no source. */
  readonly source: number | null;
  readonly clauses: readonly string[];
}

/** What one predicate meant when a rule set was fixed. */
export interface FixedPredicate {
  readonly predicate: string;
  /** An `unknown` predicate had no definition. Calling it is an error until it gets facts. */
  readonly status: 'defined' | 'built-in' | 'unknown';
  /** Whether it is among the concept's own `helpers`, which the sources' rules cannot call. */
  readonly isOwn: boolean;
  readonly fixed: readonly FixedClauses[];
  /** Whether some fixed clause is more than a ground fact. */
  readonly hasRules: boolean;
  /** Whether it also has the ground facts of the other sources, as they are at any time. */
  readonly takesLiveFacts: boolean;
  readonly isTabled: boolean;
  readonly calls: readonly string[];
  /** Equal for two versions of a predicate that mean the same, given the same callees. */
  readonly fingerprint: string;
  /** Set where no source defines it any more, so that it was taken from the release before. */
  readonly isCarriedOver?: boolean;
}

/** All that a concept's rules rest on, apart from live facts. */
export interface Foundation {
  /** What the rules call themselves. For a shortcut, that includes the concept's basic rules. */
  readonly calls: readonly string[];
  /** Whether some goal is only known at run time, in which case every rule of the sources is fixed. */
  readonly callsAnything: boolean;
  readonly predicates: readonly FixedPredicate[];
  /** The imported tables that the rules read, with only the columns that they use. */
  readonly schema: Schema;
  /** For a shortcut, the released definitions that it was checked against. */
  readonly checkedAgainst: readonly { readonly concept: string; readonly release: number }[];
}

export interface ReleasedRuleSet extends ConceptRules {
  readonly release: number;
  readonly foundation: Foundation;
}

/** The concepts whose released rules replace whatever the sources say about them. */
export function listDefinitions(ruleBase: readonly ConceptRules[]): Set<string> {
  const defining = ruleBase.filter(({ kind, rules }) => kind === 'definition' && rules.length > 0);
  return new Set(defining.map(({ concept }) => concept));
}

type CalleeFinder = (predicate: string, callerIsOwn: boolean) => FixedPredicate | undefined;

/** The concept's rules and own helpers see its own helpers first. The sources' rules see them last. */
export function indexCallees({ predicates }: Pick<Foundation, 'predicates'>): CalleeFinder {
  const index = (isOwn: boolean) =>
    new Map(predicates.filter((one) => one.isOwn === isOwn).map((one) => [one.predicate, one]));
  const [own, others] = [index(true), index(false)];
  return (predicate, callerIsOwn) =>
    (callerIsOwn ? own.get(predicate) : undefined) ?? others.get(predicate) ?? own.get(predicate);
}

/**
 * The part of a foundation that is in use. A call to one of the `definitions` goes to that concept's
 * own release. The foundation holds that concept's basic rules only in case it is rolled back to none.
 */
export function findReach(foundation: Foundation, definitions: ReadonlySet<string>) {
  const findCallee = indexCallees(foundation);
  const predicates = new Set<FixedPredicate>();
  const concepts = new Set<string>();
  const follow = (calls: readonly string[], callerIsOwn: boolean) => {
    for (const predicate of calls) {
      const callee = findCallee(predicate, callerIsOwn);
      if (definitions.has(predicate)) concepts.add(predicate);
      else if (callee) predicates.add(callee);
    }
  };
  follow(foundation.calls, true);
  const everything = foundation.callsAnything ? foundation.predicates : [];
  follow(
    everything.map(({ predicate }) => predicate),
    false,
  );
  if (foundation.callsAnything) follow([...definitions], false);
  for (const { calls, isOwn } of predicates) follow(calls, isOwn);
  return { predicates: [...predicates], concepts };
}

export const NO_FOUNDATION: Foundation = {
  calls: [],
  callsAnything: false,
  predicates: [],
  schema: { tables: [] },
  checkedAgainst: [],
};
