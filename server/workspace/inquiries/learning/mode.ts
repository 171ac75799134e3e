import { PrecedentError } from '@/server/errors';
import type { InquiryProgress, InquiryModeHandler } from '../inquiry/mode';
import { readStored, type StoredResult } from './result';
import { type LearningRun, loadLearningRun } from './runs';

function readStatus({ status, finished }: LearningRun): InquiryProgress['status'] {
  if (status === 'pending') return 'learning';
  return finished?.rules ? 'ready' : 'no-rules';
}

/** An inquiry whose job learns from all the concept's labels, and stores its result. */
export const inOneGo: InquiryModeHandler = {
  async loadProgress(view, inquiry) {
    const run = await loadLearningRun(view, inquiry.id);
    const { finished } = run;
    return {
      status: readStatus(run),
      waitsFor: run.requestedBy,
      since: run.id,
      knowledgeRead: finished?.position,
      labelsRead: finished && { position: finished.position, count: finished.cases },
    };
  },

  async loadResult(view, inquiry, { run }) {
    const { id, finished } = await loadLearningRun(view, inquiry.id);
    if (run !== undefined && run !== id) {
      throw new PrecedentError(
        'conflict',
        'The rules have been learned again since. Look at the new ones first.',
      );
    }
    if (!finished) return undefined;
    const { rules, helpers, heldOut, revision, quality } = await readStored<StoredResult>(
      view,
      finished.result,
    );
    return {
      rules: rules.map(({ clause }) => clause),
      helpers,
      revision,
      methodVersion: finished.methodVersion,
      settings: inquiry.settings,
      position: finished.position,
      labels: 'concept',
      cases: finished.cases,
      evidence: [finished.event],
      ...(heldOut && {
        heldOut: {
          precision: heldOut.score.precision,
          recall: heldOut.score.recall,
          folds: heldOut.folds,
          ...(quality?.heldOut && { quality: quality.heldOut }),
          rulePrecisions: rules.map(({ heldOutPrecision = null }) => heldOutPrecision),
        },
      }),
    };
  },
};
