/** A workspace with a generated spreadsheet and simulated annotators, and an app that serves it. */
import { randomUUID } from 'node:crypto';
import { seededRandom } from '@/server/learn/random';
import type { Database } from '@/server/store/database';
import { restoreLog } from '@/server/store/restore';
import { generateClaims } from '@/server/workspace/examples/expense-claims';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { admitMember } from '@/server/workspace/team/members/commands';
import { MemoryWorkspace } from '@/server/workspace/memory';
import { catalogue } from '@/server/workspace/registry';
import { createWorkspace } from '@/server/workspace/team/settings/commands';
import { addPerson } from '@/tests/support/people';
import { startApp } from '@/tests/support/processes';
import { benchPath } from '../support/peers';

export const CLAIMS = { concept: 'needs_audit/1', inquiry: null };

/** It is made in memory, and goes on there until `store`. */
export async function newTeam(database: Database, size: number, cases: number) {
  const workspace = new MemoryWorkspace(catalogue, randomUUID(), () => new Date().toISOString());
  const owner = await addPerson(database, 'Simulated owner');
  await workspace.run(owner.id, createWorkspace, { name: 'Bench' });
  const annotators = [];
  while (annotators.length < size) {
    const person = await addPerson(database, `Simulated annotator ${annotators.length + 1}`);
    await workspace.run(null, admitMember, { member: person.id, role: 'annotator', by: 'owner' });
    annotators.push(person);
  }
  const { csv, claims } = generateClaims(seededRandom(1), cases);
  await importFiles(workspace, owner.id, { 'claims.csv': csv }, { concept: 'needs audit' });
  const rightAnswers = new Map(
    claims.map(({ id, needsAudit }) => [
      instanceId(`needs_audit('${id}')`),
      needsAudit ? 'yes' : 'no',
    ]),
  );
  const store = () =>
    restoreLog(database, workspace.workspace, [
      ...[...workspace.contents].map(([hash, bytes]) => ({ hash, bytes })),
      workspace.sealed,
    ]);
  return { id: workspace.workspace, workspace, owner, annotators, rightAnswers, store };
}

/** `precedent serve` on the production build, with its worker. */
export async function withApp<Result>(
  { url }: Database,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const app = await startApp({ DATABASE_URL: url }, [], benchPath('../bin/precedent.js'));
  return work(app.url).finally(() => app.stop());
}
