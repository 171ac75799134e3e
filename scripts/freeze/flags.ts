import type { Api } from '@/tests/support/caller';

type NamedCase = Parameters<Api['labels']['retract']>[0];

/** Puts back a label whose change to "no" a reviewer has accepted, and then changes it again. */
export async function endAcceptedChange(
  reviewer: Api,
  named: NamedCase,
  awaitJobs: () => Promise<unknown>,
): Promise<void> {
  for (const label of ['yes', 'no']) {
    await reviewer.labels.adjudicate({ ...named, label });
    await awaitJobs();
  }
}
