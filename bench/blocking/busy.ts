/** Decisions and answers in one workspace, on an idle app and on one that has long work to do. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '@/server/store/database';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { createApiClient } from '@/tests/support/client';
import { addMember, addPerson, admit, type TestPerson } from '@/tests/support/people';
import { concept, makeTable, makeValues, makeWorkspace, storeWorkspace } from '../decisions/routes';
import { clockSeconds, quantile } from '../support/measure';
import { type BenchmarkTarget, figure, printTable } from '../support/report';
import { importTable, keepImporting, keepLearning, keepReloadingLoop, type Site } from './load';
import { measurePeak } from './memory';

const LEARNERS = 3;
/** The labels follow no rule, so a learner has to search for long. */
const CASES = { deciding: 5000, learning: 5000, imported: 50_000, small: 20 };
const PAUSE_MS = 20;

export interface App {
  readonly url: string;
  readonly pid: number;
}

/** Sends a decision and an answer in turn, and gives the milliseconds that each took. */
function prepareRequests(
  url: string,
  workspace: string,
  service: TestPerson,
  annotator: TestPerson,
) {
  const { labels } = createApiClient(url, annotator);
  let answered = 0;
  async function decide() {
    const response = await fetch(`${url}/api/v1/workspaces/${workspace}/decisions`, {
      method: 'POST',
      headers: { authorization: `Bearer ${service.token}` },
      body: JSON.stringify({ concept, cases: [{ values: makeValues() }] }),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`A decision answered ${response.status}: ${text}`);
  }
  function answer() {
    const instance = instanceId(`route(open${answered++})`);
    return labels.answer.mutate({ workspace, concept, inquiry: null, instance, answer: 'pay' });
  }
  return async (seconds: number) => {
    const times = { decisions: [] as number[], answers: [] as number[] };
    for (const end = performance.now() + 1000 * seconds; performance.now() < end;) {
      times.decisions.push(1000 * (await clockSeconds(decide)));
      await sleep(PAUSE_MS);
      times.answers.push(1000 * (await clockSeconds(answer)));
      await sleep(PAUSE_MS);
    }
    return times;
  };
}

async function addWorkspace(database: Database, owner: TestPerson, cases: number, open = 0) {
  const { id, workspace } = await makeWorkspace(cases, open);
  await storeWorkspace(database, workspace);
  await admit(database, id, owner, 'owner');
  return id;
}

async function importAndExport(site: Site): Promise<void> {
  const workspace = await importTable(site, makeTable(CASES.small, 's'));
  const query = new URLSearchParams({ concept, part: 'cases' });
  const response = await fetch(`${site.url}/api/workspaces/${workspace}/labels?${query}`, {
    headers: { cookie: site.person.cookie },
  });
  if (!(await response.text()).includes('s19')) throw new Error('The small export is incomplete.');
}

/** The app is idle for `seconds`, and then busy for twice as long. */
export async function measureBusyApp(database: Database, { url, pid }: App, seconds: number) {
  const person = await addPerson(database, 'Simulated owner');
  const warming = seconds / 2;
  const mostAnswers = Math.ceil(((3 * seconds + warming) * 1000) / (2 * PAUSE_MS));
  const workspace = await addWorkspace(database, person, CASES.deciding, mostAnswers);
  const learning = [workspace];
  while (learning.length < LEARNERS)
    learning.push(await addWorkspace(database, person, CASES.learning));
  const service = await addMember(database, workspace, 'reviewer', 'Simulated service');
  const annotator = await addMember(database, workspace, 'annotator', 'Simulated annotator');
  const request = prepareRequests(url, workspace, service, annotator);
  const large = makeTable(CASES.imported, 'i');

  await request(warming);
  const idle = await request(seconds);
  const end = new AbortController();
  const site = { url, person, over: end.signal };
  const load = Promise.all([
    ...learning.map((one) => keepLearning(site, one)),
    keepImporting(site, large),
    keepReloadingLoop(site, workspace),
  ]);
  let [busy, smallSeconds] = [idle, NaN];
  async function measure() {
    const small = sleep(1000 * seconds).then(() => clockSeconds(() => importAndExport(site)));
    [busy, smallSeconds] = await Promise.all([request(2 * seconds), small]);
    end.abort();
  }
  const megabytes = await measurePeak(pid, () => Promise.all([measure(), load]));

  const kinds = ['decisions', 'answers'] as const;
  printTable(
    ['Request', 'App', 'Count', 'Median', '95%', 'Slowest'],
    kinds.flatMap((kind) =>
      Object.entries({ idle, busy }).map(([state, { [kind]: times }]) => [
        ...[kind, state, times.length],
        ...[0.5, 0.95, 1].map((share) => figure(quantile(times, share), ' ms')),
      ]),
    ),
  );
  console.log(
    `\nA 20-row import and its export took ${figure(smallSeconds, ' s')} on the busy app.`,
  );
  return [
    ...kinds.map((kind) => ({
      measure: `95% of ${kind}, busy against idle`,
      value: quantile(busy[kind], 0.95) / quantile(idle[kind], 0.95),
      unit: 'x',
      atMost: 3,
    })),
    { measure: 'Most memory of the busy app', value: megabytes, unit: ' MB', atMost: 2000 },
  ] satisfies BenchmarkTarget[];
}
