/** Rebuilding the projections and verifying an export, each by the command that users run. */
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { readCheckpoint, exportLog } from '@/server/store/audit';
import { ensureCommand, precedent } from '../learn/process';
import { clockSeconds } from '../support/measure';
import { scratchFolder } from '../support/peers';
import { figure, printTable, type BenchmarkTarget } from '../support/report';
import type { History } from './history';

async function measure(log: string, { database, id }: History) {
  const head = await readCheckpoint(database.pool, id);
  const file = join(scratchFolder(), 'audit.jsonl');
  await pipeline(exportLog(database.pool, head), createWriteStream(file));
  process.env.DATABASE_URL = database.url;
  const results = [];
  for (const args of [
    ['rebuild', id],
    ['verify', file, '--no-relearn'],
  ]) {
    let megabytes = 0;
    const seconds = await clockSeconds(() => Promise.resolve(({ megabytes } = precedent(args))));
    results.push({ command: args[0]!, log, events: head.position, seconds, megabytes });
  }
  return results;
}

/** The short log shows that time is linear and memory is not. Its start-up is most of its time. */
export async function measureReplay(
  short: History,
  long: Record<string, History>,
): Promise<BenchmarkTarget[]> {
  ensureCommand();
  const ofShort = await measure('daily work', short);
  const ofLong = [];
  for (const [log, history] of Object.entries(long)) ofLong.push(...(await measure(log, history)));
  printTable(
    ['Command', 'Log', 'Events', 'Clock, with start-up', 'Peak memory'],
    [...ofShort, ...ofLong].map(({ command, log, events, seconds, megabytes }) => [
      command,
      log,
      events.toLocaleString('en'),
      figure(seconds, ' s'),
      figure(megabytes, ' MB'),
    ]),
  );
  return ofLong.map(({ command, log, events, seconds }) => ({
    measure: `${command} of ${log}, events a second`,
    value: events / seconds,
    atLeast: 50_000,
  }));
}
