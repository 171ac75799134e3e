/** For examples and tests, which run on a workspace in memory. */
import { requireEvent } from '@/server/workspace/core/event';
import { InquiryStarted } from '../inquiry/events';
import type { MemoryWorkspace } from '@/server/workspace/memory';
import { chooseMethod, DEFAULT_FOLDS, startLearning } from './commands';
import type { StartingPoint } from './starting-point';

export interface LearningScript {
  readonly concept: string;
  readonly method: string;
  readonly settings?: unknown;
  readonly folds?: number;
  readonly start?: StartingPoint;
}

/** Starts an inquiry, lets its job run, and gives the inquiry's id. */
export async function learn(
  workspace: MemoryWorkspace,
  actor: string,
  { concept, method, settings, folds = DEFAULT_FOLDS, start }: LearningScript,
): Promise<number> {
  const choice = await chooseMethod(method, settings);
  return requireEvent(
    await workspace.run(actor, startLearning, { concept, folds, start, ...choice }),
    InquiryStarted,
  ).position;
}
