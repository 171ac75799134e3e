/** The rules that learning can start from. Drafts are proposals, which inquiries know nothing of. */
import { isPrecedentError, PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { list, type View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { listLockedRules } from '@/server/workspace/data/rule-base/locks';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { loadLearningRun } from '@/server/workspace/inquiries/learning/runs';
import type { StartingPoint } from '@/server/workspace/inquiries/learning/starting-point';
import { loadGround, planDraft } from './plan';
import { loadProposal, proposals, requireOpen, type Proposal } from './proposals';

/** A number is the id of an open proposal. */
export type StartChoice = 'in-force' | 'basic' | 'nothing' | number;

async function readDraft(view: View, { id, concept, revision, change }: Proposal) {
  const { rules, helpers } = planDraft(await loadGround(view, concept, change), change);
  const clauses = rules.map(({ clause }) => clause);
  return { kind: 'draft' as const, proposal: id, revision, rules: clauses, helpers };
}

export async function loadStartingPoint(
  view: View,
  concept: string,
  choice: StartChoice,
): Promise<StartingPoint> {
  if (typeof choice === 'string') return { kind: choice };
  const proposal = await loadProposal(view, choice);
  requireOpen(proposal);
  if (proposal.concept === concept) return readDraft(view, proposal);
  const message = `Proposal ${choice} is about ${proposal.concept}, not ${concept}.`;
  throw new PrecedentError('bad-input', message);
}

/** Learning again takes a draft as it is now. Once the draft is closed, the rules in force take over. */
export async function renewStartingPoint(view: View, inquiry: number): Promise<StartingPoint> {
  const { start = { kind: 'in-force' } } = await loadLearningRun(view, inquiry);
  if (start.kind !== 'draft') return start;
  const proposal = await loadProposal(view, start.proposal);
  return proposal.status === 'open' ? readDraft(view, proposal) : { kind: 'in-force' };
}

/** What the form offers. A draft that no longer fits the rules in force, or has no rule, is left out. */
export async function listStartingPoints(view: View, concept: string) {
  const [{ kind }, release, locked, open] = await Promise.all([
    loadConcept(view, concept),
    view.get(inForce, concept),
    listLockedRules(view, concept),
    list(view, proposals, {
      indexed: true,
      prefix: 'open',
      descending: true,
      limit: LIMITS.pageSize,
    }),
  ]);
  if (kind !== 'definition') return { inForce: 0, locked: 0, drafts: [] };
  const drafts = await Promise.all(
    open
      .filter((proposal) => proposal.concept === concept)
      .map(async (proposal) => {
        try {
          const { rules } = await readDraft(view, proposal);
          return { proposal: proposal.id, title: proposal.title, rules: rules.length };
        } catch (error) {
          if (isPrecedentError(error)) return undefined;
          throw error;
        }
      }),
  );
  return {
    inForce: release?.rules.length ?? 0,
    locked: locked.length,
    drafts: drafts.flatMap((draft) => (draft?.rules ? draft : [])),
  };
}
