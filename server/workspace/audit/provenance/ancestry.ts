/**
 * The versions of a rule, from the first that was learned or written to the rule itself. A rule never
 * changes: an edit retires it and adds another. Its versions are therefore worked out from the
 * revisions of the proposals that brought them in, which also serves logs of any age.
 */
import { isPrecedentError } from '@/server/errors';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { requireFound, type View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import {
  findConceptRelease,
  type ReleasedRule,
  releases,
  rules,
} from '@/server/workspace/data/rule-base/releases';
import { LearningRequested } from '@/server/workspace/inquiries/learning/events';
import {
  ProposalOpened,
  ProposalRevised,
  type RuleChange,
} from '@/server/workspace/review/proposals/events';
import { type Ground, planDraft } from '@/server/workspace/review/proposals/plan';
import { loadProposal, type Proposal } from '@/server/workspace/review/proposals/proposals';
import { readMeaning, type RuleMeaning } from './meaning';
import { type Candidate, type Draft, findPredecessor, findSame } from './predecessor';

export interface RuleVersion {
  readonly clause: string;
  readonly meaning: RuleMeaning;
  /** `basic` is a rule of the sources that a learner started from. */
  readonly how: 'learned' | 'written' | 'basic';
  readonly proposal: Proposal;
  /** The event that opened or revised the proposal, and so first held this version. */
  readonly event: RecordedEvent;
  /** The number under which this version was released, if it was. */
  readonly rule: number | null;
  /** True if several rules changed at once, so that the version before was told by its likeness. */
  readonly isMatched: boolean;
  /** What its row of the decision table gave as the reason for it. */
  readonly rationale?: string;
}

/** The numbers that a draft gives to its new rules start here, above those of all real rules. */
const UNRELEASED = 2 ** 31;

/** Remembers what it has read, so use one for all the rules of a request. */
export class Ancestry {
  private readonly meanings = new Map<string, RuleMeaning>();
  private readonly drafts = new Map<number, ReturnType<Ancestry['loadDrafts']>>();

  constructor(
    private readonly view: View,
    private readonly phrasebook: Phrasebook,
  ) {}

  /** The oldest version comes first. */
  async listVersions(id: number): Promise<RuleVersion[]> {
    const rule = requireFound(await this.view.get(rules, id), `rule ${id}`);
    const versions = await this.trace(rule.proposal, this.read(rule), Infinity);
    return versions.with(-1, {
      ...versions.at(-1)!,
      clause: rule.clause,
      rule: id,
      meaning: this.read(rule).meaning,
    });
  }

  private read({ clause, id }: Pick<Candidate, 'clause' | 'id'>): Candidate {
    if (!this.meanings.has(clause)) this.meanings.set(clause, readMeaning(this.phrasebook, clause));
    return { clause, id, meaning: this.meanings.get(clause)! };
  }

  /** The concept's rules before a proposal, and as each of its revisions would have left them. */
  private async loadDrafts(id: number) {
    const proposal = await loadProposal(this.view, id);
    const revisions = (await this.view.events(proposal.steps)).filter(
      (event) => ProposalOpened.is(event) || ProposalRevised.is(event),
    ) as RecordedEvent<{ change: RuleChange }>[];
    const base =
      proposal.release === null
        ? await findConceptRelease(this.view.at(proposal.revised), proposal.concept, Infinity)
        : await this.view.get(
            releases,
            (await this.view.get(releases, proposal.release))!.replaces,
          );
    const inForce = (base?.rules ?? []).map((rule: ReleasedRule) => this.read(rule));
    const concept = await loadConcept(this.view, proposal.concept);
    const ground = {
      concept,
      base,
      release: 0,
      target: undefined,
      nextRule: UNRELEASED,
      locked: [],
    };
    const drafts = revisions.map((event) => ({
      event,
      ...this.readDraft(ground, inForce, event.data.change),
    }));
    return { proposal, inForce, drafts };
  }

  private readDraft(ground: Ground, inForce: readonly Candidate[], change: RuleChange): Draft {
    const { add = [], retire = [], rows } = change.kind === 'edit' ? change : {};
    try {
      if (rows) {
        // A row that says no is written into the rules below it, so only the plan has the whole rules.
        const { rules: planned, table = [] } = planDraft(ground, change);
        const candidates = planned.map(({ id, clause }) => {
          const { replaces, rationale } = table.find(({ rule }) => rule === id) ?? {};
          return {
            ...this.read({ clause, id: id < UNRELEASED ? id : undefined }),
            replaces,
            rationale,
          };
        });
        return { rules: candidates, listsRows: true };
      }
    } catch (error) {
      // An early revision may not fit the rules that were in force when the proposal was released.
      if (!isPrecedentError(error)) throw error;
    }
    const kept = inForce.filter(({ id }) => !retire.includes(id!));
    return { rules: [...kept, ...add.map((clause) => this.read({ clause }))], listsRows: false };
  }

  /** The versions of a rule that a proposal holds at revision `upTo`, or at its last one. */
  private async trace(id: number, rule: Candidate, upTo: number): Promise<RuleVersion[]> {
    if (!this.drafts.has(id)) this.drafts.set(id, this.loadDrafts(id));
    const { proposal, inForce, drafts } = await this.drafts.get(id)!;

    let at = Math.min(upTo, drafts.length) - 1;
    const isCarried = () => {
      const earlier = findSame(rule, drafts[at - 1]!.rules);
      return earlier !== undefined && earlier.id === undefined;
    };
    while (at > 0 && isCarried()) at--;
    const { event, rules: after } = drafts[at]!;
    const own =
      findSame(
        rule,
        after.filter((one) => one.id === undefined),
      ) ?? rule;
    const version = { ...own, proposal, event, rule: null, isMatched: false };
    if (at === 0 && proposal.origin.kind === 'induced') {
      const earlier = await this.traceStartingRule(proposal, event, own);
      return [...earlier, { ...version, how: 'learned' }];
    }

    const before = drafts[at - 1]?.rules ?? inForce;
    const { predecessor, isMatched } = findPredecessor(own, drafts[at]!, before, inForce);
    const released = predecessor && findSame(predecessor, inForce);
    const earlier = !predecessor
      ? []
      : predecessor.id !== undefined || released?.clause === predecessor.clause
        ? await this.listVersions(predecessor.id ?? released!.id!)
        : await this.trace(id, predecessor, at);
    return [...earlier, { ...version, how: 'written', isMatched }];
  }

  /** A learner that revises rules records which of them became which, so nothing is matched here. */
  private async traceStartingRule(
    proposal: Proposal,
    opened: RecordedEvent<{ change: RuleChange }>,
    rule: Candidate,
  ): Promise<RuleVersion[]> {
    const { origin, concept } = proposal;
    const { change } = opened.data;
    if (origin.kind !== 'induced' || change.kind !== 'edit') return [];
    const place = change.add.indexOf(rule.clause);
    const fate = origin.revision?.rules.find(({ after }) => after === place);
    if (!fate?.before) return [];
    if (fate.id !== null) return this.listVersions(fate.id);
    const started = this.read({ clause: fate.before });
    const wanted = { concept, before: origin.run.position + 1, limit: origin.run.position };
    const start = (await this.view.latest(LearningRequested, wanted)).find(
      ({ data }) => data.inquiry === origin.run.inquiry,
    )?.data.start;
    if (start?.kind === 'draft') return this.trace(start.proposal, started, start.revision);
    return [{ ...started, how: 'basic', proposal, event: opened, rule: null, isMatched: false }];
  }
}

/** The proposals that some versions came through, each once, the oldest first. */
export function listProposals(versions: readonly RuleVersion[]): Proposal[] {
  const byId = new Map(versions.map(({ proposal }) => [proposal.id, proposal]));
  return [...byId.values()].sort((a, b) => a.id - b.id);
}
