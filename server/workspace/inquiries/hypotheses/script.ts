/** For examples and tests, which run on a workspace in memory. */
import { eventOf } from '@/server/workspace/core/event';
import { classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import type { MemoryWorkspace } from '@/server/workspace/memory';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { prepareProposal, type ProposalRequest } from './proposal';

/** Gives one member's answers, each a case as the writer prints it and whether the concept holds. */
export async function answerCases(
  workspace: MemoryWorkspace,
  actor: string,
  concept: string,
  answers: Iterable<readonly [text: string, holds: boolean]>,
): Promise<void> {
  for (const [text, holds] of answers) {
    await workspace.run(actor, classifyCase, { concept, text, answer: holds ? 'yes' : 'no' });
  }
}

/** Proposes the inquiry's rules, and gives the proposal's id. */
export async function proposeHypothesis(
  workspace: MemoryWorkspace,
  actor: string,
  request: ProposalRequest,
): Promise<number> {
  const proposal = await workspace.compute(prepareProposal, request);
  return eventOf(await workspace.run(actor, openProposal, proposal), ProposalOpened).position;
}
