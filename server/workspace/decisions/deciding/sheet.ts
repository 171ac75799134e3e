import type { OutputCell } from '@/server/formats/table/write';
import { getArguments } from '@/server/logic/term';
import { LIMITS } from '@/server/limits';
import { className } from '@/server/workspace/data/concepts/classes';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { writeId } from '@/server/runtime/cases/places';
import { listVisibleDecisions } from './decisions';
import { readCase } from './judge';

/** The decisions of one batch, which stand side by side in the log, as the rows of a spreadsheet. */
export async function decisionRows(
  view: View,
  viewer: Viewer,
  { from, to }: { from: number; to: number },
): Promise<OutputCell[][]> {
  const ids = Array.from(
    { length: Math.max(0, Math.min(to - from + 1, LIMITS.decisionFileRows)) },
    (_, offset) => from + offset,
  );
  const made = await listVisibleDecisions(view, viewer, await view.events(ids));
  const rows = made.map((one) => [
    getArguments(readCase(one.case)).map(writeId).join(', '),
    className(one.outcome),
    one.rule,
    one.release,
    [...(one.cautions ?? []), one.reasons.join('; ')].join(' '),
    one.id,
  ]);
  return [['case', 'outcome', 'rule', 'release', 'reason', 'decision'], ...rows];
}
