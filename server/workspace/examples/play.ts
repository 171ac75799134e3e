import type { SealedEvent } from '../core/chain';
import type { Content } from '../core/content';
import type { Role } from '../core/roles';
import type { StandaloneTask } from '../core/task';
import { requireFound } from '../core/view';
import { admitMember } from '@/server/workspace/team/members/commands';
import { MemoryWorkspace } from '../memory';
import { catalogue } from '../registry';
import { createWorkspace, setReviewPolicy } from '@/server/workspace/team/settings/commands';
import { approveAndPromote } from './approve-and-promote';
import type { Stage } from './example';
import { EXAMPLES } from './registry';

const DAY_MS = 86_400_000;

export interface Performance {
  readonly example: string;
  readonly workspace: string;
  readonly time: string;
  /** The text of each file of the examples/ folder, by its path there. */
  readonly files: ReadonlyMap<string, string>;
  /** The accounts that will own the workspace. */
  readonly owners: readonly string[];
  /** Whether simulated members go on to a promoted rule. */
  readonly withHistory: boolean;
}

export async function perform(performance: Performance): Promise<MemoryWorkspace> {
  const example = requireFound(
    EXAMPLES.get(performance.example),
    `example “${performance.example}”`,
  );
  const { setUp = 0, play = 0 } = example.days ?? {};
  let daysAgo = setUp + (performance.withHistory ? play : 0);
  const now = () => new Date(Date.parse(performance.time) - daysAgo * DAY_MS).toISOString();
  const workspace = new MemoryWorkspace(catalogue, performance.workspace, now);
  let simulated = 0;
  let reviewer: string | undefined;
  const stage: Stage = {
    workspace,
    file: (path) => requireFound(performance.files.get(path), `example file ${path}`),
    async simulate(role: Role) {
      const member = `00000000-0000-4000-8000-${String(++simulated).padStart(12, '0')}`;
      await workspace.run(null, admitMember, { member, role, by: 'simulation' });
      return member;
    },
    passDays(days) {
      daysAgo = Math.max(0, daysAgo - days);
    },
    async release(proposal) {
      reviewer ??= await stage.simulate('reviewer');
      await approveAndPromote(workspace, reviewer, proposal);
    },
  };

  await workspace.run(null, createWorkspace, { name: example.title, example: performance.example });
  // What a script does is never put down to a real person.
  const director = await stage.simulate('owner');
  await example.setUp(stage, director);
  if (performance.withHistory) await example.play(stage, director);
  // Whoever tries an example is most likely alone.
  await workspace.run(director, setReviewPolicy, { requiredApprovals: 1, selfApproval: true });
  for (const member of performance.owners) {
    await workspace.run(null, admitMember, { member, role: 'owner', by: 'founding' });
  }
  return workspace;
}

export const playExample: StandaloneTask<
  Performance,
  { readonly contents: Content[]; readonly events: SealedEvent[] }
> = {
  name: 'play-example',
  async run(performance) {
    const { contents, sealed } = await perform(performance);
    return { contents: [...contents].map(([hash, bytes]) => ({ hash, bytes })), events: sealed };
  },
};
