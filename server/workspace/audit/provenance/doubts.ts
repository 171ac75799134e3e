/** How the evidence behind promoted rules has moved since they were made. */
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { Prover } from '@/server/logic/solve';
import { readClause } from '@/server/logic/syntax/read';
import { dropGoals } from '@/server/model/conditions/drop-goals';
import { compareWithSources } from '@/server/model/rule-sets/rule-base';
import { listDefinitions } from '@/server/model/rule-sets/rule-set';
import { writeClause } from '@/server/logic/syntax/write';
import { conjunction, renameClause } from '@/server/logic/terms';
import { isPrecedentError } from '@/server/errors';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import type { Narrator } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { findFits } from '@/server/workspace/review/impact/coverage';
import {
  loadWorkspaceKnowledge,
  linkRuleBase,
  loadBasicKnowledge,
} from '@/server/workspace/data/knowledge/load';
import { loadRuleSets } from '@/server/workspace/data/knowledge/load-rule-sets';
import { knowledgeVersion } from '@/server/workspace/data/sources/sources';
import {
  type Instance,
  instanceKey,
  instances,
} from '@/server/workspace/labelling/labels/instances';
import { quoteCase } from '@/server/workspace/labelling/labels/wording';
import { SolutionJudged } from '@/server/workspace/data/queries/events';
import { verdictKey, verdicts } from '@/server/workspace/data/queries/queries';
import type { RuleRecord } from '@/server/workspace/data/rule-base/releases';
import { type Grounds, solutionsBehind } from './grounds';
import { knowledgeBehind } from './knowledge-behind';

/** No reason gives a label's value away, so anyone may read it. */
export interface Doubt {
  readonly rule: number;
  readonly reason: string;
}

/** `rules` are those in force that came from the proposal of these grounds. */
export async function doubtsAbout(
  view: View,
  grounds: Grounds,
  rules: readonly RuleRecord[],
  say: Narrator,
): Promise<Doubt[]> {
  const concept = await loadConcept(view, grounds.proposal.concept);
  const moved = (await knowledgeVersion(view)) !== (await knowledgeVersion(grounds.then));
  const ofKnowledge = moved
    ? await Promise.all(rules.map((rule) => changedKnowledge(view, grounds, concept, rule, say)))
    : [];
  return [
    ...(await changedLabels(view, grounds, concept, rules, say)),
    ...(await changedVerdicts(view, grounds, say)).flatMap((reason) =>
      rules.map(({ id }) => ({ rule: id, reason })),
    ),
    ...ofKnowledge.flat(),
  ];
}

async function changedLabels(
  view: View,
  grounds: Grounds,
  concept: Concept,
  rules: readonly RuleRecord[],
  say: Narrator,
) {
  const today = await Promise.all(
    grounds.labels.map((was) => view.get(instances, instanceKey(was, was.id))),
  );
  const changed = grounds.labels.flatMap((was, at) =>
    today[at]?.label === was.label ? [] : [{ was, now: today[at] }],
  );
  if (changed.length === 0) return [];
  const resting = restingOn(
    await loadWorkspaceKnowledge(grounds.then),
    concept,
    rules,
    changed.map(({ was }) => was),
  );
  return changed.flatMap(({ was, now }, at) => {
    const reason = `The label of ${quoteCase(was, say)} ${fateOf(now)}.`;
    return resting[at]!.map(({ id }) => ({ rule: id, reason }));
  });
}

function fateOf(now: Instance | undefined): string {
  if (!now || now.removed) return 'went with its case';
  if (now.label === null) return now.disputed ? 'is disputed' : 'was retracted';
  return now.adjudication ? 'was overruled' : 'was changed';
}

/**
 * For each case, the rules that rest on its label most directly: those that fit it; or else the
 * default, and those that one condition keeps from it, since it is a reason for that condition; or
 * else all of them.
 */
export function restingOn(
  knowledge: Knowledge,
  concept: Concept,
  rules: readonly RuleRecord[],
  cases: readonly Instance[],
): (readonly RuleRecord[])[] {
  const tested =
    rules.length === 1
      ? []
      : cases.filter(({ inquiry }) => inquiry === null).slice(0, LIMITS.impactReplays);
  const fits = rules.map(({ clause: text }) => {
    const clause = readClause(text);
    const [whole, ...shorter] = findFits(
      knowledge,
      [clause, ...clause.body.map((_, at) => dropGoals(clause, [at]))],
      tested,
    );
    // A default fits everything, which says nothing about any one case.
    const isDefault = clause.body.length === 0;
    return { isDefault, whole: isDefault ? undefined : whole, shorter };
  });
  const places = new Map(tested.map((instance, at) => [instance, at]));
  return cases.map((instance) => {
    const at = places.get(instance);
    if (at === undefined) return rules;
    const fitting = rules.filter((_, index) => fits[index]!.whole?.[at] != null);
    const nearly = rules.filter((_, index) => {
      const { isDefault, shorter } = fits[index]!;
      return isDefault || shorter.some((one) => one[at] !== null);
    });
    return [fitting, nearly, rules].find((some) => some.length > 0) ?? rules;
  });
}

async function changedVerdicts(view: View, { events }: Grounds, say: Narrator): Promise<string[]> {
  const judged = events.filter((event) => SolutionJudged.is(event));
  const today = await Promise.all(
    judged.map(({ data, actor }) =>
      view.get(verdicts, verdictKey(data.query, data.solution, actor)),
    ),
  );
  return judged.flatMap(({ data }, at) =>
    today[at]?.accepted === data.accepted
      ? []
      : [
          `The verdict on ${say.quote(data.instance ?? data.goal)} was ${today[at] ? 'reversed' : 'taken back'}.`,
        ],
  );
}

/** Adding facts about other cases disturbs nothing, so this looks at what the evidence itself used. */
async function changedKnowledge(
  view: View,
  grounds: Grounds,
  concept: Concept,
  rule: RuleRecord,
  say: Narrator,
): Promise<Doubt[]> {
  const [{ knowledge: then, predicates, called }, basicThen, basic, ruleSets] = await Promise.all([
    knowledgeBehind(grounds, rule),
    loadBasicKnowledge(grounds.then),
    loadBasicKnowledge(view),
    loadRuleSets(view),
  ]);
  const now = linkRuleBase(basic, ruleSets).knowledge;

  // When the release in force holds today's helpers, a reviewer has already looked at their changes.
  // That review did not cover another concept's rules, nor basic rules that a definition replaces.
  const own = ruleSets.find((one) => one.concept === concept.id);
  const isUpToDate = own !== undefined && !compareWithSources(basic, own, ruleSets).hasChanged;
  const definitions = listDefinitions(ruleSets);
  const isReviewed = (predicate: string) =>
    isUpToDate && !definitions.has(predicate) && (own.kind === 'shortcut' || called.has(predicate));
  const rulesFor = (knowledge: Knowledge, predicate: string) =>
    (predicate === concept.id ? knowledge.withoutPromoted() : knowledge)
      .rules(predicate)
      .map((one) => writeClause(renameClause(one)))
      .join();
  const reworded = [...predicates].filter(
    (predicate) => !isReviewed(predicate) && rulesFor(then, predicate) !== rulesFor(now, predicate),
  );

  const cases = grounds.labels.filter(({ inquiry }) => inquiry === null);
  // Both sides run on the helpers of the release in force, so only a change of facts shifts a case.
  const [before, after] = [basicThen, basic].map((facts) => {
    const knowledge = linkRuleBase(facts, ruleSets).forConcept(concept.id);
    return findFits(knowledge, [readClause(rule.clause)], cases)[0]!;
  });
  const shifted = cases.filter((_, at) => before![at] !== after![at]);

  const prover = new Prover(now);
  const reasons = [
    ...reworded.map((predicate) => `The rules for ${say.concept(predicate)} have changed.`),
    ...shifted.map((instance) => `The values of ${quoteCase(instance, say)} have changed.`),
    ...solutionsBehind(grounds)
      .filter((text) => !stillHolds(prover, text))
      .map((text) => `The data no longer bears out ${say.quote(text)}.`),
  ];
  return reasons.map((reason) => ({ rule: rule.id, reason }));
}

function stillHolds(prover: Prover, solution: string): boolean {
  try {
    return (
      prover.holds(conjunction(readClause(solution).body), { budget: LIMITS.scoringSteps }) !== 'no'
    );
  } catch (error) {
    if (isPrecedentError(error)) return false;
    throw error;
  }
}
