/** Simulated annotators make the requests that the Classify page makes, while a learner runs. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { createTRPCClient, httpBatchLink } from '@trpc/client';
import type { AppRouter } from '@/server/api/root';
import { seededRandom } from '@/server/learn/random';
import type { Database } from '@/server/store/database';
import { classify } from '@/server/workspace/labelling/labels/commands';
import { createApiClient } from '@/tests/support/client';
import type { TestPerson } from '@/tests/support/people';
import { verifiedLog } from '@/tests/support/verified-log';
import { clockSeconds, quantile } from '../support/measure';
import { figure, printTable, type BenchmarkTarget } from '../support/report';
import { CLAIMS, newTeam, withApp } from './team';

const ANNOTATORS = 50;
/** The first seconds compile the server's code, and are not counted. */
const SECONDS = { warming: 30, counted: 40 };
/** Labels for the learner, some of them wrong so that it has to search. */
const LABELLED = 4000;
const WRONG_SHARE = 0.1;
/** As on the page. */
const CARDS = { held: 6, refillAt: 3 };

interface Run {
  readonly url: string;
  readonly workspace: string;
  readonly rightAnswers: ReadonlyMap<string, string>;
  readonly over: AbortSignal;
  /** The command ids of the answers, and the seconds that those after the warming took. */
  readonly acknowledged: string[];
  readonly waits: number[];
}

/** Holds the live stream open, and reads the page's queries again at each message. */
async function watch({ url, workspace, over }: Run, { cookie }: TestPerson): Promise<void> {
  const link = httpBatchLink({
    url: `${url}/api/trpc`,
    headers: { cookie },
    methodOverride: 'POST',
  });
  const api = createTRPCClient<AppRouter>({ links: [link] });
  const input = encodeURIComponent(JSON.stringify({ workspace }));
  const { body } = await fetch(`${url}/api/trpc/workspaces.live?input=${input}`, {
    headers: { cookie, accept: 'text/event-stream' },
  });
  for await (const message of body!.pipeThrough(new TextDecoderStream())) {
    if (over.aborted) return;
    if (!message.includes('position')) continue;
    await Promise.all([
      api.workspaces.get.query({ workspace }),
      api.workspaces.waiting.query({ workspace }),
      api.labels.queues.query({ workspace }),
      api.concepts.get.query({ workspace, concept: CLAIMS.concept }),
    ]);
  }
}

/** Answers on the second, whether or not the last answer has been acknowledged. */
async function annotate(run: Run, person: TestPerson, offset: number): Promise<void> {
  const { labels } = createApiClient(run.url, person);
  const scope = { workspace: run.workspace, ...CLAIMS };
  const cards: string[] = [];
  const unsent = new Set<string>();
  let filling: Promise<void> | undefined;
  const fill = () => (filling ??= fetchCards().finally(() => (filling = undefined)));
  async function fetchCards() {
    const want = CARDS.held - cards.length;
    const offer = await labels.next.mutate({ ...scope, want, holding: [...cards, ...unsent] });
    cards.push(...offer.cards.map(({ id }) => id).filter((id) => !cards.includes(id)));
  }
  async function answer(instance: string, counted: boolean) {
    const given = { instance, answer: run.rightAnswers.get(instance)!, commandId: randomUUID() };
    unsent.add(instance);
    const wait = await clockSeconds(() => labels.answer.mutate({ ...scope, ...given }));
    unsent.delete(instance);
    run.acknowledged.push(given.commandId);
    if (counted) run.waits.push(wait);
  }

  await fill();
  const sent = [];
  const start = performance.now() + offset * 1000;
  for (let second = 0; second < SECONDS.warming + SECONDS.counted; second++) {
    await sleep(Math.max(0, start + second * 1000 - performance.now()));
    if (cards.length === 0) await fill();
    sent.push(answer(cards.shift()!, second >= SECONDS.warming));
    if (cards.length <= CARDS.refillAt) sent.push(fill());
  }
  await Promise.all(sent);
}

/** Keeps a second job waiting behind the one that runs, and counts those that finish. */
async function keepLearning({ url, workspace, over }: Run, owner: TestPerson): Promise<number> {
  const { learning } = createApiClient(url, owner);
  const start = async () =>
    (await learning.start.mutate({ workspace, concept: CLAIMS.concept })).id;
  const inquiries = [await start(), await start()];
  while (!over.aborted) {
    const { status, message } = await learning.get.query({ workspace, inquiry: inquiries.at(-2)! });
    if (message) throw new Error(`The learner failed: ${message}`);
    if (status === 'pending') await sleep(500);
    else inquiries.push(await start());
  }
  return inquiries.length - 2;
}

export async function measureAnnotators(database: Database): Promise<BenchmarkTarget[]> {
  const cases = LABELLED + ANNOTATORS * (SECONDS.warming + SECONDS.counted + 3 * CARDS.held);
  const { id, workspace, owner, annotators, rightAnswers, store } = await newTeam(
    database,
    ANNOTATORS,
    cases,
  );
  const random = seededRandom(2);
  for (const [instance, right] of [...rightAnswers].slice(0, LABELLED)) {
    const answer = random() < WRONG_SHARE === (right === 'yes') ? 'no' : 'yes';
    await workspace.run(owner.id, classify, { ...CLAIMS, instance, answer });
  }
  await store();

  return withApp(database, async (url) => {
    const end = new AbortController();
    const run: Run = {
      url,
      workspace: id,
      rightAnswers,
      over: end.signal,
      acknowledged: [],
      waits: [],
    };
    const learned = keepLearning(run, owner);
    for (const person of annotators) {
      watch(run, person).catch((error: unknown) => {
        if (!end.signal.aborted) throw error;
      });
    }
    await Promise.all(annotators.map((person) => annotate(run, person, 3 * random())));
    end.abort();

    const recorded = new Set((await verifiedLog(database.url, id)).map(({ cause }) => cause.id));
    const lost = run.acknowledged.filter((command) => !recorded.has(command)).length;
    const milliseconds = (share: number) => 1000 * quantile(run.waits, share);
    printTable(
      ['Answers', 'Median', '95%', '99%', 'Learning jobs finished'],
      [
        [
          run.waits.length,
          ...[0.5, 0.95, 0.99].map((share) => figure(milliseconds(share), ' ms')),
          await learned,
        ],
      ],
    );
    return [
      {
        measure: `${ANNOTATORS} annotators, 95% acknowledged within`,
        value: milliseconds(0.95),
        unit: ' ms',
        atMost: 100,
      },
      { measure: 'Answers lost', value: lost, atMost: 0 },
    ];
  });
}
