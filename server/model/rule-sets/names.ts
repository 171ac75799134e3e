/** Where a predicate has several versions, one keeps its name and the others are renamed. */
import type { Knowledge } from '@/server/logic/knowledge';
import { indexCallees, type FixedPredicate, type ReleasedRuleSet } from './rule-set';
import { readPredicate } from './sources';

/** The fingerprint of a version that cannot be shared, because it calls renamed predicates. */
const UNSHARED = 'unshared';

export class NameClaims {
  /** For each name that a rule set uses as it is, the fingerprint of the version that it stands for. */
  private readonly claims = new Map<string, string>();

  constructor(private readonly basic: Knowledge) {}

  /** Keeps a name for one version, ahead of the rule set that brings it. */
  reserve({ predicate, fingerprint }: FixedPredicate): void {
    if (!this.claims.has(predicate)) this.claims.set(predicate, fingerprint);
  }

  /**
   * Gives a rule set the names that are free or already mean the same, and returns the predicates
   * that it must rename. `yieldsTo` tells which names stay with the sources even if nobody has claimed them.
   */
  claim(
    { concept, foundation }: ReleasedRuleSet,
    reached: readonly FixedPredicate[],
    yieldsTo: (inSources: FixedPredicate) => boolean,
  ): Set<FixedPredicate> {
    const findCallee = indexCallees(foundation);
    const findHolder = ({ predicate }: FixedPredicate) => {
      const inSources = readPredicate(this.basic, predicate);
      return (
        this.claims.get(predicate) ?? (yieldsTo(inSources) ? inSources.fingerprint : undefined)
      );
    };
    // A shortcut's basic rules must stand under the concept's name.
    const movable = reached.filter(({ predicate }) => predicate !== concept);
    const renamed = new Set(
      movable.filter(
        (one) =>
          (findHolder(one) ?? one.fingerprint) !== one.fingerprint ||
          (!one.isOwn && findCallee(one.predicate, true) !== one),
      ),
    );
    const callsRenamed = ({ calls, isOwn }: FixedPredicate) =>
      calls.some((predicate) => renamed.has(findCallee(predicate, isOwn)!));
    for (let count = 0; count < renamed.size;) {
      count = renamed.size;
      for (const one of movable) if (findHolder(one) && callsRenamed(one)) renamed.add(one);
    }
    for (const one of reached) {
      if (!renamed.has(one))
        this.claims.set(one.predicate, callsRenamed(one) ? UNSHARED : one.fingerprint);
    }
    return renamed;
  }

  /** Whether the sources' own definition can serve for a predicate that keeps its name. */
  isInSources({ predicate, status }: FixedPredicate): boolean {
    const inSources = readPredicate(this.basic, predicate);
    const isLost = inSources.status === 'unknown' && status !== 'unknown';
    return !isLost && this.claims.get(predicate) === inSources.fingerprint;
  }
}
