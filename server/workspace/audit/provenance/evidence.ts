import type { RecordedEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { instancesOf } from '@/server/workspace/labelling/labels/instances';
import { proposalOf } from '@/server/workspace/review/proposals/proposals';
import { answersBehind } from './grounds';

const MOST_SHOWN = 60;

/** For a reviewer: the events that a learner went by. A concept's own labels are left to the figures. */
export async function evidenceOf(view: View, id: number): Promise<RecordedEvent[]> {
  const { concept, origin } = await proposalOf(view, id);
  if (origin.kind !== 'induced') return [];
  const { inquiry, position: end } = origin.run;
  const asked = origin.labels === 'inquiry' ? await instancesOf(view, { concept, inquiry }) : [];
  const answers = asked
    .flatMap(answersBehind)
    .map(({ position }) => position)
    .filter((position) => position <= end);
  return view.events([...origin.evidence, ...answers].slice(0, MOST_SHOWN));
}
