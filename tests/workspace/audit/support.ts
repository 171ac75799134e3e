import { DEFAULT_METHOD } from '@/server/learn/registry';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { learnAndPropose } from '@/server/workspace/examples/propose';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { importTable } from '../labelling/imports/support';

export const AMOUNTS = Array.from({ length: 40 }, (_, at) => 19 + 40 * at);

/** Claims whose amounts go up in steps of 40. Those up to 539 are approved, unless there are no labels. */
export async function importClaims({ hasLabels = true } = {}) {
  const rows = AMOUNTS.map((amount, at) =>
    [
      `c${amount}`,
      amount,
      at % 2 ? 'meal' : 'hotel',
      ...(hasLabels ? [amount <= 539 ? 'yes' : 'no'] : []),
    ].join(),
  );
  const csv = [`id,amount,kind${hasLabels ? ',approved' : ''}`, ...rows].join('\n');
  const team = await importTable(
    { 'claims.csv': csv },
    hasLabels ? { label: 'approved' } : { label: null, concept: 'approved' },
  );
  const { workspace, owner, reviewer, scope } = team;
  const { concept } = scope;
  const propose = async (change, description = '', author = owner) => {
    const proposal = {
      concept,
      title: 'An edit',
      description,
      change: { kind: 'edit', retire: [], ...change },
    };
    return (
      await workspace.run(author, openProposal, { ...proposal, origin: { kind: 'written' } })
    )[0].position;
  };
  const learn = (more = {}) =>
    learnAndPropose(workspace, owner, { concept, method: DEFAULT_METHOD, folds: 0, ...more });
  const promote = async (proposal) => approveAndPromote(workspace, reviewer, await proposal);
  return {
    ...team,
    concept,
    propose,
    learn,
    promote,
    viewer: { id: team.auditor, role: 'auditor' },
  };
}
