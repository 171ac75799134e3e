import { isDeepStrictEqual } from 'node:util';
import { PrecedentError } from '@/server/errors';
import { readClause } from '@/server/logic/syntax/read';
import { type Clause, getPredicate } from '@/server/logic/term';
import { variantClauses } from '@/server/logic/terms';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { list, type View } from '@/server/workspace/core/view';
import { listLockedRules } from '@/server/workspace/data/rule-base/locks';
import { listTableRows, saysNo, type TableRow } from '@/server/workspace/data/rule-base/table-rows';
import { arrangeRows, carryRows, isDefault } from './arrange';
import type { RuleChange } from './events';
import {
  findConceptRelease,
  currentRelease,
  type ReleasedRule,
  type Release,
  rules,
} from '@/server/workspace/data/rule-base/releases';

/** What a change would be made to. */
export interface Ground {
  readonly concept: Concept;
  readonly release: number;
  /** The release that had last changed the concept. */
  readonly base: Release | undefined;
  /** For a rollback, the same as of the release to go back to. */
  readonly target: Release | undefined;
  readonly nextRule: number;
  /** The rules that may not be retired. Locks are today's, so there are none as of an earlier release. */
  readonly locked: readonly number[];
}

/** A concept's rules as a release would leave them. */
export type Plan = Pick<
  Release,
  'concept' | 'kind' | 'ordered' | 'rules' | 'table' | 'helpers' | 'replaces' | 'added' | 'retired'
>;

export async function loadGround(
  view: View,
  concept: string,
  change: RuleChange,
  asOf?: number,
): Promise<Ground> {
  const [known, release, base, target, [newest], locked] = await Promise.all([
    loadConcept(view, concept),
    asOf ?? currentRelease(view),
    findConceptRelease(view, concept, asOf ?? Infinity),
    change.kind === 'rollback' ? findConceptRelease(view, concept, change.release) : undefined,
    list(view, rules, { descending: true, limit: 1 }),
    asOf === undefined ? listLockedRules(view, concept) : [],
  ]);
  return { concept: known, release, base, target, nextRule: (newest?.id ?? 0) + 1, locked };
}

/**
 * Refuses a change that no longer fits the rules, or that would leave them as they are. A refresh or
 * a rollback may change the foundation alone, which `planRuleSets` judges with the sources in hand.
 */
export function planChange(ground: Ground, change: RuleChange): Plan {
  const plan = planDraft(ground, change);
  const locked = plan.retired.find((id) => ground.locked.includes(id));
  if (locked !== undefined)
    throw conflict(
      `Rule ${locked} is locked. A reviewer must unlock it before it is edited or retired${
        plan.table?.some(saysNo) ? ', or the rows above it that say no are changed' : ''
      }.`,
    );
  if (plan.rules.length === 0 && plan.table)
    throw conflict(
      'Every row says no, and so would every other case. Add a row that says yes, such as a last one with no conditions.',
    );
  const mayChangeFoundation =
    plan.rules.length > 0 &&
    (change.kind === 'refresh' ||
      (change.kind === 'rollback' &&
        ground.target?.foundation?.digest !== ground.base?.foundation?.digest));
  if (!mayChangeFoundation) refuseEmptyChange(ground, plan);
  return plan;
}

export function refuseEmptyChange({ base }: Ground, plan: Plan): void {
  const strip = (rows: readonly TableRow[]) => rows.map(({ replaces, ...row }) => row);
  if (isDeepStrictEqual(strip(listTableRows(base)), strip(listTableRows(plan))))
    throw conflict('This would change nothing: the rules are so already.');
}

const ids = (of: readonly ReleasedRule[]) => of.map(({ id }) => id);

/** A draft may change nothing yet: editing a rule starts from the rule as it is. */
export function planDraft(ground: Ground, change: RuleChange): Plan {
  const { concept, base } = ground;
  const before = base?.rules ?? [];
  const { rules, helpers, table = carryRows(base, rules) } = applyChange(ground, change);
  const saysMore = !isDeepStrictEqual(table, listTableRows({ rules }));
  const [was, now] = [ids(before), ids(rules)];
  return {
    concept: concept.id,
    kind: concept.kind,
    ordered: concept.classes !== null,
    rules,
    ...(saysMore && { table }),
    helpers,
    replaces: base?.release ?? 0,
    added: now.filter((id) => !was.includes(id)),
    retired: was.filter((id) => !now.includes(id)),
  };
}

function applyChange(
  ground: Ground,
  change: RuleChange,
): Pick<Plan, 'rules' | 'helpers' | 'table'> {
  const { rules = [], helpers = [] } = ground.base ?? {};
  switch (change.kind) {
    case 'refresh':
      return { rules, helpers };
    case 'rollback': {
      if (change.release > ground.release) throw conflict(`There is no release ${change.release}.`);
      const { rules = [], helpers = [] } = ground.target ?? {};
      return { rules, helpers, table: carryRows(ground.target, rules) };
    }
    case 'reorder': {
      const ordered = [...new Set(change.order)].map((id) => inForce(rules, id));
      if (ordered.length === rules.length) return { rules: ordered, helpers };
      throw conflict("The order must name each of the concept's rules in force, once.");
    }
    case 'edit': {
      const retired = change.retire.map((id) => inForce(rules, id));
      const { base, nextRule, concept } = ground;
      return {
        ...(change.rows
          ? arrangeRows(base, change, { nextRule, isOrdered: concept.classes !== null })
          : { rules: edited(ground, change.add, retired) }),
        helpers: withHelpers(helpers, change.helpers ?? []),
      };
    }
  }
}

function inForce(rules: readonly ReleasedRule[], id: number): ReleasedRule {
  const rule = rules.find((one) => one.id === id);
  if (!rule) throw conflict(`Rule ${id} is not among this concept's rules in force.`);
  return rule;
}

/**
 * For an edit that lists no rows. New rules take the place of the first that is retired, or else
 * come last. With several classes a default stays at the end.
 * A rule that is there already keeps its id, and so its history.
 */
function edited(
  ground: Ground,
  add: readonly string[],
  retired: readonly ReleasedRule[],
): ReleasedRule[] {
  const read = (rule: ReleasedRule) => ({ rule, clause: readClause(rule.clause) });
  const before = (ground.base?.rules ?? []).map(read);
  const kept = before.filter(({ rule }) => !retired.includes(rule));
  const added: typeof before = [];
  let id = ground.nextRule;
  for (const text of add) {
    const clause = readClause(text);
    const same = (other: { clause: Clause }) => variantClauses(other.clause, clause);
    if (kept.some(same) || added.some(same)) continue;
    added.push(before.find(same) ?? { rule: { id: id++, clause: text }, clause });
  }
  const gap = before.findIndex(({ rule }) => retired.includes(rule));
  const all = kept.toSpliced(gap < 0 ? kept.length : gap, 0, ...added);
  const last = ({ clause }: { clause: Clause }) =>
    Number(ground.concept.classes !== null && isDefault(clause));
  return all.sort((a, b) => last(a) - last(b)).map(({ rule }) => rule);
}

/** New clauses for a helper replace its old ones. */
function withHelpers(old: readonly string[], added: readonly string[]): string[] {
  const predicate = (text: string) => getPredicate(readClause(text).head);
  const replaced = new Set(added.map(predicate));
  return [...old.filter((text) => !replaced.has(predicate(text))), ...added];
}

const conflict = (message: string) => new PrecedentError('conflict', message);
