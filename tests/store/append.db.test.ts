import { createHash, randomUUID } from 'node:crypto';
import canonicalize from 'canonicalize';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { append } from '@/server/store/append';
import { wakeUps } from '@/server/store/log/notifications';
import { presentView } from '@/server/store/views';
import { defineCommand, nothing } from '@/server/workspace/core/command';
import { createContent } from '@/server/workspace/core/content';
import { admitMember, changeRole } from '@/server/workspace/team/members/commands';
import { members } from '@/server/workspace/team/members/members';
import { createWorkspace, renameWorkspace } from '@/server/workspace/team/settings/commands';
import { WorkspaceRenamed } from '@/server/workspace/team/settings/events';
import { loadSettings } from '@/server/workspace/team/settings/settings';
import { freshDatabase } from '../support/database';

const database = await freshDatabase();

async function newWorkspace() {
  const [workspace, owner] = [randomUUID(), randomUUID()];
  const run = (
    command,
    input,
    { actor = owner, id = randomUUID(), changeTables = undefined } = {},
  ) => append(database, workspace, { command, input, actor, id }, changeTables);
  await run(createWorkspace, { name: '0' });
  const rows = () =>
    database.prisma.event.findMany({
      where: { workspaceId: workspace },
      orderBy: { position: 'asc' },
    });
  const name = async () => (await loadSettings(await presentView(database.pool, workspace))).name;
  return { workspace, owner, run, rows, name };
}

/** Reads, then writes what it read plus one: any lost update shows in the final count. */
const increment = defineCommand({
  name: 'Increment',
  permission: 'manage',
  load: loadSettings,
  decide: (_, { name }) => [WorkspaceRenamed.with({ name: String(Number(name) + 1) })],
});

describe('appending', () => {
  it('loses nothing and leaves no gap when commands arrive together', async () => {
    const { run, rows, name } = await newWorkspace();
    await Promise.all(Array.from({ length: 200 }, () => run(increment, null)));
    expect(await name()).toBe('200');
    expect((await rows()).map((row) => row.position)).toEqual(
      Array.from({ length: 202 }, (_, index) => index + 1),
    );
  });

  it('stores RFC 8785 text, each event holding the hash of the one before', async () => {
    const { run, rows, owner, workspace } = await newWorkspace();
    await run(renameWorkspace, { name: 'café \u0000 😀 1e21' }, { id: 'one-command' });
    let previous = '0'.repeat(64);
    for (const { body, hash } of await rows()) {
      expect(body).toBe(canonicalize(JSON.parse(body)));
      expect(hash).toBe(createHash('sha256').update(body).digest('hex'));
      expect(JSON.parse(body).previous).toBe(previous);
      previous = hash;
    }
    expect(JSON.parse((await rows()).at(-1).body)).toEqual({
      workspace,
      position: 3,
      type: 'WorkspaceRenamed',
      version: 1,
      actor: owner,
      time: expect.stringMatching(/^\d{4}-.*Z$/),
      cause: { command: 'RenameWorkspace', id: 'one-command' },
      previous: expect.any(String),
      data: { name: 'café \u0000 😀 1e21' },
    });
  });

  it('appends a retried command once, and gives every try the first result', async () => {
    const { run, name } = await newWorkspace();
    const id = randomUUID();
    const together = await Promise.all(
      Array.from({ length: 10 }, () => run(increment, null, { id })),
    );
    await run(increment, null);
    const later = await run(increment, null, { id });
    expect(await name()).toBe('2');
    for (const result of together) expect(result).toEqual(later);
  });

  it('refuses a command id that was used for something else', async () => {
    const { run } = await newWorkspace();
    await run(increment, null, { id: 'used' });
    await expect(run(renameWorkspace, { name: 'x' }, { id: 'used' })).rejects.toMatchObject({
      code: 'conflict',
    });
  });

  it('checks the role under the lock', async () => {
    const { run } = await newWorkspace();
    const member = randomUUID();
    await expect(run(increment, null, { actor: member })).rejects.toMatchObject({
      code: 'not-found',
    });
    await run(admitMember, { member, role: 'owner', by: 'owner' });
    await run(increment, null, { actor: member });
    await run(changeRole, { member, role: 'auditor' });
    await expect(run(increment, null, { actor: member })).rejects.toMatchObject({
      code: 'forbidden',
    });
  });

  it.each([
    ['half a character', '\ud83d', 'bad-input'],
    ['more than an event holds', 'é'.repeat(600_000), 'too-large'],
  ])('refuses %s, and appends nothing', async (_, text, code) => {
    const { run, rows } = await newWorkspace();
    await expect(run(renameWorkspace, { name: text })).rejects.toMatchObject({ code });
    expect(await rows()).toHaveLength(2);
  });

  it('undoes the changes to ordinary tables that came with a refused command', async () => {
    const { run, workspace } = await newWorkspace();
    const changeTables = (tables) =>
      tables.jobProgress.create({
        data: { workspaceId: workspace, job: 'job', cause: 1, fraction: 0, message: '' },
      });
    await expect(run(createWorkspace, { name: 'again' }, { changeTables })).rejects.toThrow(
      'exists already',
    );
    expect(await database.prisma.jobProgress.count({ where: { workspaceId: workspace } })).toBe(0);
  });

  it('stores nothing, and says so, if PostgreSQL refuses the write', async () => {
    const { run, rows, name } = await newWorkspace();
    const refuse = "ADD CONSTRAINT refused CHECK (command_id <> 'refused')";
    await database.pool.query(`ALTER TABLE events ${refuse}`);
    await expect(run(increment, null, { id: 'refused' })).rejects.toThrow('check constraint');
    expect([(await rows()).length, await name()]).toEqual([2, '0']);
  });

  it('stores bulk content once, and within its workspace', async () => {
    const [one, other] = [await newWorkspace(), await newWorkspace()];
    const content = createContent('p(a).');
    const store = defineCommand({
      name: 'Store',
      permission: 'manage',
      contents: () => [content],
      load: nothing,
      decide: () => [WorkspaceRenamed.with({ name: content.hash })],
    });
    await one.run(store, null);
    await one.run(store, null);
    const read = async ({ workspace }) =>
      (await presentView(database.pool, workspace)).content(content.hash);
    expect(Buffer.from(await read(one)).toString()).toBe('p(a).');
    expect(await database.prisma.content.count({ where: { workspaceId: one.workspace } })).toBe(1);
    await expect(read(other)).rejects.toMatchObject({ code: 'not-found' });
  });

  it('wakes whoever follows the workspace, without waiting for a poll', async () => {
    vi.useFakeTimers({ toFake: ['setInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const { run, workspace, name } = await newWorkspace();
    const wakeUp = wakeUps(database, [workspace]);
    await wakeUp.next();
    // The second wake-up says that the connection is listening.
    await wakeUp.next();
    const woken = wakeUp.next();
    await run(increment, null);
    expect((await woken).done).toBe(false);
    expect(await name()).toBe('1');
    await wakeUp.return();
  });
});

describe('commands that arrive together', () => {
  const admit = (member, role = 'annotator') => [admitMember, { member, role, by: 'owner' }];
  const transactions = async (workspace) => {
    const sql = 'SELECT DISTINCT xmin::text FROM events WHERE workspace_id = $1 AND position > 2';
    return (await database.pool.query(sql, [workspace])).rowCount;
  };

  it('share a transaction where they concern different things', async () => {
    const { run, workspace, rows } = await newWorkspace();
    const joining = Array.from({ length: 20 }, () => randomUUID());
    const results = await Promise.all(joining.map((member) => run(...admit(member))));
    expect(results.map(([event]) => event.data.member)).toEqual(joining);
    expect(await rows()).toHaveLength(22);
    expect(await transactions(workspace)).toBe(2);
  });

  it('each see what those before them did, refusals included', async () => {
    const { run, name } = await newWorkspace();
    const member = randomUUID();
    const outcomes = await Promise.allSettled([
      run(...admit(randomUUID())),
      run(increment, null, { actor: member }),
      run(...admit(member, 'owner')),
      run(increment, null, { actor: member }),
      run(changeRole, { member, role: 'auditor' }),
      run(increment, null, { actor: member }),
      run(increment, null),
    ]);
    const refusals = outcomes.map(({ reason }) => reason?.code ?? '-');
    expect(refusals).toEqual(['-', 'not-found', '-', '-', '-', 'forbidden', '-']);
    expect(await name()).toBe('2');
  });

  it('see a listing change, though no entry that they named did', async () => {
    const { run, name } = await newWorkspace();
    const headCount = defineCommand({
      name: 'HeadCount',
      permission: 'manage',
      load: (view) => view.count(members),
      decide: (_, count) => [WorkspaceRenamed.with({ name: String(count) })],
    });
    await Promise.all([
      run(...admit(randomUUID())),
      run(...admit(randomUUID())),
      run(headCount, null),
    ]);
    expect(await name()).toBe('3');
  });

  it('are not lost with one that breaks', async () => {
    const { run, rows } = await newWorkspace();
    const broken = { ...increment, load: () => Promise.reject(new Error('A defect')) };
    const admitted = () => run(...admit(randomUUID()));
    const outcomes = await Promise.allSettled([admitted(), admitted(), run(broken), admitted()]);
    expect(outcomes.map(({ reason }) => reason?.message ?? '-')).toEqual([
      '-',
      '-',
      'A defect',
      '-',
    ]);
    expect(await rows()).toHaveLength(5);
  });
});

describe('the database', () => {
  it.each([
    "UPDATE events SET body = '{}'",
    'DELETE FROM events',
    'TRUNCATE events',
    'TRUNCATE workspaces CASCADE',
    'DELETE FROM contents',
    'SET LOCAL session_replication_role = replica; DELETE FROM events',
  ])('refuses %s', async (statement) => {
    await newWorkspace();
    await expect(database.pool.query(statement)).rejects.toThrow('The log is append-only');
  });
});
