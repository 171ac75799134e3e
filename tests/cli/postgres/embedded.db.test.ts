import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { findBinaries } from '@/server/cli/postgres/binaries';
import { Cluster } from '@/server/cli/postgres/cluster';
import { openEmbeddedPostgres } from '@/server/cli/postgres/embedded';
import { packagedBinaries } from '@/server/cli/postgres/packaged';
import { createFolder } from '../../support/command';
import { queryOnce } from '../../support/create-database';

// Only its owner can enter this folder, which matters when the tests run as root.
const parent = mkdtempSync(join(tmpdir(), 'precedent-test-'));
const folder = join(parent, "Zoë's data");
const pidFile = join(folder, 'postgres/postmaster.pid');
afterAll(() => rmSync(parent, { recursive: true, force: true }));

async function open(dataFolder = folder, options = {}) {
  const postgres = await openEmbeddedPostgres(dataFolder, { durable: false, ...options });
  onTestFinished(postgres.release);
  return postgres;
}

const notes = async (url) =>
  (await queryOnce(url, 'SELECT note FROM notes')).map((row) => row.note);

beforeAll(async () => {
  const postgres = await openEmbeddedPostgres(folder, { durable: false });
  await queryOnce(postgres.url, "CREATE TABLE notes AS SELECT upper('café') AS note");
  await postgres.release();
});

test('a second start finds the data, as Unicode', async () => {
  expect(await notes((await open()).url)).toEqual(['CAFÉ']);
});

test('it listens on loopback only, and wants its password', async () => {
  const { url } = await open();
  expect(await queryOnce(url, 'SHOW listen_addresses')).toEqual([
    { listen_addresses: '127.0.0.1' },
  ]);
  const wrong = Object.assign(new URL(url), { password: 'wrong' }).href;
  await expect(queryOnce(wrong, 'SELECT 1')).rejects.toThrow(/password authentication failed/);
});

test('users who arrive together share one server, and the last to leave stops it', async () => {
  const [one, other] = await Promise.all([open(), open()]);
  expect(other.url).toBe(one.url);
  await one.release();
  expect(await notes(other.url)).toEqual(['CAFÉ']);
  await other.release();
  expect(existsSync(pidFile)).toBe(false);
});

test('a killed server comes back by itself, at the same address', async () => {
  const troubles = [];
  const { url } = await open(folder, { onTrouble: (message) => troubles.push(message) });
  process.kill(parseInt(readFileSync(pidFile, 'utf8')), 'SIGKILL');
  await expect.poll(() => notes(url), { timeout: 40_000 }).toEqual(['CAFÉ']);
  expect(troubles[0]).toMatch(/stopped/);
});

test('a leftover pid file that names some other process is no obstacle', async () => {
  writeFileSync(pidFile, `${process.ppid}\n${folder}\n0\n25432\n`);
  expect(await notes((await open()).url)).toEqual(['CAFÉ']);
});

test('outside Linux too, a leftover pid file is told from a running server', async ({ skip }) => {
  skip(spawnSync('ps').status !== 0, 'ps is not installed');
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }));
  const cluster = new Cluster(folder);
  writeFileSync(pidFile, `${process.ppid}\n${folder}\n0\n25432\n`);
  expect(cluster.lastServer().running).toBe(false);

  Object.defineProperty(process, 'platform', { value: platform });
  await open();
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  expect(cluster.lastServer().running).toBe(true);
});

test('a copy of the folder is a backup that starts beside the original', async () => {
  const copy = join(createFolder(), 'restored');
  cpSync(folder, copy, { recursive: true });
  const [original, restored] = [await open(), await open(copy)];
  expect(restored.url).not.toBe(original.url);
  expect(await notes(restored.url)).toEqual(['CAFÉ']);
});

function useBinaries(bin) {
  vi.stubEnv('PRECEDENT_POSTGRES', bin);
  onTestFinished(() => void vi.unstubAllEnvs());
}

test('data goes back and forth between the build from npm and an installed one', async ({
  skip,
}) => {
  const data = createFolder();
  const [packaged, installed] = [packagedBinaries(data), findBinaries(data)];
  skip(installed === packaged, 'PostgreSQL 18 is not installed');
  const builds = [];
  for (const [turn, bin] of [packaged, installed, packaged].entries()) {
    useBinaries(bin);
    const { url, release } = await open(data);
    await queryOnce(url, 'CREATE TABLE IF NOT EXISTS notes (note text PRIMARY KEY)');
    await queryOnce(url, `INSERT INTO notes VALUES (upper('café ${turn}'))`);
    expect(await notes(url)).toEqual(['CAFÉ 0', 'CAFÉ 1', 'CAFÉ 2'].slice(0, turn + 1));
    builds.push((await queryOnce(url, 'SELECT version()'))[0].version);
    await release();
  }
  expect(builds[1]).not.toBe(builds[0]);
});

test('a wrong PRECEDENT_POSTGRES is named as the cause, and the data is kept', async () => {
  useBinaries(parent);
  await expect(open()).rejects.toThrow(/^PRECEDENT_POSTGRES .* has no program named postgres/);
  vi.unstubAllEnvs();
  expect(await notes((await open()).url)).toEqual(['CAFÉ']);
});
