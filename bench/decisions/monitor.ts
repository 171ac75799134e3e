/** The pages that watch a release, on a short and a long log of decisions that span the same days. */
import { compute } from '@/server/jobs/threads';
import type { Database } from '@/server/store/database';
import { readHistory } from '@/server/store/history';
import { presentView } from '@/server/store/views';
import { type Head, seal } from '@/server/workspace/core/chain';
import type { Compute } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { summariseDecision } from '@/server/workspace/decisions/deciding/decisions';
import { DecisionMade } from '@/server/workspace/decisions/deciding/events';
import { measureDrift } from '@/server/workspace/decisions/monitoring/drift';
import { loadMonitor, loadRuleRecord } from '@/server/workspace/decisions/monitoring/monitor';
import { listWorseReleases } from '@/server/workspace/decisions/monitoring/warnings';
import { announceReports } from '@/server/workspace/decisions/outcomes/reporting';
import { clockSeconds, quantile } from '../support/measure';
import { type BenchmarkTarget, figure, printTable } from '../support/report';
import { concept, makeValues, makeWorkspace, storeWorkspace } from './routes';

const SHORT_LOG = 10_000;
const DAYS = 25;
const REPORTED_EVERY = 10;
const TRIES = 15;

/** The events are made directly, from a thousand real decisions, so that a million take little time. */
async function writeDecisions(database: Database, count: number) {
  const { id, workspace, viewer } = await makeWorkspace(1000);
  const cases = Array.from({ length: 1000 }, () => ({ values: makeValues() }));
  const real = await workspace.compute(decideCases, { concept, viewer, cases });
  function* listBatches() {
    let head: Head = workspace.head;
    for (let first = 0; first < count; first += SHORT_LOG / DAYS) {
      const day = Math.floor((DAYS * first) / count);
      const time = new Date(Date.parse(workspace.head.time) + day * 86_400_000).toISOString();
      const made = Array.from({ length: SHORT_LOG / DAYS }, (_, at) => {
        const one = real[(first + at) % real.length]!;
        const name = `n${first + at}`;
        const earlier = one.case.slice('route('.length, -1);
        return { ...one, case: `route(${name})`, facts: one.facts.replaceAll(earlier, name) };
      });
      const reports = made.flatMap((one, at) =>
        at % REPORTED_EVERY === 0
          ? [{ decided: summariseDecision(one, head.position + at + 1, time), outcome: 'pay' }]
          : [],
      );
      const events = [
        ...made.map((one) => DecisionMade.with(one)),
        ...announceReports(concept, reports),
      ];
      const cause = { command: 'RecordDecisions', id: `script:${head.position + 1}` };
      const sealed = seal(head, events, { workspace: id, actor: viewer.id, time, cause });
      head = sealed.at(-1)!.event;
      yield sealed;
    }
  }
  await storeWorkspace(database, workspace, listBatches());
  return { id, viewer };
}

export async function measureMonitor(
  database: Database,
  decisions: number,
): Promise<BenchmarkTarget[]> {
  const logs = [
    await writeDecisions(database, SHORT_LOG),
    await writeDecisions(database, decisions),
  ];
  await database.pool.query('ANALYZE');
  const pages: Record<string, (view: View, run: Compute) => Promise<unknown>> = {
    'The monitor': (view, run) =>
      Promise.all([loadMonitor(view, run, { concept }), run(measureDrift, { concept })]),
    'A rule’s record': (view, run) => loadRuleRecord(view, run, 1),
    'Home: warnings and latest events': (view, run) =>
      Promise.all([
        listWorseReleases(view, logs[0]!.viewer, run),
        readHistory(database, view, { routine: false, limit: 6 }),
      ]),
  };
  const rows = [];
  for (const [name, load] of Object.entries(pages)) {
    const times = logs.map((): number[] => []);
    for (let turn = 0; turn < TRIES; turn++) {
      for (const [at, { id }] of logs.entries()) {
        const run: Compute = (task, input) => compute(database, id, task, input);
        times[at]!.push(
          await clockSeconds(async () => load(await presentView(database.pool, id), run)),
        );
      }
    }
    const [short, long] = times.map((seconds) => quantile(seconds, 0.5)) as [number, number];
    rows.push({ name, short, long });
  }
  const [few, many] = [SHORT_LOG, decisions].map((count) => count.toLocaleString('en'));
  printTable(
    ['Page', `${few} decisions`, `${many} decisions`],
    rows.map(({ name, short, long }) => [
      name,
      figure(short * 1000, ' ms'),
      figure(long * 1000, ' ms'),
    ]),
  );
  return rows.map(({ name, short, long }) => ({
    measure: `${name}, ${many} decisions against ${few}`,
    value: long / short,
    unit: 'x',
    atMost: 2,
  }));
}
