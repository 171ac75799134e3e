/** The workspace as a learner would have found it, had some answers never been given. */
import type { Catalogue } from '@/server/workspace/core/catalogue';
import { encodeKey } from '@/server/workspace/core/key';
import { changesBy, type Projection } from '@/server/workspace/core/projection';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { SolutionJudged, VerdictWithdrawn } from '@/server/workspace/data/queries/events';
import { type SolutionVerdict, verdicts } from '@/server/workspace/data/queries/queries';
import type { Instance, Scope } from '@/server/workspace/labelling/labels/instance';
import {
  instanceKey,
  instances,
  instancesNamed,
} from '@/server/workspace/labelling/labels/instances';
import { type Omission, omitsVerdict, resolveOmission } from './omission';
import { overlayView } from './overlay';
import { replayCases } from './replay';
import { settleOnRemaining } from './settle-short';

export interface WorkspaceWithout {
  readonly view: View;
  /** How many answers, decisions, imported labels and verdicts were left out. */
  readonly omitted: number;
  /** The cases that lost an answer. */
  readonly cases: readonly {
    readonly real: Instance;
    readonly replayed: Instance;
    /** Whether it has a label only because it was settled on its remaining answers. */
    readonly isOnFewer: boolean;
  }[];
  readonly unreadUploads: readonly number[];
}

/** A member's earlier verdict on a solution stands if their later one is left out. */
async function replayVerdicts(
  view: View,
  concept: string,
  queries: ReadonlySet<number>,
  omission: Omission,
) {
  const wanted = { concept, limit: queries.size > 0 ? view.position : 0 };
  const found = await Promise.all([
    view.latest(SolutionJudged, wanted),
    view.latest(VerdictWithdrawn, wanted),
  ]);
  const history = found
    .flat()
    .filter(({ data }) => queries.has(data.query))
    .sort((a, b) => a.position - b.position);
  const states = new Map<string, SolutionVerdict | undefined>();
  for (const event of history) {
    for (const change of changesBy(verdicts.folds, event)) {
      const was = states.get(change.key);
      states.set(change.key, omitsVerdict(omission, event) ? was : change.evolve(was));
    }
  }
  return { states, omitted: history.filter((event) => omitsVerdict(omission, event)).length };
}

/**
 * `view` stands at the position that the learner read. `scope` names the cases that it learned from,
 * and `queries` those whose verdicts it was given.
 */
export async function leaveOut(
  catalogue: Catalogue,
  view: View,
  { scope, queries }: { scope: Scope; queries: ReadonlySet<number> },
  asked: Omission,
): Promise<WorkspaceWithout> {
  const omission = await resolveOmission(view, asked);
  const { workflow } = await loadConcept(view, scope.concept);
  const replay = await replayCases(catalogue, view, scope, omission);
  const judged = await replayVerdicts(view, scope.concept, queries, omission);
  const ids = [...replay.cases.values()].map(({ id }) => id);
  const realCases = new Map((await instancesNamed(view, scope, ids)).map((one) => [one.id, one]));

  const cases = [...replay.cases].map(([key, waiting]) => {
    const real = realCases.get(waiting.id)!;
    const settled = settleOnRemaining(waiting, real, workflow);
    return { key, real, replayed: settled ?? waiting, isOnFewer: settled?.label != null };
  });
  const replaced = new Map<Projection, ReadonlyMap<string, unknown>>([
    [instances, new Map(cases.map(({ key, replayed }) => [key, replayed]))],
    [verdicts, judged.states],
  ]);
  return {
    view: overlayView(view, replaced),
    omitted: replay.omitted + judged.omitted,
    cases,
    unreadUploads: replay.unreadUploads,
  };
}

/** The same view, with some cases taken out altogether. */
export function dropCases(view: View, scope: Scope, ids: ReadonlySet<string>): View {
  const dropped = [...ids].map((id) => [encodeKey(instanceKey(scope, id)), undefined] as const);
  return overlayView(view, new Map([[instances, new Map(dropped)]]));
}
