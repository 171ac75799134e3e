import { PrecedentError } from '@/server/errors';
import { loadMethod } from '@/server/learn/registry';
import { parseSettings } from '@/server/learn/run';
import { LIMITS } from '@/server/limits';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { defineCommand, requireActor } from '@/server/workspace/core/command';
import type { Content } from '@/server/workspace/core/content';
import type { DataOf } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { mayEndWork } from '../inquiry/commands';
import { InquiryStarted } from '../inquiry/events';
import { loadOpenInquiry } from '../inquiry/inquiries';
import { loadProgress } from '@/server/workspace/labelling/labels/tallies';
import { findRole } from '@/server/workspace/team/members/members';
import { LearningCancelled, LearningFailed, LearningFinished, LearningRequested } from './events';
import { type Finished, isAwaited, loadLearningRun, learningRuns, PENDING } from './runs';
import type { StartingPoint } from './starting-point';

export const DEFAULT_FOLDS = 5;

type MethodChoice = Omit<DataOf<typeof InquiryStarted>, 'concept'>;

/** Every setting is recorded with its value, so that a later default cannot change the run. */
export async function chooseMethod(
  name: string,
  settings: unknown = {},
  seed = 1,
): Promise<MethodChoice> {
  const method = await loadMethod(name);
  const parsed = parseSettings(method, settings) as MethodChoice['settings'];
  return { method: name, methodVersion: method.version, settings: parsed, seed };
}

async function loadReadiness(view: View, concept: string) {
  const [, { labelled }, waiting] = await Promise.all([
    loadConcept(view, concept),
    loadProgress(view, { concept, inquiry: null }),
    view.count(learningRuns, { indexed: true, prefix: PENDING, limit: LIMITS.waitingLearningJobs }),
  ]);
  return { labelled, waiting };
}

function requireReady({ labelled, waiting }: Awaited<ReturnType<typeof loadReadiness>>): void {
  if (labelled === 0) {
    throw new PrecedentError(
      'conflict',
      'No case of this concept has a label yet. Classify some, or import a table.',
    );
  }
  if (waiting >= LIMITS.waitingLearningJobs) {
    throw new PrecedentError(
      'rate-limited',
      `${waiting} learning jobs are waiting already. Let one finish, or cancel one.`,
    );
  }
}

export const startLearning = defineCommand({
  name: 'StartLearning',
  permission: 'contribute',
  load: (view, input: MethodChoice & { concept: string; folds: number; start?: StartingPoint }) =>
    loadReadiness(view, input.concept),
  decide({ folds, start = { kind: 'in-force' as const }, ...choice }, readiness, { position }) {
    requireReady(readiness);
    return [
      InquiryStarted.with(choice),
      LearningRequested.with({ concept: choice.concept, inquiry: position, folds, start }),
    ];
  },
});

/** Runs an inquiry's method once more, on the labels and the knowledge as they are now. */
export const learnAgain = defineCommand({
  name: 'LearnAgain',
  permission: 'contribute',
  async load(view, input: { inquiry: number; start?: StartingPoint; ruleCount?: number }) {
    const [run] = await Promise.all([
      loadLearningRun(view, input.inquiry),
      loadOpenInquiry(view, input.inquiry),
    ]);
    return { run, readiness: await loadReadiness(view, run.concept) };
  },
  decide({ inquiry, start: renewed, ruleCount }, { run, readiness }) {
    const { concept, folds, status } = run;
    const start = renewed ?? run.start ?? { kind: 'in-force' };
    if (status === 'pending') return [];
    requireReady(readiness);
    return [
      LearningRequested.with({ concept, inquiry, folds, start, ...(ruleCount && { ruleCount }) }),
    ];
  },
});

export const cancelLearning = defineCommand({
  name: 'CancelLearning',
  permission: 'contribute',
  load: (view, input: { inquiry: number }, actor) =>
    Promise.all([loadLearningRun(view, input.inquiry), findRole(view, actor)]),
  decide({ inquiry }, [{ concept, id, status, requestedBy }, role], moment) {
    if (!mayEndWork(requestedBy, { id: requireActor(moment), role })) {
      throw new PrecedentError(
        'forbidden',
        'Only whoever started it, or a reviewer, may cancel a learning job.',
      );
    }
    return status === 'pending' ? [LearningCancelled.with({ concept, inquiry, run: id })] : [];
  },
});

export interface RunNamed {
  readonly inquiry: number;
  readonly run: number;
}

export interface LearningOutput extends RunNamed, Omit<Finished, 'result' | 'caseLists'> {
  readonly result: Content;
  readonly caseLists: Content;
}

export const recordLearning = defineCommand({
  name: 'RecordLearning',
  permission: 'system',
  contents: ({ result, caseLists }: LearningOutput) => [result, caseLists],
  load: (view, output: LearningOutput) => view.get(learningRuns, output.inquiry),
  decide({ result, caseLists, ...output }, latest) {
    if (!isAwaited(latest, output.run)) return [];
    const hashes = { result: result.hash, caseLists: caseLists.hash };
    return [LearningFinished.with({ ...output, ...hashes, concept: latest.concept })];
  },
});

export const recordLearningFailure = defineCommand({
  name: 'RecordLearningFailure',
  permission: 'system',
  load: (view, failure: { input: RunNamed; message: string }) =>
    view.get(learningRuns, failure.input.inquiry),
  decide: ({ input, message }, latest) =>
    isAwaited(latest, input.run)
      ? [
          LearningFailed.with({
            ...input,
            concept: latest.concept,
            message: message.slice(0, LIMITS.noteLength),
          }),
        ]
      : [],
});
