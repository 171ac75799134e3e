/** How the evidence behind promoted rules has moved since they were made. */
import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { Prover } from '@/server/logic/solve';
import { readClause } from '@/server/logic/syntax/read';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import { conjunction, renameClause } from '@/server/logic/terms';
import { compareWithSources } from '@/server/model/rule-sets/rule-base';
import { listDefinitions } from '@/server/model/rule-sets/rule-set';
import { sha256 } from '@/server/workspace/core/content';
import type { Narrator } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import {
  loadWorkspaceKnowledge,
  linkRuleBase,
  loadBasicKnowledge,
} from '@/server/workspace/data/knowledge/load';
import { loadRuleSets } from '@/server/workspace/data/knowledge/load-rule-sets';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { SolutionJudged } from '@/server/workspace/data/queries/events';
import { verdictKey, verdicts } from '@/server/workspace/data/queries/queries';
import type { RuleRecord } from '@/server/workspace/data/rule-base/releases';
import { knowledgeVersion } from '@/server/workspace/data/sources/sources';
import { groupBy } from '@/server/workspace/decisions/monitoring/figures';
import {
  type Instance,
  instanceKey,
  instances,
} from '@/server/workspace/labelling/labels/instances';
import { quoteCase } from '@/server/workspace/labelling/labels/wording';
import { findFits } from '@/server/workspace/review/impact/coverage';
import { createNarrator } from '../history/narrate';
import { Ancestry, listProposals } from './ancestry';
import { findErasedCases, listErasures } from './erased';
import { type Grounds, loadGrounds, solutionsBehind } from './grounds';
import { knowledgeBehind } from './knowledge-behind';
import { restingOn } from './resting';

/** One change in the evidence behind one rule. */
export interface Doubt {
  readonly rule: number;
  /** It stays the same for as long as this very change stands, however it is worded. */
  readonly key: string;
  /** The position of the change, where the state tells it. */
  readonly since?: number;
  /** It gives no label away, so anyone may read it. It is logged, so it names a case by its id alone. */
  readonly reason: string;
}

type Change = Omit<Doubt, 'rule'>;

const makeKey = (...parts: unknown[]) => sha256(JSON.stringify(parts)).slice(0, 16);

/** A solution's facts are left out, since they are its case's values. */
const quoteSolution = (text: string, say: Narrator) => say.quote(writeTerm(readClause(text).head));

const quoteInstance = (instance: Instance, say: Narrator) =>
  instance.inquiry === null ? quoteCase(instance, say) : quoteSolution(instance.text, say);

/** `rules` are rules in force. They share work where they came from one proposal. */
export async function listDoubts(view: View, rules: readonly RuleRecord[]): Promise<Doubt[]> {
  const phrasebook = await loadPhrasebook(view);
  const say = createNarrator(phrasebook, new Map());
  const ancestry = new Ancestry(view, phrasebook);
  const doubts: Doubt[][] = [];
  for (const [proposal, promoted] of groupBy(rules, (rule) => rule.proposal)) {
    const grounds = await loadGrounds(view, proposal);
    const concept = await loadConcept(view, grounds.proposal.concept);
    doubts.push(await listChangedJudgements(view, grounds, promoted, say));
    const hasMoved = (await knowledgeVersion(view)) !== (await knowledgeVersion(grounds.then));
    for (const rule of promoted) {
      if (hasMoved) doubts.push(await changedKnowledge(view, grounds, concept, rule, say));
      // An edit is made with the concept's labels in view, but not with an earlier inquiry's own
      // questions and verdicts. The edited rule still rests on those.
      for (const { id, origin } of listProposals(await ancestry.listVersions(rule.id))) {
        if (id === proposal || origin.kind !== 'induced' || origin.labels !== 'inquiry') continue;
        const earlier = await loadGrounds(view, id);
        const labels = earlier.labels.filter(({ inquiry }) => inquiry !== null);
        doubts.push(await listChangedJudgements(view, { ...earlier, labels }, [rule], say));
      }
    }
  }
  return [...new Map(doubts.flat().map((one) => [`${one.rule} ${one.key}`, one])).values()];
}

async function listChangedJudgements(
  view: View,
  grounds: Grounds,
  rules: readonly RuleRecord[],
  say: Narrator,
): Promise<Doubt[]> {
  const ofVerdicts = await changedVerdicts(view, grounds, say);
  return [
    ...(await changedLabels(view, grounds, rules, say)),
    ...ofVerdicts.flatMap((change) => rules.map(({ id }) => ({ rule: id, ...change }))),
  ];
}

async function changedLabels(
  view: View,
  grounds: Grounds,
  rules: readonly RuleRecord[],
  say: Narrator,
): Promise<Doubt[]> {
  const labelled = new Set(grounds.labels.map(({ id }) => id));
  const cases = [...grounds.labels, ...grounds.keptOut.filter(({ id }) => !labelled.has(id))];
  const today = await Promise.all(
    cases.map((was) => view.get(instances, instanceKey(was, was.id))),
  );
  const concept = await loadConcept(view, grounds.proposal.concept);
  // A class that has been renamed, or merged into another, is no change of the label.
  const nameToday = ({ label, inquiry, settled }: Instance) =>
    label === null || inquiry !== null
      ? label
      : resolveClass(concept, label, Math.max(settled ?? 0, grounds.then.position));
  const changed = cases.flatMap((was, at) =>
    (today[at]?.removed === true ? null : (today[at]?.label ?? null)) === nameToday(was)
      ? []
      : [{ was, now: today[at] }],
  );
  if (changed.length === 0) return [];
  const erased = await findErasedCases(
    view,
    changed.map(({ was }) => was),
    grounds.then.position,
  );
  const resting = restingOn(
    await loadWorkspaceKnowledge(grounds.then),
    rules,
    changed.map(({ was }) => was),
  );
  return changed.flatMap(({ was, now }, at) => {
    // Without its values, nothing tells which of the rules an erased case bore on.
    if (erased.has(was.id)) {
      const what =
        was.inquiry === null
          ? `The case ${quoteCase(was, say)}`
          : `A question of inquiry ${was.inquiry}`;
      const change = {
        key: makeKey('erased', was.inquiry, was.id),
        since: now?.settled ?? undefined,
      };
      return rules.map(({ id }) => ({ rule: id, ...change, reason: `${what} was erased.` }));
    }
    const named = quoteInstance(was, say);
    const reason =
      was.label === null
        ? `The case ${named} was left out because its answers disagreed, and now has a label.`
        : `The label of ${named} ${describeFate(now)}.`;
    const since = now?.settled ?? undefined;
    const key = makeKey('label', was.inquiry, was.id, since);
    return resting[at]!.map(({ id }) => ({ rule: id, key, since, reason }));
  });
}

function describeFate(now: Instance | undefined): string {
  if (!now || now.removed) return 'went with its case';
  const isAskedAgain = now.setAside !== undefined && now.requested && now.answers.length === 0;
  if (now.label === null && isAskedAgain) return 'was set aside, because its class was split';
  if (now.label === null) return now.disputed ? 'is disputed' : 'was retracted';
  return now.adjudication ? 'was overruled' : 'was changed';
}

async function changedVerdicts(view: View, { events }: Grounds, say: Narrator): Promise<Change[]> {
  const judged = events.filter((event) => SolutionJudged.is(event));
  const today = await Promise.all(
    judged.map(({ data, actor }) =>
      view.get(verdicts, verdictKey(data.query, data.solution, actor)),
    ),
  );
  // An erased event reads as erased in past views too, so the log is asked whether that has happened yet.
  const erasures = judged.some(({ erased }) => erased) ? await listErasures(view, 0) : [];
  return judged.flatMap(({ data: { accepted, solution, query, goal }, position, erased }, at) => {
    if (erased && erasures.some((erasure) => erasure.position > position)) {
      const reason = `Solution ${solution} of query ${query} was erased.`;
      return { key: makeKey('erased', position), reason };
    }
    const now = today[at];
    if (now?.accepted === accepted) return [];
    const fate = now ? 'reversed' : 'taken back';
    const reason = `The verdict on solution ${solution} of query ${query}, ${say.quote(goal)}, was ${fate}.`;
    return { key: makeKey('verdict', position, now?.id), since: now?.id, reason };
  });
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
  const changes: Change[] = [
    ...reworded.map((predicate) => ({
      key: makeKey('rules', predicate, rulesFor(now, predicate)),
      reason: `The rules for ${say.concept(predicate)} have changed.`,
    })),
    ...shifted.map((instance) => ({
      key: makeKey('facts', instance.id),
      reason: `The values of ${quoteCase(instance, say)} have changed.`,
    })),
    ...solutionsBehind(grounds)
      .filter((text) => !stillHolds(prover, text))
      .map((text) => ({
        key: makeKey('solution', text),
        reason: `The data no longer bears out a judged solution of ${quoteSolution(text, say)}.`,
      })),
  ];
  return changes.map((change) => ({ rule: rule.id, ...change }));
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
