import type { DataOf } from '@/server/workspace/core/event';
import { on, type Projection, put, update } from '@/server/workspace/core/projection';
import { list, requireFound, type View } from '@/server/workspace/core/view';
import { InquiryClosed } from '../inquiry/events';
import { LearningCancelled, LearningFailed, LearningFinished, LearningRequested } from './events';

export type Finished = Omit<DataOf<typeof LearningFinished>, 'concept' | 'inquiry' | 'run'>;

export interface LearningRun extends DataOf<typeof LearningRequested> {
  readonly id: number;
  readonly requestedBy: string | null;
  readonly status: 'pending' | 'finished' | 'failed' | 'cancelled';
  readonly finished?: Finished & { readonly event: number };
  /** Why the run failed, if it did. */
  readonly message?: string;
  readonly closed?: true;
}

export const PENDING = 'pending';
const HAS_RULES = 'has-rules';

/** The latest run of each inquiry that learns from labels. */
export const learningRuns: Projection<LearningRun> = {
  name: 'learning-run',
  version: 3,
  index({ status, finished, closed, requestedBy }) {
    if (status === 'pending') return PENDING;
    return finished?.rules && requestedBy && !closed ? [HAS_RULES, requestedBy] : undefined;
  },
  folds: [
    on(LearningRequested, ({ data, position, actor }) =>
      put(data.inquiry, { ...data, id: position, requestedBy: actor, status: 'pending' }),
    ),
    on(LearningFinished, ({ data: { concept, inquiry, run, ...finished }, position }) =>
      update(inquiry, (was) => ({
        ...was,
        status: 'finished',
        finished: { ...finished, event: position },
      })),
    ),
    on(LearningFailed, ({ data: { inquiry, message } }) =>
      update(inquiry, (was) => ({ ...was, status: 'failed', message })),
    ),
    on(LearningCancelled, ({ data }) =>
      update(data.inquiry, (was) => ({ ...was, status: 'cancelled' })),
    ),
    on(InquiryClosed, ({ data }) =>
      update(data.inquiry, (was) => ({
        ...was,
        status: was.status === 'pending' ? 'cancelled' : was.status,
        closed: true,
      })),
    ),
  ],
};

export async function loadLearningRun(view: View, inquiry: number): Promise<LearningRun> {
  return requireFound(
    await view.get(learningRuns, inquiry),
    `inquiry ${inquiry} that learns from labels`,
  );
}

/** A job's output counts only while its own run is the latest, and has not been cancelled. */
export function isAwaited(latest: LearningRun | undefined, run: number): latest is LearningRun {
  return latest?.id === run && latest.status === 'pending';
}

/** Lists the runs of open inquiries that a member asked for and that found rules, the latest first. */
export function listRunsWithRules(view: View, member: string, limit: number) {
  const prefix = [HAS_RULES, member];
  return list(view, learningRuns, { indexed: true, prefix, descending: true, limit });
}
