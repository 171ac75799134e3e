import { LIMITS } from '@/server/limits';
import type { Viewer } from '@/server/workspace/core/roles';
import type { Waiting } from '@/server/workspace/core/subject';
import { list, type View } from '@/server/workspace/core/view';
import { inductions } from './inductions';

/** The viewer's inquiries that have run out of questions, perhaps by a colleague's answers. */
export async function waitingInquiries(view: View, viewer: Viewer): Promise<Waiting[]> {
  const asking = await list(view, inductions, {
    indexed: true,
    descending: true,
    limit: LIMITS.pageSize,
  });
  return asking
    .filter(({ startedBy, ended }) => startedBy === viewer.id && ended !== null)
    .map(({ inquiry, ended }) => ({
      title:
        ended?.ending === 'conflict'
          ? 'Answers that contradict each other'
          : 'A rule that is ready to propose',
      detail: `Inquiry ${inquiry} has no more questions.`,
      link: `/inquiries/${inquiry}`,
      count: 1,
    }));
}
