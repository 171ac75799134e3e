/** Released rules keep the classes that they were released with, until a proposal brings them up to date. */
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { readClause } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import type { Clause } from '@/server/logic/term';
import { variantClauses } from '@/server/logic/terms';
import { makeReferring, refersToPerson } from '@/server/runtime/refer';
import { defineCommand } from '@/server/workspace/core/command';
import { conceptName } from '@/server/workspace/core/concept-name';
import { may, type Viewer } from '@/server/workspace/core/roles';
import type { Waiting } from '@/server/workspace/core/subject';
import { list, type View } from '@/server/workspace/core/view';
import { isRetired, resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { quoteClass } from '@/server/workspace/data/concepts/classes';
import { type Concept, concepts } from '@/server/workspace/data/concepts/concepts';
import {
  findGoalClass,
  listNamedClasses,
  renameClasses,
} from '@/server/workspace/data/concepts/rule-classes';
import { listLockedRules } from '@/server/workspace/data/rule-base/locks';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { saysNo } from '@/server/workspace/data/rule-base/table-rows';
import { openProposal } from '../proposals/authoring';
import type { RuleChange } from '../proposals/events';
import { proposals } from '../proposals/proposals';

const hasChanged = ({ formerNames, retired }: Concept) => Boolean(formerNames ?? retired?.length);

/**
 * The rule as it should be now, and a sentence for each difference. `own` is the concept that it
 * concludes. Nobody can say which class takes the place of a retired one, so such a rule asks a person.
 */
function updateRule(rule: Clause, own: Concept, changed: readonly Concept[]) {
  const reasons = changed.flatMap((concept) =>
    listNamedClasses(rule, concept.id)
      .filter((name) => resolveClass(concept, name) !== name)
      .map((name) => `${quoteClass(name)} is now ${quoteClass(resolveClass(concept, name))}.`),
  );
  const renamed = changed.reduce(renameClasses, rule);
  const given = findGoalClass(renamed.head, own.id);
  if (given === undefined || !isRetired(own, given) || refersToPerson(renamed))
    return { clause: renamed, reasons };
  const reason = `${quoteClass(given)} is retired, so the rules that give it ask a person instead.`;
  return { clause: makeReferring(renamed), reasons: [...reasons, reason] };
}

/** The change that brings a concept's rules in force up to date. Undefined if they are. */
async function planFollowing(view: View, id: string) {
  const [all, release] = await Promise.all([list(view, concepts), view.get(inForce, id)]);
  const [own, changed] = [all.find((one) => one.id === id), all.filter(hasChanged)];
  if (!own || !release || changed.length === 0) return undefined;
  const rules = release.rules.map(({ id: rule, clause: text }) => {
    const { clause, reasons } = updateRule(readClause(text), own, changed);
    return { rule, reasons, text: reasons.length > 0 ? writeClause(clause) : text };
  });
  const outdated = rules.filter(({ reasons }) => reasons.length > 0);
  if (outdated.length === 0) return undefined;
  // New rules take the place of the first that is retired. Naming the rules in between keeps the
  // order, and those that do not change keep their numbers.
  const span = rules.slice(rules.indexOf(outdated[0]!), rules.indexOf(outdated.at(-1)!) + 1);
  // Rows say which rule each new one replaces, so that it keeps its name and rationale.
  const rows =
    release.table?.some(saysNo) === false &&
    rules.map((one) => ({ rule: one.rule, ...(span.includes(one) && { add: span.indexOf(one) }) }));
  const change = {
    kind: 'edit',
    add: span.map(({ text }) => text),
    retire: span.map(({ rule }) => rule),
    ...(rows && { rows }),
  } satisfies RuleChange;
  return {
    change,
    rules: outdated.map(({ rule }) => rule),
    reasons: [...new Set(outdated.flatMap(({ reasons }) => reasons))],
  };
}

type Following = NonNullable<Awaited<ReturnType<typeof planFollowing>>>;

async function findOpenProposal(view: View, concept: string, { change: wanted }: Following) {
  const range = { indexed: true, prefix: 'open', descending: true, limit: LIMITS.pageSize };
  const isSame = (text: string, at: number) =>
    variantClauses(readClause(text), readClause(wanted.add[at]!));
  return (await list(view, proposals, range)).find(
    ({ concept: about, change }) =>
      about === concept &&
      change.kind === 'edit' &&
      change.retire.join() === wanted.retire.join() &&
      change.add.length === wanted.add.length &&
      change.add.every(isSame),
  )?.id;
}

/** What the pages say about released rules that have not followed the classes. Null if there are none. */
export async function describeOutdatedRules(view: View, concept: string) {
  const following = await planFollowing(view, concept);
  if (!following) return null;
  const [proposal = null, locked] = await Promise.all([
    findOpenProposal(view, concept, following),
    listLockedRules(view, concept),
  ]);
  const { rules, reasons } = following;
  return { rules, reasons, proposal, locked: locked.filter((rule) => rules.includes(rule)) };
}

export const proposeFollowing = defineCommand({
  name: 'ProposeFollowingClasses',
  permission: 'contribute',
  async load(view, { concept }: { concept: string }, actor) {
    const following = await planFollowing(view, concept);
    if (!following)
      throw new PrecedentError('conflict', 'The released rules use today’s classes already.');
    const open = await findOpenProposal(view, concept, following);
    if (open !== undefined)
      throw new PrecedentError('conflict', `Proposal ${open} makes this change already.`);
    const opening = {
      concept,
      title: 'Follow the changed classes',
      description: following.reasons.join(' ').slice(0, LIMITS.noteLength),
      change: following.change,
      origin: { kind: 'written' as const },
    };
    return { opening, ground: await openProposal.load(view, opening, actor) };
  },
  decide: (_, { opening, ground }, moment) => openProposal.decide(opening, ground, moment),
});

export async function listOutdatedConcepts(view: View, viewer: Viewer): Promise<Waiting[]> {
  if (!may(viewer.role, 'review')) return [];
  const all = await list(view, concepts);
  if (!all.some(hasChanged)) return [];
  const each = all.map(async ({ id }): Promise<Waiting[]> => {
    const outdated = await describeOutdatedRules(view, id);
    if (!outdated || outdated.proposal !== null) return [];
    return [
      {
        title: 'Rules that use an earlier class',
        detail: `For “${conceptName(id)}”. ${outdated.reasons[0]}`,
        link: `/classify/classes?concept=${encodeURIComponent(id)}`,
        count: outdated.rules.length,
      },
    ];
  });
  return (await Promise.all(each)).flat();
}
