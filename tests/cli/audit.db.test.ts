import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createFolder, precedent } from '../support/command';
import { temporaryDatabaseUrl } from '../support/database';

it('makes an example, exports it, verifies it and imports it elsewhere', async () => {
  const here = { env: { DATABASE_URL: await temporaryDatabaseUrl() } };
  const there = { env: { DATABASE_URL: await temporaryDatabaseUrl() } };
  const nowhere = { env: { DATABASE_URL: '' } };
  const [workspace] = (await precedent(['example', 'family'], here)).lines;
  const exported = (await precedent(['export', 'family'], here)).stdout;
  const checkpoint = (await precedent(['checkpoint', workspace], here)).stdout;
  const folder = createFolder({
    'audit.jsonl': exported,
    'edited.jsonl': exported.replace('"answer":"yes"', '"answer":"no"'),
    'checkpoint.json': checkpoint,
  });
  const [audit, edited, saved] = ['audit.jsonl', 'edited.jsonl', 'checkpoint.json'].map((name) =>
    join(folder, name),
  );

  expect(await precedent(['verify', audit, '--checkpoint', saved], nowhere)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Verified[^]*: reproduced\.[^]*tamper-evident/),
  });
  expect(await precedent(['verify', edited], nowhere)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/The first bad event is event \d+/),
  });
  expect((await precedent(['verify', join(folder, 'absent')], nowhere)).status).toBe(2);

  expect((await precedent(['import', edited], there)).status).toBe(2);
  expect(await precedent(['import', audit], there)).toMatchObject({
    status: 0,
    lines: [workspace],
  });
  expect((await precedent(['export', workspace], there)).stdout).toBe(exported);
  expect(await precedent(['export', 'nothing'], there)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(workspace),
  });
}, 240_000);
