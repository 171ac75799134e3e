import { provDocument } from '@/server/formats/prov';
import { may, type Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { SolutionJudged } from '@/server/workspace/data/queries/events';
import { proofSeen } from '@/server/workspace/data/queries/queries';
import { loadRelease, type RuleRecord } from '@/server/workspace/data/rule-base/releases';
import { Ancestry } from './ancestry';
import { loadRuleTrace } from './graph';
import { describeOrigins } from './origins';

/** Of a large group, the timeline shows the latest. The export has them all. */
const SHOWN_OF_A_GROUP = 25;

/** The rules that were made by editing or revising this one, in the releases that retired it. */
async function listSuccessors(view: View, ancestry: Ancestry, { id, changes }: RuleRecord) {
  const successors: number[] = [];
  for (const { release } of changes.filter(({ inForce }) => !inForce)) {
    for (const added of (await loadRelease(view, release)).added) {
      const released = (await ancestry.listVersions(added)).filter(({ rule }) => rule !== null);
      if (released.at(-2)?.rule === id) successors.push(added);
    }
  }
  return [...new Set(successors)];
}

export const traceRule = defineTask({
  name: 'trace-rule',
  async run(view, input: { rule: number; viewer: Viewer }) {
    const { rule, versions, grounds, nodes } = await loadRuleTrace(view, input.rule);
    const phrasebook = await loadPhrasebook(view);
    const shown = nodes.flatMap(({ events }) =>
      events.toSorted((a, b) => a - b).slice(-SHOWN_OF_A_GROUP),
    );
    const later = await Promise.all(rule.changes.map(({ release }) => loadRelease(view, release)));
    const accepted = grounds
      .flatMap(({ events }) => events)
      .filter((event) => SolutionJudged.is(event))
      .find(({ data }) => data.accepted);
    const isLearned = versions.some(({ how }) => how === 'learned');
    return {
      concept: rule.concept,
      nodes: nodes.map(({ events, ...node }) => ({ ...node, events: events.length })),
      timeline: await view.events([
        ...shown,
        ...grounds.flatMap(({ proposal }) => proposal.steps),
        ...later.map(({ position }) => position),
      ]),
      leftOut: nodes.reduce((sum, { events }) => sum + events.length, 0) - shown.length,
      proof: accepted ? await proofSeen(view, accepted.data) : null,
      canRelearn: isLearned && may(input.viewer.role, 'audit'),
      origins: await describeOrigins(view, phrasebook, versions),
      successors: await listSuccessors(view, new Ancestry(view, phrasebook), rule),
    };
  },
});

/** The whole trace as W3C PROV-JSON text. It names members by id, as the log does. */
export const exportProvenance = defineTask({
  name: 'export-provenance',
  async run(view, input: { rule: number }): Promise<string> {
    const { rule, versions, nodes } = await loadRuleTrace(view, input.rule);
    const events = await view.events(nodes.flatMap((node) => node.events));
    const stated = versions.map(({ rule, clause, how, event }) => ({
      rule,
      clause,
      how,
      position: event.position,
    }));
    return JSON.stringify(
      provDocument({ workspace: view.workspace, rule, versions: stated, nodes, events }),
      null,
      1,
    );
  },
});
