/** Provenance the other way: from a label, a fact or a member to the rules in force that rest on it. */
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { listLeaves } from '@/server/logic/proofs/proof';
import { Prover } from '@/server/logic/solve';
import { readClause, readGoal } from '@/server/logic/syntax/read';
import {
  getArguments,
  type Callable,
  isCallable,
  getPredicate,
  type Term,
} from '@/server/logic/term';
import { equal, isGround } from '@/server/logic/terms';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { makeQuestion } from '@/server/runtime/question';
import { withCopies } from '@/server/runtime/single-rules';
import { readCase } from '@/server/workspace/decisions/deciding/judge';
import { counted } from '@/server/workspace/review/impact/check';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { ruleInWords } from '@/server/workspace/data/rule-base/diff';
import type { RuleRecord } from '@/server/workspace/data/rule-base/releases';
import { restingOn } from './doubts';
import { type TraceNode, loadRuleTrace } from './graph';
import { type Grounds, loadGrounds, solutionsBehind } from './grounds';
import { knowledgeBehind } from './knowledge-behind';
import { rulesByProposal } from './watch';

export type RuleSupport = { readonly member: string } | { readonly goal: string };

/** `direct` is false where it only had a part among much else. */
interface Link {
  readonly how: string;
  readonly direct: boolean;
}

const PARTS: Record<TraceNode['kind'], (title: string) => string> = {
  upload: (title) => title.replace('Upload of', 'uploaded'),
  source: (title) => `saved the source “${title}”`,
  query: (title) => `asked ${title.toLowerCase()}`,
  verdicts: (title) =>
    `gave ${title.replace('solution', 'verdict').replace('accepted', 'accepting').replace('rejected', 'rejecting')}`,
  answers: (title) => `gave ${title}`,
  run: () => 'started the inquiry',
  revision: (title) => `made ${title.toLowerCase()}`,
  approval: () => 'approved it',
  release: () => 'promoted it',
};

async function throughMember(
  view: View,
  rule: RuleRecord,
  member: string,
): Promise<Link | undefined> {
  const parts = (await loadRuleTrace(view, rule.id)).nodes
    .filter(({ by }) => by === member)
    .map(({ kind, title }) => PARTS[kind](title));
  return parts.length > 0 ? { how: `They ${parts.join(', ')}.`, direct: true } : undefined;
}

const solutionsIn = (grounds: Grounds) => solutionsBehind(grounds).map((text) => readClause(text));

async function throughLabel(
  view: View,
  grounds: Grounds,
  siblings: readonly RuleRecord[],
  rule: RuleRecord,
  goal: Callable,
) {
  if (solutionsIn(grounds).some(({ head }) => equal(head, goal))) {
    return { how: 'A judgement on this case is part of its evidence.', direct: true };
  }
  const label = grounds.labels.find(
    ({ inquiry, text }) => inquiry === null && equal(readCase(text), goal),
  );
  if (!label) return undefined;
  const [resting] = restingOn(
    await loadWorkspaceKnowledge(grounds.then),
    await loadConcept(view, rule.concept),
    siblings,
    [label],
  );
  return resting?.includes(rule)
    ? { how: 'It was made from this label, among others, and bears on this case.', direct: true }
    : { how: 'This label was among those that it was made from.', direct: false };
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
    ? { how: `This fact is a reason in ${counted(count, 'case')} of its evidence.`, direct: true }
    : {
        how: 'It consults facts of this kind, but none of its evidence used this one.',
        direct: false,
      };
}

export const findDependents = defineTask({
  name: 'find-dependents',
  async run(view, support: RuleSupport) {
    const [phrasebook, { operators }] = await Promise.all([
      loadPhrasebook(view),
      loadWorkspaceKnowledge(view),
    ]);
    const goal = 'goal' in support ? readGoal(support.goal, { operators }) : undefined;
    if (goal && !(isCallable(goal) && isGround(goal))) {
      throw new PrecedentError(
        'bad-input',
        'Name one fact or one case, with no variables, as in parent(ann, bob).',
      );
    }
    const dependents = [];
    for (const [proposal, promoted] of await rulesByProposal(view)) {
      const grounds = await loadGrounds(view, proposal);
      for (const rule of promoted) {
        const link =
          'member' in support
            ? await throughMember(view, rule, support.member)
            : ((await throughLabel(view, grounds, promoted, rule, goal as Callable)) ??
              (await throughFact(grounds, rule, goal as Callable)));
        if (link)
          dependents.push({
            id: rule.id,
            concept: rule.concept,
            rule: ruleInWords(phrasebook, rule.clause),
            ...link,
          });
      }
    }
    return dependents.sort((a, b) => Number(b.direct) - Number(a.direct));
  },
});
