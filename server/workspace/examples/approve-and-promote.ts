import { clearProposal } from '@/server/workspace/review/impact/clear';
import type { MemoryWorkspace } from '../memory';
import { approveProposal } from '@/server/workspace/review/proposals/reviewing';
import { promoteProposal } from '@/server/workspace/review/releases/promote';

/**
 * Approves and promotes a proposal in a script. It takes the same path as a reviewer does, checks
 * included.
 */
export async function approveAndPromote(
  workspace: MemoryWorkspace,
  reviewer: string,
  proposal: number,
) {
  const clearance = await workspace.compute(clearProposal, { proposal });
  await workspace.run(reviewer, approveProposal, { ...clearance, text: '' });
  return workspace.run(reviewer, promoteProposal, clearance);
}
