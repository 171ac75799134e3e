import { requireEvent } from '@/server/workspace/core/event';
import { UNWATCHED } from '@/server/workspace/core/task';
import type { MemoryWorkspace } from '@/server/workspace/memory';
import { answerQuery } from './answer';
import { askQuery, judgeSolution } from './commands';
import { QueryAsked, SolutionJudged } from './events';
import { prepareVerdict } from './solutions';

/** Asks in a scripted workspace, and gives the query's id. */
export async function ask(
  workspace: MemoryWorkspace,
  actor: string,
  goal: string,
): Promise<number> {
  const answered = await workspace.compute(answerQuery, { goal });
  return requireEvent(await workspace.run(actor, askQuery, answered), QueryAsked).position;
}

/** Accepts or rejects a solution, and gives the verdict's id. */
export async function judge(
  workspace: MemoryWorkspace,
  actor: string,
  verdict: { query: number; solution: number; accepted: boolean },
): Promise<number> {
  const judgement = await prepareVerdict.run(workspace.at(verdict.query), verdict, UNWATCHED);
  return requireEvent(await workspace.run(actor, judgeSolution, judgement), SolutionJudged)
    .position;
}
