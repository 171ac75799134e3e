import { requireEvent } from '@/server/workspace/core/event';
import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { removeSource, saveSource } from '@/server/workspace/data/knowledge/commands';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { prepareSource } from '@/server/workspace/data/knowledge/prepare';
import { markReferenceData } from '@/server/workspace/data/sources/reference-data';
import { listStoredSources } from '@/server/workspace/data/sources/sources';
import { redecide } from '@/server/workspace/decisions/deciding/decide';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { exportRelease } from '@/server/workspace/review/exports/export-release';
import { assessProposal } from '@/server/workspace/review/impact/assess';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { listFoundations } from '@/server/workspace/review/releases/compare';
import { holds } from '@/server/logic/solve';
import { readGoal } from '@/server/logic/syntax/read';
import { memoryWorkspace } from '@/tests/support/workspace';

export const COSTS = 'cost(a, 50). cost(b, 150). cost(c, 250).';
export const IDS = ['a', 'b', 'c'];
export const modest = (limit) => `modest(C) :- cost(C, N), N =< ${limit}.`;

/** Short ways to change and question a workspace in memory. Concepts are named without their arity of 1. */
export function operate(team) {
  const { workspace, owner, reviewer } = team;
  const find = async (name) =>
    (await listStoredSources(workspace)).find((one) => one.name === name)?.id;
  const decide = (name, id, facts = '') =>
    workspace.compute(redecide, { concept: `${name}/1`, case: `${name}(${id})`, facts });
  const keep = async (test) => {
    const kept = await Promise.all(IDS.map(test));
    return IDS.filter((_, at) => kept[at]).join(' ');
  };

  /** Takes a rule to add, or any change. */
  async function propose(name, given, kind = 'definition') {
    const concept = `${name}/1`;
    await workspace.run(owner, declareConcept, { concept, kind, classes: null });
    const change = typeof given === 'string' ? { kind: 'edit', add: [given], retire: [] } : given;
    const origin = { kind: 'written' };
    const opened = { concept, title: 'A change', description: '', change, origin };
    return requireEvent(await workspace.run(owner, openProposal, opened), ProposalOpened).position;
  }

  return {
    ...team,
    decide,
    propose,
    async save(name, body) {
      const source = await find(name);
      await workspace.run(
        owner,
        saveSource,
        await workspace.compute(prepareSource, { source, name, body }),
      );
    },
    async remove(name) {
      const source = await find(name);
      if (source) await workspace.run(owner, removeSource, { source });
    },
    async mark(name, isReference = true) {
      const source = await find(name);
      if (source) await workspace.run(owner, markReferenceData, { source, isReference });
    },
    release: async (name, given, kind?) =>
      approveAndPromote(workspace, reviewer, await propose(name, given, kind)),
    assess: (proposal) =>
      workspace.compute(assessProposal, { proposal, viewer: { id: owner, role: 'owner' } }),
    /** The cases that Decide says yes to. */
    decided: (name) => keep(async (id) => (await decide(name, id)).outcome === 'yes'),
    /** The cases that Ask says yes to. */
    asked: (name) =>
      keep(
        async (id) =>
          holds(await loadWorkspaceKnowledge(workspace), readGoal(`${name}(${id})`)) === 'yes',
      ),
    exported: (release, format = 'prolog', withFacts = true) =>
      workspace.compute(exportRelease, { release, format, withFacts }),
    foundations: () => workspace.compute(listFoundations, undefined),
  };
}

export async function withSources(sources) {
  const team = operate(await memoryWorkspace());
  for (const [name, text] of Object.entries({ costs: COSTS, ...sources }))
    await team.save(name, text);
  return team;
}
