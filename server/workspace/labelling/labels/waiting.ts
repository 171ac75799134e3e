import { conceptName } from '@/server/workspace/core/concept-name';
import { may, type Viewer } from '@/server/workspace/core/roles';
import type { Waiting } from '@/server/workspace/core/subject';
import type { View } from '@/server/workspace/core/view';
import type { Scope } from './instance';
import { type Queue, listQueues } from './queue';

function pageOf(page: string, { concept, inquiry }: Scope): string {
  return `${page}?concept=${encodeURIComponent(concept)}${inquiry === null ? '' : `&inquiry=${inquiry}`}`;
}

export async function listWaitingQueues(view: View, viewer: Viewer): Promise<Waiting[]> {
  return describeWaitingQueues(await listQueues(view, viewer), viewer);
}

/** What the home page says of the queues in which something waits for the viewer. */
export function describeWaitingQueues(queues: readonly Queue[], viewer: Viewer): Waiting[] {
  return queues
    .flatMap((queue) => {
      const name = conceptName(queue.concept);
      const detail =
        queue.inquiry === null ? `For “${name}”` : `From inquiry ${queue.inquiry}, into “${name}”`;
      const title = queue.inquiry === null ? 'Cases to classify' : 'Questions to answer';
      const toReview = may(viewer.role, 'review') ? queue.toReview : 0;
      return [
        { title, detail, link: pageOf('/classify', queue), count: queue.open },
        {
          title: 'Cases to adjudicate',
          detail,
          link: pageOf('/classify/disputes', queue),
          count: toReview,
        },
      ];
    })
    .filter(({ count }) => count > 0);
}
