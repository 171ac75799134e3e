import { randomUUID } from 'node:crypto';
import { isUndecided } from '@/server/runtime/outcome';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import type { Decided } from '@/server/workspace/decisions/deciding/decisions';
import { listShown } from '@/server/workspace/decisions/deciding/record';
import { showOutcomes } from '@/server/workspace/labelling/labels/outcomes-shown';

/**
 * Gives unlogged decisions the shape of logged ones. Even a dry run shows an outcome, so if a case
 * awaits answers, the log has to say who saw it. The workspace is locked only in that event.
 */
export async function finishDryRun(
  database: Database,
  view: View,
  { id: actor }: Viewer,
  made: readonly Decided[],
) {
  const input = listShown(made);
  const time = new Date().toISOString();
  const known = await showOutcomes.load(view, input, actor);
  if (showOutcomes.decide(input, known, { actor, time, position: view.position }).length > 0)
    await append(database, view.workspace, {
      command: showOutcomes,
      input,
      actor,
      id: randomUUID(),
    });
  return made.map((one) => ({
    ...one,
    ...{
      id: null,
      by: actor,
      time,
      challenge: null,
      waitsFor: null,
      answer: null,
      trueOutcome: null,
    },
    finalOutcome: isUndecided(one.outcome) ? null : one.outcome,
  }));
}
