/** For examples and tests, which run on a workspace in memory. */
import { requireEvent } from '@/server/workspace/core/event';
import { learn, type LearningScript } from '@/server/workspace/inquiries/learning/script';
import type { MemoryWorkspace } from '@/server/workspace/memory';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import {
  findSameProposal,
  type InquiryProposalRequest,
  prepareInquiryProposal,
  proposeFromInquiry,
} from '@/server/workspace/review/proposals/from-inquiry';

/** Proposes an inquiry's rules, and gives the proposal's id. */
export async function propose(
  workspace: MemoryWorkspace,
  actor: string,
  request: InquiryProposalRequest,
): Promise<number> {
  const prepared = await workspace.compute(prepareInquiryProposal, request);
  const same = await findSameProposal(workspace, prepared);
  const events = await workspace.run(actor, proposeFromInquiry, prepared);
  return same ?? requireEvent(events, ProposalOpened).position;
}

/** Learns from a concept's labels, proposes the rules, and gives the proposal's id. */
export async function learnAndPropose(
  workspace: MemoryWorkspace,
  actor: string,
  { title, ...script }: LearningScript & { readonly title?: string },
): Promise<number> {
  return propose(workspace, actor, { inquiry: await learn(workspace, actor, script), title });
}
