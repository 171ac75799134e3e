/** The rules whose outcomes the table shows: those in force, a proposal's, a draft's or a learner's. */
import { PrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { readClause } from '@/server/logic/syntax/read';
import { decide } from '@/server/runtime/decide';
import { writeOutcome } from '@/server/runtime/decision';
import type { Outcome } from '@/server/runtime/outcome';
import { isTaken, separateRules } from '@/server/runtime/single-rules';
import { stopIfAbandoned } from '@/server/workspace/core/abandonment';
import { list, type View } from '@/server/workspace/core/view';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import {
  linkRuleBase,
  loadBasicKnowledge,
  loadRuleBase,
  loadSourceKnowledge,
} from '@/server/workspace/data/knowledge/load';
import { loadRuleSets } from '@/server/workspace/data/knowledge/load-rule-sets';
import { keyBySubjects, queuedFacts } from '@/server/workspace/data/knowledge/queued-facts';
import { inForce, type ReleasedRule } from '@/server/workspace/data/rule-base/releases';
import { listTableRows, type TableRow } from '@/server/workspace/data/rule-base/table-rows';
import { getCachedJudge } from '@/server/workspace/decisions/deciding/judge';
import { LearningFinished } from '@/server/workspace/inquiries/learning/events';
import { changeSchema, type RuleChange } from '@/server/workspace/review/proposals/events';
import { planRuleSets } from '@/server/workspace/review/proposals/foundation';
import { loadLearnedChange } from '@/server/workspace/review/proposals/learned-change';
import { loadProposal, type Proposal } from '@/server/workspace/review/proposals/proposals';
import type { CaseQuery } from './address';
import { type CaseIndex, rememberBySlot } from './case-index';

const RUNS_SEARCHED = 200;

export interface ShownRules {
  readonly knowledge: Knowledge;
  readonly rules: readonly ReleasedRule[];
  /** The same rules as rows, and the sources on which a last row that says no is tried. */
  readonly table: readonly TableRow[];
  readonly basic: Knowledge;
  /** For a change, the knowledge that decides the concept without it. */
  readonly before?: Knowledge;
  /** For a proposal, the position after which labels were unknown to whoever made its rules. */
  readonly learnedUpTo?: number;
  /** Whether these are a learner's result, which numbers its rules from 1 and not by their ids. */
  readonly isLearned?: boolean;
  /** The hash of the cases behind the figures of that result, or of the one that was proposed. */
  readonly caseLists?: string;
}

/** `changed` is the concept whose rules change. The shown concept may be another, which rests on it. */
async function planRules(view: View, shown: string, changed: string, change: RuleChange) {
  const [{ basic, before, after, plan }, known] = await Promise.all([
    planRuleSets(view, changed, change, { isDraft: true }),
    list(view, concepts),
  ]);
  const ids = known.map(({ id }) => id);
  const link = (ruleSets: typeof before) =>
    getCachedJudge(linkRuleBase(basic, ruleSets), ids).forConcept(shown);
  const rules = after.find(({ concept }) => concept === shown)?.rules ?? [];
  const table = listTableRows(shown === changed ? plan : await view.get(inForce, shown));
  return { knowledge: link(after), before: link(before), rules, table, basic };
}

/** The inquiry may have learned again since, so the run is looked for among those before the proposal. */
async function findProposedLists(view: View, { id, concept, origin }: Proposal) {
  if (origin.kind !== 'induced') return undefined;
  const runs = await view.latest(LearningFinished, { concept, before: id, limit: RUNS_SEARCHED });
  return runs.find(({ data }) => data.inquiry === origin.run.inquiry)?.data.caseLists;
}

function readDraft(draft: string): RuleChange {
  try {
    return changeSchema.parse(JSON.parse(draft));
  } catch {
    throw new PrecedentError('bad-input', 'The draft in this address is incomplete or damaged.');
  }
}

/** For rules in force that are joined to queued cases: the same rules without them, and those cases. */
const storedRules = new WeakMap<Knowledge, { knowledge: Knowledge; queued: Set<string> }>();

/**
 * A live decision never sees the facts of other queued cases, so the table decides a stored case
 * without them too. Its outcome then stays known when a decision queues one more.
 */
async function findStoredRules(view: View, concept: string, joined: Knowledge): Promise<void> {
  if (storedRules.has(joined)) return;
  const [sources, ruleSets, queued] = await Promise.all([
    loadSourceKnowledge(view),
    loadRuleSets(view),
    list(view, queuedFacts),
  ]);
  const knowledge = linkRuleBase(sources, ruleSets).forConcept(concept);
  if (knowledge === joined) return;
  storedRules.set(joined, {
    knowledge,
    queued: new Set(queued.map((one) => keyBySubjects(one.case))),
  });
}

/** Undefined if the concept has no rules. */
export async function loadShownRules(
  view: View,
  { concept, proposal, inquiry, draft }: CaseQuery,
): Promise<ShownRules | undefined> {
  if ([proposal, inquiry, draft].filter((one) => one !== undefined).length > 1)
    throw new PrecedentError('bad-input', 'Give only one of proposal, inquiry and draft.');
  if (draft !== undefined) return planRules(view, concept, concept, readDraft(draft));
  if (proposal !== undefined) {
    const proposed = await loadProposal(view, proposal);
    const { origin, revision, revised } = proposed;
    return {
      ...(await planRules(view, concept, proposed.concept, proposed.change)),
      learnedUpTo: origin.kind === 'induced' && revision === 1 ? origin.run.position : revised,
      caseLists: await findProposedLists(view, proposed),
    };
  }
  const release = await view.get(inForce, concept);
  const rules = release?.rules ?? [];
  if (inquiry === undefined) {
    const knowledge = (await loadRuleBase(view)).forConcept(concept);
    if (!knowledge.has(concept)) return undefined;
    await findStoredRules(view, concept, knowledge);
    return {
      knowledge,
      rules,
      table: listTableRows(release),
      basic: await loadBasicKnowledge(view),
    };
  }
  const { change, caseLists, ...learned } = await loadLearnedChange(view, inquiry);
  if (learned.concept !== concept)
    throw new PrecedentError('bad-input', `Inquiry ${inquiry} is about another concept.`);
  const planned = await planRules(view, concept, concept, change);
  return { ...planned, caseLists, isLearned: true };
}

interface Decided {
  readonly outcome: Outcome;
  /** The id of the released or proposed rule that decided, or `basic` for one in the sources. */
  readonly rule?: number | 'basic';
}

/** Keeps something for each pair of an index and a knowledge, for as long as both are in use. */
function keepWithKnowledge<Value>() {
  const kept = new WeakMap<CaseIndex, WeakMap<Knowledge, Value>>();
  return (index: CaseIndex, knowledge: Knowledge, build: () => Value): Value => {
    if (!kept.has(index)) kept.set(index, new WeakMap());
    const ofIndex = kept.get(index)!;
    if (!ofIndex.has(knowledge)) ofIndex.set(knowledge, build());
    return ofIndex.get(knowledge)!;
  };
}

const keepDecisions = keepWithKnowledge<(slot: number) => Decided>();
const keepFits = keepWithKnowledge<(slot: number) => readonly (Outcome | null)[]>();

/** Decides each case when it is first asked for. No answer changes an outcome, so they are kept. */
export function prepareDecisions(
  index: CaseIndex,
  concept: string,
  knowledge: Knowledge,
): (slot: number) => Decided {
  return keepDecisions(index, knowledge, () => {
    const stored = storedRules.get(knowledge);
    const decideStored = stored && prepareDecisions(index, concept, stored.knowledge);
    return rememberBySlot((slot): Decided => {
      if (decideStored && !stored.queued.has(keyBySubjects(index.cases[slot]!.text)))
        return decideStored(slot);
      stopIfAbandoned();
      const decision = decide({ concept, knowledge }, { subjects: index.getSubjects(slot) });
      const promoted = decision.rule?.promoted;
      const rule = decision.rule && (promoted === undefined ? 'basic' : Number(promoted));
      return { outcome: writeOutcome(decision), rule };
    });
  });
}

/** What each rule by itself concludes of a case, or null where it does not fit. */
export const prepareFits = (index: CaseIndex, { knowledge, rules }: ShownRules) =>
  keepFits(index, knowledge, () => {
    const singles = separateRules(
      knowledge,
      rules.map(({ clause }) => readClause(clause)),
    );
    return rememberBySlot((slot) =>
      singles.map((single) => {
        stopIfAbandoned();
        const decision = decide(single, { subjects: index.getSubjects(slot) });
        return isTaken(decision) ? writeOutcome(decision) : null;
      }),
    );
  });
