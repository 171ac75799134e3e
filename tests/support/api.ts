import { randomUUID } from 'node:crypto';
import { afterAll, expect } from 'vitest';
import { stopThreads } from '@/server/jobs/threads';
import { startWorker } from '@/server/jobs/worker';
import { append } from '@/server/store/append';
import { admitMember } from '@/server/workspace/team/members/commands';
import { createApiCaller } from './caller';
import { freshDatabase } from './database';

/** The real router, threads and job worker on a fresh database. Call it at the top of the file. */
export async function runningApi() {
  const database = await freshDatabase();
  const worker = startWorker(database);
  afterAll(async () => {
    await worker.stop();
    await stopThreads();
  });

  function person(name) {
    const id = randomUUID();
    return { id, api: createApiCaller(database, { id, name }) };
  }

  /** A new workspace with one member of each role. Each has an `id` and an `api`. */
  async function team() {
    const owner = person('owner');
    const { id: workspace } = await owner.api.workspaces.create({ name: 'Test' });
    async function join(role) {
      const member = person(role);
      const input = { member: member.id, role, by: 'invitation' };
      await append(database, workspace, {
        command: admitMember,
        input,
        actor: member.id,
        id: randomUUID(),
      });
      return member;
    }
    const [reviewer, annotator, auditor] = [
      await join('reviewer'),
      await join('annotator'),
      await join('auditor'),
    ];
    return { workspace, join, owner, reviewer, annotator, auditor };
  }

  async function jobsDone() {
    const waiting = async () =>
      (await database.pool.query('SELECT FROM graphile_worker.jobs')).rowCount;
    await expect.poll(waiting, { timeout: 50_000 }).toBe(0);
  }

  return { database, person, team, jobsDone };
}
