/** An open inquiry's questions are answered in a queue of their own, like a concept's cases. */
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { type Queue, loadQueue } from '@/server/workspace/labelling/labels/queue';
import { defineResettleJob } from '@/server/workspace/labelling/labels/resettle';
import { listOpenInductions } from './inductions';

const QUEUES_LISTED = 50;

/** The queues of the latest open inquiries that have asked anything. */
export async function listQuestionQueues(view: View, viewer: Viewer): Promise<Queue[]> {
  const open = await listOpenInductions(view, QUEUES_LISTED);
  const queues = await Promise.all(
    open.map(async ({ inquiry, concept }) =>
      loadQueue(view, { concept, inquiry }, await loadConcept(view, concept), viewer),
    ),
  );
  return queues.filter(({ cases }) => cases > 0);
}

/** A concept's new workflow applies to the questions of its open inquiries. Closed ones stay as they are. */
export const resettleQuestions = defineResettleJob('resettle-questions', async (view, concept) =>
  (await listOpenInductions(view))
    .filter((one) => one.concept === concept)
    .map(({ inquiry }) => inquiry),
);
