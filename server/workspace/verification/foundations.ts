/** Checks that the helpers which a release stored are the ones that its approvals were bound to. */
import { readClause } from '@/server/logic/syntax/read';
import { digestFoundation } from '@/server/model/rule-sets/compare';
import type { FixedPredicate, Foundation } from '@/server/model/rule-sets/rule-set';
import { fixPredicate } from '@/server/model/rule-sets/sources';
import { type Content, decodeContent, sha256 } from '@/server/workspace/core/content';

/** Every foundation has this key. It tells them from sources and tables, which are too large to keep. */
const FOUNDATION_KEY = '"callsAnything":';

/**
 * The stored fingerprint is only a claim, so it is worked out again from the clauses. An erasure may
 * have taken rows out of reference data, whose fingerprint can then no longer be checked.
 */
function recomputeFingerprint(stored: FixedPredicate, isRewritten: boolean): FixedPredicate {
  const groups = stored.fixed.map(({ source, clauses }) => ({
    source,
    clauses: clauses.map((text) => readClause(text)),
  }));
  const { fingerprint, hasRules } = fixPredicate(stored.predicate, groups, stored);
  return isRewritten && !hasRules ? stored : { ...stored, fingerprint };
}

/** The foundations of an audit file. Each stands in the file once, before the first release that names it. */
export class StoredFoundations {
  private readonly byHash = new Map<string, Uint8Array>();

  notice({ hash, bytes }: Content): void {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    if (buffer.includes(FOUNDATION_KEY)) this.byHash.set(hash, bytes);
  }

  /** Undefined if the content cannot be read as a foundation. */
  computeDigest(hash: string, definitions: ReadonlySet<string>): string | undefined {
    const bytes = this.byHash.get(hash);
    if (!bytes) return undefined;
    // The reader refuses the file at its end, unless an erasure accounts for this.
    const isRewritten = sha256(bytes) !== hash;
    try {
      const stored = JSON.parse(decodeContent(bytes)) as Foundation;
      const predicates = stored.predicates.map((one) => recomputeFingerprint(one, isRewritten));
      return digestFoundation({ ...stored, predicates }, definitions);
    } catch {
      // A forged file may hold anything here, and every way of being malformed is the same finding.
      return undefined;
    }
  }
}
