/**
 * The versions of a rule, from the first that was learned or written to the rule itself. A rule never
 * changes: an edit retires it and adds another. Its versions are therefore worked out from the
 * revisions of the proposals that brought them in, which also serves logs of any age.
 */
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { requireFound, type View } from '@/server/workspace/core/view';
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
import { loadProposal, type Proposal } from '@/server/workspace/review/proposals/proposals';
import { haveSameMeaning, readMeaning, type RuleMeaning } from './meaning';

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
}

interface Candidate {
  readonly clause: string;
  readonly meaning: RuleMeaning;
  /** Present for a rule that was in force. */
  readonly id?: number;
}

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
function findPredecessor(rule: Candidate, added: readonly Candidate[], gone: readonly Candidate[]) {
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
    const drafts = revisions.map((event) => {
      const { change } = event.data;
      const { add = [], retire = [] } = change.kind === 'edit' ? change : {};
      const kept = inForce.filter((rule) => !retire.includes(rule.id!));
      return { event, rules: [...kept, ...add.map((clause) => this.read({ clause }))] };
    });
    return { proposal, inForce, drafts };
  }

  /** The versions of a rule that a proposal holds at revision `upTo`, or at its last one. */
  private async trace(id: number, rule: Candidate, upTo: number): Promise<RuleVersion[]> {
    if (!this.drafts.has(id)) this.drafts.set(id, this.loadDrafts(id));
    const { proposal, inForce, drafts } = await this.drafts.get(id)!;
    const findSame = (wanted: Candidate, among: readonly Candidate[]) =>
      among.find(({ clause }) => clause === wanted.clause) ??
      among.find(({ meaning }) => haveSameMeaning(meaning, wanted.meaning));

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
    const gone = before.filter((one) => !findSame(one, after));
    const added = after.filter((one) => !findSame(one, before));
    const same = findSame(own, before) ?? findSame(own, inForce);
    const predecessor = same ?? findPredecessor(own, added, gone);
    const isMatched = !same && predecessor !== undefined && added.length + gone.length > 2;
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
