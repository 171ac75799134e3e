import { isPrecedentError } from '@/server/errors';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import type { View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { diffRules, ruleInWords } from '@/server/workspace/data/rule-base/diff';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import { showRevision } from '@/server/workspace/inquiries/learning/starting-point';
import { loadGround, planChange } from './plan';
import {
  listLaterReleases,
  loadRelease,
  releases,
} from '@/server/workspace/data/rule-base/releases';
import { type RuleChange, ProposalRejected, ProposalWithdrawn } from './events';
import { type Proposal, loadProposal } from './proposals';
import { buildTimeline } from './timeline';

/** The change as a diff against the rules in force. One that no longer fits them says why. */
async function describeChange(view: View, concept: string, change: RuleChange) {
  const [ground, phrasebook] = await Promise.all([
    loadGround(view, concept, change),
    loadPhrasebook(view),
  ]);
  try {
    return {
      rows: diffRules(phrasebook, ground.base?.rules ?? [], planChange(ground, change).rules),
      conflict: null,
    };
  } catch (error) {
    if (!isPrecedentError(error) || error.code !== 'conflict') throw error;
    const added = (change.kind === 'edit' ? change.add : []).map((clause, at) => ({
      id: ground.nextRule + at,
      clause,
    }));
    const before = ground.base?.rules ?? [];
    return { rows: diffRules(phrasebook, before, [...before, ...added]), conflict: error.message };
  }
}

async function changeMadeBy(view: View, { concept, change, release }: Proposal) {
  if (release === null) return describeChange(view, concept, change);
  const made = await loadRelease(view, release);
  const [replaced, phrasebook] = await Promise.all([
    view.get(releases, made.replaces),
    loadPhrasebook(view),
  ]);
  return { rows: diffRules(phrasebook, replaced?.rules ?? [], made.rules), conflict: null };
}

export async function describeProposal(view: View, id: number) {
  const proposal = await loadProposal(view, id);
  const { steps, reviews, ...own } = proposal;
  const [diff, { classes }, recorded, phrasebook] = await Promise.all([
    changeMadeBy(view, proposal),
    loadConcept(view, proposal.concept),
    view.events(steps),
    loadPhrasebook(view),
  ]);
  const helpers = proposal.change.kind === 'edit' ? (proposal.change.helpers ?? []) : [];
  // A later revision is someone's own edit, of which the learner's report says nothing.
  const { origin, change, revision } = proposal;
  const learning =
    origin.kind === 'induced' && origin.revision && change.kind === 'edit' && revision === 1
      ? showRevision(phrasebook, origin.revision, change.add)
      : null;
  return {
    learning,
    ...own,
    ...diff,
    undoes:
      change.kind === 'rollback'
        ? await listLaterReleases(view, own.concept, change.release, (own.release ?? Infinity) - 1)
        : [],
    ordered: classes !== null,
    helpers: helpers.map((clause) => ruleInWords(phrasebook, clause)),
    timeline: buildTimeline(recorded, phrasebook),
  };
}

/** Where a closed proposal's impact is to be read: just before the event that closed it. */
export async function findLastOpenPosition(view: View, id: number): Promise<number | undefined> {
  const { status, steps } = await loadProposal(view, id);
  if (status === 'open') return undefined;
  const closing = (await view.events(steps)).find(({ type }) => CLOSING.includes(type));
  return closing && closing.position - 1;
}

const CLOSING = [ReleaseMade, ProposalRejected, ProposalWithdrawn].map(({ type }) => type);
