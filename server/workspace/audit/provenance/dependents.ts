/** Provenance the other way: from a case, a fact or a member to the rules in force that rest on it. */
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { listLeaves } from '@/server/logic/proofs/proof';
import { Prover } from '@/server/logic/solve';
import { readClause } from '@/server/logic/syntax/read';
import { getArguments, type Callable, getPredicate, type Term } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import { makeQuestion } from '@/server/runtime/question';
import { withCopies } from '@/server/runtime/single-rules';
import { formatCount } from '@/server/counts';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { requireFound, type View } from '@/server/workspace/core/view';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { ruleInWords } from '@/server/workspace/data/rule-base/diff';
import type { RuleRecord } from '@/server/workspace/data/rule-base/releases';
import { readCase } from '@/server/workspace/decisions/deciding/judge';
import { maySeeCase } from '@/server/workspace/labelling/labels/blindness';
import { nameImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { members } from '@/server/workspace/team/members/members';
import { Ancestry, listProposals } from './ancestry';
import { findErasedCases } from './erased';
import { loadRuleTrace } from './graph';
import { type Grounds, loadGrounds, solutionsBehind } from './grounds';
import { knowledgeBehind } from './knowledge-behind';
import { type NamedSupport, readSupport } from './named-support';
import { restingOn } from './resting';
import { describePart } from './steps';
import { listRulesInForce } from './watch';

type RuleSupport = { readonly member: string } | NamedSupport;

/** `direct` is false where it only had a part among much else. */
interface Link {
  readonly how: string;
  readonly direct: boolean;
}

async function throughMember(view: View, rule: RuleRecord, member: string) {
  const part = describePart((await loadRuleTrace(view, rule.id)).nodes, member);
  return part === '' ? undefined : { how: `They ${part}.`, direct: true };
}

const solutionsIn = (grounds: Grounds) => solutionsBehind(grounds).map((text) => readClause(text));

interface CaseQuestion {
  readonly goal: Callable;
  readonly text: string;
  /** Whether the viewer may still be asked about the case, and so must not learn how it stood. */
  readonly isHidden: boolean;
}

async function throughCase(
  view: View,
  grounds: Grounds,
  siblings: readonly RuleRecord[],
  rule: RuleRecord,
  { goal, text, isHidden }: CaseQuestion,
): Promise<Link | undefined> {
  if (solutionsIn(grounds).some(({ head }) => equal(head, goal)))
    return { how: 'A judgement on this case is part of its evidence.', direct: true };
  const found = [...grounds.keptOut, ...grounds.labels].find((one) => one.text === text);
  if (!found) return undefined;
  if (isHidden) return { how: 'This case was among its evidence.', direct: false };
  if ((await findErasedCases(view, [found], grounds.then.position)).size > 0)
    return { how: 'This case was among its evidence, and has since been erased.', direct: true };
  const [resting] = restingOn(await loadWorkspaceKnowledge(grounds.then), siblings, [found]);
  const direct = resting!.includes(rule);
  if (found.label === null)
    return {
      how: 'It was learned without this case, because the answers to it disagreed.',
      direct,
    };
  return direct
    ? { how: 'It was made from this label, among others, and bears on this case.', direct }
    : { how: 'This label was among those that it was made from.', direct };
}

async function throughFact(
  grounds: Grounds,
  rule: RuleRecord,
  fact: Callable,
): Promise<Link | undefined> {
  const { knowledge, predicates } = await knowledgeBehind(grounds, rule);
  if (!predicates.has(getPredicate(fact)) || getPredicate(fact) === rule.concept) return undefined;
  const copy = withCopies(knowledge, [readClause(rule.clause)]);
  const prover = new Prover(copy.knowledge);
  const options = { budget: LIMITS.scoringSteps, proofs: true };
  if (prover.holds(fact, options) !== 'yes') return undefined;

  const uses = (goals: readonly Term[]) => goals.some((goal) => equal(goal, fact));
  const proofs = grounds.labels
    .filter(({ inquiry }) => inquiry === null)
    .flatMap(({ text }) =>
      prover
        .solve(
          makeQuestion(getPredicate(copy.heads[0]!), { subjects: getArguments(readCase(text)) })
            .goal,
          options,
        )
        .take(1),
    );
  const count =
    solutionsIn(grounds).filter(({ body }) => uses(body)).length +
    proofs.filter(({ proof }) => uses(listLeaves(proof!).map(({ goal }) => goal))).length;
  return count > 0
    ? {
        how: `This fact is a reason in ${formatCount(count, 'case')} of its evidence.`,
        direct: true,
      }
    : {
        how: 'It consults facts of this kind, but none of its evidence used this one.',
        direct: false,
      };
}

/** The first link that one of a rule's proposals has to a case or a fact, starting with the latest. */
async function throughGoal(
  view: View,
  ancestry: Ancestry,
  rule: RuleRecord,
  siblings: readonly RuleRecord[],
  question: CaseQuestion,
): Promise<Link | undefined> {
  for (const { id } of listProposals(await ancestry.listVersions(rule.id)).reverse()) {
    const grounds = await loadGrounds(view, id);
    const link =
      (await throughCase(view, grounds, siblings, rule, question)) ??
      (id === rule.proposal ? await throughFact(grounds, rule, question.goal) : undefined);
    if (link) return link;
  }
  return undefined;
}

/** It refuses what it does not recognise, since "no rule rests on that" would then be a guess. */
export const findDependents = defineTask({
  name: 'find-dependents',
  async run(view, { viewer, ...support }: RuleSupport & { viewer?: Viewer }) {
    const [phrasebook, promoted] = await Promise.all([
      loadPhrasebook(view),
      listRulesInForce(view),
    ]);
    const links = new Map<RuleRecord, Link | undefined>();
    if ('member' in support) {
      const { member } = support;
      if (!nameImportedAnnotator(member))
        requireFound(await view.get(members, member), 'such member in this workspace');
      for (const rule of promoted) links.set(rule, await throughMember(view, rule, member));
    } else {
      const { isKnown, concept, ...named } = await readSupport(view, support);
      const scope = { concept: concept ?? '', inquiry: null };
      const isHidden = viewer !== undefined && !(await maySeeCase(view, viewer, scope, named.text));
      const ancestry = new Ancestry(view, phrasebook);
      for (const rule of promoted) {
        const siblings = promoted.filter(({ proposal }) => proposal === rule.proposal);
        links.set(rule, await throughGoal(view, ancestry, rule, siblings, { ...named, isHidden }));
      }
      if (!isKnown && ![...links.values()].some(Boolean)) {
        throw new PrecedentError(
          'not-found',
          `“${named.text}” is no case of this workspace, and nothing that it knows. Check its spelling, or search for the case.`,
        );
      }
    }
    return [...links]
      .flatMap(([{ id, concept, clause }, link]) =>
        link ? { id, concept, rule: ruleInWords(phrasebook, clause), ...link } : [],
      )
      .sort((a, b) => Number(b.direct) - Number(a.direct));
  },
});
