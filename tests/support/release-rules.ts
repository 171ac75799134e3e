import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { openProposal } from '@/server/workspace/review/proposals/authoring';

/** The owner proposes to add and retire rules, and the reviewer approves and releases them. */
export async function releaseRules({ workspace, owner, reviewer }, concept, add, retire = []) {
  const [opened] = await workspace.run(owner, openProposal, {
    concept,
    title: 'T',
    description: '',
    change: { kind: 'edit', add, retire },
    origin: { kind: 'written' },
  });
  await approveAndPromote(workspace, reviewer, opened.position);
}
