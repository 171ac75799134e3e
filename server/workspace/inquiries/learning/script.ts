/** For examples and tests, which run on a workspace in memory. */
import { eventOf } from '@/server/workspace/core/event';
import { InquiryStarted } from '../inquiry/events';
import type { MemoryWorkspace } from '@/server/workspace/memory';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { chooseMethod, DEFAULT_FOLDS, startLearning } from './commands';
import { proposalFromRun } from './proposal';

interface Script {
  readonly concept: string;
  readonly method: string;
  readonly settings?: unknown;
  readonly folds?: number;
  readonly title?: string;
}

/** Starts an inquiry, lets its job run, and gives the inquiry's id. */
export async function learn(
  workspace: MemoryWorkspace,
  actor: string,
  { concept, method, settings, folds = DEFAULT_FOLDS }: Script,
): Promise<number> {
  const choice = await chooseMethod(method, settings);
  return eventOf(
    await workspace.run(actor, startLearning, { concept, folds, ...choice }),
    InquiryStarted,
  ).position;
}

/** Goes on to propose the rules, and gives the proposal's id. */
export async function learnAndPropose(
  workspace: MemoryWorkspace,
  actor: string,
  script: Script,
): Promise<number> {
  const inquiry = await learn(workspace, actor, script);
  const proposal = await proposalFromRun(workspace, { inquiry, title: script.title });
  return eventOf(await workspace.run(actor, openProposal, proposal), ProposalOpened).position;
}
