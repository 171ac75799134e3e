import { provDocument } from '@/server/formats/prov';
import { may, type Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { SolutionJudged } from '@/server/workspace/data/queries/events';
import { proofSeen } from '@/server/workspace/data/queries/queries';
import { loadRelease } from '@/server/workspace/data/rule-base/releases';
import { loadRuleTrace } from './graph';

/** Of a large group, the timeline shows the latest. The export has them all. */
const SHOWN_OF_A_GROUP = 25;

export const traceRule = defineTask({
  name: 'trace-rule',
  async run(view, input: { rule: number; viewer: Viewer }) {
    const { rule, grounds, nodes } = await loadRuleTrace(view, input.rule);
    const shown = nodes.flatMap(({ events }) =>
      events.toSorted((a, b) => a - b).slice(-SHOWN_OF_A_GROUP),
    );
    const later = await Promise.all(rule.changes.map(({ release }) => loadRelease(view, release)));
    const accepted = grounds.events
      .filter((event) => SolutionJudged.is(event))
      .find(({ data }) => data.accepted);
    const canRelearn =
      grounds.proposal.origin.kind === 'induced' && may(input.viewer.role, 'audit');
    return {
      nodes: nodes.map(({ events, ...node }) => ({ ...node, events: events.length })),
      timeline: await view.events([
        ...shown,
        ...grounds.proposal.steps,
        ...later.map(({ position }) => position),
      ]),
      leftOut: nodes.reduce((sum, { events }) => sum + events.length, 0) - shown.length,
      proof: accepted ? await proofSeen(view, accepted.data) : null,
      canRelearn,
    };
  },
});

/** The whole trace as W3C PROV-JSON text. It names members by id, as the log does. */
export const exportProvenance = defineTask({
  name: 'export-provenance',
  async run(view, input: { rule: number }): Promise<string> {
    const { rule, nodes } = await loadRuleTrace(view, input.rule);
    const events = await view.events(nodes.flatMap((node) => node.events));
    return JSON.stringify(
      provDocument({ workspace: view.workspace, rule, nodes, events }),
      null,
      1,
    );
  },
});
