import { requireEvent } from '@/server/workspace/core/event';
import { addColumn } from '@/server/workspace/data/calculated-columns/script';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { generateTenants } from './tenants-data';
import { memoryWorkspace } from './workspace';

export const RISKY = 'risky/1';

/** A workspace in memory with the generated tenants and their bills. */
export async function tenantsWorkspace(count?: number) {
  const team = await memoryWorkspace();
  const { workspace, owner, reviewer, annotator } = team;
  await importFiles(workspace, owner, generateTenants(count), { label: 'Risky', concept: 'risky' });
  const [{ source }] = await listImportedTables(workspace);

  /** Takes a list of rules to add, or any change. */
  async function propose(given) {
    const change = Array.isArray(given) ? { kind: 'edit', add: given, retire: [] } : given;
    const proposal = {
      concept: RISKY,
      title: 'A change',
      description: '',
      change,
      origin: { kind: 'written' as const },
    };
    return requireEvent(await workspace.run(annotator, openProposal, proposal), ProposalOpened)
      .position;
  }
  return {
    ...team,
    source,
    viewer: { id: owner, role: 'owner' as const },
    propose,
    release: async (given) => approveAndPromote(workspace, reviewer, await propose(given)),
    add: (header: string, formula: string, table?: string) =>
      addColumn(workspace, owner, { source, table, header, formula }),
  };
}
