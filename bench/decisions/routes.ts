/** Generated claims, and a release of four rules that routes them. */
import { randomUUID } from 'node:crypto';
import { seededRandom } from '@/server/learn/random';
import type { Database } from '@/server/store/database';
import { type LogPart, restoreLog } from '@/server/store/restore';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { MemoryWorkspace } from '@/server/workspace/memory';
import { catalogue } from '@/server/workspace/registry';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { admitMember } from '@/server/workspace/team/members/commands';
import { createWorkspace } from '@/server/workspace/team/settings/commands';

export const concept = 'route/2';
const RULES = [
  "route(C, refuse) :- amount(C, A), A > 9000, receipt(C, 'No').",
  'route(C, check) :- filed(C, D), D >= 20250801, kind(C, kind1).',
  'route(C, check) :- rate(C, R), R > 0.9, region(C, region2).',
  'route(_, pay).',
];
const CLASSES = ['pay', 'check', 'refuse'];
const random = seededRandom(1);
const pick = (count: number) => Math.floor(random() * count);

export const makeValues = () => ({
  amount: pick(1e6) / 100,
  rate: pick(1e6) / 1e6,
  filed: `2025-0${1 + pick(9)}-1${pick(10)}`,
  kind: `kind${pick(7)}`,
  region: `region${pick(5)}`,
  receipt: pick(2) ? 'Yes' : 'No',
});

export function makeTable(rows: number, prefix: string): string {
  const lines = Array.from({ length: rows }, (_, row) =>
    [prefix + row, ...Object.values(makeValues()), CLASSES[row % 3]].join(),
  );
  return [['id', ...Object.keys(makeValues()), 'route'].join(), ...lines].join('\n');
}

/** It has `rows` labelled cases, and then `open` cases without a label, whose ids start with `open`. */
export async function makeWorkspace(rows: number, open = 0) {
  const [owner, reviewer] = [randomUUID(), randomUUID()];
  const workspace = new MemoryWorkspace(catalogue, randomUUID(), () => new Date().toISOString());
  await workspace.run(owner, createWorkspace, { name: 'Bench' });
  await workspace.run(null, admitMember, { member: reviewer, role: 'reviewer', by: 'owner' });
  const unlabelled = Array.from({ length: open }, (_, row) =>
    [`open${row}`, ...Object.values(makeValues()), ''].join(),
  );
  const table = [makeTable(rows, 'c'), ...unlabelled].join('\n');
  await importFiles(workspace, owner, { 'claims.csv': table }, { label: 'route' });
  const [proposal] = await workspace.run(owner, openProposal, {
    concept,
    title: 'Routes',
    description: '',
    change: { kind: 'edit', add: RULES, retire: [] },
    origin: { kind: 'written' },
  });
  await approveAndPromote(workspace, reviewer, proposal!.position);
  return { id: workspace.workspace, workspace, viewer: { id: owner, role: 'owner' } as const };
}

/** `later` continues the log. */
export function storeWorkspace(
  database: Database,
  workspace: MemoryWorkspace,
  later: Iterable<LogPart> = [],
) {
  function* parts(): Generator<LogPart> {
    for (const [hash, bytes] of workspace.contents) yield { hash, bytes };
    yield workspace.sealed;
    yield* later;
  }
  return restoreLog(database, workspace.workspace, parts());
}
