import { randomUUID } from 'node:crypto';
import { admitMember } from '@/server/workspace/team/members/commands';
import { MemoryWorkspace } from '@/server/workspace/memory';
import { catalogue } from '@/server/workspace/registry';
import { createWorkspace } from '@/server/workspace/team/settings/commands';

/** A workspace in memory with one member of each role, for specs of deciders, tasks and jobs. */
export async function memoryWorkspace() {
  let second = 0;
  const now = () => new Date(Date.UTC(2026, 0, 1, 0, 0, second++)).toISOString();
  const workspace = new MemoryWorkspace(catalogue, randomUUID(), now);
  const owner = randomUUID();
  await workspace.run(owner, createWorkspace, { name: 'Test' });
  async function join(role) {
    const member = randomUUID();
    await workspace.run(member, admitMember, { member, role, by: 'invitation' });
    return member;
  }
  return {
    workspace,
    join,
    owner,
    reviewer: await join('reviewer'),
    annotator: await join('annotator'),
    auditor: await join('auditor'),
  };
}

export const listEventTypes = (events) => events.map((event) => event.type);
