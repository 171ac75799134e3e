/** What each page asks of the server, and each everyday command, at two lengths of the log. */
import { createApiClient } from '@/tests/support/client';
import { clockSeconds, quantile } from '../support/measure';
import { figure, printTable, type BenchmarkTarget } from '../support/report';
import type { History } from './history';
import { type TimedRequest, buildRequests } from './requests';
import { withApp } from './team';

/** A slow request is tried less often. */
const TRIES = { most: 21, least: 3, seconds: 3 };

async function medians(pair: readonly [TimedRequest, TimedRequest]): Promise<[number, number]> {
  const times: [number[], number[]] = [[], []];
  // Not counted: it starts threads, and is the one try of a proposal on every case.
  for (const request of pair) await request();
  const deadline = performance.now() + TRIES.seconds * 1000;
  for (let tries = 0; tries < TRIES.most; tries++) {
    if (tries >= TRIES.least && performance.now() > deadline) break;
    for (const side of [0, 1] as const) times[side].push(await clockSeconds(pair[side]));
  }
  return [1000 * quantile(times[0], 0.5), 1000 * quantile(times[1], 0.5)];
}

export async function measurePages(short: History, long: History): Promise<BenchmarkTarget[]> {
  const requests = (history: History, url: string) =>
    buildRequests(history, (person) => createApiClient(url, person));
  const rows = await withApp(short.database, (first) =>
    withApp(long.database, async (second) => {
      const [ofShort, ofLong] = [await requests(short, first), await requests(long, second)];
      const measured = [];
      for (const group of ['everyday', 'whole'] as const) {
        for (const [name, request] of Object.entries(ofShort[group])) {
          const [before, after] = await medians([request, ofLong[group][name]!]);
          measured.push({ group, name, before, after, ratio: after / before });
        }
      }
      return measured;
    }),
  );
  printTable(
    ['Page or command', 'Short log', 'Long log', 'Ratio'],
    rows.map(({ name, before, after, ratio }) => [
      name,
      figure(before, ' ms'),
      figure(after, ' ms'),
      figure(ratio, 'x'),
    ]),
  );
  const everyday = rows.filter(({ group }) => group === 'everyday');
  const worst = everyday.reduce((one, other) => (other.ratio > one.ratio ? other : one));
  return [
    { ...worst, name: `The worst of ${everyday.length} pages and commands (${worst.name})` },
    ...rows.filter(({ group }) => group === 'whole'),
  ].map(({ name, ratio }) => ({ measure: name, value: ratio, unit: 'x', atMost: 2 }));
}
