/** Joins the steps behind some rules into one graph, through every proposal that a version came by. */
import { requireFound, type View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { loadRelease, type RuleRecord, rules } from '@/server/workspace/data/rule-base/releases';
import { ProposalApproved, ProposalRevised } from '@/server/workspace/review/proposals/events';
import type { Proposal } from '@/server/workspace/review/proposals/proposals';
import { Ancestry, listProposals, type RuleVersion } from './ancestry';
import { type Grounds, loadGrounds } from './grounds';
import { knowledgeBehind } from './knowledge-behind';
import {
  addUploads,
  listAnswerSteps,
  listIds,
  listQuerySteps,
  listVerdictSteps,
  makeRunStep,
  makeSourceStep,
  makeStep,
  type TraceNode,
} from './steps';

export interface TraceGraph {
  /** One for each proposal, the oldest first. */
  readonly grounds: readonly Grounds[];
  /** Each step comes after those that it was made from. */
  readonly nodes: readonly TraceNode[];
}

interface Trace extends TraceGraph {
  readonly rule: RuleRecord;
  readonly versions: readonly RuleVersion[];
}

async function listSourceSteps(grounds: Grounds, versions: readonly RuleVersion[]) {
  const { concept } = grounds.proposal;
  const sources = new Map<number, TraceNode>();
  for (const { clause } of versions) {
    for (const source of (await knowledgeBehind(grounds, { concept, clause })).sources)
      sources.set(source.id, makeSourceStep(source));
  }
  return [...sources.values()];
}

/** A proposal's revisions and, if it was promoted, its approvals and its release. */
async function listReviewSteps(view: View, proposal: Proposal, from: string[], caption: string) {
  const events = await view.events(proposal.steps);
  const link = `/review/${proposal.id}`;
  const steps: TraceNode[] = [];
  const getLatest = () => (steps.length > 0 ? listIds(steps.slice(-1)) : from);
  for (const event of events) {
    if (event.position === proposal.id)
      steps.push(makeStep('revision', event, `Proposal ${proposal.id}`, link, from));
    if (ProposalRevised.is(event))
      steps.push(makeStep('revision', event, `Revision ${event.data.revision}`, link, getLatest()));
  }
  if (proposal.release === null) return steps;
  const { release, position, by, approvals: counted } = await loadRelease(view, proposal.release);
  const approvals = events
    .filter((event) => ProposalApproved.is(event))
    .filter((event) => counted.includes(event.position))
    .map((event) => {
      const title = event.data.own ? 'Approval of own work' : 'Approval';
      return makeStep('approval', event, title, link, getLatest());
    });
  const [title, page] = [`Release ${release}${caption}`, `/rules/releases/${release}`];
  const made = makeStep('release', { position, actor: by }, title, page, listIds(approvals));
  return [...steps, ...approvals, made];
}

/** `more` are proposals that changed none of the versions, such as a rollback, but belong in the graph. */
export async function buildGraph(
  view: View,
  versions: readonly RuleVersion[],
  more: readonly Proposal[] = [],
): Promise<TraceGraph> {
  const proposals = listProposals(versions);
  const nodes = new Map<string, TraceNode>();
  const shownAnswers = new Set<string>();
  const allGrounds: Grounds[] = [];
  let previous: string[] = [];
  function add(steps: readonly TraceNode[]): string[] {
    const fresh = steps.filter(({ id }) => !nodes.has(id));
    for (const step of fresh) nodes.set(step.id, step);
    return listIds(fresh);
  }

  for (const proposal of proposals) {
    const grounds = await loadGrounds(view, proposal.id);
    allGrounds.push(grounds);
    const own = versions.filter((version) => version.proposal.id === proposal.id);
    const sources = await listSourceSteps(grounds, own);
    const newSources = add(sources);
    const queries = add(listQuerySteps(grounds, sources));
    const judgements = add([
      ...listVerdictSteps(grounds),
      ...listAnswerSteps(grounds, shownAnswers),
    ]);
    const evidence = [...previous, ...(queries.length > 0 ? [] : newSources), ...judgements];
    const run = await makeRunStep(grounds, evidence);
    // One inquiry may learn again and be proposed again, and is then a step of each proposal.
    const runs = run && [nodes.has(run.id) ? { ...run, id: `${run.id}-for-${proposal.id}` } : run];
    const released = own.findLast(({ rule }) => rule !== null)?.rule;
    const caption = released && proposal !== proposals.at(-1) ? `, as rule ${released}` : '';
    const review = await listReviewSteps(view, proposal, runs ? add(runs) : evidence, caption);
    previous = add(review).slice(-1);
  }
  for (const proposal of more)
    previous = add(await listReviewSteps(view, proposal, previous, '')).slice(-1);
  return { grounds: allGrounds, nodes: await addUploads(view, [...nodes.values()]) };
}

/** Everything behind a rule and its earlier versions, from the sources to the release that first held it. */
export async function loadRuleTrace(view: View, id: number): Promise<Trace> {
  const rule = requireFound(await view.get(rules, id), `rule ${id}`);
  const versions = await new Ancestry(view, await loadPhrasebook(view)).listVersions(id);
  return { rule, versions, ...(await buildGraph(view, versions)) };
}
