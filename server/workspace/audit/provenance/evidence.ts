import type { RecordedEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import { loadProposal } from '@/server/workspace/review/proposals/proposals';
import { answersBehind } from './grounds';

const MOST_SHOWN = 60;

/** For a reviewer: the events that a learner went by. A concept's own labels are left to the figures. */
export async function loadProposalEvidence(view: View, id: number): Promise<RecordedEvent[]> {
  const { concept, origin } = await loadProposal(view, id);
  if (origin.kind !== 'induced') return [];
  const { inquiry, position: end } = origin.run;
  const asked = origin.labels === 'inquiry' ? await loadInstances(view, { concept, inquiry }) : [];
  const answers = asked
    .flatMap(answersBehind)
    .map(({ position }) => position)
    .filter((position) => position <= end);
  return view.events([...origin.evidence, ...answers].slice(0, MOST_SHOWN));
}
