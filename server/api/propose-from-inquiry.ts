import { requireEvent } from '@/server/workspace/core/event';
import { requireFound } from '@/server/workspace/core/view';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import {
  findSameProposal,
  type InquiryProposalRequest,
  prepareInquiryProposal,
  proposeFromInquiry,
} from '@/server/workspace/review/proposals/from-inquiry';
import type { commandProcedure } from './procedures';

type Resolver = Parameters<ReturnType<typeof commandProcedure>['mutation']>[0];
type CommandContext = Parameters<Resolver>[0]['ctx'];

/** Serves `inquiries.propose`, and the older route of each mode. Gives the proposal's id. */
export async function propose(
  ctx: CommandContext,
  request: InquiryProposalRequest,
): Promise<{ id: number }> {
  const earlier = await ctx.earlier(proposeFromInquiry);
  if (earlier.length > 0) return { id: requireEvent(earlier, ProposalOpened).position };
  const prepared = await ctx.compute(prepareInquiryProposal, request);
  const events = await ctx.run(proposeFromInquiry, prepared);
  if (events.length > 0) return { id: requireEvent(events, ProposalOpened).position };
  return { id: requireFound(await findSameProposal(ctx.view, prepared), 'such proposal') };
}
