import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { requireEvent } from '@/server/workspace/core/event';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { assessProposal } from '@/server/workspace/review/impact/assess';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { CLAIMS, CLAIMS_PROGRAM } from './claims-data';
import { memoryWorkspace } from './workspace';

export * from './claims-data';

/** A workspace in memory with the claims, each labelled by the annotator. */
export async function claimsWorkspace() {
  const team = await memoryWorkspace();
  const { workspace, owner, reviewer, annotator } = team;
  const source = await addSource(workspace, owner, 'claims', CLAIMS_PROGRAM);
  await workspace.run(owner, declareConcept, {
    concept: 'payable/1',
    kind: 'definition',
    classes: null,
  });
  for (const { id, payable } of CLAIMS) {
    await workspace.run(annotator, classifyCase, {
      concept: 'payable/1',
      text: `payable(${id})`,
      answer: payable ? 'yes' : 'no',
    });
  }

  /** Takes a list of rules to add, or any change. */
  async function propose(given, { concept = 'payable/1', author = annotator } = {}) {
    const change = Array.isArray(given) ? { kind: 'edit', add: given, retire: [] } : given;
    const proposal = {
      concept,
      title: 'A change',
      description: '',
      change,
      origin: { kind: 'written' },
    };
    return requireEvent(await workspace.run(author, openProposal, proposal), ProposalOpened)
      .position;
  }
  return {
    ...team,
    source,
    propose,
    release: async (given, options?) =>
      approveAndPromote(workspace, reviewer, await propose(given, options)),
    assess: (proposal, viewer = { id: owner, role: 'owner' }) =>
      workspace.compute(assessProposal, { proposal, viewer }),
  };
}
