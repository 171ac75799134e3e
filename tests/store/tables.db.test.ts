import { randomUUID } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { lastSeen, markSeen } from '@/server/store/history';
import { inMixedTransaction, deferRejection } from '@/server/store/log/transaction';
import { readUploads, saveUpload } from '@/server/store/uploads';
import { createContent } from '@/server/workspace/core/content';
import { freshDatabase } from '../support/database';

vi.mock('@/server/limits', async (original) => {
  const limits = await original<typeof import('@/server/limits')>();
  return { ...limits, LIMITS: { ...limits.LIMITS, tableBytes: 10 } };
});

const database = await freshDatabase();

test('visits reported at once keep the furthest position', async () => {
  const [workspace, user] = [randomUUID(), randomUUID()];
  await Promise.all([3, 9, 1, 7].map((position) => markSeen(database, workspace, user, position)));
  expect(await lastSeen(database, workspace, user)).toBe(9);
});

test('uploads past the room evict the one that was sent longest ago, in that workspace only', async () => {
  const [workspace, other] = [randomUUID(), randomUUID()];
  const [first, second, third] = ['first file', 'second one', 'third file'].map(createContent);
  const read = (id, { hash }) => readUploads(database, id, [{ name: 'cases.csv', hash }]);
  await Promise.all([saveUpload(database, other, second), saveUpload(database, other, second)]);
  for (const content of [first, second, first, third])
    await saveUpload(database, workspace, content);

  await expect(read(workspace, second)).rejects.toThrow('cases.csv is no longer on the server');
  expect([...(await read(workspace, first))[0].bytes]).toEqual([...first.bytes]);
  expect(await read(workspace, third)).toHaveLength(1);
  expect(await read(other, second)).toHaveLength(1);
});

test('a failed statement that nobody awaited undoes the changes to ordinary tables', async () => {
  const data = { workspaceId: randomUUID(), userId: randomUUID(), position: 1 };
  const work = inMixedTransaction(database.prisma, async (tables, client) => {
    await tables.visit.create({ data });
    void deferRejection(client.query('SELECT 1 / 0'));
  });
  await expect(work).rejects.toThrow('division by zero');
  expect(await lastSeen(database, data.workspaceId, data.userId)).toBeNull();
});
