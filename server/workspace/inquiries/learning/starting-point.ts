/** What a learning run starts from, and how its result tells what became of those rules. */
import { z } from 'zod';
import type { Learned } from '@/server/learn/method';
import type { Policy } from '@/server/learn/revision/policy';
import { describeEdits } from '@/server/learn/revision/wording';
import { headPredicate, type LearningProblem } from '@/server/learn/task';
import { readClause } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { getPredicate } from '@/server/logic/term';
import { variantClauses } from '@/server/logic/terms';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { dropReferral } from '@/server/runtime/refer';
import type { View } from '@/server/workspace/core/view';
import { ruleInWords } from '@/server/workspace/data/rule-base/diff';
import { listLockedRules } from '@/server/workspace/data/rule-base/locks';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { renameClasses } from '@/server/workspace/data/concepts/rule-classes';
import type { StoredRevision } from '../inquiry/stored-revision';

export const startingPoint = z.discriminatedUnion('kind', [
  /** The concept's rules in force, or its basic rules if it has none in force. */
  z.object({ kind: z.literal('in-force') }),
  z.object({ kind: z.literal('basic') }),
  z.object({ kind: z.literal('nothing') }),
  /** The rules as an open proposal would leave them, when the run was asked for. */
  z.object({
    kind: z.literal('draft'),
    proposal: z.int(),
    revision: z.int(),
    rules: z.array(z.string()),
    helpers: z.array(z.string()),
  }),
]);
export type StartingPoint = z.infer<typeof startingPoint>;

/**
 * Gives a concept's task the rules to start from. Locked rules are among them whatever was chosen.
 * A run that was logged without a starting point had the basic rules alone.
 */
export async function addStartingRules(
  view: View,
  task: LearningProblem,
  start: StartingPoint | undefined,
): Promise<LearningProblem> {
  if (!start) return task;
  const concept = headPredicate(task);
  const [release, locks, classes] = await Promise.all([
    view.get(inForce, concept),
    listLockedRules(view, concept),
    loadConcept(view, concept),
  ]);
  const readRule = (text: string) => renameClasses(readClause(text), classes);
  // Shortcuts only speed up the basic rules, which are then still the team's policy.
  const released = (release?.kind === 'definition' ? release.rules : []).map(({ id, clause }) => ({
    id,
    clause: readRule(clause),
    locked: locks.includes(id),
  }));
  const isBasic = ({ head }: { head: Parameters<typeof getPredicate>[0] }) =>
    getPredicate(head) === concept;
  const locked = released.filter((rule) => rule.locked);
  const chosen =
    start.kind === 'draft'
      ? start.rules.map(readRule)
      : start.kind === 'in-force'
        ? released.map(({ clause }) => clause)
        : start.kind === 'basic' && locked.length > 0
          ? task.theory.filter(isBasic)
          : [];
  const known = chosen.map(
    (clause) => released.find((rule) => variantClauses(rule.clause, clause)) ?? { clause },
  );
  const missing = locked.filter((rule) => !known.includes(rule));
  const isDefault = ({ clause }: (typeof known)[number]) => dropReferral(clause).body.length === 0;
  const rules = [
    ...missing.filter((rule) => !isDefault(rule)),
    ...known.filter((rule) => !isDefault(rule) || !missing.some(isDefault)),
    ...missing.filter(isDefault),
  ];
  const theory = task.theory.filter((clause) => start.kind !== 'nothing' || !isBasic(clause));
  if (rules.length === 0) return { ...task, theory };
  const helpers = (start.kind === 'draft' ? start.helpers : (release?.helpers ?? [])).map((text) =>
    readClause(text),
  );
  return { ...task, theory, policy: { rules, helpers } };
}

export function storeRevision(
  policy: Policy | undefined,
  { revision }: Learned,
  start: StartingPoint | undefined,
  idsInForce: readonly number[],
): StoredRevision | undefined {
  if (!policy || !revision) return undefined;
  const rules = revision.rules.map(({ fate, before, after = null, moved = false }) => {
    const was = policy.rules[before ?? -1];
    const [id, locked] = [was?.id ?? null, was?.locked ?? false];
    return { fate, id, locked, moved, before: was ? writeClause(was.clause) : null, after };
  });
  const staying = rules.filter(({ fate }) => fate !== 'dropped');
  return {
    ...revision,
    draft: start?.kind === 'draft' ? start.proposal : null,
    isInForce:
      staying.length === idsInForce.length &&
      staying.every(({ fate, id }, at) => fate === 'kept' && id === idsInForce[at]),
    rules,
  };
}

/** `learned` holds the clauses that the revision's places refer to. */
export function showRevision(
  phrasebook: Phrasebook,
  revision: StoredRevision,
  learned: readonly string[],
) {
  const rules = revision.rules.map(({ before, after, ...rule }) => {
    const clause = learned[after ?? -1] ?? before!;
    const isChanged = rule.fate === 'changed';
    return {
      ...rule,
      rule: ruleInWords(phrasebook, clause),
      edits: isChanged ? describeEdits(phrasebook, readClause(before!), readClause(clause)) : [],
    };
  });
  return { ...revision, rules };
}
