/** Which rule an edit turned into which. */
import { haveSameMeaning, type RuleMeaning } from './meaning';

/** One of a concept's rules, in force or as a revision of a proposal would leave it. */
export interface Candidate {
  readonly clause: string;
  readonly meaning: RuleMeaning;
  /** Present for a rule that was in force. */
  readonly id?: number;
  /** The rule in force whose row it is in the decision table, if the edit lists rows. */
  readonly replaces?: number;
  readonly rationale?: string;
}

export interface Draft {
  readonly rules: readonly Candidate[];
  /** Whether the edit lists the rows of the table, and so says which rule in force each one replaces. */
  readonly listsRows: boolean;
}

export const findSame = (wanted: Candidate, among: readonly Candidate[]) =>
  among.find(({ clause }) => clause === wanted.clause) ??
  among.find(({ meaning }) => haveSameMeaning(meaning, wanted.meaning));

function measureLikeness(one: RuleMeaning, other: RuleMeaning) {
  const countShared = (field: 'key' | 'subject') =>
    one.conditions.filter((own) => other.conditions.some((its) => its[field] === own[field]))
      .length;
  const areDefaults = one.conditions.length === 0 && other.conditions.length === 0;
  const shared = areDefaults ? 1 : countShared('key');
  const alike = shared + countShared('subject');
  const size = one.conditions.length + other.conditions.length;
  return { shared, score: alike && (alike + Number(one.outcome === other.outcome)) / (1 + size) };
}

/**
 * Finds which of the rules that an edit took out became one that it put in. The most alike are paired
 * first. A rule that is left over was split from another only if they share a whole condition.
 */
function matchByLikeness(rule: Candidate, added: readonly Candidate[], gone: readonly Candidate[]) {
  if (added.length === 1 && gone.length === 1) return gone[0];
  const pairs = added
    .flatMap((now) =>
      gone.map((was) => ({ now, was, ...measureLikeness(now.meaning, was.meaning) })),
    )
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  const paired = new Set<Candidate>();
  for (const { now, was } of pairs) {
    if (paired.has(now) || paired.has(was)) continue;
    if (now === rule) return was;
    paired.add(now).add(was);
  }
  return pairs.find(({ now, shared }) => now === rule && shared > 0)?.was;
}

/** `isMatched` says that the log does not tell, and that several rules were candidates. */
export function findPredecessor(
  rule: Candidate,
  draft: Draft,
  before: readonly Candidate[],
  inForce: readonly Candidate[],
) {
  const findRow = (among: readonly Candidate[]) =>
    among.find((one) => rule.replaces !== undefined && (one.id ?? one.replaces) === rule.replaces);
  const known =
    findRow(before) ?? findRow(inForce) ?? findSame(rule, before) ?? findSame(rule, inForce);
  if (known) return { predecessor: known, isMatched: false };
  // A row that replaces no rule in force is new, though an earlier revision may have had it already.
  const isOpen = (one: Candidate) => !draft.listsRows || (one.id ?? one.replaces) === undefined;
  const gone = before.filter((one) => isOpen(one) && !findSame(one, draft.rules));
  const added = draft.rules.filter((one) => isOpen(one) && !findSame(one, before));
  const predecessor = matchByLikeness(rule, added, gone);
  return { predecessor, isMatched: predecessor !== undefined && added.length + gone.length > 2 };
}
