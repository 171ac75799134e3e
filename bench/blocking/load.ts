/** The work that runs beside the decisions and answers. Each kind starts again when it ends. */
import { setTimeout as sleep } from 'node:timers/promises';
import { createApiClient } from '@/tests/support/client';
import type { TestPerson } from '@/tests/support/people';
import { concept } from '../decisions/routes';

export interface Site {
  readonly url: string;
  readonly person: TestPerson;
  readonly over: AbortSignal;
}

const POLL_MS = 500;

/** Keeps a second run waiting behind the one that runs. At the end it cancels both. */
export async function keepLearning({ url, person, over }: Site, workspace: string) {
  const { learning } = createApiClient(url, person);
  let seed = 0;
  const start = async () => (await learning.start.mutate({ workspace, concept, seed: ++seed })).id;
  let pending = [await start(), await start()];
  while (!over.aborted) {
    const { status, message } = await learning.get.query({ workspace, inquiry: pending[0]! });
    if (message) throw new Error(`The learner failed: ${message}`);
    if (status === 'pending') await sleep(POLL_MS);
    else pending = [pending[1]!, await start()];
  }
  // A run that has just finished refuses to be cancelled.
  await Promise.allSettled(
    pending.map((inquiry) => learning.cancel.mutate({ workspace, inquiry })),
  );
}

/** Imports a table into a new workspace, and gives that workspace. It does not wait past `over`. */
export async function importTable({ url, person, over }: Site, csv: string): Promise<string> {
  const api = createApiClient(url, person);
  const { id: workspace } = await api.workspaces.create.mutate({ name: 'Import' });
  const uploaded = await fetch(`${url}/api/workspaces/${workspace}/uploads`, {
    method: 'POST',
    headers: { cookie: person.cookie },
    body: csv,
  });
  const { hash } = (await uploaded.json()) as { hash: string };
  const choices = { files: [{ name: 'claims.csv', hash }], label: 'route' };
  const { id } = await api.imports.start.mutate({ workspace, choices });
  while (!over.aborted) {
    const { result, failure } = await api.imports.get.query({ workspace, id });
    if (failure) throw new Error(`The import failed: ${failure}`);
    if (result) break;
    await sleep(POLL_MS / 2);
  }
  return workspace;
}

export async function keepImporting(site: Site, csv: string): Promise<void> {
  while (!site.over.aborted) await importTable(site, csv);
}

/**
 * Opens the page of a proposal whose rule loops, and leaves it after two seconds, whether or not it
 * has loaded. Each time the rule is a new one, so that no thread's memory of the last one helps.
 */
export async function keepReloadingLoop({ url, person, over }: Site, workspace: string) {
  const { review } = createApiClient(url, person);
  for (let round = 1; !over.aborted; round++) {
    const rule = `route(C, check) :- amount(C, A), A > ${round}, between(1, inf, N), N < 0.`;
    const { id: proposal } = await review.propose.mutate({
      workspace,
      concept,
      title: 'A loop',
      change: { kind: 'edit', add: [rule] },
    });
    const signal = AbortSignal.timeout(2000);
    const reads = [true, false].map((sample) =>
      review.impact.query({ workspace, proposal, sample }, { signal }).catch((error: unknown) => {
        if (!signal.aborted) throw error;
      }),
    );
    await Promise.all([...reads, sleep(2000)]);
    await review.withdraw.mutate({ workspace, proposal });
  }
}
